rule plot_figure:
    """Draw an experiment's figure from its tables, and write its methods and report."""
    input:
        table="results/tables/{name}.parquet",
        summary="results/tables/{name}.summary.parquet",
        trials="results/tables/{name}.trials.parquet",
        theory="results/tables/{name}.theory.parquet",
        prediction="results/tables/{name}.prediction.parquet",
        course="results/tables/{name}.course.parquet",
    output:
        figures=figure_files("{name}"),
        methods="results/tables/{name}.methods.md",
        report="results/reports/{name}.html",
    log:
        "results/logs/{name}.plot.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=lambda w: costs.table_mb(plan.experiment(w.name)),
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("plot_figure"),
    message:
        "Plot {wildcards.name}"
    shell:
        "{params.run_job} plot_figure --settings {params.settings:q}"
        " --input table {input.table:q} --input summary {input.summary:q}"
        " --input trials {input.trials:q} --input theory {input.theory:q}"
        " --input prediction {input.prediction:q} --input course {input.course:q}"
        " --output all {output:q} --log {log:q}"
