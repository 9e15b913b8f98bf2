"""The check of a new kernel leaves nothing out, and catches faults that are planted in it."""

import json
import os
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from oracle import dense_run
from project import SMALL, TABLE, Project, copy_of_source, execute
from synbasin import Model, random_patterns, run_experiment
from synbasin.model import model_fields
from synbasin.model.parameters import DEFAULTS, PARAMETERS, WIRING
from synbasin.pipeline import store
from synbasin.simulation.check_cases import _forms, all_cases
from synbasin.simulation.equations import evolve
from synbasin.simulation.kernel import building, interface, targets
from synbasin.simulation.kernel.building import call_isolated
from synbasin.simulation.kernel.exactness import exact_shortcuts
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.network import Network
from synbasin.simulation.reference import product_with

cases = cache(lambda: list(all_cases()))
# A model's other parameters are worked out from these, and the engines read only those.
GIVEN_THROUGH = {"theta": "theta_hat", "gamma": "U_SE"}


def states(case, model, error=0.0):
    times_J = product_with(case.forms[0])
    moments = evolve(model, lambda y: times_J(y) + error, case.protocol)
    return np.array([moment.s for moment in moments])


@pytest.mark.parametrize("name", PARAMETERS)
def test_some_case_depends_on_each_parameter(name):
    """A kernel that ignored the parameter would get that case wrong."""
    name = GIVEN_THROUGH.get(name, name)
    default = getattr(Model(), name) if DEFAULTS[name] is None else DEFAULTS[name]

    def depends(case):
        without = SimpleNamespace(**model_fields(case.model) | {name: default})
        if name in WIRING:  # which is in the weights
            xi = np.unpackbits(case.patterns.view(np.uint8), 1, case.protocol.draw.N, "little")
            rewired = case._replace(forms=_forms("covariance", xi, without))
            return (states(case, case.model) != states(rewired, case.model)).any()
        return (states(case, case.model) != states(case, without)).any()

    assert any(depends(case) for case in cases() if getattr(case.model, name) != default)


def test_each_way_of_firing_and_each_shortcut_has_a_case_that_depends_on_its_stimulus():
    def depends(case):
        without = case._replace(protocol=replace(case.protocol, stimulus=None))
        return (states(case, case.model) != states(without, case.model)).any()

    own = [case for case in cases() if case.protocol.stimulus and depends(case)]
    assert (
        len({(c.model.activity_control, c.model.update, c.model.temperature > 0) for c in own}) == 5
    )
    allowed = [exact_shortcuts(case.model, case.forms[0], case.protocol) for case in own]
    assert all(map(any, zip(*allowed, strict=True)))


def test_a_sequence_meets_each_way_of_firing_in_each_form_that_can_hold_it():
    met = {
        (weights.form, case.model.activity_control, case.model.update, case.model.temperature > 0)
        for case in cases()
        for weights in case.forms
        if case.model.sequence
    }
    assert len(met) == 4 * 5  # two sizes of counts, packed and listed


def test_each_word_of_a_parameter_has_a_case():
    for name, parameter in PARAMETERS.items():
        if parameter.words and parameter.allowed is None:
            assert {getattr(case.model, name) for case in cases()} == set(parameter.words)


def test_each_form_of_weights_meets_each_way_of_firing_and_each_size():
    def firing(model):
        return model.activity_control, model.update, model.temperature > 0

    for aspect, count in (
        (lambda case: firing(case.model), 5),
        (lambda case: case.protocol.draw.N, 4),
    ):
        met = {(weights.form, aspect(case)) for case in cases() for weights in case.forms}
        assert len(met) == len(interface.FORMS) * count


@pytest.mark.parametrize("shortcut", interface.Shortcuts._fields)
def test_each_shortcut_is_allowed_in_some_case_and_refused_in_another(shortcut):
    allowed = (exact_shortcuts(case.model, case.forms[0], case.protocol) for case in cases())
    assert {getattr(one, shortcut) for one in allowed} == {True, False}


def test_no_case_hangs_on_rounding():
    """Or another machine's BLAS could make a right kernel fail."""
    for case in cases():
        error = 1e-10 * np.random.default_rng(0).uniform(-1, 1, case.protocol.draw.N)
        exact, rounded = states(case, case.model), states(case, case.model, error)
        np.testing.assert_array_equal(rounded, exact, case.name)


@pytest.mark.package
def test_it_runs_every_line_of_the_kernel(tmp_path):
    scripts = copy_of_source(tmp_path) / "workflow" / "scripts"
    command = [sys.executable, Path(__file__).with_name("unreached_lines.py"), scripts]
    statements, *unreached = execute(command, tmp_path).output.split()
    assert int(statements) > 400
    assert not unreached


def planted(folder, file, right, wrong):
    """A copy of the source with a fault in its kernel."""
    path = copy_of_source(folder) / "workflow/scripts/synbasin/simulation/kernel" / file
    text = path.read_text("utf-8")
    assert text.count(right) == 1
    path.write_text(text.replace(right, wrong), "utf-8")
    return folder


@pytest.mark.package
def test_a_wrong_firing_rule_is_caught_and_the_workflow_gives_right_tables(tmp_path, monkeypatch):
    settings = {"temperature": [0, 0.05], "trials": 3}
    expected = run_experiment(SMALL | settings, name="run").trials
    source = planted(tmp_path / "source", "firing.py", "math.exp(-z)", "math.exp(-1.02 * z)")
    monkeypatch.setenv("SYNBASIN_CACHE", str(tmp_path / "cache"))

    project = Project(tmp_path / "work", source).configure(**settings)
    output = project.run(TABLE).output
    for target in targets.usable():
        assert output.count(f"The kernel for {target} failed its check (it got s wrong") == 1
    assert output.count("The reference engine is used instead") == 1
    assert not list((tmp_path / "cache").glob("*.o"))
    assert_frame_equal(project.table("run.trials"), expected)
    assert [one["engine"] for one in store.read_origins([project.folder / TABLE])] == ["numpy"]


@pytest.mark.package
def test_a_write_past_an_array_is_caught_and_the_library_gives_right_states(tmp_path):
    """The planted write changes no number: only the guard bytes can show it."""
    right = "    return threshold\n"
    source = planted(tmp_path, "firing.py", right, f"    s[len(s)] = 0\n{right}")
    script = """
import synbasin as sb
P = sb.random_patterns(N=2000, p=5)
for _ in range(2):
    print(sb.simulate(sb.Model(temperature=0.1), P, P[0], 10).state.tolist())
"""
    environment = os.environ | {
        "PYTHONPATH": str(source / "workflow" / "scripts"),
        "SYNBASIN_CACHE": str(tmp_path / "cache"),
        "SYNBASIN_KERNEL": targets.usable()[-1],
    }
    output = execute([sys.executable, "-c", script], tmp_path, env=environment).output
    assert output.count("failed its check (it wrote outside its array `next_s`") == 1
    patterns = random_patterns(N=2000, p=5)[:]
    *_, last = dense_run(Model(temperature=0.1), patterns, patterns[0], 10)
    assert json.loads(output.splitlines()[-1]) == last.s.tolist()


@pytest.mark.package
@pytest.mark.skipif("x86-64-v4" not in targets.usable(), reason="it needs AVX-512")
def test_code_for_zen_4_is_refused_or_right():
    """LLVM 22.1 miscompiles `fire_together` for it, so that only eight neurons ever fire."""
    code = call_isolated(building.__name__, "emit", building.translated(), "znver4")
    if not building.fault_of("znver4", code):
        network = Network.of(random_patterns(N=2003, p=5))
        network.kernel = Kernel("znver4", code)
        cues = network.cues([1])
        assert network.ends(Model(temperature=0.05), cues, 10).overlaps > 0.9
