"""The workflow as another's `module`."""

import pandas as pd
import pytest

from project import ROOT, copy_of_source, execute

pytestmark = pytest.mark.package

IMPORT = """
module synbasin:
    snakefile: SOURCE
    config: CONFIG

use rule * from synbasin {}
"""
MINE = """
rule {}:
    {}
    output: touch("done")
"""
FIRST = MINE.format("mine", "threads: 1")
OWN_ALL = "rule other:\n    input: []" + MINE.format("all", "default_target: True")
CHANGED = IMPORT.format("") + "use rule {} from synbasin with:\n    {}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (FIRST + IMPORT.format("as memory_*"), "mine"),
        (IMPORT.format("as memory_*") + FIRST, "mine"),
        (IMPORT.format("exclude all as *") + OWN_ALL, "all"),
        (CHANGED.format("plot_figure", "threads: 2") + FIRST, "mine"),
        (CHANGED.format("all", "default_target: True") + FIRST, "all"),
    ],
    ids=["before", "after", "its own all", "a changed rule", "one of ours"],
)
def test_an_importer_keeps_its_default_target(project, text, expected):
    jobs = project.import_as_module(text).snakemake("--dry-run").jobs
    assert jobs.keys() & {"mine", "all", "memory_all", "other"} == {expected}


def published(folder):
    """The URL of the workflow in this folder."""
    git = "git -c user.name=test -c user.email=test@example.org"
    execute(f"git init -q && git add . && {git} commit -qm x && git tag v", folder, shell=True)
    return f"git+file://{folder}/workflow/Snakefile@v"


@pytest.mark.parametrize("edited", ["Snakefile", "rules/plot.smk", "scripts/synbasin/__init__.py"])
def test_a_url_of_another_commit_than_the_library_gets_one_line(project, tmp_path_factory, edited):
    folder = copy_of_source(tmp_path_factory.mktemp("repository"))
    with (folder / "workflow" / edited).open("a") as file:
        file.write("# a later commit\n")
    project.import_as_module(IMPORT.format(""), published(folder))
    output = project.snakemake("--dry-run", succeeds=False).output
    assert "is from another commit. Run" in output.splitlines()[-1]
    assert "Traceback" not in output


def test_so_does_a_url_without_the_library(project, tmp_path_factory):
    folder = copy_of_source(tmp_path_factory.mktemp("repository"))
    text = 'import sys\nsys.modules["synbasin"] = None\n' + IMPORT.format("")
    output = (
        project.import_as_module(text, published(folder)).snakemake("-n", succeeds=False).output
    )
    assert "its library is not installed. Run" in output.splitlines()[-1]


@pytest.mark.parametrize("source", ["root", "git"])
def test_it_keeps_it_from_any_source(project, tmp_path_factory, source):
    address = str(ROOT / "Snakefile")
    if source == "git":
        address = published(copy_of_source(tmp_path_factory.mktemp("repository")))
    project.import_as_module(IMPORT.format("as memory_*") + FIRST, address)
    assert project.snakemake("--dry-run").jobs == {"mine": 1}


def test_an_importers_own_module_is_not_shadowed(project):
    (project.folder / "plot_figure.py").write_text("print('my own')")
    text = IMPORT.format("") + "import plot_figure\n" + FIRST
    assert "my own" in project.import_as_module(text).snakemake("--dry-run").output
    assert {path.name for path in (ROOT / "workflow" / "scripts").glob("*.py")} == set()


def test_in_batches_a_second_run_does_nothing_under_snakemakes_own_triggers(project):
    project.import_as_module(IMPORT.format("").replace("CONFIG", 'CONFIG | {"batch": True}'))
    assert project.snakemake("run", "--cores", 2).jobs["_simulate_batch"] == 1
    assert "Nothing to be done" in project.snakemake("run", "--cores", 2).output


TWO = """
module a:
    snakefile: SOURCE
    config: CONFIG | dict(batch=True)

use rule * from a as a_*

module b:
    snakefile: SOURCE
    config: CONFIG | dict(batch=True, defaults=dict(seed=config.get("seed", 2)))
    replace_prefix: {}

use rule * from b as b_*
"""


@pytest.mark.parametrize(
    ("moved", "table", "trials"),
    [
        ({"results/": "other/"}, "other/tables/run.parquet", "other/trials"),
        (  # the two share their folder of trials
            {f"results/{name}": f"other/{name}" for name in ("tables", "batches", "logs")},
            "other/tables/run.parquet",
            "results/trials",
        ),
    ],
    ids=["apart", "sharing"],
)
def test_prune_spares_another_modules_results(project, moved, table, trials):
    project.import_as_module(TWO.replace("{}", repr(moved)))
    targets = "results/tables/run.parquet", table, "--cores", 2
    project.snakemake(*targets)
    before = {path for path in project.folder.glob("*/t*/**/*.*") if path.is_file()}
    (unused,) = (project.folder / trials).glob("*/seed2-*")
    assert "Deleted 1 files" in project.snakemake("b_prune", "-c1", "--config", "seed=3").output
    assert {path for path in before if not path.exists()} == {unused}


MAKER = """
module synbasin:
    snakefile: SOURCE
    config: dict(experiments=dict(run=dict(measure="capacity", patterns={given!r}, trials=1)))
    prefix: "memory"

use rule * from synbasin as memory_*

rule make_patterns:
    input: "raw.csv"
    output: {output}
    shell: "mkdir -p data && cp {{input}} data/mine.csv"
"""


@pytest.mark.parametrize(
    ("given", "output", "target"),
    [
        ("data/mine.csv", '"data/mine.csv"', "data/mine.csv"),
        ("HERE/data/mine.csv", '"data/{name}.csv"', "data/mine.csv"),
        ("data/mine.csv", 'directory("data")', "data"),
        ("data/", '"data/mine.csv"', "data/mine.csv"),
    ],
    ids=["file", "absolute", "in a folder", "of a folder"],
)
def test_patterns_that_an_importers_rule_makes(project, given, output, target):
    given, raw = given.replace("HERE", str(project.folder)), project.folder / "raw.csv"
    project.import_as_module(MAKER.format(given=given, output=output))
    table = "memory/results/tables/run.parquet"
    for N, reason in (8, "A rule makes that file"), (12, "by the rule make_patterns"):
        raw.write_text(",".join("1" * 3 + "0" * (N - 3)) + "\n")
        line = project.snakemake(table, "-c2", succeeds=False).output.splitlines()[-1]
        assert reason in line
        assert "first, in a run of its own" in line
        project.snakemake(target, "-c1")
        project.snakemake(table, "-c2")
        assert pd.read_parquet(project.folder / table)["N"].item() == N


def test_prune_refuses_while_an_experiments_patterns_are_not_made(project):
    project.import_as_module(MAKER.format(given="data/mine.csv", output='"data/mine.csv"'))
    assert (
        "A rule makes that file" in project.snakemake("memory_prune", "-c1", succeeds=False).output
    )
