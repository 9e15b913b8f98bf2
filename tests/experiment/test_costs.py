"""A trial's arrays fit what its job declares. `benchmarks/memory.py` measures whole jobs."""

import tracemalloc

import numpy as np
import pytest

from project import experiment
from synbasin.config.resolve import load_study
from synbasin.config.values import InMemory
from synbasin.experiment import costs
from synbasin.experiment.conditions import Condition, rivals_by_number
from synbasin.experiment.experiment import trials_of
from synbasin.experiment.trials import run_trials
from synbasin.simulation import sizing
from synbasin.simulation.engines import kernel_for

OWN = np.random.default_rng(0).random((300, 4000)) < 0.1
ALIKE = OWN | (np.arange(4000) < 2)  # so one pair's count overflows a byte
PHASES = {"measure": "capacity", "N": 10_000, "p": 5, "steps": 300}


def peak_and_declared(monkeypatch, settings):
    """In MB, without what any process or any scan takes."""
    for name in "PROCESS_MB", "COMPILER_MB":
        monkeypatch.setattr(costs, name, 0)
    monkeypatch.setattr(sizing, "SLOT_BYTES", 2e6)
    plain = {"trials": 1, "steps": 2, "conditions": [{}]}
    work = trials_of(resolved(plain | settings))
    kernel_for()
    tracemalloc.start()
    try:
        list(run_trials(work))
        return tracemalloc.get_traced_memory()[1] / 1e6, costs.mb(work)
    finally:
        tracemalloc.stop()


def resolved(settings):
    settings = {"measure": "basin", "predict": False} | settings
    return load_study([], {"experiments": {"run": settings}}).experiments["run"]


@pytest.mark.parametrize(
    "settings",
    [
        PHASES | {"stimulus": [{"steps": 1, "strength": k / 1e4} for k in range(300)]},
        {"measure": "itinerary", "N": 64, "p": 8000, "steps": 1200},
        {"measure": "capacity", "N": 20_000, "p": 6000, "trials": 2, "theta": 9},
        {"measure": "trajectory", "N": 20_000, "p": 1000, "steps": 999, "sequence": 1}
        | {"m0": 1, "theta": 9},
        {"measure": "trajectory", "N": 30_000, "p": 5, "m0": [k / 50 for k in range(50)]}
        | {"gamma": 0.3, "tau_F": 2},
        {"patterns": InMemory(OWN[:200]), "target": list(range(100)), "theta": 9},
        {"patterns": InMemory(OWN), "p": 5, "conditions": [{}, {"target": 0}], "m0_step": 0.1},
        {"patterns": InMemory(ALIKE), "m0_step": 0.1},
    ],
    ids=["phases", "course", "networks", "sequence", "cues", "targets", "other rows", "overflow"],
)
def test_a_trial_stays_within_its_declared_memory(monkeypatch, settings):
    peak, declared = peak_and_declared(monkeypatch, settings)
    assert declared / 4 < peak < declared


def test_equal_phases_share_one_array(monkeypatch):
    phases = [{"steps": 1, "strength": 0.1}, {"steps": 1, "strength": 0.1, "pattern": 1}] * 150
    peak, declared = peak_and_declared(monkeypatch, PHASES | {"stimulus": phases})
    assert peak < declared < 8 * 10_000 * 300 / 1e6 / 3


def test_rivals_are_found_without_trying_every_pair(monkeypatch):
    conditions = [{"label": "static"}, {"gamma": 0.5, "versus": "static"}]
    swept = experiment(g=list(range(200)), conditions=conditions)
    asked, coordinate = [], Condition.coordinate
    monkeypatch.setattr(Condition, "coordinate", lambda *one: asked.append(1) or coordinate(*one))
    assert rivals_by_number(swept.conditions) == {201 + k: [1 + k] for k in range(200)}
    assert len(asked) < 5 * 400
