"""Install the package outside the checkout, both ways, and use it from an empty folder."""

import os
import subprocess
import sys

import pandas as pd
import pytest

from pictures import FIVE_LINES, photographs
from project import ROOT, execute

pytestmark = [pytest.mark.package, pytest.mark.xdist_group("install")]
PINS = ROOT / "workflow" / "envs" / "requirements.txt"
SMALL = "defaults={N: 400, trials: 2, alpha: [0.05, 0.3], steps: 20}"
NOTEBOOK = """
from importlib.resources import files
from synbasin import *
patterns, model = random_patterns(N=1000, p=10), Model(gamma=0.5)
assert (simulate(model, patterns, patterns[0]).state == patterns[0]).all()
assert predict(model, alpha=0.1, m0=0.5, steps=10).overlap[-1] > 0.99
assert steady_state(model, alpha=0.3).m > 0.98 and 0.44 < capacity(model) < 0.45
assert (files("synbasin") / "py.typed").is_file()
print(files("synbasin"))
"""


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    execute([sys.executable, "-m", "venv", folder], folder)
    return folder


def wheel(folder):
    execute([sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT], folder)
    return next(folder.glob("*.whl"))


def listing(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("source", [wheel, lambda _: f"git+{ROOT.as_uri()}"], ids=["wheel", "git"])
def test_an_install_runs_a_figure(venv, tmp_path, source):
    home, work = tmp_path / "home", tmp_path / "empty folder"
    home.mkdir()
    work.mkdir()
    pip = venv / "bin" / "pip"
    subprocess.run([pip, "uninstall", "--quiet", "--yes", "synbasin"], check=True)
    execute([pip, "install", "--constraint", PINS, source(tmp_path)], tmp_path)
    installed = listing(venv)

    environment = {"PATH": os.defpath, "HOME": str(home)}  # not even activated
    command = [venv / "bin" / "synbasin", "run", "fig6", "--cores", "2", "--config", SMALL]
    execute(command, work, env=environment)
    assert len(pd.read_csv(work / "results" / "tables" / "fig6.csv")) == 14
    assert (work / "results" / "figures" / "fig6.png").exists()
    assert "Nothing to be done" in execute(command, work, env=environment).output
    assert (
        str(venv)
        in execute([venv / "bin" / "python", "-c", NOTEBOOK], work, env=environment).output
    )

    assert listing(venv) == installed
    assert {path.name for path in work.iterdir()} == {"results", ".snakemake"}
    assert {path.relative_to(home).parts[0] for path in listing(home)} == {".cache"}

    photographs(work / "photos")
    (work / "my.yaml").write_text(FIVE_LINES)
    execute(
        [*command[:2], "photos", "--cores", "2", "--configfile", "my.yaml"], work, env=environment
    )
    assert (work / "results" / "figures" / "photos.png").exists()
    assert pd.read_csv(work / "results" / "tables" / "photos.csv")["wrong_q3"].iloc[-1] == 0

    execute([venv / "bin" / "synbasin", "init"], work, env=environment)
    assert (work / "profiles" / "slurm" / "config.yaml").exists()
    tutorial = ROOT / "docs" / "using" / "tutorial.ipynb"
    assert (work / "tutorial.ipynb").read_bytes() == tutorial.read_bytes()
