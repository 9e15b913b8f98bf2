from synbasin.atomic import write_text
from synbasin.claims.evidence import Evidence
from synbasin.claims.judge import judge, markdown
from synbasin.pipeline import store
from synbasin.pipeline.job import running
from synbasin.tables.export import write_csv

with running(globals()) as job:
    experiments = job.params.experiments
    figures = {
        e.name: Evidence(
            e, store.read_frame(trials, "trials", e), store.read_frame(theory, "theory", e)
        )
        for e, trials, theory in zip(experiments, job.input.trials, job.input.theory, strict=True)
    }
    claims = judge(figures)
    store.write_frame(job.output.table, "claims", experiments, claims)
    write_csv(job.output.csv, claims)
    write_text(job.output.markdown, markdown(claims))
