rule judge_claims:
    """Hold each checkable statement of the paper against the tables."""
    input:
        stamp(plan, "judge_claims"),
        trials=[f"results/tables/{name}.trials.parquet" for name in plan.judged],
        theory=[f"results/tables/{name}.theory.parquet" for name in plan.judged],
    output:
        table="results/tables/claims.parquet",
        csv="results/claims.csv",
        markdown="results/claims.md",
    log:
        "results/logs/claims.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.LIGHT_MB,
        runtime=10,
    params:
        experiments=lambda w: list(plan.judged.values()),
    message:
        "Judge the paper's claims"
    script:
        "../scripts/judge_claims.py"


rule write_report:
    """Put every figure, table and claim into one HTML file."""
    input:
        stamp(plan, "write_report"),
        claims="results/tables/claims.parquet",
        figures=[f"results/figures/{name}.png" for name in plan.study.experiments],
        tables=[f"results/tables/{name}.parquet" for name in plan.study.experiments],
        summaries=[f"results/tables/{name}.summary.parquet" for name in plan.study.experiments],
    output:
        "results/report.html",
    log:
        "results/logs/report.log",
    localrule: True
    conda:
        "../envs/environment.yaml"
    resources:
        mem_mb=need.LIGHT_MB,
        runtime=10,
    params:
        experiments=lambda w: list(plan.study.experiments.values()),
    message:
        "Write the report"
    script:
        "../scripts/write_report.py"
