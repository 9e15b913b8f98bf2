"""The rules' conda environment, under real conda."""

import shutil
import sys
from importlib.metadata import version

import pytest

from project import Project, execute

pytestmark = [
    pytest.mark.package,
    pytest.mark.skipif(not shutil.which("conda"), reason="conda is not on the PATH"),
]


def test_snakemake_alone_with_conda_gives_the_same_table(tmp_path):
    plain = Project(tmp_path / "plain").configure(predict=True, steps=3)
    plain.run("run")

    execute([sys.executable, "-m", "venv", tmp_path / "bare"], tmp_path)
    python = tmp_path / "bare" / "bin" / "python"
    execute([python, "-m", "pip", "install", "-q", f"snakemake=={version('snakemake')}"], tmp_path)
    project = Project(tmp_path / "conda").configure(predict=True, steps=3)
    command = [python, *project.command("run", "--workflow-profile", "none")[1:]]
    assert "Add `--sdm conda`" in execute(command, project.folder, False).output.splitlines()[-1]
    assert "reference engine" not in execute([*command, "--sdm", "conda"], project.folder).output
    for name in "tables/run.csv", "tables/run.summary.csv":
        assert project.files(name)[0].read_bytes() == plain.files(name)[0].read_bytes()

    # Turning conda off again is no reason to simulate.
    assert "Nothing to be done" in project.run("run", "--workflow-profile", "none").output


def test_containerize_prints_the_environment(project):
    output = project.configure().run("run", "--containerize").output
    assert "FROM condaforge" in output
    assert output.count("- llvmlite>=") == 1
