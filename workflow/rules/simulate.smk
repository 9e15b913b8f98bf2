rule simulate_trial:
    """Run an experiment's conditions on one network: one seed, one load."""
    input:
        patterns=inputs.blocks,
    output:
        paths.TRIAL,
    log:
        "results/logs/{setup}-seed{seed}-trial{trial}-p{p}.log",
    priority: -1  # the theories go first, while the kernel is being compiled
    conda:
        environment
    resources:
        mem_mb=request.memory_for("simulate_trial", lambda w: [plan.trial(w)]),
        runtime=request.time_for("simulate_trial", lambda w: [plan.trial(w)]),
    params:
        run_job=command.run_job,
        settings=settings("simulate_trial"),
        no_reuse=command.no_reuse,
    message:
        "Simulate {wildcards.setup}: p = {wildcards.p}, trial {wildcards.trial}"
    shell:
        "{params.run_job} simulate_trial --settings {params.settings:q}"
        " --seed {wildcards.seed} --trial {wildcards.trial} --p {wildcards.p} {params.no_reuse}"
        " --input patterns {input.patterns:q} --output result {output:q} --log {log:q}"


rule _simulate_batch:
    """In batches: simulate many trials in one process, which draws its own patterns."""
    output:
        flag=temp(touch(paths.TRIAL_BATCH)),
    log:
        "results/logs/{name}.trials-{fingerprint}.{first}-{last}.log",
    priority: lambda w: batches.priority(sum(costs.seconds(plan.trial_batch(w))))
    conda:
        environment
    resources:
        mem_mb=request.memory_for("_simulate_batch", plan.trial_batch),
        runtime=request.time_for("_simulate_batch", plan.trial_batch),
        retry_wait=request.retry_wait,  # no param, as only a resource is told the attempt
    params:
        run_job=command.run_job,
        settings=settings("simulate_batch"),
        folder=command.trials_folder,
        force=command.force_trials,
    message:
        "Simulate trials {wildcards.first} to {wildcards.last} of {wildcards.name}"
    shell:
        "{params.run_job} simulate_batch --settings {params.settings:q}"
        " --folder {params.folder:q} --wait-first {resources.retry_wait} {params.force}"
        " --log {log:q}"
