rule draw_patterns:
    """Draw a block of one network's patterns."""
    output:
        paths.PATTERNS,
    log:
        "results/logs/patterns-N{N}-f{f}-{code}-seed{seed}-trial{trial}-block{block}.log",
    wildcard_constraints:
        code="[0-9a-f]{16}",
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.memory(workflow, lambda w: sizing.patterns_mb(int(w.N))),
        runtime=need.growing(lambda w: sizing.patterns_minutes(int(w.N))),
    params:
        block=lambda w: plan.block(w),
    message:
        "Draw patterns: N = {wildcards.N}, f = {wildcards.f}, trial {wildcards.trial}"
    script:
        "../scripts/draw_patterns.py"
