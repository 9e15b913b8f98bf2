# The search itself is an ordinary experiment, `design_search`, made from the config's `design:`.


rule map_capacity:
    """Solve the mean field over a grid of theta and f."""
    output:
        table="results/tables/design.capacity.parquet",
        csv="results/tables/design.capacity.csv",
    log:
        "results/logs/design.capacity.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("map_capacity"),
    message:
        "Map the capacity over theta and f"
    shell:
        "{params.run_job} map_capacity --settings {params.settings:q}"
        " --output table {output.table:q} --output csv {output.csv:q} --log {log:q}"


rule confirm_synapse:
    """Run the best settings and the paper's at every load, on a network new to the search."""
    input:
        summary=search_summary,
    output:
        basin=paths.CONFIRMATION.replace("{measure}", "basin"),
        trajectory=paths.CONFIRMATION.replace("{measure}", "trajectory"),
    log:
        "results/logs/design-{design}-trial{trial}.log",
    conda:
        environment
    resources:
        mem_mb=request.memory_for("confirm_synapse", plan.confirmation),
        runtime=request.time_for("confirm_synapse", plan.confirmation),
    params:
        run_job=command.run_job,
        settings=settings("confirm_synapse"),
    message:
        "Confirm the best synapse: trial {wildcards.trial}"
    shell:
        "{params.run_job} confirm_synapse --settings {params.settings:q}"
        " --trial {wildcards.trial} --input summary {input.summary:q}"
        " --output basin {output.basin:q} --output trajectory {output.trajectory:q} --log {log:q}"


rule tabulate_design:
    """Rank the confirmed settings."""
    input:
        summary="results/tables/design_search.summary.parquet",
        basin=lambda w: inputs.confirmations("basin"),
        trajectory=lambda w: inputs.confirmations("trajectory"),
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
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("tabulate_design"),
    message:
        "Rank the confirmed synapses"
    shell:
        "{params.run_job} tabulate_design --settings {params.settings:q}"
        " --input summary {input.summary:q} --input basin {input.basin:q}"
        " --input trajectory {input.trajectory:q} --output table {output.table:q}"
        " --output table_csv {output.table_csv:q} --output trials {output.trials:q}"
        " --output ranking {output.ranking:q} --output ranking_csv {output.ranking_csv:q}"
        " --output searched {output.searched:q} --output markdown {output.markdown:q}"
        " --log {log:q}"


rule plot_design:
    """Draw the search, the confirmation and the capacity map."""
    input:
        searched=rules.tabulate_design.output.searched,
        ranking=rules.tabulate_design.output.ranking,
        table=rules.tabulate_design.output.table,
        capacity=rules.map_capacity.output.table,
    output:
        synapses=figure_files("design"),
        capacity=figure_files("design.capacity"),
    log:
        "results/logs/design.plot.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings("plot_design"),
    message:
        "Plot the design"
    shell:
        "{params.run_job} plot_design --settings {params.settings:q}"
        " --input searched {input.searched:q} --input ranking {input.ranking:q}"
        " --input table {input.table:q} --input capacity {input.capacity:q}"
        " --output synapses {output.synapses:q} --output capacity {output.capacity:q}"
        " --log {log:q}"
