"""The released library in a notebook: in threads, interrupted, and with NumPy's values."""

import copy
import dataclasses
import os
import pickle
import signal
import subprocess
import sys
import time
import warnings

import numpy as np
import pytest

from project import ROOT, execute
from synbasin import Model, capacity, predict, random_patterns, simulate

ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT / "workflow" / "scripts")}
MODELS = [
    Model(),
    Model(tau=3, U_SE=0.1, theta_hat=0.3),
    Model(gamma=0.2, tau=1.2, U_SE=0.167, theta="optimal", f=0.05),
]


def test_threads_in_a_new_process_give_the_serial_results(tmp_path):
    script = """
from concurrent.futures import ThreadPoolExecutor
from synbasin import Model, random_patterns, simulate
patterns = random_patterns(N=500, p=150)
def run(k):
    return simulate(Model(gamma=k / 10), patterns, patterns[0]).overlap.tolist()
print(list(ThreadPoolExecutor(8).map(run, range(16))) == list(map(run, range(16))))
"""
    assert execute([sys.executable, "-c", script], tmp_path, env=ENVIRONMENT).output.endswith(
        "True\n"
    )


def test_ctrl_c_ends_a_long_run_and_the_library_works_on():
    """Uninterrupted, the run would take several minutes."""
    script = """
from synbasin import Model, random_patterns, simulate
patterns = random_patterns(N=6000, p=4000)
simulate(Model(), patterns, patterns[0], 1)
try:
    print("running", flush=True)
    simulate(Model(gamma=1), patterns, patterns[0], 100_000)
except KeyboardInterrupt:
    print(len(simulate(Model(), patterns, patterns[0], 1).overlap))
"""
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, env=ENVIRONMENT
    ) as process:
        try:
            assert process.stdout.readline() == b"running\n"
            time.sleep(0.5)
            process.send_signal(signal.SIGINT)
            assert process.communicate(timeout=30)[0] == b"2\n"
        finally:
            process.kill()


@pytest.mark.parametrize("model", MODELS)
def test_a_model_is_an_ordinary_value(model):
    twins = [eval(repr(model)), copy.copy(model), copy.deepcopy(model), dataclasses.replace(model)]
    twins += [pickle.loads(pickle.dumps(model)), Model(**dataclasses.asdict(model))]
    assert set(twins) == {model}
    changed = dataclasses.asdict(dataclasses.replace(model, g=2))
    assert changed == dataclasses.asdict(model) | {"g": 2}


def test_dataclasses_replace_completes_what_follows_from_a_change():
    assert dataclasses.replace(Model(g=1), gamma=0.5) == Model(g=1, gamma=0.5)
    assert dataclasses.replace(Model(gamma=1), theta=0.4) == Model(gamma=1, theta=0.4)


@pytest.mark.parametrize(
    "key",
    [
        slice(2),
        slice(None, None, -7),
        -1,
        np.int8(3),
        [1, 65],
        (3, 5),
        (slice(2), slice(9)),
        (..., 0),
        np.arange(70) < 4,
        slice(0),
    ],
    ids=repr,
)
def test_patterns_index_as_an_array_does(key):
    patterns = random_patterns(N=50, p=70)
    array = np.array([patterns[mu] for mu in range(70)])
    np.testing.assert_array_equal(patterns[key], array[key], strict=True)


def test_patterns_convert_as_an_array_does():
    patterns = random_patterns(N=50, p=70)
    array = np.array(list(patterns))
    np.testing.assert_array_equal(np.asarray(patterns, float), array)
    np.testing.assert_array_equal(patterns.T, array.T)
    assert (patterns.mean(), np.mean(patterns), patterns.ndim) == (array.mean(), array.mean(), 2)
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(patterns)), array)
    with pytest.raises(IndexError):
        patterns[70]


@pytest.mark.parametrize(
    "expression",
    [
        *(
            "xi == 1",
            "1 != xi",
            "xi == xi",
            "xi == xi[0]",
            "xi > 0",
            "xi >= 1",
            "xi < 1",
            "xi <= 0",
        ),
        *("2 * xi - 1", "1 - xi * 3", "-xi + 1", "1 + xi", "xi - 0.1", "xi / 4", "xi**2"),
        *("xi @ xi.T", "[1, -1, 1] @ xi", "xi ^ xi[0]", "1 ^ xi", "xi & 1 | xi[0]", "1 | 0 & xi"),
    ],
)
def test_patterns_compare_and_compute_as_an_array_of_integers_does(expression):
    patterns = random_patterns(N=600, p=3, f=0.5)  # so that a product passes 255
    expected = eval(expression, {"xi": np.array(list(patterns), np.int64)})
    np.testing.assert_array_equal(eval(expression, {"xi": patterns}), expected, strict=True)


def test_patterns_are_still_keys_and_differ_from_none():
    one, twin = random_patterns(N=50, p=3), random_patterns(N=50, p=3)
    assert {one: 1, twin: 2}[one] == 1
    assert one not in (None, "digits")
    assert (one != None) is True  # noqa: E711


def test_numpys_values_are_taken_wherever_pythons_are():
    model = Model(g=np.array(2.0), gamma=np.float32(0.5), activity_control=np.True_)
    assert repr(model) == repr(Model(g=2, gamma=0.5, activity_control=True))
    patterns = random_patterns(N=np.int64(50), p=np.array(3), seed=np.uint8(1))
    assert len(simulate(model, patterns, patterns[0], np.array(4)).overlap) == 5
    assert capacity(model, np.array(False)) == capacity(model, False)
    assert len(predict(model, np.array(0.1), np.float16(1), np.int8(2), samples=8000).overlap) == 3


def test_patterns_of_another_share_earn_a_warning_and_still_run():
    patterns = np.random.default_rng(0).random((5, 400)) < 0.5
    with pytest.warns(UserWarning, match=r"share of 0\.[45]\d* .* f = 0\.1") as caught:
        assert simulate(Model(), patterns, patterns[0], 1).overlap[0] > 4
    assert caught[0].filename == __file__


@pytest.mark.parametrize("f", [0.3, 0.5])
def test_the_default_threshold_at_another_f_earns_a_warning(f):
    with pytest.warns(UserWarning, match='theta="optimal"'):
        Model(f=f)


def test_ordinary_use_earns_no_warning():
    with warnings.catch_warnings(action="error"):
        for seed in range(20):
            patterns = np.random.default_rng(seed).random((2, 100)) < 0.1
            simulate(Model(), patterns, patterns[0], 1, weights=np.eye(100))
            patterns = np.random.default_rng(seed).random((2, 1000)) < 0.1
            simulate(Model(gamma=0.5), patterns, patterns[0], 1)
        Model(f=0.5, theta=0)
