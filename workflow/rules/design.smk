# The search itself is an ordinary experiment, `design_search`, made from the config's `design:`.


rule map_capacity:
    """Solve the mean field over a grid of theta and f."""
    input:
        stamp(plan, "map_capacity"),
    output:
        table="results/tables/design.capacity.parquet",
        csv="results/tables/design.capacity.csv",
    log:
        "results/logs/design.capacity.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.LIGHT_MB,
        runtime=10,
    params:
        design=lambda w: plan.design,
    message:
        "Map the capacity over theta and f"
    script:
        "../scripts/map_capacity.py"


rule confirm_synapse:
    """Run the best settings and their rivals at every load, on a network new to the search."""
    input:
        patterns=ancient(lambda w: plan.confirmation_patterns(int(w.trial))),
        # Dates mean nothing here: the outputs are named by the search's fingerprint.
        summary=ancient("results/tables/design_search.summary.parquet"),
    output:
        basin=paths.CONFIRMATION.replace("{measure}", "basin"),
        trajectory=paths.CONFIRMATION.replace("{measure}", "trajectory"),
    log:
        "results/logs/design-{design}-trial{trial}.log",
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.memory(workflow, lambda w: need.confirmation_mb(plan.design.search)),
        runtime=need.growing(lambda w: need.confirmation_minutes(plan.design.search)),
    params:
        design=lambda w: plan.design,
    message:
        "Confirm the best synapse: trial {wildcards.trial}"
    script:
        "../scripts/confirm_synapse.py"


rule tabulate_design:
    """Rank the confirmed settings."""
    input:
        stamp(plan, "tabulate_design"),
        summary="results/tables/design_search.summary.parquet",
        basin=lambda w: plan.confirmation_files("basin"),
        trajectory=lambda w: plan.confirmation_files("trajectory"),
    output:
        table="results/tables/design.parquet",
        table_csv="results/tables/design.csv",
        trials="results/tables/design.trials.parquet",
        ranking="results/tables/design.ranking.parquet",
        ranking_csv="results/tables/design.ranking.csv",
        searched="results/tables/design.searched.parquet",
        markdown="results/design.md",
    log:
        "results/logs/design.tabulate.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.LIGHT_MB,
        runtime=10,
    params:
        design=lambda w: plan.design,
    message:
        "Rank the confirmed synapses"
    script:
        "../scripts/tabulate_design.py"


rule plot_design:
    """Draw the search, the confirmation and the capacity map."""
    input:
        stamp(plan, "plot_design"),
        table=rules.tabulate_design.output.table,
        ranking=rules.tabulate_design.output.ranking,
        searched=rules.tabulate_design.output.searched,
        capacity=rules.map_capacity.output.table,
    output:
        synapses=[f"results/figures/design.{suffix}" for suffix in paths.FORMATS],
        capacity=[f"results/figures/design.capacity.{suffix}" for suffix in paths.FORMATS],
    log:
        "results/logs/design.plot.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.LIGHT_MB,
        runtime=10,
    message:
        "Plot the design"
    script:
        "../scripts/plot_design.py"
