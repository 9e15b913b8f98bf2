"""Paths, environment variables, settings and stray files change no result and break no run."""

import os
import shutil
import sys
from pathlib import Path

import pandas as pd
import pytest

from project import ROOT, TABLE, Project, copy_of_source, execute
from synbasin.support import disk

GREEK = [{"label": "γ groß"}]


@pytest.mark.package
def test_an_awkward_machine_gives_the_same_files(tmp_path):
    plain = Project(tmp_path / "plain").configure(conditions=GREEK, trials=1)
    plain.run("run")

    source = copy_of_source(tmp_path / "my {check} out's")
    (source / "env").symlink_to(sys.prefix)
    awkward = Project(tmp_path / "work $HOME", source).configure(conditions=GREEK, trials=1)
    (awkward.folder / "matplotlibrc").write_text(
        "font.size: 30\ntext.usetex: True\nsavefig.transparent: True"
    )
    for stray in ("yaml.py", "random.py", "numpy.py"):
        (awkward.folder / stray).write_text("raise SystemExit('a stray file was imported')")
    environment = os.environ | {
        "MPLBACKEND": "module://no_such.backend_inline",
        "HOME": os.devnull,  # which not even root can write in
        "SYNBASIN_CACHE": str(disk.cache_folder()),
        "PYTHONPATH": str(source / "workflow" / "scripts"),
        "PYTHONSAFEPATH": "1",
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
    }
    environment.pop("XDG_CACHE_HOME", None)
    command = [
        source / "env" / "bin" / "python",
        "-m",
        "synbasin.cli",
        "run",
        "run",
        "--cores",
        "2",
    ]
    execute([*command, "--configfile", "my.yaml"], awkward.folder, env=environment)
    for name in ("tables/run.csv", "tables/run.parquet", "figures/run.png", "figures/run.svg"):
        assert awkward.files(name)[0].read_bytes() == plain.files(name)[0].read_bytes(), name


def test_excel_can_read_a_greek_label_and_pandas_still_does(project):
    project.configure(conditions=GREEK, trials=1).run(TABLE)
    (csv,) = project.files("tables/run.csv")
    assert csv.read_bytes().startswith(b"\xef\xbb\xbfcondition,")
    assert pd.read_csv(csv).iloc[0, :2].to_dict() == {"condition": 1, "label": "γ groß"}


def test_a_setting_that_the_measure_ignores_earns_a_warning(project):
    assert "`times` has no effect" in project.configure(times=3).run("run", "--dry-run").output


def checkout(folder):
    folder.mkdir()
    for name in ("Makefile", "pyproject.toml", "hatch_build.py", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    return copy_of_source(folder)


@pytest.mark.package
def test_make_in_a_path_with_a_space_and_after_a_move(tmp_path):
    first, second = checkout(tmp_path / "my {first} folder"), tmp_path / "moved"
    pins = first / "workflow" / "envs" / "requirements.txt"
    pins.write_text(pins.read_text().replace("numpy==", "numpy==0."))  # as on a platform without it
    (first / "config" / "config.yaml").write_text(
        "experiments: {run: {measure: capacity, N: 99, trials: 1, p: 2}}"
    )
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("MAKE", "MFLAGS"))}

    assert "version ranges" in execute(["make", "figures"], first, env=environment).output
    assert (first / "results" / "report.html").exists()
    first.rename(second)
    shutil.copy(ROOT / "workflow" / "envs" / "requirements.txt", second / "workflow" / "envs")
    assert "Nothing to be done" in execute(["make", "figures"], second, env=environment).output
    where = [second / ".venv" / "bin" / "python", "-c", "import synbasin; print(synbasin.__file__)"]
    assert Path(execute(where, tmp_path).output).is_relative_to(second)
