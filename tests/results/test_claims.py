"""Made-up tables in which the paper is right; then each claim is contradicted in turn."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from project import CONFIG
from synbasin.claims import paper
from synbasin.claims.evidence import Evidence
from synbasin.claims.judge import CLAIMS, judge, markdown
from synbasin.claims.verdicts import Estimate
from synbasin.config.loading import load_study
from synbasin.design.findings import speed_finding

EXPERIMENTS = load_study([CONFIG]).experiments


def ideal(name):
    """Trials and theory, with the columns theta, gamma, g and control to pick rows by."""
    experiment, trials, theory = EXPERIMENTS[name], [], []
    for number, condition in enumerate(experiment.conditions, 1):
        model = condition.model
        axes = {"trial": range(11), "alpha": condition.loads}
        axes |= {"m0": condition.m0, "t": range(12)} if name == "fig7" else {}
        rows = pd.MultiIndex.from_product(axes.values(), names=axes).to_frame(index=False)
        if name == "fig7":
            rows["retrieved"] = rows["m0"] > (0.15 if model.activity_control else 0.35)
            rows["overlap"], rows["threshold"] = 1.0 * (rows["t"] >= 4), 0.5 * (rows["t"] >= 5)
        else:
            rows["retrieved"] = rows["alpha"] < 0.43 - (0.51 - model.theta)
            m_C = model.theta_hat / 0.9 - model.g * (0.002 + 0.1 * rows["alpha"])
            m_C += np.random.default_rng(number).normal(0, 0.0005, len(rows))
            rows["m_C"] = m_C.where(rows["retrieved"], np.inf)
        own = {"condition": number, "theta": model.theta, "gamma": model.gamma, "g": model.g}
        trials.append(rows.assign(**own, control=model.activity_control))
        curves = {"self_coupling": False, "alpha_C": 0.44, "best_theta": 0.51, "t": range(12)}
        theory.append(pd.DataFrame(own | curves | {"x": 1.0 * (np.arange(12) < 5)}))
    return Evidence(experiment, *(pd.concat(t, ignore_index=True) for t in (trials, theory)))


def finding(start, table=None, rows=None, **values):
    (claim,) = [claim for claim in CLAIMS if claim.claim.startswith(start)]
    evidence = ideal(claim.figure)
    if table:
        frame = getattr(evidence, table)
        for column, value in values.items():
            frame.loc[frame.eval(rows), column] = (
                frame.eval(value) if isinstance(value, str) else value
            )
    return claim.judge(evidence)


LOST = {"retrieved": False, "m_C": np.inf}
PLAIN_M_C = "0.51 / 0.9 - g * (0.002 + 0.1 * alpha)"
CONTRADICTIONS = [
    ("The mean-field capacity", "theory", "gamma == 0", {"alpha_C": 0.413}),
    ("The simulated capacity", "trials", "alpha > 0.39", LOST),
    ("θ = 0.51 is", "theory", "gamma == 0", {"best_theta": 0.558}),
    ("Depression leaves the capacity unchanged: th", "theory", "gamma > 0", {"alpha_C": 0.4}),
    (
        "Depression leaves the capacity unchanged: simulation from x(0) = 0.5",
        *("trials", "gamma > 0 and alpha > 0.39", LOST),
    ),
    (
        "Depression leaves the capacity unchanged: simulation from x(0) = 1",
        *("trials", "gamma > 0 and alpha > 0.39", LOST),
    ),
    ("Inhibition leaves the capacity unchanged: th", "theory", "g > 0", {"alpha_C": 0.46}),
    ("Inhibition leaves the capacity unchanged: si", "trials", "g > 0 and alpha > 0.39", LOST),
    ("A lower threshold lowers", "trials", "alpha < 0.43", {"retrieved": True}),
    ("At a small load, m_C", "trials", "alpha == 0.01", {"m_C": "m_C + 0.05"}),
    ("A lower threshold widens", "trials", "theta == 0.255", {"m_C": 0.9}),
    ("Basins grow with γ at small", "trials", "gamma == 1", {"m_C": 0.45}),
    ("Basins grow with γ at large", "trials", "gamma == 1 and alpha > 0.23", LOST),
    ("Basins grow with g", "trials", "g == 2", {"m_C": 0.58}),
    ("At a small load, inhibition", "trials", "g == 4.5 and alpha == 0.01", {"m_C": 0.3}),
    ("Inhibition and depression", "trials", "gamma > 0", {"m_C": f"{PLAIN_M_C} + 0.01"}),
    ("With depression, recall", "trials", "t == 6", {"overlap": 0.9}),
    ("The resources", "theory", "t == 8", {"x": 0.1}),
    ("With activity control", "trials", "t == 6", {"overlap": 0.9}),
    ("The controlled threshold", "trials", "t == 9", {"threshold": 0.4}),
    ("Activity control gives", "trials", "control and m0 == 0.5", {"retrieved": False}),
]


@pytest.mark.parametrize(("claim", "table", "rows", "values"), CONTRADICTIONS)
def test_the_verdict_turns(claim, table, rows, values):
    assert finding(claim).verdict == "replicated"
    assert finding(claim, table, rows, **values).verdict == "not replicated"


def test_no_change_at_large_loads_turns_too():
    """The paper says both this and that the two cooperate, so the made-up tables contradict it."""
    assert len(CONTRADICTIONS) + 1 == len(CLAIMS)
    assert finding("At large loads").verdict == "not replicated"
    assert finding("At large loads", "trials", "gamma > 0", m_C=PLAIN_M_C).verdict == "replicated"


def test_a_partial_verdict_says_where():
    found = finding("Basins grow with g", "trials", "g == 2 and 0.09 < alpha < 0.39", m_C=0.9)
    assert (found.verdict, found.where) == ("partly", "α = 0.01 to 0.08, 0.4")


def test_a_gain_within_the_noise_is_no_gain():
    noisy = f"{PLAIN_M_C} - 0.01 + 0.02 * (trial - 5)"
    found = finding("Inhibition and depression", "trials", "gamma > 0", m_C=noisy)
    assert found.verdict == "not replicated"


def test_the_interval_is_students():
    assert f"{Estimate.of([1, 2, 3, 4, 5])}" == "3.000 ± 1.963"  # 2.776 x sqrt(2.5 / 5)


def test_the_shipped_config_is_the_papers():
    assert [paper.departures(EXPERIMENTS[name]) for name in paper.FIGURES] == [[]] * 4


@pytest.mark.parametrize(
    ("defaults", "expected"),
    [
        ({"N": 1000}, "N = 1000 instead of 5000"),
        ({"f": 0.2}, "conditions changed"),
        ({"x0": 0.9}, "conditions changed"),
        ({"trials": 3}, "trials = 3 instead of 11"),
        ({"success": 0.5}, "success = 0.5"),
        ({"alpha": [0.01, 0.5]}, "other loads"),
    ],
)
def test_changed_settings_get_no_verdict(defaults, expected):
    changed = load_study([CONFIG], {"defaults": defaults}).experiments["fig6"]
    claims = judge({"fig6": replace(ideal("fig6"), experiment=changed), "fig2": ideal("fig2")})
    fig6, fig2 = (claims[claims["figure"] == name] for name in ("fig6", "fig2"))
    assert set(fig6["verdict"]) == {"not assessed"}
    assert fig6["measured"].str.contains(expected).all()
    assert set(fig2["verdict"]) == {"replicated"}
    assert "settings differ from the paper's" in markdown(claims)


def test_another_seed_or_more_trials_are_still_the_paper():
    study = load_study([CONFIG], {"defaults": {"seed": 5, "trials": 30}})
    assert not paper.departures(study.experiments["fig6"])


@pytest.mark.parametrize(
    ("steps", "verdict"),
    [([4, 5, 9], "That supports"), ([4, 9, 5], "no evidence"), ([9, 4, 5], "does not support")],
)
def test_the_remark_on_speed_needs_the_runners_up_to_agree(steps, verdict):
    searched = pd.DataFrame({"area": [0.3, 0.299, 0.2], "gamma": 0.5, "resource_steps": steps})
    assert verdict in speed_finding(steps[0], 4, searched)
