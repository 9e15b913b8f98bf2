"""An experiment's tables by the workflow's own steps, without Snakemake's start-up cost."""

from synbasin import sizing
from synbasin.pipeline import work
from synbasin.pipeline.blocks import write_block
from synbasin.pipeline.forecast import run_forecast
from synbasin.pipeline.trial import run_trial
from synbasin.plots.sources import Tables
from synbasin.tables.aggregate import main_table
from synbasin.tables.curves import theory_table
from synbasin.tables.predictions import prediction_table
from synbasin.tables.summary import summary_table
from synbasin.tables.trials import trial_table


def trials_of(experiment, folder):
    def pattern_files(trial):
        N, f = trial.setup.N, trial.setup.f
        for k in range(-(-trial.p // sizing.block_size(N))):
            path = folder / f"{N}-{f}-{trial.seed}-{trial.trial}-{k}.parquet"
            if not path.exists():
                write_block(path, work.Block(N, f, trial.seed, trial.trial, k))
            yield path

    results = ((t, run_trial(t, list(pattern_files(t)))) for t in work.trials(experiment))
    return trial_table(experiment, results)


def tables_of(experiment, folder):
    trials = trials_of(experiment, folder)
    return Tables(
        main_table(experiment, trials),
        summary_table(experiment, trials),
        theory_table(experiment),
        prediction_table(experiment, map(run_forecast, work.forecasts(experiment))),
        trials,
    )
