for experiment_name in plan.names:

    rule:
        name:
            experiment_name
        input:
            paths.results_of(experiment_name),


rule claims:
    """The paper's claims, with a verdict on each."""
    input:
        rules.judge_claims.output,


rule report:
    """One offline HTML file with every figure, table and claim."""
    input:
        rules.write_report.output,


rule design:
    """Which synapse corrects errors best? Not part of `all`."""
    input:
        rules.plot_design.output,
        rules.tabulate_design.output,
        rules.map_capacity.output,


rule unused:
    """List the results that no experiment of the config uses."""
    log:
        "results/logs/unused.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("list_unused"),
    shell:
        "{params.run_job} list_unused --settings {params.settings:q} --log {log:q}"


rule prune:
    """Delete the results that no experiment of the config uses."""
    log:
        "results/logs/prune.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("prune"),
    shell:
        "{params.run_job} prune --settings {params.settings:q} --log {log:q}"
