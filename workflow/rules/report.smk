rule _find_recall_limits:
    """Where the dynamics at N = infinity lose the target, for the claims on capacity."""
    output:
        limits="results/tables/claims.limits.parquet",
    log:
        "results/logs/claims.limits.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings.find_recall_limits,
    message:
        "Find the recall limits at N = infinity"
    shell:
        "{params.run_job} find_recall_limits --settings {params.settings:q}"
        " --output {output:q} --log {log:q}"


rule judge_claims:
    """Hold each checkable statement of the paper against the tables."""
    input:
        limits="results/tables/claims.limits.parquet",
        tables=expand(
            "results/tables/{name}.{kind}.parquet",
            name=plan.judged,
            kind=["trials", "theory", "prediction"],
        ),
    output:
        table="results/tables/claims.parquet",
        csv="results/claims.csv",
        markdown="results/claims.md",
    log:
        "results/logs/claims.log",
    priority: -2  # after the figures, so that it fills the core that their last one leaves idle
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings.judge_claims,
    message:
        "Judge the paper's claims"
    shell:
        "{params.run_job} judge_claims --settings {params.settings:q}"
        " --input {input:q} --output {output:q} --log {log:q}"


rule write_report:
    """Put every figure, table and claim into one HTML file."""
    input:
        claims="results/tables/claims.parquet",
        sections=[
            [
                f"results/figures/{name}.png",
                f"results/tables/{name}.parquet",
                f"results/tables/{name}.summary.parquet",
            ]
            for name in plan.configured
        ],
    output:
        report="results/report.html",
    log:
        "results/logs/report.log",
    localrule: True
    conda:
        environment
    resources:
        mem_mb=costs.LIGHT_MB,
        runtime=10,
        local_jobs=1,
    params:
        run_job=command.run_job,
        settings=settings.write_report,
    message:
        "Write the report"
    shell:
        "{params.run_job} write_report --settings {params.settings:q}"
        " --input {input:q} --output {output:q} --log {log:q}"
