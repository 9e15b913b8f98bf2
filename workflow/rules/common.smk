wildcard_constraints:
    name="|".join(plan.names) or "(?!)",  # without experiments, it matches nothing
    trial=r"\d+",
    first=r"\d+",
    last=r"\d+",


onstart:
    this_run.on_start()


onsuccess:
    this_run.on_success()


onerror:
    this_run.on_error()


def conda_environment():
    """The rules' environment. It is withheld without `--sdm conda` where naming it would fail:
    --archive then needs conda, and braces in the checkout's path are taken for wildcards."""
    path = "../envs/environment.yaml"
    is_archiving = any(word.startswith("--archive") for word in sys.argv)
    if is_archiving or "{" in str(workflow.current_basedir):
        return lambda wildcards: path if invocation.uses_conda else None
    return path


environment = conda_environment()


def figure_files(name):
    """A figure in each format. The first goes into Snakemake's own `--report`."""
    first, *others = (f"{paths.FIGURES}{name}.{suffix}" for suffix in paths.FORMATS)
    return [report(first, category="Figures", labels={"figure": name}), *others]


def user_patterns(wildcards):
    """An experiment's `patterns:`. With `local`, an importing workflow's prefix is not added."""
    return [local(path) for path in inputs.user_patterns(wildcards)]


def search_summary(wildcards):
    """A confirmation's name says what it was made from, so a new summary does not redo it."""
    path = "results/tables/design_search.summary.parquet"
    return path if this_run.mode.forced else ancient(path)
