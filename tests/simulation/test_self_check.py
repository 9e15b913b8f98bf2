"""The check of a new kernel leaves nothing out, and catches faults that are planted in it."""

import json
import os
import sys
from dataclasses import replace
from functools import cache
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from oracle import dense_run
from project import SMALL, TABLE, Project, copy_of_source, execute
from synbasin import Model, random_patterns, run_experiment
from synbasin.model import model_fields
from synbasin.model.parameters import DEFAULTS, PARAMETERS, REFUSED_BY_CONTROL, WIRING
from synbasin.pipeline import store
from synbasin.simulation.check_cases import _forms, all_cases
from synbasin.simulation.equations import evolve
from synbasin.simulation.kernel import building, interface, targets
from synbasin.simulation.kernel.building import call_isolated
from synbasin.simulation.kernel.exactness import ALLOWED, exact_shortcuts
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.network import Network
from synbasin.simulation.reference import product_with

cases = cache(lambda: list(all_cases()))
# A model's other parameters are worked out from these, and the engines read only those.
GIVEN_THROUGH = {"theta": "theta_hat", "gamma": "U_SE"}


def states(case, model, error=0.0):
    times_J = product_with(case.forms[0])
    moments = evolve(model, lambda y, t: times_J(y, t) + error, case.protocol)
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


def features(case, weights):
    """All that is on in a case, as (kind, value). Two values of one kind exclude each other."""
    model, protocol = case.model, case.protocol
    found = {
        name: value if isinstance(value, str) else "on"
        for name, value in model_fields(model).items()
        if name not in ("f", "theta", "theta_hat", "gamma", "tau")
        and value != getattr(Model(), name)
    }
    if model.sequence:
        found["sequence"] = "pure" if model.sequence == 1 else "blended"
    found |= {"form": weights.form, "N": protocol.draw.N}
    found |= dict.fromkeys(["carried on"] * bool(protocol.synapse_state), "on")
    if protocol.stimulus:
        without = case._replace(protocol=replace(protocol, stimulus=None))
        if (states(case, model) != states(without, model)).any():
            found["stimulus"] = "on"
    shortcuts = exact_shortcuts(model, weights, protocol)._asdict()
    return found.items() | {(name, "taken") for name, is_exact in shortcuts.items() if is_exact}


def can_meet(a, b):
    on, forms = dict([a, b]), interface
    if len(on) == 1 or ("activity_control" in on and on.keys() & REFUSED_BY_CONTROL):
        return False
    if "form" in on and on.keys() & {"connectivity", "reciprocal"}:
        return on["form"] == forms.SPARSE
    if "form" in on and "sequence" in on:
        return on["form"] not in (forms.DENSE, forms.LOW_RANK)
    for shortcut, (name, value) in (a[0], b), (b[0], a):
        if shortcut in ALLOWED and name in PARAMETERS:
            needs = {name if value in ("on", "pure", "blended") else f"{name}={value}"}
            needs |= {"targets"} if value == "pure" else set()
            is_dynamic = name in ("U_SE", "x0", "tau_F", "synapse_update")
            return needs <= ALLOWED[shortcut] and not (shortcut == "static" and is_dynamic)
    return on.keys() != {"static", "carried on"}


def test_every_pair_of_features_has_a_case():
    """A fault may need two features at once, as a wrong stimulus for sequences alone does."""
    each = [features(case, weights) for case in cases() for weights in case.forms]
    everything = set().union(*each)
    derived = {"f", "theta", "theta_hat", "gamma", "tau"}
    assert {name for name, _ in everything} >= PARAMETERS.keys() - derived | ALLOWED.keys()
    assert {value for name, value in everything if name == "form"} == set(interface.FORMS)
    met = {frozenset(pair) for own in each for pair in combinations(own, 2)}
    possible = {frozenset(pair) for pair in combinations(everything, 2) if can_meet(*pair)}
    assert sorted(map(sorted, possible - met)) == []
    assert sorted(map(sorted, met - possible)) == []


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
        assert network.ends(Model(temperature=0.05), cues, 10).matches > 0.9


@pytest.mark.package
@pytest.mark.parametrize("only_if", ["call.model.sequence > 0", "call.model.connectivity < 1"])
def test_a_stimulus_that_is_a_little_wrong_in_one_kind_of_network_is_caught(tmp_path, only_if):
    right = "h[i] + stimulus[i]"
    source = planted(tmp_path, "plain.py", right, f"{right} * (0.95 if {only_if} else 1.0)")
    environment = os.environ | {
        "PYTHONPATH": str(source / "workflow" / "scripts"),
        "SYNBASIN_CACHE": str(tmp_path / "cache"),
        "SYNBASIN_KERNEL": targets.usable()[-1],
    }
    script = "from synbasin.simulation.engines import kernel_for; print(kernel_for())"
    output = execute([sys.executable, "-c", script], tmp_path, env=environment).output
    assert "with a stimulus" in output.partition("failed its check (it got s wrong")[2]
