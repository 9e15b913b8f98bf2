"""The features that the theories claim to cover, and what theory and networks say of a case.

A case is the settings of an experiment. Both sides go through the experiment's own code, so a
feature that is lost on the way to the theory shows too.
"""

import warnings
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.stats import sem

import synbasin as sb
from own_laws import FailingSpikes
from synbasin.config.layers import Layers
from synbasin.config.reading import ConfigError
from synbasin.config.resolve import resolve_experiment
from synbasin.experiment.experiment import predictions_of
from synbasin.experiment.tables import theory_table
from synbasin.experiment.trials import run_prediction
from synbasin.measures import measure_named
from synbasin.simulation.draws import Draw
from synbasin.theory.coverage import COVERED, DYNAMICS, FEW_PATTERNS, FIRING_NEURON, STEADY_STATE

TOLERANCE = 0.02
N, FEWEST_NETWORKS, MOST_NETWORKS = 10_000, 8, 400
STEPS = {STEADY_STATE: 30, DYNAMICS: 6, FEW_PATTERNS: 6, FIRING_NEURON: 6}
MEASURES = dict.fromkeys(STEPS, "trajectory") | {FEW_PATTERNS: "itinerary"}


class FailingAndTiring(FailingSpikes):
    """It is random, it has two variables, and it shifts the threshold."""

    def start(self, N, rng):
        return super().start(N, rng) | {"last": np.zeros(N)}

    def threshold_shift(self, state):
        return 0.05 * state["last"]

    def advance(self, state, s, rng):
        return super().advance(state, s, rng) | {"last": s}


def own_patterns(N, p, f, rng):
    return rng.random((p, N)) < f


def self_excitation(patterns, f):
    return 2 * sparse.eye_array(patterns.shape[1])


class Feature(NamedTuple):
    """A way to use some of the names in COVERED. To leave it out, delete its settings."""

    names: tuple[str, ...]
    settings: dict
    needs: tuple[str, ...] = ()  # another feature, without which it does nothing


SHOWN = [{"steps": 1}, {"steps": 2, "pattern": 2, "strength": 0.4}]
FEATURES = {
    "f": Feature(("f",), {"f": 0.25}),
    "g": Feature(("g",), {"g": 1.5}),
    "control": Feature(("activity_control",), {"activity_control": True}),
    "baseline": Feature(("baseline",), {"baseline": 0.25}),
    "depression": Feature(("gamma", "tau", "U_SE"), {"tau": 2.5, "U_SE": 0.3}),
    "x0": Feature(("x0",), {"x0": 0.6}),
    "facilitation": Feature(("tau_F",), {"tau_F": 3}, needs=("depression",)),
    "new_state": Feature(
        ("synapse_update=new_state",), {"synapse_update": "new_state"}, ("depression", "law")
    ),
    "sequence": Feature(("sequence",), {"sequence": 1}),
    "blend": Feature(("sequence",), {"sequence": 0.4}),
    "diluted": Feature(("connectivity",), {"connectivity": 0.4}),
    "reciprocal": Feature(("reciprocal",), {"reciprocal": True}, needs=("diluted",)),
    "exact": Feature(("exact_activity",), {"exact_activity": True}),
    "target": Feature(("target",), {"target": 1}),
    "missing": Feature(("damage",), {"damage": "missing"}),
    "extra": Feature(("damage",), {"damage": "extra"}),
    "sequential": Feature(("update=sequential",), {"update": "sequential"}),
    "noise": Feature(("temperature",), {"temperature": 0.1}),
    "uniform": Feature(("stimulus",), {"stimulus": [{"steps": 2, "strength": 0.15}]}),
    "shown": Feature(("stimulus",), {"stimulus": SHOWN}),
    "cued": Feature(("stimulus",), {"stimulus": [{"steps": 2, "pattern": 1, "strength": 0.6}]}),
    "silence": Feature(("cue=silence", "cue"), {"cue": "silence"}),
    "law": Feature(("synapse",), {"synapse": {"use": FailingAndTiring}}),
    "own_patterns": Feature(("patterns", "pattern_law"), {"patterns": {"use": own_patterns}}),
    "projection": Feature(("learning",), {"learning": "projection"}),
    "own_rule": Feature(("learning_law",), {"learning": {"use": self_excitation}}),
}
# Every case has its own values of these. The threshold is given as the neurons use it.
IN_EVERY_CASE = {"N", "m0", "theta", "theta_hat"}


class Case(NamedTuple):
    theory: str
    features: tuple[str, ...]
    point: dict  # the load, the cue's overlap, the threshold, and any one form of the theory

    def without(self, feature):
        return self._replace(features=tuple(one for one in self.features if one != feature))

    @property
    def settings(self):
        settings = {"measure": MEASURES[self.theory], "steps": STEPS[self.theory]}
        if self.theory == STEADY_STATE:
            settings["self_coupling"] = [False, True]
        settings |= self.point
        for feature in self.features:
            settings |= FEATURES[feature].settings
        if "cue" in settings:
            del settings["m0"]
        is_cheap = self.theory == FEW_PATTERNS and "connectivity" not in settings
        return {"N": 20 * N if is_cheap else N, "trials": 1} | settings

    def resolved(self):
        layers = Layers()
        layers.add({"experiments": {"case": self.settings}}, "case")
        return resolve_experiment("case", {}, layers.experiments["case"], [])

    def is_allowed(self):
        """Whether an experiment takes these features together, and draws the theory for them."""
        keys = [key for feature in self.features for key in FEATURES[feature].settings]
        is_cue_damaged = {"cue", "damage"} <= set(keys)
        if len(keys) > len(set(keys)) or is_cue_damaged or not self._has_needs():
            return False
        try:
            (condition,) = self.resolved().conditions
        except ConfigError:
            return False
        return not condition.why_not(self.theory)

    def _has_needs(self):
        needs = (FEATURES[feature].needs for feature in self.features)
        return all(set(one) & set(self.features) for one in needs if one)


def features_of(theory):
    return [name for name, one in FEATURES.items() if set(one.names) & COVERED[theory]]


def allowed_pairs(theory):
    """Those that can be given together, if need be beside features that make them work."""
    point = {"p": 5, "m0": 0.8, "theta_hat": 0.3}
    helpers = [(), ("depression",), ("diluted",), ("reciprocal",), ("sequence",)]
    helpers += [("depression", "diluted"), ("depression", "reciprocal")]
    helpers += [("depression", "diluted", "reciprocal")]
    return {
        pair
        for pair in combinations(features_of(theory), 2)
        if any(
            Case(theory, tuple(dict.fromkeys(pair + more)), point).is_allowed() for more in helpers
        )
    }


def predicted(case):
    """The numbers that are compared, by the theory. NaN if it does not cover the case."""
    experiment = case.resolved()
    if experiment.conditions[0].why_not(case.theory):
        return np.array([np.nan])
    if case.theory == STEADY_STATE:  # the curve that stands beside a basin
        curves = theory_table(replace(experiment, measure=measure_named("basin")))
        alpha, forms = case.point["alpha"], curves.groupby("self_coupling")
        return np.array([np.interp(alpha, one["alpha"], one["m"], right=0) for _, one in forms])
    if case.theory == FIRING_NEURON:
        return _synapse(theory_table(experiment))
    (task,) = predictions_of(experiment)
    rows = pd.DataFrame(run_prediction(task))
    return _overlaps(rows, case) if case.theory == FEW_PATTERNS else _course(rows)


def simulated(case):
    """The same numbers, as a mean over large networks.

    Networks are added until the mean is precise, however far it may lie from the theory.
    """
    drawn, found = Draw.pattern, []

    def pattern(draw, mu, exact_activity=False):
        """The size of a pattern that is recalled would swamp the comparison, so it is exact."""
        return drawn(draw, mu, exact_activity or mu <= STEPS[case.theory] + 1)

    with patch.object(Draw, "pattern", pattern), warnings.catch_warnings(action="ignore"):
        if case.theory == FIRING_NEURON:
            return _of_firing_neurons(case)
        for seed in range(MOST_NETWORKS):
            found += _of_one_network(case, seed)
            if len(found) >= FEWEST_NETWORKS and sem(found).max() <= TOLERANCE / 4:
                return np.mean(found, axis=0)
    raise AssertionError("the networks scatter too much to judge by")


def _of_one_network(case, seed):
    """Its numbers, in a list. The steady state says nothing of a network that loses its target."""
    result = sb.run_experiment(case.settings | {"predict": False, "seed": seed})
    if case.theory == FEW_PATTERNS:
        return [_overlaps(result.course, case)]
    if case.theory == DYNAMICS:
        return [_course(result.trials)]
    if not result.trials["retrieved"].all():
        return []
    overlap = result.trials["overlap"].to_numpy()
    assert abs(overlap[-5:].mean() - overlap[-10:-5].mean()) < TOLERANCE, "it has not settled"
    return [overlap[-5:].mean(keepdims=True)]


def _course(rows):
    return np.concatenate([rows["overlap"], rows["rate"]])


def _overlaps(rows, case):
    """With each pattern at each step. The theory has no rows for a pattern that stays at 0."""
    overlaps = np.zeros((STEPS[case.theory] + 1, case.point["p"]))
    overlaps[rows["t"].to_numpy(int), rows["pattern"].to_numpy(int)] = rows["overlap"]
    overlaps[rows["t"].max() + 1 :] = np.nan  # where chance would decide
    return overlaps.ravel()


def _synapse(rows):
    return np.concatenate([rows["x"], rows["u"]])


def _of_firing_neurons(case):
    """x and u of the neurons that fire at every step. Only the library records single neurons."""
    settings, (condition,) = case.settings, case.resolved().conditions
    shape = {"N": settings["N"], "p": settings["p"], "f": condition.model.f}
    patterns = sb.random_patterns(**shape, exact_activity=condition.exact_activity)
    row, steps = condition.target or 0, settings["steps"]
    # The curve starts from a firing neuron, which a silent cue lacks.
    cue = sb.make_cue(patterns[row], settings.get("m0", 1), damage=condition.damage)
    run = sb.simulate(
        condition.model,
        patterns[:] if condition.pattern_law else patterns,
        cue,
        steps,
        target=row,
        learning=condition.learning_law.code if condition.learning_law else condition.learning,
        stimulus=settings.get("stimulus"),
        record=("s", "x", "u"),
    )
    always = run.recorded["s"].all(axis=0)
    assert always.any(), "no neuron fires at every step"
    return _synapse({name: run.recorded[name][:, always].mean(axis=1) for name in "xu"})


def effect_of(feature, case):
    """How far the theory moves if it leaves the feature out."""
    return np.nan_to_num(abs(predicted(case) - predicted(case.without(feature)))).max()
