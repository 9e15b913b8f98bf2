"""Things that must stay in step with each other."""

import ast
import os
import re
import sys
import tomllib

import pytest
import yaml

import synbasin
from project import ROOT, execute
from synbasin import layout
from synbasin.config.schema import RESERVED
from synbasin.pipeline.fingerprints import CODE, SCRIPTS


def imports(path):
    """The modules that a file imports, with `from a import b` as a.b."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("simulation", "pandas|matplotlib|snakemake|pyarrow|synbasin.(theory|pipeline|tables)"),
        ("theory", "pandas|matplotlib|snakemake|pyarrow|synbasin.(simulation|pipeline|tables)"),
        ("plots", "scipy|snakemake|synbasin.(simulation|theory|pipeline|tables)"),
    ],
)
def test_imports_flow_one_way(folder, forbidden):
    found = [name for path in (layout.LIBRARY / folder).rglob("*.py") for name in imports(path)]
    assert found
    assert not [name for name in found if re.match(forbidden, name)]


def test_the_snakefile_does_without_numpy(tmp_path):
    script = "import sys, synbasin.pipeline.start, synbasin.pipeline.resources; print(*sys.modules)"
    environment = os.environ | {"PYTHONPATH": str(SCRIPTS)}
    modules = execute([sys.executable, "-c", script], tmp_path, env=environment).output.split()
    assert "pydantic" in modules
    assert "numpy" not in modules


@pytest.mark.parametrize("rule", CODE)
def test_a_fingerprint_covers_the_science_that_its_script_imports(rule):
    covered = {path for pattern in CODE[rule] for path in layout.LIBRARY.glob(pattern)}
    assert all(list(layout.LIBRARY.glob(pattern)) for pattern in CODE[rule])
    for name in imports(SCRIPTS / f"{rule}.py"):
        if re.match(r"synbasin\.(simulation|theory|tables|plots|claims|report)", name):
            module = layout.LIBRARY.joinpath(*name.split(".")[1:])
            assert {module.with_suffix(".py"), module.parent.with_suffix(".py")} & covered, name


def test_no_experiment_can_take_a_rules_name():
    files = [ROOT / "Snakefile", *(ROOT / "workflow" / "rules").iterdir()]
    rules = {name for f in files for name in re.findall(r"^rule (\w+):", f.read_text(), re.M)}
    assert set(CODE) < rules <= RESERVED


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
    conda = dict(entry.replace("-base", "").split("=") for entry in conda["dependencies"][1:])
    assert conda.items() <= pinned.items()
    assert needed - conda.keys() == {"snakemake", "pydantic"}  # only the Snakefile uses these


def test_the_citation_has_this_version():
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == synbasin.__version__


def test_links_in_the_docs_lead_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "config" / "README.md"]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    ]
    assert len(links) > 20
    assert not [link for link in links if not link.exists()]
