rule solve_mean_field:
    """Solve the steady-state equations for an experiment's conditions."""
    input:
        stamp(plan, "solve_mean_field"),
    output:
        "results/tables/{name}.theory.parquet",
    log:
        "results/logs/{name}.theory.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.LIGHT_MB,
        runtime=10,
    params:
        experiment=lambda w: plan.experiment(w),
    message:
        "Solve the mean field for {wildcards.name}"
    script:
        "../scripts/solve_mean_field.py"


rule predict_condition:
    """Solve the dynamics at N = infinity for one condition."""
    output:
        paths.PREDICTION,
    log:
        "results/logs/{forecast}.log",
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.memory(workflow, lambda w: need.forecast_mb(plan.forecast(w))),
        runtime=need.growing(lambda w: need.forecast_minutes(plan.forecast(w))),
    params:
        forecast=lambda w: plan.forecast(w),
    message:
        "Predict {wildcards.forecast}"
    script:
        "../scripts/predict_condition.py"


rule collect_predictions:
    """Gather an experiment's predictions."""
    input:
        stamp(plan, "collect_predictions"),
        predictions=lambda w: plan.prediction_files(w.name),
    output:
        "results/tables/{name}.prediction.parquet",
    log:
        "results/logs/{name}.prediction.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.LIGHT_MB,
        runtime=10,
    params:
        experiment=lambda w: plan.experiment(w),
    message:
        "Gather the predictions for {wildcards.name}"
    script:
        "../scripts/collect_predictions.py"
