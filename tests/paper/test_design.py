"""The search's confirmation, against plain calculations."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from project import CONFIG
from synbasin import Model, capacity, critical_overlap, random_patterns, simulate
from synbasin.config.resolve import load_study
from synbasin.notebook.experiments import result_of
from synbasin.paper.design import confirmations
from synbasin.paper.design_findings import by_speed, capacity_map, markdown, ranking, speed_finding

pytestmark = pytest.mark.xdist_group("design")
LOADS = [0.02, 0.1, 0.3]
DESIGN = {"tau": 2, "U_SE": 0.1, "g": [0, 4.5], "alpha": LOADS, "trials": 1, "confirm_trials": 4}


def confirmed(**defaults):
    design = load_study(
        [CONFIG], {"defaults": {"N": 400, "steps": 15} | defaults, "design": DESIGN}
    ).design
    return confirmations(design, pd.DataFrame({"condition": [1, 2], "g": [0, 4.5], "area": 1}))


@pytest.fixture(scope="module")
def confirmation():
    basin, trajectory = confirmed().values()
    scans, runs = result_of(basin).trials, result_of(replace(trajectory, trials=3)).trials
    return basin, runs, ranking(basin, scans, runs)


def test_the_candidates_are_the_largest_area_at_each_g_and_the_papers_settings():
    grid = DESIGN | {"tau": [1, 2, 4], "U_SE": [0.1, 0.3], "alpha": [0.02, 0.09, 0.3]}
    design = load_study([CONFIG], {"defaults": {"seed": 6}, "design": grid}).design
    searched = [(c.model.tau, c.model.U_SE, c.model.g) for c in design.search.conditions]
    best = [(2, 0.3, 0), (4, 0.1, 4.5)]
    summary = pd.DataFrame(searched, columns=["tau", "U_SE", "g"]).assign(condition=range(1, 13))
    summary["area"] = [0.1 * setting[2] + (setting in best) for setting in searched]
    basin, trajectory = confirmations(design, summary).values()
    assert [(c.label, c.model.tau, c.model.gamma, c.model.g) for c in basin.conditions] == [
        ("best found", 2, 0.6, 0),
        ("best found", 4, 0.4, 4.5),
        ("paper", 1.2, 0.2, 0),
        ("paper", 1.5, 0.5, 0),
        ("paper", 2, 1, 0),
        ("paper", 2.5, 0.5, 0),
        ("paper", 1.2, 0.2, 4.5),
        ("no depression", 1, 0, 0),
        ("no depression", 1, 0, 4.5),
        ("activity control", 1, 0, 0),
    ]
    assert [c.model.activity_control for c in basin.conditions] == [False] * 9 + [True]
    assert {(one.seed, one.trials) for one in (basin, trajectory)} == {(7, 4)}
    assert [c.model for c in trajectory.conditions] == [c.model for c in basin.conditions]
    cues = tuple(np.arange(1, 11) / 10)
    assert {(c.loads, c.m0) for c in trajectory.conditions} == {((0.09,), cues)}


def test_a_search_at_one_g_has_one_best_setting():
    design = load_study([CONFIG], {"design": DESIGN | {"g": 2}}).design
    basin, _ = confirmations(design, pd.DataFrame({"condition": [1], "g": 2, "area": 1})).values()
    own = [c.label for c in basin.conditions if c.model.g == 2]
    assert own == ["best found", "no depression"]


def settled_from(values):
    return min(t for t in range(len(values)) if np.abs(values[t:] - values[-1]).max() <= 0.01)


def test_settling_times(confirmation):
    basin, runs, ranked = confirmation
    for row, condition in zip(ranked.itertuples(), basin.conditions, strict=True):
        slowest = {}
        for (trial, _), run in runs[runs["condition"] == row.condition].groupby(["trial", "m0"]):
            m = run["overlap"].to_numpy()
            if m[-1] >= 0.7:
                slowest[trial] = max(slowest.get(trial, 0), settled_from(m))
        assert row.recall_steps == np.median(list(slowest.values()))
        always = condition.model.replace(theta=-100, activity_control=False)
        x = simulate(always, random_patterns(N=50, p=1), np.ones(50), 15).resource
        assert row.resource_steps == settled_from(x)
    assert list(by_speed(basin, ranked[["area"]])["resource_steps"]) == list(
        ranked["resource_steps"]
    )


@pytest.mark.parametrize(
    ("tau", "U_SE", "gain", "edge", "better"),
    [
        (2, 0.2, 0.0031, False, True),
        (1, 0.2, 0.003, False, False),  # no tau is below 1
        (4, 0.2, -0.01, True, False),
        (2, 0.1, 0.01, True, True),
        (2, 0.3, 0.01, True, True),
    ],
)
def test_the_page_states_the_ranking(confirmation, tau, U_SE, gain, edge, better):
    basin, _, ranked = confirmation
    ranked = ranked.copy()
    ranked.loc[0, ["tau", "U_SE", "gain", "gain_margin", "rival"]] = tau, U_SE, gain, 0.003, 6
    searched = pd.DataFrame(
        {"g": [0, 0, 0, 4.5], "tau": [1, 2, 4, 9], "U_SE": [0.1, 0.2, 0.3, 0.01], "area": 0.2}
    ).assign(gamma=[0.1, 0.4, 1.2, 5], resource_steps=[2, 3, 4, 9])
    _title, first, _second, table, method = markdown(basin, ranked, searched).split("\n\n")
    assert first.startswith(f"At g = 0, the best setting found is τ = {tau}, U_SE = {U_SE}")
    assert f"by {gain:+.4f} ± 0.0030 from that of the paper's best (τ = 2.5, U_SE = 0.2," in first
    assert ("at the edge" in first, "so it is better" in first) == (edge, better)
    assert "within 2% of its area have γ from 0.1 to 1.2 and settle in 2 to 4 steps" in first
    assert method.startswith("Means over 4 networks of seed 2")
    rows = ranked.sort_values("area", ascending=False).itertuples()
    for line, row in zip(table.splitlines()[2:], rows, strict=True):
        label, *cells = (cell.strip() for cell in line.split("|")[1:-1])
        numbers = [float(number) for cell in cells for number in cell.split("±") if number]
        expected = [row.g, row.area, row.area_margin, row.gain]
        expected += [row.gain_margin] if row.gain_margin else []
        if row.gamma:
            expected = [row.tau, row.U_SE, *expected, row.resource_steps]
        assert label == row.label
        assert numbers == pytest.approx([*expected, row.recall_steps], abs=5e-5, rel=0.003)


def test_the_capacity_map_is_the_librarys_capacity():
    for row in capacity_map([0.05, 0.1], [0.4, 0.6]).itertuples():
        best = Model(f=row.f, theta="optimal")
        assert row.alpha_C == capacity(Model(f=row.f, theta=row.theta), self_coupling=False)
        assert (row.best_theta, row.best_alpha_C) == pytest.approx(
            (best.theta, capacity(best, False))
        )


def test_gains_and_margins(confirmation):
    basin, _, ranked = confirmation

    def area(model, trial):
        networks = (random_patterns(N=400, p=round(400 * a), seed=2, trial=trial) for a in LOADS)
        return np.trapezoid(
            [max(0, 1 - critical_overlap(model, xi, steps=15)) for xi in networks], LOADS
        )

    areas = np.array([[area(c.model, trial) for trial in range(4)] for c in basin.conditions])
    for row, condition, own in zip(ranked.itertuples(), basin.conditions, areas, strict=True):
        alike = [
            k
            for k, c in enumerate(basin.conditions)
            if (c.label, c.model.g) == ("paper", condition.model.g)
        ]
        best = max(alike, key=lambda k: areas[k].mean())
        assert row.rival == best + 1
        for mean, margin, values in (
            (row.area, row.area_margin, own),
            (row.gain, row.gain_margin, own - areas[best]),
        ):
            assert (mean, margin) == pytest.approx(
                (values.mean(), stats.t.ppf(0.975, 3) * stats.sem(values))
            )
    assert (ranked["gain"] != 0).sum() >= 7


def test_the_candidates_keep_every_default_that_is_not_searched():
    defaults = {
        "temperature": 0.02,
        "tau_F": 2,
        "baseline": "mean",
        "update": "sequential",
        "x0": 0.9,
    }
    for condition in confirmed(**defaults)["basin"].conditions:
        model = condition.model
        assert (model.temperature, model.update, model.x0) == (0.02, "sequential", 0.9)
        assert model.tau_F == (0 if condition.label == "no depression" else 2)
        assert model.baseline == pytest.approx(0.1 * model.theta_hat / 0.51)


@pytest.mark.parametrize(
    ("steps", "verdict"),
    [
        ([5, 3, 9], "That supports"),
        ([4, 6, 5], "no evidence"),
        ([4, 2, 5], "no evidence"),
        ([6, 4, 5], "does not support"),
        ([2, 4, 5], "does not support"),
    ],
)
def test_the_remark_on_speed_needs_the_runners_up_to_agree(steps, verdict):
    searched = pd.DataFrame({"area": [0.5, 0.49, 0.489], "gamma": 0.5, "resource_steps": steps})
    assert verdict in speed_finding(steps[0], 4, searched)
