# Trials go after the predictions, which use the time in which the kernel is compiled.


rule simulate_trial:
    """Run an experiment's conditions on one network: one seed, one load."""
    input:
        patterns=lambda w: undated(paths.pattern_files(plan.trial(w))),
    output:
        paths.TRIAL,
    log:
        "results/logs/{setup}-seed{seed}-trial{trial}-p{p}.log",
    priority: -1
    conda:
        environment
    resources:
        mem_mb=needs.memory_for(lambda w: [plan.trial(w)]),
        runtime=needs.time_for(lambda w: [plan.trial(w)], "simulate_trial"),
    params:
        job=commands.script("simulate_trials.py", tasks.trial),
    message:
        "Simulate {wildcards.setup}: p = {wildcards.p}, trial {wildcards.trial}"
    shell:
        "{params.job} {log:q}"


rule _simulate_batch:
    """With `batch: true`: write many of those files in one process, which draws its own patterns."""
    output:
        mark=temp(touch(paths.TRIAL_BATCH)),
    log:
        "results/logs/{name}.trials-{whole}.{first}-{last}.log",
    priority: lambda w: batches.priority(sum(costs.seconds(plan.batch(w, "trials"))))
    conda:
        environment
    resources:
        mem_mb=needs.memory_for(lambda w: plan.batch(w, "trials")),
        runtime=needs.time_for(lambda w: plan.batch(w, "trials")),
    params:
        job=commands.script("simulate_trials.py", tasks.trial_batch),
    message:
        "Simulate trials {wildcards.first} to {wildcards.last} of {wildcards.name}"
    shell:
        "{params.job} {log:q}"
