# The two short jobs go last, to fill a core while the last trials end and are tabulated.


rule solve_mean_field:
    """Solve the steady-state equations for an experiment's conditions."""
    output:
        theory="results/tables/{name}.theory.parquet",
    log:
        "results/logs/{name}.theory.log",
    priority: -2
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        job=commands.script("solve_mean_field.py", tasks.theory),
    message:
        "Solve the mean field for {wildcards.name}"
    shell:
        "{params.job} {log:q}"


rule predict_condition:
    """Solve the dynamics at N = infinity for one condition."""
    output:
        paths.PREDICTION,
    log:
        "results/logs/{prediction}.log",
    conda:
        environment
    resources:
        mem_mb=needs.memory_for(lambda w: [plan.prediction(w)]),
        runtime=needs.time_for(lambda w: [plan.prediction(w)], "predict_condition"),
    params:
        job=commands.script("predict_conditions.py", tasks.prediction),
    message:
        "Predict {wildcards.prediction}"
    shell:
        "{params.job} {log:q}"


rule _predict_batch:
    """With `batch: true`: write several of those files in one process."""
    output:
        mark=temp(touch(paths.PREDICTION_BATCH)),
    log:
        "results/logs/{name}.predictions-{whole}.{first}-{last}.log",
    conda:
        environment
    resources:
        mem_mb=needs.memory_for(lambda w: plan.batch(w, "predictions")),
        runtime=needs.time_for(lambda w: plan.batch(w, "predictions")),
    params:
        job=commands.script("predict_conditions.py", tasks.prediction_batch),
    message:
        "Predict conditions {wildcards.first} to {wildcards.last} of {wildcards.name}"
    shell:
        "{params.job} {log:q}"


rule collect_predictions:
    """Gather an experiment's predictions."""
    input:
        lambda w: undated(plan.files(w.name, "predictions")),
    output:
        prediction="results/tables/{name}.prediction.parquet",
    log:
        "results/logs/{name}.prediction.log",
    priority: -2
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        job=commands.script("collect_predictions.py", tasks.prediction_table),
    message:
        "Gather the predictions for {wildcards.name}"
    shell:
        "{params.job} {log:q}"
