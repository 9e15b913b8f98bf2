"""The overlaps with all patterns, the visits, and the measure that gathers them."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import drawn
import oracle
import synbasin as sb
from networks import random_case, wider
from synbasin.figures import style
from synbasin.figures.selection import select
from synbasin.measures import itinerary
from synbasin.simulation.criterion import VisitFinder

pytestmark = pytest.mark.usefixtures("_untried")
SWITCHING = {"tau": 50, "U_SE": 0.05, "theta_hat": 0.15, "g": 0.8, "temperature": 0.06}
HOPFIELD = {"f": 0.5, "theta": 0, "baseline": 0.5}
SMALL = {"measure": "itinerary", "N": 1000, "exact_activity": True, "trials": 3, "steps": 300}


def found(overlaps, success=0.7, signed=False, pieces=1):
    finder = VisitFinder(success, signed)
    for piece in np.array_split(np.array(overlaps, float), pieces):
        finder.add(piece)
    return [(v.pattern, v.sign, v.start, v.dwell, v.cut_short) for v in finder.visits]


@pytest.mark.parametrize("engine", ["native", "numpy"])
def test_overlaps_are_those_of_the_states_and_change_nothing(engine):
    for seed in range(6000, 6020):
        model, own, cues = random_case(seed)
        model, own, N = wider(model, seed), own[:70], own.shape[1]
        for patterns in (own, sb.random_patterns(N=N, p=len(own), f=model.f)):
            options = {"engine": engine, "learning": "projection" if seed % 5 == 0 else None}
            run = sb.simulate(model, patterns, cues[:2], 6, record=("s", "overlaps"), **options)
            a = own.mean(axis=1, keepdims=True) if patterns is own else model.f
            with np.errstate(invalid="ignore"):
                expected = run.recorded["s"] @ ((patterns[:] - a) / (N * a * (1 - a))).T
            np.testing.assert_allclose(run.recorded["overlaps"], expected, atol=1e-9)
            plain = sb.simulate(model, patterns, cues[:2], 6, **options)
            np.testing.assert_allclose(run.energy, plain.energy, atol=1e-7)


def test_where_a_visit_begins_and_ends():
    assert found([[0.69], [0.7], [0.35], [0.34], [0.69]]) == [(0, 1, 1, 2, False)]
    # A steady mixture is one visit, to the lowest row.
    assert found([[0, 0.9, 0.9], [0, 0.7, 1], [0, 0.8, 1]]) == [(1, 1, 0, 3, True)]
    passing = [[1, 0], [0.6, 0.69], [0.6, 0.7], [0, 0]]
    assert found(passing) == [(0, 1, 0, 2, True), (1, 1, 2, 1, False)]
    flipping = [[0], [0.8], [-0.8], [-0.8]]
    assert found(flipping, signed=True) == [(0, 1, 1, 1, False), (0, -1, 2, 2, True)]
    assert found(flipping) == [(0, 1, 1, 1, False)]
    assert found([[np.nan, 1]]) == [(1, 1, 0, 1, True)]


@pytest.mark.parametrize("signed", [False, True])
def test_visits_are_the_oracles_however_a_run_is_cut(signed):
    for seed in range(30):
        steps = np.random.default_rng(seed).normal(0, 0.4, (200, 3))
        overlaps = np.sin(steps.cumsum(axis=0)).round(1)
        assert found(overlaps, 0.8, signed, 1 + seed) == oracle.visits(overlaps, 0.8, signed)


def test_a_runs_visits():
    P = sb.random_patterns(N=1000, p=5, exact_activity=True)
    run = sb.simulate(sb.Model(**SWITCHING), P, P[:2], 200, record="overlaps", success=0.8)
    assert list(run.visits()) == ["cue", "pattern", "start", "dwell", "cut_short"]
    for success, table in (0.8, run.visits()), (0.5, run.visits(0.5)):
        expected = oracle.visits(run.recorded["overlaps"][1], success)
        assert len(expected) > 3
        rows = select(table, cue=1).drop(columns="cue").itertuples(index=False)
        assert [(mu, 1, *rest) for mu, *rest in rows] == expected
    with pytest.raises(ValueError, match='record="overlaps"'):
        sb.simulate(sb.Model(), P, P[0]).visits()
    none = sb.simulate(sb.Model(), P, 0 * P[0], record="overlaps").visits()
    assert (none.shape, none["cut_short"].dtype) == ((0, 4), bool)


@pytest.mark.parametrize(
    ("model", "success"),
    [
        (SWITCHING | {"tau_F": 1.2}, 0.7),
        (SWITCHING | {"update": "sequential"}, 0.7),
        (HOPFIELD | {"tau": 10, "U_SE": 0.1, "temperature": 0.13}, 0.4),
    ],
)
def test_the_tables_are_those_of_whole_runs(monkeypatch, model, success):
    monkeypatch.setattr(itinerary, "MOST_STEPS_AT_ONCE", 37)
    phases = [{"steps": 30}, {"steps": 20, "pattern": 3, "strength": 0.5}]
    result = sb.run_experiment(SMALL | model | {"success": success, "stimulus": phases})
    signed, runs = "f" in model, []
    assert ("sign" in result.trials) == signed
    for trial in range(3):
        P = sb.random_patterns(N=1000, p=5, f=model.get("f", 0.1), trial=trial, exact_activity=True)
        options = {"record": "overlaps", "stimulus": phases, "success": success}
        run = sb.simulate(sb.Model(**model), P, P[0], 300, **options)
        visits = oracle.visits(run.recorded["overlaps"], success, signed)
        rows = select(result.trials, trial=trial).assign(**({} if signed else {"sign": 1}))
        columns = ["pattern", "sign", "start", "dwell", "cut_short"]
        assert list(rows[columns].itertuples(index=False)) == visits
        assert set(rows["outcome"]) == {run.outcome}
        mu, _, start, dwell, cut = map(np.array, zip(*visits, strict=True))
        in_order, ends_in_one = (np.diff(mu) % 5 == 1).mean(), start[-1] + dwell[-1] == 301
        runs.append([len(mu), dwell[~cut].mean(), dwell.sum() / 301, in_order, ends_in_one])
        if trial == 0:
            kept = result.course.pivot(index="t", columns="pattern", values="overlap")
            np.testing.assert_allclose(kept, run.recorded["overlaps"], atol=1e-12)
    *quantities, ended = np.transpose(runs)
    for name, values in zip(("visits", "dwell", "in_memory", "in_order"), quantities, strict=True):
        in_table = result.table[[f"{name}_q1", name, f"{name}_q3"]].iloc[0]
        np.testing.assert_allclose(in_table, np.quantile(values, [0.25, 0.5, 0.75]))
    assert result.table["retrieved"].item() == result.summary["retrieved"].item() == ended.sum()


def test_what_a_trial_lacks_is_missing():
    result = sb.run_experiment(SMALL | {"conditions": [{"cue": "silence"}, {}]})
    assert len(result.trials) == 6
    assert result.trials[["pattern", "start", "dwell", "cut_short"]][:3].isna().all(axis=None)
    expected = [[0, 0, np.nan, 0, np.nan, 0], [1, 1, np.nan, 1, np.nan, 3]]
    columns = ["m0", "visits", "dwell", "in_memory", "in_order", "retrieved"]
    np.testing.assert_array_equal(result.table[columns], expected)
    assert "Dwell time" not in drawn.texts(result.plot())  # too few visits for a histogram


def test_a_long_run_keeps_nothing_for_every_step():
    def run(steps):
        tracemalloc.start()
        settings = {"N": 200, "p": 100, "trials": 1, "steps": steps, "theta": 0.6}
        result = sb.run_experiment(SMALL | settings)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return result, peak

    run(1)
    (_, short), (result, long) = run(6_000), run(40_000)
    assert long < short + 34_000 * 8  # less than one number a step
    assert result.course["t"].nunique() <= 2 * itinerary.POINTS + 1
    assert result.course["t"].max() == 40_000


def test_its_figure_draws_the_course_the_theory_and_the_dwell_times():
    phases = [{"steps": 10}, {"steps": 5, "pattern": 2, "strength": 0.1}]
    result = sb.run_experiment(SMALL | SWITCHING | {"stimulus": phases, "trials": 10})
    over_time, dwells = result.plot().axes
    key = drawn.entries(over_time.figure.legends[0])
    del key["$t$ = 10 to 15: pattern 2 shown at strength 0.1"]
    named = [label for label in key if label.startswith("pattern")]
    colours = {int(label.split()[1]): key[label].get_color() for label in named}
    assert set(colours) == set(result.course["pattern"])
    for row, colour in colours.items():
        rows = select(result.course, pattern=row)
        (line,) = drawn.lines(over_time, color=colour)
        np.testing.assert_array_equal(line, rows[["t", "overlap"]])
    (span,) = over_time.patches
    assert (span.get_x(), span.get_width()) == (10, 5)

    expected = sb.predict(sb.Model(**SWITCHING), p=5, steps=300, stimulus=phases).overlaps
    assert len(drawn.lines(over_time, linewidth=3)) == 2
    for row in (0, 2):
        (line,) = drawn.lines(over_time, color=style.pale(colours[row], 0.25))
        assert 30 < len(line) < 300  # it ends where a third pattern would take over
        np.testing.assert_allclose(line[:, 1], expected[: len(line), row], atol=1e-3)
    assert result.prediction["visits"].isna().all()
    assert "chance would decide which memory" in result.methods()

    for bar in dwells.patches:
        is_within = result.trials["dwell"].between(bar.get_x(), bar.get_x() + bar.get_width())
        is_white = bar.get_facecolor() == (1, 1, 1, 1)
        assert bar.get_height() == (is_within & (result.trials["cut_short"] == is_white)).sum()
    assert sum(bar.get_height() for bar in dwells.patches) == len(result.trials)


@pytest.mark.parametrize(
    ("settings", "last", "stride"),
    [(SWITCHING, 600, 1), ({}, 3000, 5), (SWITCHING | {"t_max": 1000}, 1000, 5)],
)
def test_a_long_run_is_shown_whole_unless_that_would_be_a_blur(settings, last, stride):
    result = sb.run_experiment(SMALL | settings | {"steps": 3000, "trials": 1, "predict": False})
    axes = result.plot().axes[0]
    np.testing.assert_array_equal(axes.lines[0].get_xdata(), np.arange(0, last + 1, stride))
    assert ("of 3,000" in axes.get_xlabel()) == (last < 3000)


def test_of_many_patterns_the_rest_are_one_line():
    result = sb.run_experiment(SMALL | {"p": 40, "steps": 3})
    P = sb.random_patterns(N=1000, p=40, exact_activity=True)
    overlaps = sb.simulate(sb.Model(), P, P[0], 3, record="overlaps").recorded["overlaps"]
    figure = result.plot()
    key = drawn.entries(figure.legends[0])
    assert list(key)[:2] == ["pattern 0", "largest of the other patterns"]
    (line,) = drawn.lines(figure.axes[0], color=key["largest of the other patterns"].get_color())
    np.testing.assert_allclose(line[:, 1], overlaps[:, 1:].max(axis=1))
    assert "it takes at most 12 patterns" in result.methods()


def test_a_sweep_draws_the_table_against_its_axis():
    sweep = SMALL | SWITCHING | {"tau": [10, 50]}
    result = sb.run_experiment(sweep)
    assert result.course.empty
    for axes, name in zip(result.plot().axes, ("in_memory", "visits", "dwell"), strict=True):
        points, *in_strip = drawn.lines(axes, marker="o", markersize=3.6)
        assert [list(marks[:, 0]) for marks in in_strip] == ([[10]] if name == "dwell" else [])
        np.testing.assert_array_equal(points, result.table[["tau", name]])
        assert drawn.is_in_view(axes, points)
        theory = [line[:, 1] for line in drawn.predictions(axes, "black")]
        np.testing.assert_array_equal(theory, [] if name == "dwell" else [[1, np.nan]])
    assert sb.run_experiment(sweep | {"figure": {"x": "t"}}).course["condition"].nunique() == 2


def test_a_map_marks_where_a_held_memory_is_stable():
    sweep = {"tau": [10, 30, 100], "temperature": [0.02, 0.09], "trials": 1}
    figure = {"x": "tau", "y": "temperature", "value": "in_memory"}
    result = sb.run_experiment(SMALL | SWITCHING | sweep | {"figure": figure, "N": 4000})
    assert list(result.theory["stable"]) == list(result.table["visits"] == 1)
    axes = result.plot().axes[0]
    assert sorted(map(tuple, *drawn.lines(axes, marker="o"))) == [(0, 0), (0, 1), (1, 0)]
    (edge,) = drawn.lines(axes, color="white")
    pieces = {tuple(piece[:2].ravel()) for piece in edge.reshape(-1, 3, 2)}
    assert pieces == {(0.5, 0.5, 0.5, 1.5), (0.5, 0.5, 1.5, 0.5), (1.5, -0.5, 1.5, 0.5)}
    assert "limit of that stability" in drawn.texts(axes.figure)

    unstable = replace(result, theory=result.theory.assign(stable=False))
    words = drawn.texts(unstable.plot(value="dwell"))
    assert "stab" not in words


def test_the_workflow_gives_the_same_tables(project):
    settings = SMALL | SWITCHING | {"trials": 2, "stimulus": [{"steps": 3, "strength": 0.1}]}
    project.write({"batch": True, "experiments": {"run": settings}}).run("run")
    stored, fresh = sb.load_results("run", project.folder), sb.run_experiment(settings, name="run")
    for kind in ("table", "summary", "trials", "course", "prediction"):
        pd.testing.assert_frame_equal(getattr(stored, kind), getattr(fresh, kind))
    assert len(stored.plot().axes[0].patches) == 1


def test_patterns_that_are_never_near_recall_share_one_key():
    figure = sb.run_experiment(SMALL | {"steps": 5}).plot()
    assert list(drawn.entries(figure.legends[0]))[:2] == ["pattern 0", "other patterns"]
    assert len(drawn.lines(figure.axes[0], color="#AAAAAA")) == 4


def test_a_users_second_axes_get_the_dwell_times_however_few():
    over_time, dwells = Figure().subplots(1, 2)
    result = sb.run_experiment(SMALL | {"steps": 5})
    result.plot(ax=[over_time, dwells])
    assert sum(bar.get_height() for bar in dwells.patches) == len(result.trials) == 3
