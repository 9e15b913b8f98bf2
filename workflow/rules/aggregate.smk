rule aggregate_trials:
    """Gather an experiment's trials, and take medians and quartiles."""
    input:
        stamp(plan, "aggregate_trials"),
        trials=lambda w: plan.trial_files(w.name),
    output:
        table="results/tables/{name}.parquet",
        table_csv="results/tables/{name}.csv",
        trials="results/tables/{name}.trials.parquet",
        summary="results/tables/{name}.summary.parquet",
        summary_csv="results/tables/{name}.summary.csv",
    log:
        "results/logs/{name}.aggregate.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.growing(lambda w: need.table_mb(plan.experiment(w))),
        runtime=10,
    params:
        experiment=lambda w: plan.experiment(w),
    message:
        "Tabulate {wildcards.name}"
    script:
        "../scripts/aggregate_trials.py"
