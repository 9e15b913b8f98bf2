"""The rules' conda environment, with a stand-in for conda."""

import os
import sys

import pytest

from project import execute

CONDA = """#!/bin/sh
# A stand-in for conda, whose environments all hold this Python.
case "$*" in
    *--version*) echo conda 25.1.0 ;;
    info*) echo '{{"conda_prefix": "{base}", "platform": "linux-64"}}' ;;
    config*) echo '{{"get": {{"channel_priority": "strict"}}}}' ;;
    env*create*)
        while [ "$1" != --prefix ]; do shift; done
        mkdir -p "$2/bin"
        printf '#!/bin/sh\\necho "$2" >>"{base}/used"\\nexec "{python}" "$@"\\n' >"$2/bin/python"
        chmod +x "$2/bin/python" ;;
esac
"""


@pytest.fixture
def conda(tmp_path, monkeypatch):
    """SYNBASIN_TEST_PYTHON may name another version of Python, with the pinned libraries."""
    base, python = tmp_path / "conda", os.environ.get("SYNBASIN_TEST_PYTHON", sys.executable)
    (base / "bin").mkdir(parents=True)
    (base / "bin" / "conda").write_text(CONDA.format(base=base, python=python))
    (base / "bin" / "conda").chmod(0o755)
    (base / "bin" / "activate").write_text('export PATH="$1/bin:$PATH"\n')
    monkeypatch.setenv("PATH", f"{base / 'bin'}:{os.environ['PATH']}")
    return base


@pytest.mark.package
def test_jobs_run_in_the_environments_python(project, conda):
    command = project.configure(predict=True, steps=3).command("run", "--sdm", "conda")
    assert "reference engine" not in execute(command, project.folder).output
    assert {"simulate_trial", "plot_figure"} <= set((conda / "used").read_text().split())
    assert "Nothing to be done" in project.run("run").output


@pytest.mark.usefixtures("conda")
def test_containerize_prints_the_pinned_environment(project):
    output = project.configure().run("run", "--containerize").output
    assert "FROM condaforge" in output
    assert output.count("- llvmlite=") == 1
