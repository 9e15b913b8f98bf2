import pandas as pd

from synbasin.atomic import write_text
from synbasin.design import findings
from synbasin.design.candidates import confirmations
from synbasin.pipeline import division, store
from synbasin.pipeline.job import running
from synbasin.tables.experiment import main_table
from synbasin.tables.export import write_csv

with running() as job:
    design = job.settings
    summary = store.read_frame(job.input["summary"], "summary", design.search)
    experiments, trials = confirmations(design, summary), {}
    for measure, experiment in experiments.items():
        everything = division.trials(experiment)
        parts = [
            store.read_frame(path, "trials", [trial for trial in everything if trial.trial == k])
            for k, path in enumerate(job.input[measure])
        ]
        trials[measure] = pd.concat(parts).sort_values(
            ["condition", "alpha", "trial"], kind="stable"
        )

    basin = experiments["basin"]
    table = main_table(basin, trials["basin"])
    ranked = findings.ranking(basin, trials["basin"], trials["trajectory"])
    searched = findings.by_speed(design.search, summary)
    origins = store.read_origins(job.input["basin"])
    search_origins = store.read_origins([job.input["summary"]])
    store.write_frame(job.output["trials"], "trials", basin, trials["basin"], origins)
    store.write_frame(job.output["table"], "table", basin, table, origins)
    store.write_frame(job.output["ranking"], "ranking", basin, ranked, origins)
    store.write_frame(job.output["searched"], "searched", design.search, searched, search_origins)
    write_csv(job.output["table_csv"], table)
    write_csv(job.output["ranking_csv"], ranked)
    write_text(job.output["markdown"], findings.markdown(basin, ranked, searched))
