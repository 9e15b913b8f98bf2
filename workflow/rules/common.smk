wildcard_constraints:
    name="|".join(plan.experiments) or "(?!)",
    trial=r"\d+",
    first=r"\d+",
    last=r"\d+",


onstart:
    engine.keep_one_timer()
    begin_work(engine, plan, logger)


onsuccess:
    drop_empty_logs()


onerror:
    explain_empty_logs(engine.logs_of_unfinished_jobs(), logger.error)
    drop_empty_logs()


def environment(wildcards):
    """Only if it will be used: Snakemake takes braces in the checkout's path for wildcards."""
    return "../envs/environment.yaml" if engine.uses_conda else None


def undated(files):
    """For inputs whose date means nothing, as the outputs' names say what they were made from."""
    return files if plan.manner.anew else [ancient(path) for path in files]
