rule simulate_trial:
    """Run an experiment's conditions on one network: one seed, one load."""
    input:
        # A pattern file's name fixes its content, so its date means nothing.
        ancient(lambda w: plan.trial_patterns(w)),
    output:
        paths.TRIAL,
    log:
        "results/logs/{setup}-seed{seed}-trial{trial}-p{p}.log",
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.memory(workflow, lambda w: need.trial_mb(plan.trial(w))),
        runtime=need.growing(lambda w: need.trial_minutes(plan.trial(w))),
    params:
        trial=lambda w: plan.trial(w),
    message:
        "Simulate {wildcards.setup}: p = {wildcards.p}, trial {wildcards.trial}"
    script:
        "../scripts/simulate_trial.py"
