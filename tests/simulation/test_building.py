"""Which kernel is chosen, how it is kept, and what happens when there is none."""

import json
import os
import platform
import sys
import time

import numpy as np
import pytest

from project import ROOT, execute
from synbasin import Model, random_patterns, simulate
from synbasin.simulation import engines
from synbasin.simulation.kernel import building, targets
from synbasin.simulation.kernel.building import ProcessError, call_isolated
from synbasin.simulation.kernel.interface import Task, pack
from synbasin.support import versions

PATTERNS = random_patterns(N=500, p=3)
HASWELL = targets.X86_LEVELS["x86-64-v3"] | targets.X86_LEVELS["x86-64-v2"]
AVX512 = targets.X86_LEVELS["x86-64-v4"]


def test_a_trial_job_loads_neither_numba_nor_pandas_nor_the_check(tmp_path):
    engines.kernel_for("native")
    script = """
import sys
from pathlib import Path
from synbasin.measures.capacity import Capacity
from synbasin.model import Model
from synbasin.pipeline.jobs.work import write_trials
from synbasin.experiment import pieces as work
sys.addaudithook(lambda event, _: event == "subprocess.Popen" and sys.exit("it started a process"))
options = ("steps", 5), ("success", 0.7)
setup = work.Setup(Capacity(), work.Ensemble(100, 0.1), options, (work.Case(Model()),))
write_trials([(work.Trial(setup, 3, 1, 0), Path("a/b/t.parquet"))], reuse=True)
heavy = {"numba", "pandas", "scipy", "pydantic", "snakemake", "synbasin.simulation.self_check"}
print(heavy & set(sys.modules))
"""
    environment = os.environ | {"PYTHONPATH": str(ROOT / "workflow" / "scripts")}
    assert execute([sys.executable, "-c", script], tmp_path, env=environment).output == "set()\n"


@pytest.mark.parametrize(
    ("machine", "features", "wish", "expected"),
    [
        ("x86_64", HASWELL | AVX512, "", "x86-64-v4 x86-64-v3 x86-64-v2 x86-64"),
        ("AMD64", HASWELL | {"avx512f", "avx512cd"}, "", "x86-64-v3 x86-64-v2 x86-64"),
        ("x86_64", (HASWELL | AVX512) - {"fma"}, "", "x86-64-v2 x86-64"),
        ("x86_64", set(), "", "x86-64"),
        ("x86_64", HASWELL | AVX512, " X86-64-v2 ", "x86-64-v2 x86-64"),
        ("x86_64", HASWELL, "x86-64-v4", "x86-64-v3 x86-64-v2 x86-64"),
        ("x86_64", HASWELL, "none", ""),
        ("aarch64", {"neon", "sve"}, "", "aarch64"),
    ],
)
def test_the_targets_that_are_tried(monkeypatch, machine, features, wish, expected):
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(targets, "host_features", lambda: features)
    monkeypatch.setenv("SYNBASIN_KERNEL", wish)
    assert list(targets.usable()) == expected.split()


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it is about the x86-64 levels")
def test_llvm_still_knows_the_features_by_these_names():
    assert targets.llvm().get_host_cpu_features().keys() >= HASWELL | AVX512


def test_an_unknown_target_stops_a_run_before_any_job(project, monkeypatch):
    monkeypatch.setenv("SYNBASIN_KERNEL", "avx2")
    (line,) = project.configure().run("run", succeeds=False).output.splitlines()[-1:]
    assert line.startswith("SYNBASIN_KERNEL = 'avx2' is not known. Give one of")
    assert not (project.folder / "results").exists()


class Compiler:
    """Stands in for Numba and LLVM, with the real kernel's code. The check stays the real one."""

    def __init__(self):
        self.good = engines.cached_build(targets.usable())
        assert self.good.target
        self.builds, self.spoiled, self.error = 0, set(), None

    def __call__(self, module, function, *arguments, **options):
        if function == "translate":
            self.builds += arguments[0]  # its second, slower try is the same build
            if self.error:
                raise self.error
            return {}
        if function == "emit":
            return b"not an object file" if arguments[1] in self.spoiled else self.good.code
        if arguments[1] == self.good.code:
            return ""  # it passed when it was built
        return call_isolated(module, function, *arguments, **options)


@pytest.fixture
def compiler(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(building, "call_isolated", compiler := Compiler())
    monkeypatch.setenv("SYNBASIN_CACHE", str(tmp_path))
    monkeypatch.setattr(engines, "_load", engines._load.__wrapped__)  # each call is a new process
    capsys.readouterr()
    return compiler


def assert_recalls(**how):
    run = simulate(Model(temperature=0.02), PATTERNS, PATTERNS[0], 5, **how)
    np.testing.assert_array_equal(run.state, PATTERNS[0])


@pytest.mark.parametrize("damaged", ["*.o", "*.json"])
def test_a_damaged_cache_is_compiled_again(tmp_path, compiler, damaged):
    assert_recalls(engine="native")
    assert_recalls(engine="native")
    assert compiler.builds == 1
    (path,) = tmp_path.glob(damaged)
    path.write_bytes(path.read_bytes()[:50])
    assert_recalls(engine="native")
    assert compiler.builds == 2


def test_an_unwritable_cache_costs_only_time(tmp_path, monkeypatch, compiler):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("SYNBASIN_CACHE", str(tmp_path / "a file" / "cache"))
    assert_recalls(engine="native")
    assert compiler.builds == 1


@pytest.mark.parametrize(
    ("module", "name", "other"),
    [
        (versions, "version_of", lambda _: "0"),
        (platform, "python_version", lambda: "4.0.0"),
        (engines, "processor", lambda: "another"),
        (engines, "host_features", lambda: {"avx10"}),
    ],
)
def test_another_library_or_processor_gets_its_own_check(monkeypatch, module, name, other):
    before = engines.report_path(("x86-64",))
    monkeypatch.setattr(module, name, other)
    assert engines.report_path(("x86-64",)) != before


@pytest.mark.skipif(len(targets.usable()) < 2, reason="this processor has one target")
def test_a_kernel_that_fails_gives_way_to_a_plainer_one_which_is_said_once(
    tmp_path, compiler, capsys
):
    best, plainer = targets.usable()[:2]
    compiler.spoiled = {best}
    assert_recalls(engine="native")
    said = capsys.readouterr().err
    assert f"The kernel for {best} failed its check" in said
    assert f"The kernel for {plainer} passed, and is used instead." in said
    assert engines.origin()["engine"] == plainer
    assert [path.read_bytes() for path in tmp_path.glob("*.o")] == [compiler.good.code]
    assert (compiler.builds, capsys.readouterr().err) == (1, "")


def test_where_nothing_compiles_the_reference_engine_serves_until_it_is_tried_again(
    tmp_path, monkeypatch, compiler, capsys
):
    compiler.error = ProcessError("MemoryError", "Traceback\nMemoryError")
    assert_recalls()
    said = capsys.readouterr().err
    assert "The kernel did not compile (MemoryError).\n  The reference engine is used" in said
    (report,) = tmp_path.glob("*.json")
    assert str(report) in said
    assert json.loads(report.read_text())["failures"][0]["output"] == ["Traceback", "MemoryError"]

    with pytest.raises(RuntimeError, match=r"engine = 'native', but .*\(MemoryError\)"):
        assert_recalls(engine="native")
    assert engines.origin()["engine"] == "numpy"
    assert (compiler.builds, capsys.readouterr().err) == (1, "")

    compiler.error, later = None, time.time() + 2 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    assert_recalls(engine="native")


@pytest.mark.parametrize("missing", ["numba", "llvmlite"])
def test_the_library_works_without_its_compilers(tmp_path, missing):
    (tmp_path / f"{missing}.py").write_text("raise ImportError('not for this platform')")
    script = """
import synbasin as sb
P = sb.random_patterns(N=500, p=3)
for _ in range(2):
    print((sb.simulate(sb.Model(temperature=0.02), P, P[0], 5).state == P[0]).all())
"""
    paths = os.pathsep.join([str(tmp_path), str(ROOT / "workflow" / "scripts")])
    environment = os.environ | {"PYTHONPATH": paths, "SYNBASIN_CACHE": str(tmp_path / "cache")}
    output = execute([sys.executable, "-c", script], tmp_path, env=environment).output
    assert output.count("did not compile (ImportError: not for this platform)") == 1
    assert output.endswith("True\nTrue\n")


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (("os", "abort"), "it died of a signal: Abort"),
        (("time", "sleep", 60), "it did not end within 2 s"),
        (("os", "_exit", 0), "it ended with code 0"),
        (("math", "sqrt", "x"), "TypeError: must be real number"),
    ],
)
def test_a_process_that_gives_no_result_is_no_pass(call, reason):
    with pytest.raises(ProcessError, match=reason):
        call_isolated(*call, seconds=2 if "sleep" in call else None)


def test_an_array_of_the_wrong_kind_never_reaches_native_code():
    none = np.zeros(0, np.int64)
    bits = np.zeros((1, 4), np.uint8)
    task = Task(bits, bits[0], 0.1, 0, 1, np.zeros((0, 4)), none, 0, 0, none)
    assert len(pack(task)) == 8 * 17
    for target in (np.zeros(4), np.zeros((2, 2), np.uint8), np.zeros(8, np.uint8)[::2]):
        with pytest.raises(TypeError, match="target must be"):
            pack(task._replace(target=target))
