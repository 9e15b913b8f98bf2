"""Each statement of the methods is held against what the trials did."""

import re
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

import synbasin as sb
from oracle import dense_run, wired_weights
from synbasin.measures import measure_named

FILE = (np.random.default_rng(3).random((7, 60)) < 0.3).astype(np.uint8)
FILE[4] = 0
TRIALS = 8


def watched(monkeypatch, settings):
    """The methods, and each network that a trial was run on, by condition."""
    kind, seen = type(measure_named(settings["measure"])), {}
    trial = kind.trial

    def watching(self, network, model, options):
        stored = network.wiring.patterns[:]
        rows = [int((one == FILE).all(axis=1).argmax()) for one in stored if len(one) == 60]
        one = SimpleNamespace(rows=rows, stored=stored, target=network.row, model=model)
        seen.setdefault((model, len(stored)), []).append(one)
        return trial(self, network, model, options)

    with monkeypatch.context() as patch:
        patch.setattr(kind, "trial", watching)
        return sb.run_experiment(settings | {"trials": TRIALS}).methods(), list(seen.values())


def named_rows(settings):
    phases = settings.get("stimulus", [])
    target = settings.get("target", 5 if "cue" in settings else None)
    return {target, *(phase.get("pattern") for phase in phases)} - {None}


def targets(networks):
    return {one.rows[one.target] for one in networks}


# A statement, and whether it is true of one condition's networks.
STATEMENTS = {
    "All of them were stored": lambda _, all_: all(len(set(one.rows)) == 7 for one in all_),
    "of them, drawn at random": lambda given, all_: (
        len({frozenset(one.rows) for one in all_}) > 1 or given["p"] == len(named_rows(given))
    ),
    "was always among them": lambda given, all_: all(named_rows(given) <= {*n.rows} for n in all_),
    "in the file's order": lambda _, all_: all(one.rows == sorted(one.rows) for one in all_),
    "target was the first pattern stored": lambda _, all_: all(not one.target for one in all_),
    "target was drawn in each trial": lambda _, all_: len(targets(all_) - {4}) > 1,
    "that are not blank": lambda _, all_: 4 not in targets(all_),
    "pattern of the same name, or else": lambda _, all_: targets(all_) == {5},
    "each with its own patterns": lambda _, all_: len({n.stored.tobytes() for n in all_}) == TRIALS,
    "its own order of the patterns": lambda _, all_: len({tuple(one.rows) for one in all_}) > 1,
    "synapses were static": lambda _, all_: all_[0].model.U_SE or all_[0].model.x0 == 1,
}
# What a reader would otherwise assume wrongly, and the statement that must then stand.
NEEDED = {
    "in the file's order": lambda given: "patterns" in given and given.get("sequence"),
    "was always among them": lambda given: (
        given["p"] == 3 and "patterns" in given and named_rows(given)
    ),
    "pattern of the same name": lambda given: "cue" in given and "target" not in given,
}


@pytest.mark.package
def test_what_is_said_of_patterns_targets_and_synapses(monkeypatch):
    random, said = Random(1), set()
    features = {
        "sequence": 1,
        "target": 1,
        "stimulus": [{"steps": 1, "pattern": 2, "strength": 0.1}],
        "conditions": [{"gamma": 0.5}, {"tau": 9, "U_SE": 0, "x0": 0.5}],
    }
    for _ in range(40):
        given = {"measure": "recall", "steps": 2, "times": 1, "p": random.choice([3, 7])}
        given |= random.choice([{"N": 200}, {"patterns": FILE}, {"patterns": FILE, "cue": FILE[5]}])
        given |= {key: value for key, value in features.items() if random.random() < 0.4}
        if "sequence" in given:
            given |= {"theta_hat": 0.3, "baseline": 0}
        text, conditions = watched(monkeypatch, given)
        for words, is_true in STATEMENTS.items():
            if words in text:
                said.add(words)
                assert all(is_true(given, networks) for networks in conditions), (words, given)
        for words, is_needed in NEEDED.items():
            assert (words in text) == bool(is_needed(given)), (words, given)
    assert said == STATEMENTS.keys() - {"its own order of the patterns"}


SYMBOLS = {"θ̂": "theta_hat", "τ": "tau", "U_SE": "U_SE", "τ_F": "tau_F", "x(0)": "x0", "g": "g"}
SYMBOLS |= {"T": "temperature", "b": "baseline", "λ": "sequence", "c": "connectivity", "f": "f"}


def as_a_reader_would_run_it(text):
    """The rates of the first trial, from the stated values alone, by the tests' own equations."""
    stated = re.search(r"The settings were (.*?)\. [A-Z]", text)[1]
    values = {}
    for setting in stated.replace("−", "-").split("; "):
        if match := re.fullmatch(r"(\S+) = (?:.*\()?(-?[\d.]+)\)?", setting):
            values[match[1]] = float(match[2])
    if "the threshold θ̂ equals θ" in text:
        values["θ̂"] = values["θ"]
    keys = {name: values[symbol] for symbol, name in SYMBOLS.items() if symbol in values}
    keys["update"] = "sequential" if "Sequential updates visited" in text else "parallel"
    keys["synapse_update"] = "new_state" if "s there is s(t+1)" in text else "old_state"
    model = sb.Model(**keys, reciprocal="reciprocal connections" in stated)

    N, seed = int(values["N"]), int(re.search(r"seed (\d+)", text)[1])
    exact, steps = "exact activity" in stated, int(re.search(r"lasted (\d+) steps", text)[1])
    p = round(values["α"] * N)
    xi = sb.random_patterns(N=N, p=p, f=model.f, seed=seed, exact_activity=exact)[:]
    run = dense_run(model, xi, xi[0], steps, wired_weights(xi, model, seed), seed)
    return [moment.s.mean() for moment in run]


@pytest.mark.parametrize("seed", range(12))
def test_a_reader_can_repeat_a_trial_from_the_methods(seed):
    random = Random(seed)
    features = {"f": 0.2, "g": 1.5, "temperature": 0.1, "baseline": "mean", "update": "sequential"}
    features |= {"sequence": 0.4, "connectivity": 0.5, "reciprocal": True, "exact_activity": True}
    features |= {"x0": 0.8, "tau_F": 2, "synapse_update": "new_state", "seed": 5}
    settings = {"measure": "trajectory", "N": 150, "alpha": 0.31, "m0": 1, "steps": 6, "trials": 1}
    settings |= {key: value for key, value in features.items() if random.random() < 0.5}
    settings |= random.choice([{}, {"gamma": 0.4}, {"tau": 3, "U_SE": 0.2}, {"tau": 5, "U_SE": 0}])
    settings |= random.choice([{"theta": 0.35}, {"theta_hat": 0.25}, {"theta": "midway"}])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("warnings.warn", lambda *_, **__: None)
        result = sb.run_experiment(settings | {"predict": False})
    assert result.trials["rate"].tolist() == as_a_reader_would_run_it(result.methods())


def test_visits_to_inverses_are_stated_where_they_count():
    settings = {"measure": "itinerary", "N": 200, "p": 1, "theta": 0, "steps": 5, "trials": 1}
    settings["stimulus"] = [{"steps": 3, "pattern": 0, "strength": -9}]
    for f in 0.5, 0.45:
        result = sb.run_experiment(settings | {"f": f, "baseline": f, "predict": False})
        assert (
            ("inverses were visited too" in result.methods())
            == (len(result.trials) == 2)
            == (f == 0.5)
        )


@pytest.mark.parametrize(
    ("own", "named"),
    [
        ({}, ["theta", "baseline"]),
        ({"theta_hat": 0.3}, ["baseline"]),
        ({"theta": 1, "baseline": 0}, []),
    ],
)
def test_the_line_on_what_was_read_names_the_defaults_that_the_patterns_set(own, named):
    result = sb.run_experiment({"measure": "capacity", "patterns": FILE, "trials": 1} | own)
    (line,) = re.findall("Read .*", repr(result))
    assert re.findall("(theta) to midway", line) + re.findall("(baseline) to mean", line) == named
    row, f = result.table.iloc[0], FILE.mean()
    assert np.isclose([row["theta"], row["baseline"]], [0.5 - f, f]).sum() == len(named)
    assert "give shape" in line
    assert "give shape" not in result.methods()
