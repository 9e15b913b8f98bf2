"""Things that must stay in step with each other."""

import ast
import os
import re
import sys
import tomllib
from graphlib import TopologicalSorter

import pytest
import yaml

import synbasin
from project import BATCH, ROOT, Project, copy_of_source, execute, experiment
from synbasin.config.schema import FIGURE_AXES, NAME, RESERVED
from synbasin.experiment.conditions import SWEEPABLE
from synbasin.measures import all_measures
from synbasin.notebook.experiments import result_of
from synbasin.support import disk
from test_docs import snippets

SCRIPTS = disk.LIBRARY.parent
MODULES = {
    ".".join(path.relative_to(SCRIPTS).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        path.read_bytes()
    )
    for path in disk.LIBRARY.rglob("*.py")
}


# From the bottom up.
LAYERS = [
    *("support", "model", "pattern_files", "theory", "simulation", "experiment"),
    *("figures", "measures", "config", "paper", "pipeline", "notebook", "cli"),
]


def imports(node, with_types=True):
    """The names that this code imports, anywhere in it, with `from a import b` as a.b."""
    match node:
        case ast.Import():
            yield from (alias.name for alias in node.names)
        case ast.ImportFrom():
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        case ast.If(test=ast.Name(id="TYPE_CHECKING")) if not with_types:
            return
    for child in ast.iter_child_nodes(node):
        yield from imports(child, with_types)


def imported_by(package):
    trees = (tree for module, tree in MODULES.items() if module.startswith(f"synbasin.{package}"))
    return {name for tree in trees for name in imports(tree)}


def test_no_import_cycle():
    graph = {
        module: {
            name if name in MODULES else name.rpartition(".")[0]
            for name in imports(tree, with_types=False)
        }
        for module, tree in MODULES.items()
    }
    assert len(list(TopologicalSorter(graph).static_order())) > len(MODULES)


def test_a_package_imports_only_those_below_it():
    assert {module.split(".")[1] for module in MODULES if "." in module} == set(LAYERS)
    for height, package in enumerate(LAYERS):
        own = {name.split(".")[1] for name in imported_by(package) if name.startswith("synbasin.")}
        assert own <= set(LAYERS[: height + 1]), package


@pytest.mark.parametrize(
    ("package", "forbidden"),
    [
        ("simulation", "pandas|matplotlib|snakemake|pyarrow|synbasin.theory"),
        ("theory", "pandas|matplotlib|snakemake|pyarrow"),
        ("figures", "scipy|snakemake|synbasin.(simulation|theory.(?!coverage)|experiment.tables)"),
        ("pipeline", "pickle"),
        ("pipeline.jobs", "snakemake|synbasin.(pipeline.dag|config)"),
    ],
)
def test_a_package_keeps_to_its_job(package, forbidden):
    found = imported_by(package)
    assert found
    assert not [name for name in found if re.match(forbidden, name)]


@pytest.mark.parametrize("name", all_measures())
def test_a_measure_declares_each_numeric_column_and_what_it_varies_with(name):
    """The config checks `figure` by these, before there is a table."""
    record = all_measures()[name]
    settings = {"measure": name, "N": 200, "alpha": [0.05, 0.6], "steps": 3, "predict": False}
    settings |= {"trials": 3, "m0": [0.5, 1], "times": [0, 2]}
    conditions = [{"label": "static"}, {"gamma": 0.5, "versus": "static"}]
    result = result_of(experiment(**settings, conditions=conditions))
    assert len(result.trials) == result._experiment.rows or name == "itinerary"  # a row a visit
    columns = {*result.table, *result.summary} - {"condition", "label", *SWEEPABLE, *FIGURE_AXES}
    bins = {"left", "right", "density", "wrong"} if name == "inputs" else set()
    assert columns - bins == record.by_column.keys()
    for column, quantity in record.by_column.items():
        table = result.table if column in result.table else result.summary
        assert table.groupby(["condition", *quantity.over])[column].nunique().max() <= 1
        assert {quantity.gain, quantity.margin, *quantity.quartiles} - {""} <= set(table)
        if quantity.is_gain:
            assert table.loc[table["condition"] == 1, column].isna().all()
    alone = result_of(experiment(**settings | {"alpha": 0.05}))
    for column, quantity in record.by_column.items():
        table = alone.table if column in alone.table else alone.summary
        assert quantity.needs_versus == (column not in table)
        if column in table and not quantity.missing and name != "itinerary":
            assert quantity.needs_loads == table[column].isna().all()


def with_measure(folder, *changes):
    """A project whose source has the measure of the architecture's page as one new file."""
    ((_, text),) = snippets(ROOT / "docs" / "developing" / "architecture.md")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    source = copy_of_source(folder / "source")
    (source / "workflow/scripts/synbasin/measures/activity.py").write_text(text, "utf-8")
    return Project(folder / "work", source)


ACTIVITY = {"measure": "activity", "alpha": [0.01, 0.05], "exact_activity": True}
CUED = ("    column,", "    cued = True\n    column,"), ("cues([1])", 'cues(options["m0"])')


def test_a_new_measure_gets_tables_gains_a_figure_and_methods(tmp_path):
    conditions = [{"label": "usual"}, {"label": "silent", "theta": 2, "versus": "usual"}]
    project = with_measure(tmp_path).configure(**ACTIVITY, conditions=conditions)
    project.run("run", *BATCH)
    assert list(project.table()["median"]) == [0.1, 0.1, 0, 0]
    assert list(project.table()["gain"][2:]) == pytest.approx([-0.1, -0.1])
    assert "Last rate: gain" in project.files("figures/run.svg")[0].read_text("utf-8")
    assert "rate was recorded after 20 steps" in project.files("tables/*.md")[0].read_text("utf-8")


def test_a_new_measure_with_cues_gets_a_line_for_each(tmp_path):
    returned = '{"rate"', '{"m0": np.array(options["m0"]), "rate"'
    project = with_measure(tmp_path, *CUED, returned)
    project.configure(**ACTIVITY, m0=[0, 1], conditions=[{}]).run("run", *BATCH)
    assert list(project.table()["median"]) == [0, 0.1, 0, 0.1]
    figure = project.files("figures/run.svg")[0].read_text("utf-8")
    assert all(f"$m(0)$ = {m0}" in figure for m0 in (0, 1))
    project.configure(**ACTIVITY | {"alpha": 0.05}, m0=[0, 1], conditions=[{}]).run("run", *BATCH)
    assert "Cue $m(0)$" in project.files("figures/run.svg")[0].read_text("utf-8")


def test_a_new_measure_is_told_which_column_it_lacks(tmp_path):
    project = with_measure(tmp_path, *CUED).configure(**ACTIVITY)
    output = project.run("run", *BATCH, succeeds=False).output
    assert "The trial of `activity` must return an array as ['m0']" in output


def test_the_snakefile_does_without_numpy(tmp_path):
    lines = re.findall(r"^from synbasin.*$", (ROOT / "workflow" / "Snakefile").read_text(), re.M)
    script = "; ".join([*lines, "import sys", "print(*sys.modules)"])
    environment = os.environ | {"PYTHONPATH": str(SCRIPTS)}
    modules = execute([sys.executable, "-c", script], tmp_path, env=environment).output.split()
    assert "pydantic" in modules
    assert "numpy" not in modules


def test_no_rule_takes_a_name_that_an_experiment_could_have():
    files = [
        ROOT / "Snakefile",
        ROOT / "workflow" / "Snakefile",
        *ROOT.glob("workflow/rules/*.smk"),
    ]
    rules = {name for f in files for name in re.findall(r"^rule (\w+):", f.read_text(), re.M)}
    assert (
        {"all", "simulate_trial"} < {name for name in rules if re.fullmatch(NAME, name)} <= RESERVED
    )
    assert len(RESERVED) == 28  # as first released: one more would refuse a config that ran


def pins(name):
    lines = (ROOT / "workflow" / "envs" / name).read_text().splitlines()
    return dict(line.split(" ;")[0].split("==") for line in lines)


def test_the_environments_pin_the_same_versions():
    pinned = pins("requirements.txt")
    assert pinned.items() < pins("requirements-dev.txt").items()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needed = {re.split("[<>=]", entry)[0] for entry in project["dependencies"]}
    assert needed <= pinned.keys()
    conda = yaml.safe_load((ROOT / "workflow" / "envs" / "environment.yaml").read_text())
    ranges = {entry.replace("-base", "") for entry in conda["dependencies"][1:]}
    no_jobs = {"snakemake", "pydantic", "pygments", "threadpoolctl", "tqdm", "h5py", "joblib"}
    floors = dict(re.split(",", entry)[0].split(">=") for entry in project["dependencies"])
    assert ranges == {f"{name}>={floors[name]},<={pinned[name]}" for name in needed - no_jobs}
    assert conda["channels"] == ["conda-forge"]


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == synbasin.__version__
