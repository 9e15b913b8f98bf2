rule solve_mean_field:
    """Solve the steady-state equations for an experiment's conditions."""
    input:
        patterns=user_patterns,
    output:
        theory="results/tables/{name}.theory.parquet",
    log:
        "results/logs/{name}.theory.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("solve_mean_field"),
    message:
        "Solve the mean field for {wildcards.name}"
    shell:
        "{params.run_job} solve_mean_field --settings {params.settings:q}"
        " --output theory {output:q} --log {log:q}"


rule predict_condition:
    """Solve the dynamics at N = infinity for one condition."""
    output:
        paths.PREDICTION,
    log:
        "results/logs/{prediction}.log",
    conda:
        environment
    resources:
        mem_mb=request.memory_for("predict_condition", lambda w: [plan.prediction(w)]),
        runtime=request.time_for("predict_condition", lambda w: [plan.prediction(w)]),
    params:
        run_job=command.run_job,
        settings=settings("predict_condition"),
    message:
        "Predict {wildcards.prediction}"
    shell:
        "{params.run_job} predict_condition --settings {params.settings:q}"
        " --output result {output:q} --log {log:q}"


rule _predict_batch:
    """In batches: predict several conditions in one process."""
    output:
        flag=temp(touch(paths.PREDICTION_BATCH)),
    log:
        "results/logs/{name}.predictions-{fingerprint}.{first}-{last}.log",
    conda:
        environment
    resources:
        mem_mb=request.memory_for("_predict_batch", plan.prediction_batch),
        runtime=request.time_for("_predict_batch", plan.prediction_batch),
        retry_wait=request.retry_wait,
    params:
        run_job=command.run_job,
        settings=settings("predict_batch"),
        folder=command.predictions_folder,
        force=command.force_predictions,
    message:
        "Predict conditions {wildcards.first} to {wildcards.last} of {wildcards.name}"
    shell:
        "{params.run_job} predict_batch --settings {params.settings:q}"
        " --folder {params.folder:q} --wait-first {resources.retry_wait} {params.force}"
        " --log {log:q}"


rule collect_predictions:
    """Gather an experiment's predictions."""
    input:
        predictions=inputs.predictions,
        patterns=user_patterns,
    output:
        prediction="results/tables/{name}.prediction.parquet",
    log:
        "results/logs/{name}.prediction.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("collect_predictions"),
        folder=command.predictions_folder,
        latency_wait=command.latency_wait,
    message:
        "Gather the predictions for {wildcards.name}"
    shell:
        "{params.run_job} collect_predictions --settings {params.settings:q}"
        " --folder {params.folder:q} --latency-wait {params.latency_wait}"
        " --output prediction {output:q} --log {log:q}"
