"""An experiment draws every theory that covers it, and says why it leaves one out."""

import numpy as np
import pytest

import drawn
import synbasin as sb
from project import experiment

CAPACITY = {"measure": "capacity", "N": 300, "trials": 1}


@pytest.mark.parametrize("name", ["mine", "fig2"])
def test_a_capacity_draws_the_dynamics_whatever_its_name(name):
    settings = CAPACITY | {"tau": 20, "U_SE": 0.1, "alpha": [0.05, 0.3], "steps": 30}
    result = sb.run_experiment(settings, name=name)
    assert result.theory["alpha_C"][0] > 0.3
    assert list(result.prediction["m"] > 0.7) == [True, False]
    texts = drawn.texts(result.plot())
    assert "dynamical theory" in texts
    assert "mean field without self-coupling" in texts


@pytest.mark.parametrize(
    "measure", ["capacity", "basin", pytest.param("trajectory", marks=pytest.mark.package)]
)
def test_a_run_that_is_too_long_for_the_dynamics_gets_the_reason(measure):
    assert experiment(measure=measure, steps=2000, predict=True).predicted
    settings = CAPACITY | {"measure": measure, "steps": 2001, "p": [2, 3], "N": [50, 60, 70]}
    result = sb.run_experiment(settings | ({"m0": 1} if measure == "trajectory" else {}))
    reason = "The dynamical theory is left out where it does not apply: it follows at most 2,000"
    assert result.prediction.empty
    assert reason in result.methods()
    assert reason in repr(result)
    assert "time-dependent mean field" not in result.methods()


def test_near_the_recall_limit_the_prediction_is_a_recall_or_a_loss_and_no_mean_of_both():
    result = sb.run_experiment(CAPACITY | {"alpha": [0.44, 0.46]})
    held, lost = result.prediction["m"]
    assert lost < 0.35 < 0.85 < held


def test_without_a_step_no_load_is_too_large():
    result = sb.run_experiment(CAPACITY | {"N": [50, 60, 70], "p": [2, 3], "steps": 0})
    assert np.isinf(result.theory["recall_limit"]).all()
    assert result.plot().axes


def test_the_library_has_the_configs_form_of_the_steady_state():
    result = sb.run_experiment(CAPACITY | {"p": 2, "predict": False})
    assert sb.capacity(sb.Model()) == result.theory["alpha_C"][0] == pytest.approx(0.4409, abs=1e-4)
    assert sb.capacity(sb.Model(theta="optimal")) >= sb.capacity(sb.Model())
