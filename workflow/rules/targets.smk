rule all:
    """Every experiment of the config, the claims and the report."""
    default_target: True
    input:
        [plan.outputs(name) for name in plan.study.experiments],
        rules.judge_claims.output,
        rules.write_report.output,


for experiment_name in plan.experiments:

    rule:
        name:
            experiment_name
        input:
            plan.outputs(experiment_name),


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
        "../envs/environment.yaml"
    params:
        plan=lambda w: plan,
        delete=False,
    script:
        "../scripts/prune_results.py"


use rule unused as prune with:
    log:
        "results/logs/prune.log",
    params:
        plan=lambda w: plan,
        delete=True,
