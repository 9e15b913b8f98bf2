rule draw_patterns:
    """Draw a block of one network's patterns."""
    output:
        patterns=paths.BLOCK,
    log:
        "results/logs/patterns-{ensemble}-seed{seed}-trial{trial}-block{block}.log",
    conda:
        environment
    resources:
        mem_mb=request.memory(
            "draw_patterns", lambda w: costs.patterns_mb(plan.block(w).ensemble.N)
        ),
        runtime=request.time(
            "draw_patterns", lambda w: costs.patterns_minutes(plan.block(w).ensemble.N)
        ),
    params:
        run_job=command.run_job,
        settings=settings("draw_patterns"),
    message:
        "Draw patterns {wildcards.ensemble}: trial {wildcards.trial}"
    shell:
        "{params.run_job} draw_patterns --settings {params.settings:q}"
        " --seed {wildcards.seed} --trial {wildcards.trial} --block {wildcards.block}"
        " --output patterns {output:q} --log {log:q}"
