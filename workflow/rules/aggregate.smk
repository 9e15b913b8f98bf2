rule aggregate_trials:
    """Gather an experiment's trials, and take medians and quartiles."""
    input:
        trials=inputs.trials,  # too many for a command line, so the job is given their folder
        patterns=user_patterns,
    output:
        table="results/tables/{name}.parquet",
        table_csv="results/tables/{name}.csv",
        trials="results/tables/{name}.trials.parquet",
        summary="results/tables/{name}.summary.parquet",
        summary_csv="results/tables/{name}.summary.csv",
        course="results/tables/{name}.course.parquet",
    log:
        "results/logs/{name}.aggregate.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=doubling(lambda w: costs.table_mb(plan.experiment(w.name))),
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("aggregate_trials"),
        folder=command.trials_folder,
        latency_wait=command.latency_wait,
    message:
        "Tabulate {wildcards.name}"
    shell:
        "{params.run_job} aggregate_trials --settings {params.settings:q}"
        " --folder {params.folder:q} --latency-wait {params.latency_wait}"
        " --output table {output.table:q} --output table_csv {output.table_csv:q}"
        " --output trials {output.trials:q} --output summary {output.summary:q}"
        " --output summary_csv {output.summary_csv:q} --output course {output.course:q}"
        " --log {log:q}"
