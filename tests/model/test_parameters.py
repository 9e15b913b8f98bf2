"""A parameter of the model reaches everything. A new one fails here until it does."""

import inspect
from dataclasses import fields

import pytest

from project import SMALL, experiment
from synbasin import Model, make_cue, predict, random_patterns, run_experiment, simulate
from synbasin.experiment.experiment import predictions_of, trials_of
from synbasin.figures import wording
from synbasin.model.parameters import PARAMETERS
from synbasin.pipeline import paths
from synbasin.theory.coverage import DYNAMICS, why_not

BASE = {"tau": 2, "U_SE": 0.3, "connectivity": 0.8}
pytestmark = pytest.mark.parametrize("name", [field.name for field in fields(Model)])


def changed(name):
    """The settings of a model that differs from BASE in this parameter."""
    parameter, value = PARAMETERS[name], getattr(Model(**BASE), name)
    if parameter.allowed is None:
        return BASE | {name: parameter.words[-1] if parameter.words else not value}
    other = next(v for v in (0.6 * value, 0.1, 2) if v != value and v in parameter.allowed)
    return {name: other} if name == "gamma" else BASE | {name: 2 if name == "tau_F" else other}


def test_it_is_in_the_table_and_an_argument(name):
    assert list(PARAMETERS) == [field.name for field in fields(Model)]
    assert name in inspect.signature(Model).parameters


def test_it_changes_the_simulation(name):
    patterns = random_patterns(N=1000, p=400)[:]
    a, b = (
        simulate(Model(**s), patterns, make_cue(patterns[0], 0.4), 3) for s in (BASE, changed(name))
    )
    assert (a.state != b.state).any()


def test_it_changes_the_theory_or_is_refused(name):
    model = Model(**changed(name))
    if reason := why_not(DYNAMICS, model):
        with pytest.raises(ValueError, match=reason):
            predict(model, 0.25, 0.6)
    else:
        a, b = (predict(one, 0.4, 0.4, 3, samples=8000) for one in (Model(**BASE), model))
        assert abs(a.rate - b.rate).max() > 1e-4


def test_it_changes_the_fingerprints(name):
    a, b = (experiment(conditions=[s], predict=True) for s in (BASE, changed(name)))
    for divide in (trials_of, predictions_of):
        assert not {*map(paths.path_of, divide(a))} & {*map(paths.path_of, divide(b))}


def test_it_shows_in_the_tables_and_legends(name):
    settings = {"measure": "capacity", "trials": 1, "conditions": [BASE, changed(name)]}
    result, model = run_experiment(SMALL | settings), Model(**changed(name))
    for table in (result.table, result.summary, result.trials):
        assert list(table[name]) == [getattr(Model(**BASE), name), getattr(model, name)]
    assert f"{name} = " in result.table["label"][1]
    conditions = experiment(**settings).conditions
    assert wording.equation(name, getattr(model, name)) in wording.name(conditions[1], conditions)
