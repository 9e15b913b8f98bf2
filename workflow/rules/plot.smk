rule plot_figure:
    """Draw an experiment's figure from its tables."""
    input:
        stamp("plot_figure", "{name}"),
        table="results/tables/{name}.parquet",
        summary="results/tables/{name}.summary.parquet",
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
        mem_mb=need.LIGHT_MB,
        runtime=10,
    params:
        experiment=lambda w: plan.experiment(w),
    message:
        "Plot {wildcards.name}"
    script:
        "../scripts/plot_figure.py"
