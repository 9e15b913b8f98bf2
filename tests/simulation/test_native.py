"""The cache of the compiled kernel."""

import os
import sys

import pytest

from project import ROOT, execute
from synbasin import layout
from synbasin.simulation.kernel import native


def test_a_trial_job_loads_neither_numba_nor_pandas(tmp_path):
    native.load()
    script = """
import sys
from synbasin.model import Model
from synbasin.pipeline import blocks, job, store, trial, work
blocks.write_block("p.parquet", work.Block(100, 0.1, 1, 0, 0))
setup = work.Setup("capacity", 100, 0.1, (("steps", 5),), (work.Case(Model(), ()),))
one = work.Trial(setup, 3, 1, 0)
store.write_arrays("t.parquet", "trial", one, [trial.run_trial(one, ["p.parquet"])])
print({"numba", "pandas", "scipy", "pydantic"} & set(sys.modules))
"""
    environment = os.environ | {"PYTHONPATH": str(ROOT / "workflow" / "scripts")}
    assert execute([sys.executable, "-c", script], tmp_path, env=environment).output == "set()\n"


@pytest.fixture
def compilations(monkeypatch):
    """Count compilations, and answer them from the real cache."""
    native.load()
    newest = max(layout.cache_folder().glob("*.o"), key=lambda path: path.stat().st_mtime)
    calls = []
    monkeypatch.setattr(
        native, "_compile", lambda _: calls.append(1) or (native._read(newest), True)
    )
    return calls


def test_a_damaged_cache_is_compiled_again(tmp_path, monkeypatch, compilations):
    monkeypatch.setenv("SYNBASIN_CACHE", str(tmp_path))
    native.load.__wrapped__()
    native.load.__wrapped__()
    assert len(compilations) == 1
    (path,) = tmp_path.glob("*.o")
    path.write_bytes(path.read_bytes()[:1000])
    assert native.load.__wrapped__().get_function_address("run_cues")
    assert len(compilations) == 2


def test_an_unwritable_cache_costs_only_time(tmp_path, monkeypatch, compilations):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("SYNBASIN_CACHE", str(tmp_path / "a file" / "cache"))
    assert native.load.__wrapped__().get_function_address("run_cues")
    assert len(compilations) == 1
