"""Made-up tables in which the paper is right; then each claim is contradicted in turn."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from paper_tables import EXPERIMENTS, claim_named, ideal
from project import CONFIG
from synbasin import Model, paper
from synbasin.config.resolve import load_study
from synbasin.experiment.statistics import Estimate
from synbasin.paper import basins
from synbasin.paper.evidence import Evidence
from synbasin.paper.judge import CLAIMS, answer, judge, markdown

NO_LIMITS = pd.DataFrame({"limit": []})


def finding(start, table=None, rows=None, **values):
    claim = claim_named(start)
    figures = {name: ideal(name) for name in (claim.figure, paper.CONTROL)}
    if table:
        frame = getattr(figures[claim.figure], table)
        for column, value in values.items():
            frame.loc[frame.eval(rows), column] = (
                frame.eval(value) if isinstance(value, str) else value
            )
    return claim.judge(Evidence(figures, claim.figure))


LOST = {"retrieved": False, "m_C": np.inf}
PLAIN_M_C = "0.51 / 0.9 + 0.005 - g * (0.01 + 0.2 * alpha)"
CONTRADICTIONS = [
    ("The mean-field capacity", "theory", "gamma == 0", {"alpha_C": 0.413}),
    ("The simulated capacity", "trials", "alpha > 0.39", LOST),
    ("θ = 0.51 is", "theory", "gamma == 0", {"best_theta": 0.558}),
    ("Depression leaves the capacity unchanged: th", "theory", "gamma > 0", {"alpha_C": 0.4}),
    (
        "Depression leaves the capacity unchanged: simulation from x(0) = 0.5",
        *("trials", "gamma > 0 and alpha > 0.37", LOST),
    ),
    (
        "Depression leaves the capacity unchanged: simulation from x(0) = 1",
        *("trials", "gamma > 0 and alpha > 0.37", LOST),
    ),
    ("Inhibition leaves the capacity unchanged: th", "theory", "g > 0", {"alpha_C": 0.47}),
    ("Inhibition leaves the capacity unchanged: si", "trials", "g > 0 and alpha > 0.37", LOST),
    ("A lower threshold lowers", "trials", "alpha > 0", {"retrieved": "alpha < 0.6 - theta"}),
    ("Depression does not change", "trials", "gamma > 0", {"m": 0.95}),
    ("Depression widens the basin at small", "trials", "gamma > 0", {"m_C": 0.6}),
    ("Depression widens the basin at large", "trials", "gamma > 0", {"m_C": 0.6}),
    ("Bibitchkov", "trials", "gamma > 0", {"m_C": 0.6}),
    ("At a small load, m_C", "trials", "alpha == 0.01", {"m_C": "m_C + 0.05"}),
    ("A lower threshold widens", "trials", "theta == 0.255", {"m_C": 0.9}),
    ("Basins grow with γ at small", "trials", "gamma == 1", {"m_C": 0.45}),
    ("Basins grow with γ as", "trials", "gamma > 0", {"m_C": "0.6 + gamma / 10"}),
    ("Basins grow with g", "trials", "g == 2", {"m_C": 0.58}),
    ("At a small load, inhibition", "trials", "g == 4.5 and alpha == 0.01", {"m_C": 0.3}),
    ("Inhibition and depression", "trials", "gamma > 0", {"m_C": f"{PLAIN_M_C} + 0.01"}),
    ("With depression, recall", "trials", "t == 6", {"overlap": 0.9}),
    ("The resources", "theory", "t == 8", {"x": 0.1}),
    ("With activity control", "trials", "t == 6", {"overlap": 0.9}),
    ("The controlled threshold", "trials", "t == 9", {"threshold": 0.4}),
    ("Activity control gives", "trials", "control and m0 == 0.6", {"retrieved": False}),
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
    assert (found.verdict, found.where) == (
        "partly",
        "holds: α = 0.01 to 0.08, α = 0.4; fails: α = 0.1 to 0.38",
    )


def test_a_gain_within_the_noise_decides_nothing():
    noisy = f"{PLAIN_M_C} - 0.01 + 0.02 * (trial - 5)"
    found = finding("Inhibition and depression", "trials", "gamma > 0", m_C=noisy)
    assert found.verdict == "inconclusive"


def test_no_change_is_not_shown_by_a_wide_interval():
    scattered = "alpha < 0.43 + 0.04 * (trial - 5) * (g > 0) / 2"
    found = finding(
        "Inhibition leaves the capacity unchanged: si", "trials", "g > 0", retrieved=scattered
    )
    assert (found.verdict, found.measured[:6]) == ("inconclusive", "+0.000")


def test_one_network_that_outlasts_the_loads_makes_the_capacity_a_bound():
    found = finding("The simulated capacity", "trials", "trial == 3", retrieved=True)
    assert found.verdict == "inconclusive"
    assert found.measured.startswith("at least") and found.measured.endswith("(a bound)")  # noqa: PT018


def test_a_slow_cue_that_may_not_count_cannot_fail_a_claim():
    figures = {"fig7": ideal("fig7")}
    rows = figures["fig7"].trials
    rows.loc[rows.eval("m0 == 0.1 and t == 9"), "overlap"] = 0.5
    claim = claim_named("With activity control")
    for recalled, verdict in (0, "replicated"), (6, "inconclusive"), (11, "partly"):
        rows.loc[rows["m0"] == 0.1, "retrieved"] = rows["trial"] < recalled
        assert claim.judge(Evidence(figures, "fig7")).verdict == verdict


@pytest.mark.parametrize("seed", range(3))
def test_wider_intervals_about_the_same_means_never_make_a_claim_replicated(seed):
    rng, seen = np.random.default_rng(seed), set()
    figures = {name: ideal(name) for name in ("fig6", "fig10", paper.CONTROL)}
    tables = {name: figure.trials.copy() for name, figure in figures.items()}
    shifts = {name: rng.normal(0, 0.02, 8)[table["condition"]] for name, table in tables.items()}
    spreads = {
        name: rng.normal(size=8)[t["condition"]] * (t["trial"] - 5) for name, t in tables.items()
    }
    claims, before = basins.CLAIMS, None
    for scale in (0, 0.0005, 0.005):
        for name, figure in figures.items():
            figure.trials["m_C"] = tables[name]["m_C"] + shifts[name] + scale * spreads[name]
        verdicts = [claim.judge(Evidence(figures, claim.figure)).verdict for claim in claims]
        for old, new in zip(before or verdicts, verdicts, strict=True):
            assert new in (old, "inconclusive")
            seen.add((old == new, new))
        before = verdicts
    assert {(True, "replicated"), (False, "inconclusive")} <= seen


def test_the_same_questions_are_put_to_the_theory():
    figures = {name: ideal(name) for name in ("fig2", "fig10")}
    limits = pd.DataFrame({"limit": [0.45 + model.g / 100 for model in paper.CAPACITY_MODELS]})
    curves = figures["fig10"].trials.query("trial == 0").eval("m_C = 0.6 - g / 10")
    figures["fig10"] = replace(figures["fig10"], prediction=curves)
    claims = judge(figures, limits).set_index("claim")
    theory = claims["theory"]
    assert theory["Inhibition leaves the capacity unchanged: simulation"].endswith(
        "+0.045 at g = 4.5"
    )
    assert theory["Basins grow with g"].startswith("width +0.450 at α = 0.01")
    assert claims["run"]["Basins grow with g"] == "11 networks of N = 5,000, seed 1"
    assert "cooperate holds." in answer(claims.reset_index())


def test_cooperation_asks_for_no_gain_where_the_paper_expects_none():
    found = finding("Inhibition and", "trials", "gamma > 0 and alpha > 0.22", m_C=PLAIN_M_C)
    assert found.verdict == "replicated"
    found = finding("Inhibition and", "trials", "gamma > 0 and alpha == 0.01", m_C=0.9)
    assert (found.verdict, found.where[-28:]) == ("partly", "fails: wider at a small load")


def test_a_threshold_that_settles_early_has_converged_at_five_steps():
    assert finding("The controlled", "trials", "t > 1", threshold=0.4).verdict == "replicated"


def test_the_claims_are_judged_under_the_other_reading_but_not_under_a_mixture():
    study = load_study([CONFIG], {"defaults": {"synapse_update": "new_state"}})
    judged = paper.judged(study.experiments)
    assert paper.readings(judged.values()) == {"new_state"}  # the control's too
    figures = {name: replace(ideal(name), experiment=one) for name, one in judged.items()}
    claims = judge(figures, NO_LIMITS)
    assert "not assessed" not in set(claims["verdict"])
    assert claims["run"].iloc[-1].endswith("seed 1, with synapse_update = new_state")
    mixed = judge(figures | {"fig2": ideal("fig2")}, NO_LIMITS)
    assert set(mixed["verdict"]) == {"not assessed"}
    assert mixed["measured"].str.contains("mix both values of synapse_update").all()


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
        ({"temperature": 0.01}, "conditions changed"),
        ({"learning": "projection"}, "conditions changed"),
        ({"trials": 3}, "trials = 3 instead of 11"),
        ({"success": 0.5}, "success = 0.5"),
        ({"alpha": [0.01, 0.5]}, "other loads"),
    ],
)
def test_changed_settings_get_no_verdict(defaults, expected):
    changed = load_study([CONFIG], {"defaults": defaults}).experiments["fig6"]
    claims = judge(
        {"fig6": replace(ideal("fig6"), experiment=changed), "fig2": ideal("fig2")}, NO_LIMITS
    )
    fig6, fig2 = (claims[claims["figure"] == name] for name in ("fig6", "fig2"))
    assert set(fig6["verdict"]) == {"not assessed"}
    assert fig6["measured"].str.contains(expected).all()
    assert set(fig2["verdict"]) == {"replicated"}
    assert "settings differ from the paper's" in markdown(claims)


def test_another_seed_or_more_trials_are_still_the_paper():
    study = load_study([CONFIG], {"defaults": {"seed": 5, "trials": 30}})
    assert not paper.departures(study.experiments["fig6"])


def grid(start, stop, step=0.02):
    return {"start": start, "stop": stop, "step": step}


@pytest.mark.parametrize(
    ("figure", "changes", "departures"),
    [
        ("fig2", {"N": 5001}, []),
        ("fig2", {"N": 4999}, ["N = 4999 instead of 5000"]),
        ("fig6", {"N": 5001}, ["N = 5001 instead of 5000"]),
        ("fig10", {"N": 5001}, ["N = 5001 instead of 5000"]),
        ("fig6", {"N": [1000, 5000, 9000]}, []),
        ("fig6", {"N": [6000, 9000]}, ["N = 9000 instead of 5000"]),
        ("fig6", {"N": [9000, 1000]}, ["N = 9000 instead of 5000"]),
        ("fig6", {"trials": 10}, ["trials = 10 instead of 11"]),
        ("fig6", {"steps": 101}, ["steps = 101 instead of 100"]),
        ("fig6", {"m0_step": 0.02}, ["m0_step = 0.02 instead of 0.01"]),
        ("fig2", {"m0_step": 0.02}, []),
        ("fig6", {"alpha": [0.01, grid(0.02, 0.4), 0.6]}, []),
        ("fig6", {"alpha": [0.005, grid(0.02, 0.4)]}, []),
        ("fig6", {"alpha": grid(0.02, 0.4)}, ["other loads or cues"]),
        ("fig6", {"alpha": [0.01, grid(0.02, 0.38)]}, ["other loads or cues"]),
        ("fig6", {"alpha": [0.01, grid(0.02, 0.38), 0.41]}, ["other loads or cues"]),
        ("fig2", {"alpha": [0.1, grid(0.42, 0.5)]}, []),
        ("fig2", {"alpha": [0.1, grid(0.42, 0.48)]}, ["other loads or cues"]),
        ("fig7", {"alpha": [0.05, 0.1]}, []),
        ("fig7", {"alpha": 0.2}, ["other loads or cues"]),
        ("fig7", {"m0": [0.2, 1]}, ["other loads or cues"]),
        ("fig7", {"exact_activity": False}, []),
        ("fig10", {"exact_activity": True}, ["5 of the 5 conditions changed or left out"]),
        ("fig10", {"theta": 0.5101}, ["4 of the 5 conditions changed or left out"]),
        ("fig10", {"theta": 0.512}, ["5 of the 5 conditions changed or left out"]),
        ("fig7", {"g": 1}, ["1 of the 2 conditions changed or left out"]),  # control ignores g
        ("fig2", {"conditions": [{"gamma": 0, "tau": 7}, {"gamma": 1, "x0": 0.5}]}, []),
        ("fig2", {"conditions": [{"gamma": 0}, {"gamma": 1, "tau": 3, "x0": 0.5}]},
            ["1 of the 2 conditions changed or left out"]),
    ],
)  # fmt: skip
def test_what_counts_as_a_departure_from_the_paper(figure, changes, departures):
    study = load_study([CONFIG], {"experiments": {figure: changes}})
    assert paper.departures(study.experiments[figure]) == departures
    assert paper.any_assessed({figure: study.experiments[figure]}) == (not departures)
    has_control = paper.CONTROL in paper.judged(study.experiments)
    assert has_control == (figure != "fig6" or not departures)


def test_the_unscaled_control_has_the_loads_of_the_static_condition():
    fig6 = EXPERIMENTS["fig6"]
    static = replace(fig6.conditions[0], loads=tuple(np.arange(1, 41) / 100))
    others = [replace(condition, loads=static.loads) for condition in fig6.conditions[1:]]
    extra = replace(static, model=Model(g=3), loads=(0.3,))
    judged = paper.judged({"fig6": replace(fig6, conditions=(extra, static, extra, *others))})
    assert judged[paper.CONTROL].conditions[0].loads == static.loads[22:]


def test_the_unscaled_control_is_figure_6b_at_the_large_loads():
    conditions = EXPERIMENTS[paper.CONTROL].conditions
    assert [(c.model.gamma, c.model.theta_hat) for c in conditions] == [
        (gamma, 0.51) for gamma in (0.2, 0.5, 1)
    ]
    assert {(c.N, c.loads) for c in conditions} == {(5000, tuple(np.arange(12, 21) / 50))}
