"""Results say what simulated them, and those of an unchecked kernel are known as such."""

import platform
import shutil
import warnings

import llvmlite
import pytest

from oracle import final_overlap
from project import BATCH, ROOT, TABLE
from synbasin import Model, load_results, random_patterns
from synbasin.pipeline import formats, store
from synbasin.simulation.kernel import targets
from synbasin.support.versions import processor

# Version 1.1.0 wrote this on an AMD Zen 4.
MISCOMPILED = ROOT / "tests" / "results" / "format2" / "miscompiled"


def engines_of(path):
    return [origin["engine"] for origin in store.read_about(path)["simulated_by"]]


@pytest.mark.package
@pytest.mark.parametrize("mode", [(), BATCH], ids=["single", "batched"])
def test_tables_name_every_engine_that_simulated_a_part_of_them(project, monkeypatch, mode):
    project.configure(conditions=[{"gamma": 0}], trials=1).run(TABLE, *mode)
    about, best = store.read_about(project.folder / TABLE), targets.usable()[0]
    (origin,) = about["simulated_by"]
    assert (origin["engine"], origin["processor"]) == (best, processor())
    assert about["processor"] == processor() != ""
    for versions in (origin, about["versions"]):
        assert versions["python"] == platform.python_version()
        assert versions["llvmlite"] == llvmlite.__version__

    monkeypatch.setenv("SYNBASIN_KERNEL", "none")
    before = project.files("trials/*/*")
    project.configure().run(TABLE, *mode)  # a condition and a trial more
    new = [path for path in project.files("trials/*/*") if path not in before]
    assert list(map(engines_of, new)) == [sorted(["numpy", best]), ["numpy"]]
    for table in project.files("tables/*.parquet"):
        assert engines_of(table) == sorted(["numpy", best])

    monkeypatch.delenv("SYNBASIN_KERNEL")
    project.configure(conditions=[{"gamma": 0.5}]).run(TABLE, *mode)  # which simulates nothing
    assert list(map(engines_of, project.files("trials/*/*trial1*"))) == [["numpy"], ["numpy"]]


def test_miscompiled_results_open_whole_with_a_warning_and_are_simulated_anew(project):
    shutil.copytree(MISCOMPILED, project.folder, dirs_exist_ok=True)
    with pytest.warns(UserWarning, match="`noisy` may be wrong.*Build the target") as caught:
        old = load_results("noisy", project.folder)
    assert [warning.filename for warning in caught] == [__file__]
    patterns = random_patterns(N=300, p=3)[:]
    right = final_overlap(Model(temperature=0.05), patterns, patterns[0], 5)
    assert old.trials["m"].item() == 0 < right

    assert project.run("noisy").jobs["simulate_trial"] == 1
    with warnings.catch_warnings(action="error"):
        new = load_results("noisy", project.folder)
    assert new.trials["m"].item() == pytest.approx(right)
    assert list(new.trials) == [*old.trials, "outcome", "settled", "found"]


@pytest.mark.parametrize(
    ("models", "expected"),
    [
        ([{"f": 0.1}], False),  # format 1 had no noise
        ([{"temperature": 0, "update": "parallel"}], False),
        ([{"temperature": 0.1, "update": "sequential"}, {"update": "parallel"}], False),
        ([{"temperature": 0}, {"temperature": 0.1, "update": "parallel"}], True),
    ],
)
def test_only_noise_with_parallel_updates_is_in_doubt(models, expected):
    about = {"settings": {"conditions": [{"model": model} for model in models]}}
    assert formats.may_be_miscompiled(about) is expected
