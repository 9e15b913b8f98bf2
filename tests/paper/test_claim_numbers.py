"""Each claim's numbers against a plain calculation, with its count of intervals written out."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from paper_tables import claim_named, ideal
from synbasin import paper
from synbasin.paper.evidence import Evidence
from synbasin.paper.judge import judge

STANDARD = stats.zscore(np.arange(11), ddof=1)  # by trial: mean 0 and standard deviation 1


def margin(deviation, intervals, trials=11):
    """Student's, if so many intervals are to hold together with 95% confidence."""
    return stats.t.ppf(1 - 0.025 / intervals, trials - 1) * deviation / trials**0.5


def interval(values, intervals, form="+z.3f"):
    half = margin(np.std(values, ddof=1), intervals, len(values))
    return f"{np.mean(values):{form}} ± {half:{form.lstrip('+z')}}"


@cache
def noisy(name):
    figure, rng = ideal(name), np.random.default_rng(list(name.encode()))
    rows = figure.trials
    shape = rows["condition"].max() + 1, 11
    capacity = rng.uniform(0.41, 0.55, shape)[rows["condition"], rows["trial"]]
    rows["retrieved"] = rows["alpha"] < capacity
    rows["m"] = rng.uniform(0.9, 1, len(rows))
    rows["m_C"] = np.where(rng.random(len(rows)) < 0.05, np.inf, rng.uniform(0.2, 0.8, len(rows)))
    return figure


def measured(start, figures=None):
    claim = claim_named(start)
    figures = figures or {name: noisy(name) for name in (claim.figure, paper.CONTROL)}
    return claim.judge(Evidence(figures, claim.figure)).measured


def rows_of(name, alpha=None, theta=0.51, gamma=0, g=0):
    rows = noisy(name).trials
    own = (rows["gamma"] == gamma) & (rows["g"] == g)
    own &= True if name == paper.CONTROL else rows["theta"] == theta
    return rows[own if alpha is None else own & (rows["alpha"] == alpha)]


def width(name, alpha, **model):
    return np.maximum(0, 1 - rows_of(name, alpha, **model)["m_C"].to_numpy())


def capacity(name, **model):
    """The loads are 0.02 apart."""
    lost = rows_of(name, **model).query("not retrieved")
    return lost.groupby("trial")["alpha"].min().to_numpy() - 0.01


@pytest.mark.parametrize(
    ("claim", "name", "before", "after", "loads", "intervals"),
    [
        ("A lower threshold widens", "fig6", {}, {"theta": 0.255}, (0.01, 0.06, 0.1), 6 * 3),
        ("Basins grow with γ at small", "fig6", {}, {"gamma": 1}, (0.01, 0.12, 0.22), 12 * 3),
        ("Basins grow with g", "fig10", {}, {"g": 4.5}, (0.01, 0.2, 0.4), 21 * 3),
        ("At large loads", "fig10", {"g": 4.5}, {"g": 4.5, "gamma": 0.2}, (0.24, 0.32, 0.4), 9),
    ],
)
def test_gains_in_width(claim, name, before, after, loads, intervals):
    gains = {a: width(name, a, **after) - width(name, a, **before) for a in loads}
    expected = (f"{interval(gain, intervals)} at α = {a}" for a, gain in gains.items())
    assert measured(claim) == f"width {'; '.join(expected)}"


def area(name, **model):
    loads = np.array([0.01, *np.arange(1, 21) / 50])
    widths = np.array([width(name, alpha, **model) for alpha in loads])
    return np.diff(loads) @ (widths[1:] + widths[:-1]) / 2


def test_the_gains_in_area_with_gamma():
    expected = (
        f"{interval(area('fig6', gamma=b) - area('fig6', gamma=a), 3)} from γ = {a} to {b}"
        for a, b in ((0, 0.2), (0.2, 0.5), (0.5, 1))
    )
    assert measured("Basins grow with γ as") == f"area {'; '.join(expected)}"


def test_the_gains_of_cooperation():
    both = {"g": 4.5, "gamma": 0.2}
    gains = [area("fig10", **both) - area("fig10", g=g) for g in (0, 1, 2, 4.5)]
    least = min(gains, key=lambda gain: gain.mean() - margin(gain.std(ddof=1), 5))
    small = width("fig10", 0.01, **both) - width("fig10", 0.01, g=4.5)
    assert measured("Inhibition and") == (
        f"area {interval(least, 5)} over the next largest; width {interval(small, 5)} at α = 0.01"
    )


@pytest.mark.parametrize(("span", "alpha", "loads"), [("small", 0.12, 12), ("large", 0.32, 9)])
def test_the_gain_of_each_depression(span, alpha, loads):
    gains = {k: width("fig6", alpha, gamma=k) - width("fig6", alpha) for k in (0.2, 0.5, 1)}
    expected = (f"{interval(v, 3 * loads)} at α = {alpha} for γ = {k}" for k, v in gains.items())
    assert measured(f"Depression widens the basin at {span}") == f"width {'; '.join(expected)}"


def test_the_gains_with_and_without_a_scaled_threshold():
    expected = []
    for gamma in (0.2, 0.5, 1):
        unscaled, scaled = (
            interval(width(name, 0.32, gamma=gamma) - width("fig6", 0.32), 9 * 6)
            for name in (paper.CONTROL, "fig6")
        )
        expected.append(f"γ = {gamma}: unscaled {unscaled} at α = 0.32, scaled {scaled}")
    assert measured("Bibitchkov") == "; ".join(expected)


def test_the_basins_edge_at_a_small_load():
    edges = {k: 1 - width("fig6", 0.01, theta=k) - 0.005 for k in (0.51, 0.425, 0.365, 0.255)}
    expected = (
        f"{interval(v, 4, '.3f')} against {k / 0.9:.3f} at θ = {k}" for k, v in edges.items()
    )
    assert measured("At a small load, m_C") == f"α = 0.01: {'; '.join(expected)}"


def test_the_gains_of_inhibition():
    small, *large = (
        width("fig10", alpha, g=4.5) - width("fig10", alpha)
        for alpha in (0.01, *np.arange(12, 21) / 50)
    )
    assert measured("At a small load, inhibition") == (
        f"g = 4.5 changes the width by {interval(small, 2)} at α = 0.01, "
        f"and by {interval(np.mean(large, axis=0), 2)} over the large loads"
    )


def test_capacities_and_their_changes():
    assert measured("The simulated capacity") == interval(capacity("fig2"), 1, ".3f")
    unchanged = "leaves the capacity unchanged: simulation"
    for claim, name, key, values in (
        (f"Depression {unchanged} from x(0) = 0.5", "fig2", "gamma", [1]),
        (f"Depression {unchanged} from x(0) = 1", "fig6", "gamma", [0.2, 0.5, 1]),
        (f"Inhibition {unchanged}", "fig10", "g", [1, 2, 4.5]),
    ):
        changes = {value: capacity(name, **{key: value}) - capacity(name) for value in values}
        symbol = key.replace("gamma", "γ")
        expected = (f"{interval(v, len(values))} at {symbol} = {k}" for k, v in changes.items())
        assert measured(claim) == "; ".join(expected)
    expected = []
    for high, low in (0.51, 0.425), (0.425, 0.365), (0.365, 0.255):
        loss = capacity("fig6", theta=high) - capacity("fig6", theta=low)
        expected.append(f"{interval(loss, 3, '.3f')} from θ = {high} to {low}")
    assert measured("A lower threshold lowers") == f"loss {'; '.join(expected)}"


def test_capacities_come_from_the_largest_networks_that_have_every_model():
    fig2 = ideal("fig2")
    experiment = ideal("fig10").experiment
    larger = tuple(replace(condition, N=9000) for condition in experiment.conditions)
    stand_in = replace(noisy("fig10"), experiment=replace(experiment, conditions=larger))
    claim = "Inhibition leaves the capacity unchanged: si"
    assert measured(claim, {"fig10": ideal("fig10"), "fig2": stand_in}) == measured(claim)
    assert measured(claim, {"fig10": noisy("fig10"), "fig2": fig2}) == measured(claim)


def test_the_largest_change_of_the_recalled_state():
    changes = {
        alpha: rows_of("fig2", alpha, gamma=1)["m"].to_numpy() - rows_of("fig2", alpha)["m"]
        for alpha in (0.01, *np.arange(1, 16) / 50)
    }
    alpha = max(changes, key=lambda alpha: abs(changes[alpha].mean()))
    expected = f"largest change {interval(changes[alpha], 16, '+.4f')}, at α = {alpha}"
    assert measured("Depression does not change") == expected


@pytest.mark.parametrize(
    ("claim", "floor"),
    [
        ("The simulated capacity", f"0.430 ± {margin(0.01 / 6**0.5, 1):.3f}"),
        ("Depression does not change", f"+0.0000 ± {margin(0.001 / 6**0.5, 16):.4f}"),
        ("Inhibition and", f"± {margin(0.01 / 6**0.5, 5):.3f} at α = 0.01"),
        ("With depression, recall", f"4.0 ± {margin(1 / 6**0.5, 20):.1f} steps from m(0) = 0.4"),
        ("The controlled threshold", f"5.0 ± {margin(1 / 6**0.5, 1):.1f} steps"),
        ("Activity control gives", f"0.80 against 0.60: +0.20 ± {margin(0.1 / 6**0.5, 1):.2f}"),
    ],
)
def test_networks_that_agree_keep_the_spread_of_their_grid(claim, floor):
    assert floor in measured(claim, {name: ideal(name) for name in paper.FIGURES})


def test_a_load_that_only_one_condition_has_is_left_out_and_no_network_is():
    rows = noisy("fig2").trials
    fewer = replace(noisy("fig2"), trials=rows.query("gamma == 0 or alpha in (0.1, 0.5)"))
    change = rows_of("fig2", 0.1, gamma=1)["m"].to_numpy() - rows_of("fig2", 0.1)["m"]
    expected = f"largest change {interval(change, 1, '+.4f')}, at α = 0.1"
    assert measured("Depression does not change", {"fig2": fewer}) == expected


def test_a_network_that_loses_its_own_pattern_has_no_width():
    figure = ideal("fig7")
    figure.trials.loc[figure.trials.eval("control and trial < 4 and m0 == 1"), "retrieved"] = False
    expected = f"width {0.8 * 7 / 11:.2f} against 0.60"
    assert measured("Activity control gives", {"fig7": figure}).startswith(expected)


@pytest.mark.parametrize(("claim", "steps"), [("With depression, r", 4), ("With activity", 5)])
def test_a_claim_on_time_states_the_limit_that_it_is_judged_by(claim, steps):
    claim = claim_named(claim)
    assert (claim.paper, claim.judge.keywords["within"]) == (f"{steps} steps", steps)
    assert claim.rule.endswith(f"ends by {steps} + 1")


def test_the_theorys_numbers():
    figure = ideal("fig10")
    figure.theory["alpha_C"] += figure.theory["g"] / 1000
    other = figure.theory.assign(self_coupling=True, alpha_C=0.41 - figure.theory["g"] / 100)
    figure = replace(figure, theory=pd.concat([figure.theory, other]))
    assert measured("Inhibition leaves the capacity unchanged: th", {"fig10": figure}).startswith(
        "+0.0010 at g = 1 without self-coupling; -0.0100 at g = 1 with self-coupling; "
        "+0.0020 at g = 2 without"
    )
    assert measured("The mean-field", {"fig2": ideal("fig2")}) == "0.44 without self-coupling"
    assert measured("The resources", {"fig7": ideal("fig7")}) == "5 steps (exact)"


@pytest.mark.parametrize(
    ("claim", "rank", "intervals"),
    [
        ("Depression widens the basin at small", "gamma > 0", 12 * 3),
        ("Depression widens the basin at large", "gamma > 0", 9 * 3),
        ("Bibitchkov", "gamma > 0", 9 * 6),
        ("A lower threshold widens", "1 * (theta < 0.5) + (theta < 0.4) + (theta < 0.3)", 6 * 3),
        ("Basins grow with γ at small", "1 * (gamma > 0) + (gamma > 0.2) + (gamma > 0.5)", 12 * 3),
        ("Basins grow with g", "1 * (g > 0) + (g > 1) + (g > 2)", 21 * 3),
        ("Basins grow with γ as", "1 * (gamma > 0) + (gamma > 0.2) + (gamma > 0.5)", 3),
        ("Inhibition and depression", "gamma > 0", 5),
    ],
)
def test_a_verdict_turns_where_the_gain_passes_its_corrected_margin(claim, rank, intervals):
    """Each step up in `rank` gains the same, with a standard deviation of 0.03."""
    claim = claim_named(claim)
    for share, verdict in (
        (1.002, "replicated"),
        (0.998, "inconclusive"),
        (-1.002, "not replicated"),
    ):
        gain = share * margin(0.03, intervals) + 0.03 * STANDARD
        figures = {name: ideal(name) for name in (claim.figure, paper.CONTROL)}
        for name, figure in figures.items():
            rows, sign = figure.trials, -1 if name == paper.CONTROL else 1
            rows["m_C"] = 0.5 - sign * rows.eval(rank) * gain[rows["trial"]]
        assert claim.judge(Evidence(figures, claim.figure)).verdict == verdict


@pytest.mark.parametrize(
    ("small", "verdict"),
    [(0.09, "replicated"), (0.1, "inconclusive"), (0.11, "not replicated"), (0, "inconclusive")],
)
def test_a_little_is_under_half_the_gain_at_large_loads(small, verdict):
    figure = ideal("fig10")
    gain = np.where(figure.trials["alpha"] == 0.01, small, 0.2)
    figure.trials["m_C"] = 0.5 - (figure.trials["g"] == 4.5) * gain
    claim = claim_named("At a small load, inhibition")
    assert claim.judge(Evidence({"fig10": figure}, "fig10")).verdict == verdict


@pytest.mark.parametrize(
    ("claim", "column", "passing", "failing"),
    [
        ("With depression, recall", "overlap", [3, 4], [6, 7]),
        ("With activity control", "overlap", [3, 4, 5], [7]),
        ("The controlled threshold", "threshold", [3, 4, 5], [7]),
        ("The resources", "x", [4, 5, 6], [3, 7]),
    ],
)
def test_times_may_be_one_step_off(claim, column, passing, failing):
    """At a whole step off, a simulated time's interval still reaches to both sides."""
    for step in range(3, 8):
        figure = ideal("fig7")
        rows = figure.theory if column == "x" else figure.trials
        rows[column] = 1.0 * (rows["t"] >= step)
        verdict = claim_named(claim).judge(Evidence({"fig7": figure}, "fig7")).verdict
        assert (verdict == "replicated") == (step in passing)
        assert (verdict == "not replicated") == (step in failing)


@pytest.mark.parametrize(
    ("recalling", "where"),
    [(0, ""), (1, "undecided"), (10, "undecided"), (11, "fails")],
)
def test_the_sign_test_says_whether_most_networks_recall_a_cue(recalling, where):
    """With 20 intervals, only 0 or 11 of 11 decide: 2 x 12 / 2048 is above 0.05 / 20."""
    figure = ideal("fig7")
    rows = figure.trials
    rows.loc[rows.eval("m0 == 0.1 and t == 9"), "overlap"] = 0.5
    rows.loc[rows["m0"] == 0.1, "retrieved"] = rows["trial"] < recalling
    found = claim_named("With activity control").judge(Evidence({"fig7": figure}, "fig7"))
    assert found.where == (f"holds: m(0) = 0.2 to 1; {where}: m(0) = 0.1" if where else "")
    first, last = found.measured.split("; ")
    assert first.startswith("10.0 ±" if recalling > 5 else "4.0 ±")
    assert first.endswith("m(0) = 0.1" if recalling > 5 else "m(0) = 0.2")
    assert last.endswith("m(0) = 1")


@pytest.mark.parametrize(
    ("trials", "recalling", "where"), [(10, 10, "fails"), (9, 9, "undecided"), (14, 13, "fails")]
)
def test_the_sign_test_at_the_edge_of_its_risk(trials, recalling, where):
    """The two-sided chances are 0.00195, 0.0039 and 0.0018, against 0.05 / 20 = 0.0025."""
    figure = ideal("fig7")
    one = figure.trials.query("trial == 0")
    rows = pd.concat([one.assign(trial=trial) for trial in range(trials)], ignore_index=True)
    rows.loc[rows.eval("m0 == 0.1 and t == 9"), "overlap"] = 0.5
    rows.loc[rows["m0"] == 0.1, "retrieved"] = rows["trial"] < recalling
    evidence = Evidence({"fig7": replace(figure, trials=rows)}, "fig7")
    assert re.search(f"{where}: m.0. = 0.1", claim_named("With activity").judge(evidence).where)


def test_the_theory_is_asked_at_the_simulated_loads_and_cues():
    figures = {name: ideal(name) for name in ("fig2", "fig7")}
    curves = figures["fig2"].theory
    falling = curves.assign(self_coupling=True, m=1 - curves["gamma"] * curves["alpha"] / 10)
    figures["fig2"] = replace(figures["fig2"], theory=pd.concat([curves, falling]))
    runs = figures["fig7"].trials.query("trial == 0")
    end = np.where(runs["m0"] > np.where(runs["control"], 0.25, 0.55), 0.7, 0.69)
    runs = runs.assign(overlap=end * (runs["t"] >= 3)).drop(columns=["trial", "retrieved"])
    other_load = runs.assign(alpha=0.05, overlap=0.0)
    figures["fig7"] = replace(figures["fig7"], prediction=pd.concat([runs, other_load]))
    theory = judge(figures, pd.DataFrame({"limit": []})).set_index("claim")["theory"]
    assert [text for text in theory if text] == [
        "largest change -0.0300, at α = 0.3",
        "3.0 steps from m(0) = 0.6; 3.0 steps from m(0) = 1",
        "3.0 steps from m(0) = 0.3; 3.0 steps from m(0) = 1",
        "no network recalls this cue",
        "width 0.70 against 0.40: +0.30",
    ]
