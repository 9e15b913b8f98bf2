wildcard_constraints:
    name="|".join(plan.names) or "(?!)",
    trial=r"\d+",
    first=r"\d+",
    last=r"\d+",


onstart:
    handlers.on_start(this_run)


onsuccess:
    handlers.on_success()


onerror:
    handlers.on_error(this_run)


def conda_environment():
    """Two cases get it only with `--sdm conda`. Snakemake takes braces in the checkout's path for
    wildcards, and --archive needs conda itself for any rule that names an environment."""
    path = "../envs/environment.yaml"
    is_archiving = any(word.startswith("--archive") for word in sys.argv)
    if is_archiving or "{" in str(workflow.current_basedir):
        return lambda wildcards: path if invocation.uses_conda else None
    return path


environment = conda_environment()


def own_patterns(wildcards):
    """They lie where the config says, whatever prefix an importing workflow gives our files."""
    return [local(path) for path in inputs.own_patterns(wildcards)]


def search_summary(wildcards):
    """A confirmation's name says what it was made from, so a new summary does not redo it."""
    path = "results/tables/design_search.summary.parquet"
    return path if this_run.mode.forced else ancient(path)
