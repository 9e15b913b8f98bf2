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
        settings=settings("find_recall_limits"),
    message:
        "Find the recall limits at N = infinity"
    shell:
        "{params.run_job} find_recall_limits --settings {params.settings:q}"
        " --output limits {output:q} --log {log:q}"


rule judge_claims:
    """Hold each checkable statement of the paper against the tables."""
    input:
        limits="results/tables/claims.limits.parquet",
        trials=expand("results/tables/{name}.trials.parquet", name=plan.judged),
        theory=expand("results/tables/{name}.theory.parquet", name=plan.judged),
        prediction=expand("results/tables/{name}.prediction.parquet", name=plan.judged),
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
        settings=settings("judge_claims"),
    message:
        "Judge the paper's claims"
    shell:
        "{params.run_job} judge_claims --settings {params.settings:q}"
        " --input limits {input.limits:q} --input trials {input.trials:q}"
        " --input theory {input.theory:q} --input prediction {input.prediction:q}"
        " --output table {output.table:q} --output csv {output.csv:q}"
        " --output markdown {output.markdown:q} --log {log:q}"


rule write_report:
    """Put every figure, table and claim into one HTML file."""
    input:
        claims="results/tables/claims.parquet",
        figures=expand("results/figures/{name}.png", name=plan.configured),
        tables=expand("results/tables/{name}.parquet", name=plan.configured),
        summaries=expand("results/tables/{name}.summary.parquet", name=plan.configured),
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
        settings=settings("write_report"),
    message:
        "Write the report"
    shell:
        "{params.run_job} write_report --settings {params.settings:q}"
        " --input claims {input.claims:q} --input figures {input.figures:q}"
        " --input tables {input.tables:q} --input summaries {input.summaries:q}"
        " --output report {output:q} --log {log:q}"
