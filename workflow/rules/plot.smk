rule plot_figure:
    """Draw an experiment's figure from its tables."""
    input:
        stamp(plan, "plot_figure"),
        table="results/tables/{name}.parquet",
        summary="results/tables/{name}.summary.parquet",
        trials="results/tables/{name}.trials.parquet",
        theory="results/tables/{name}.theory.parquet",
        prediction="results/tables/{name}.prediction.parquet",
    output:
        [f"results/figures/{{name}}.{suffix}" for suffix in paths.FORMATS],
    log:
        "results/logs/{name}.plot.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=lambda w: need.table_mb(plan.experiment(w)),
        runtime=10,
    params:
        experiment=lambda w: plan.experiment(w),
    message:
        "Plot {wildcards.name}"
    script:
        "../scripts/plot_figure.py"
