"""The version ranges of pyproject.toml, which serve where the pins cannot be installed."""

import os
import sys
import tomllib

import pytest

from project import ROOT, execute

NEEDS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
PICTURES = """
import numpy as np, PIL.Image, synbasin as sb
picture = np.kron(np.eye(4), np.ones((8, 8)))
PIL.Image.fromarray((255 * (1 - picture)).astype("uint8")).save("a.avif")
assert (sb.load_patterns("a.avif")[0] == picture.ravel()).all()
sb.simulate(sb.Model(), P := sb.random_patterns(N=99, p=3), P[0], engine="native")
"""


@pytest.mark.package
def test_the_oldest_allowed_libraries_work(tmp_path):
    oldest = [need.split(",")[0].replace(">=", "==") for need in NEEDS]
    execute([sys.executable, "-m", "venv", tmp_path / "venv"], tmp_path)
    python = tmp_path / "venv" / "bin" / "python"
    execute([python, "-m", "pip", "install", "--quiet", "--no-compile", *oldest], tmp_path)
    environment = os.environ | {"PYTHONPATH": str(ROOT / "workflow" / "scripts")}
    execute([python, "-c", PICTURES], tmp_path, env=environment)

    small = "defaults={N: 200, trials: 2, alpha: [0.05, 0.3], steps: 5}"
    run = [python, "-m", "synbasin.cli", "run", "report", "--cores", "2"]
    run += ["--config", small, "batch=true"]
    execute(run, tmp_path, env=environment)
    execute([*run, "--report", "theirs.html"], tmp_path, env=environment)
    assert (tmp_path / "results" / "report.html").exists()
    assert (tmp_path / "theirs.html").exists()
