"""A setting that is added later gets no shortcut and no theory, until it is allowed them."""

import json
import os
import sys
from dataclasses import dataclass, replace

import numpy as np
import pytest

from project import copy_of_source, execute, experiment
from synbasin import Model, random_patterns
from synbasin.experiment.pieces import Case
from synbasin.simulation.kernel.exactness import ALLOWED, exact_shortcuts
from synbasin.simulation.kernel.interface import FORMS, Shortcuts
from synbasin.simulation.network import Network
from synbasin.simulation.protocol import Protocol
from synbasin.theory.coverage import COVERED, why_not

NETWORK = Network.of(random_patterns(N=50, p=2))
WEIGHTS, PROTOCOL = NETWORK.wiring.weights(Model()), NETWORK.protocol(NETWORK.cues([1]), 3)

# A threshold that rises with time. The shortcut for fixed points would miss that it ends recall.
THROWAWAY = {
    "model/parameters.py": (
        '    Parameter("update"',
        '    Parameter("drift", "", 0.0, _INPUT, ""),\n',
    ),
    "model/__init__.py": ("    update: str\n", "    drift: float\n"),
    "./model/__init__.py": ("        _given: Any = None,\n", "        drift: float = 0.0,\n"),
    "simulation/kernel/plain.py": (
        "    return fire_together(",
        "    for i in range(len(now.h) if model.drift else 0):\n"
        "        now.h[i] -= model.drift * t\n",
    ),
}
WHAT_IT_GETS = """
import json, re, synbasin as sb
from synbasin.simulation.kernel.exactness import exact_shortcuts
from synbasin.simulation.network import Network

def gets(drift):
    model, network = sb.Model(drift=drift), Network.of(sb.random_patterns(N=300, p=3))
    protocol = network.protocol(network.cues([1]), 30)
    found = {"shortcuts": sum(exact_shortcuts(model, network.wiring.weights(model), protocol))}
    try:
        found["capacity"] = sb.capacity(model)
    except ValueError as error:
        found["capacity"] = str(error)
    for measure in ("capacity", "trajectory"):
        settings = {"N": 300, "p": 3, "trials": 1, "steps": 30, "drift": drift, "predict": True}
        result = sb.run_experiment({"measure": measure, "m0": 1} | settings)
        found[measure + " curves"] = [len(result.theory) > 0, len(result.prediction) > 0]
        found["notes"] = " ".join(re.findall("The [^.]* is left out[^.]*.", result.methods()))
        found[measure + " recalls"] = bool(result.trials["retrieved"].all())
    return found

print(json.dumps([gets(0), gets(0.05)]))
"""


def with_throwaway(folder, more=None):
    """What a model gets without and with the parameter, in a copy of the library that has it."""
    scripts = copy_of_source(folder) / "workflow" / "scripts"
    for file, (place, addition) in (THROWAWAY | (more or {})).items():
        path = scripts / "synbasin" / file
        text = path.read_text("utf-8")
        assert text.count(place) == 1
        path.write_text(text.replace(place, addition + place), "utf-8")
    environment = os.environ | {"PYTHONPATH": str(scripts), "SYNBASIN_CACHE": str(folder)}
    command = [sys.executable, "-W", "ignore", "-c", WHAT_IT_GETS]
    return json.loads(execute(command, folder, env=environment).output.splitlines()[-1])


@pytest.mark.package
def test_a_new_parameter_of_the_kernel_gets_no_shortcut_and_no_theory(tmp_path):
    unused, used = with_throwaway(tmp_path)
    assert unused["shortcuts"] == len(Shortcuts._fields)
    assert unused["capacity curves"] == unused["trajectory curves"] == [True, True]
    assert (unused["capacity recalls"], unused["notes"]) == (True, "")

    assert used["shortcuts"] == 0
    assert used["capacity curves"] == used["trajectory curves"] == [False, False]
    assert (
        "does not cover drift = 0.05: it has no term for drift. Use simulate." in used["capacity"]
    )
    assert used["notes"].count("left out where it does not apply: it has no term for drift.") == 2
    assert not used["capacity recalls"]  # as the plain loop finds


@pytest.mark.package
def test_it_gets_those_that_it_is_allowed(tmp_path, monkeypatch):
    monkeypatch.setenv("SYNBASIN_KERNEL", "none")
    allowed = {
        "simulation/kernel/exactness.py": (
            "\ndef exact_",
            'ALLOWED["nearest_state"].add("drift")\n',
        ),
        "theory/coverage.py": ("\ndef why_not", 'COVERED[STEADY_STATE].add("drift")\n'),
    }
    _, used = with_throwaway(tmp_path, allowed)
    assert (used["shortcuts"], used["capacity curves"]) == (1, [True, False])


def test_a_new_part_of_the_protocol_gets_no_shortcut():
    @dataclass(frozen=True, eq=False)
    class WithLesion(Protocol):
        lesion: object = None

    unused = WithLesion(**vars(PROTOCOL))
    assert all(exact_shortcuts(Model(), WEIGHTS, unused))
    assert not any(exact_shortcuts(Model(), WEIGHTS, replace(unused, lesion=np.zeros((3, 50)))))


def test_a_new_form_of_weights_gets_no_shortcut():
    for form in (-1, len(FORMS)):
        assert not any(exact_shortcuts(Model(), WEIGHTS._replace(form=form), PROTOCOL))


@pytest.mark.parametrize("theory", COVERED)
def test_a_new_setting_of_a_condition_gets_no_theory(theory):
    @dataclass(frozen=True)
    class WithDelay(Case):
        delay: int = 0

    ensemble = experiment().conditions[0].ensemble
    assert why_not(theory, ensemble, WithDelay(Model())) == ""
    assert why_not(theory, ensemble, WithDelay(Model(), delay=2)) == "it has no term for delay"


@pytest.mark.parametrize("theory", COVERED)
def test_a_new_word_for_a_parameter_is_refused(theory):
    model = Model()
    vars(model)["update"] = "random"
    assert why_not(theory, model) == "it assumes parallel updates"
    assert not any(exact_shortcuts(model, WEIGHTS, PROTOCOL))


@pytest.mark.parametrize(
    ("settings", "refused"),
    [
        ({"g": 1, "baseline": 0.1, "tau_F": 3}, []),
        ({"x0": 0.5}, ["static"]),
        ({"gamma": 0.5, "activity_control": True}, ["static"]),
        ({"gamma": 0.5, "tau_F": 3}, ["carry_forward", "static", "meeting", "cycle"]),
        ({"temperature": 0.1}, ["fixed_point", "cycle"]),
        ({"update": "sequential"}, ["cycle"]),
    ],
)
def test_todays_settings_keep_their_shortcuts(settings, refused):
    exact = exact_shortcuts(Model(**settings), WEIGHTS, PROTOCOL)
    assert [name for name in ALLOWED if not getattr(exact, name)] == refused
