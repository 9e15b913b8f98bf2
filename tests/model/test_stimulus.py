"""A stimulus, in the engines, the library and every measure."""

import numpy as np
import pytest

import drawn
import synbasin as sb
from networks import random_case, wider
from oracle import dense_run, overlap, stimulus_of, weights
from project import experiment
from synbasin.figures.selection import select
from synbasin.measures import all_measures
from synbasin.model.stimulus import stimulus_of_array
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import pack
from synbasin.simulation.wiring import Wiring

pytestmark = pytest.mark.usefixtures("_untried")
PHASES = [{"steps": 4}, {"steps": 3, "pattern": 1, "strength": 1.5}, {"steps": 1, "strength": -0.1}]
P = sb.random_patterns(N=300, p=4)


def random_phases(seed, p):
    """The last comes late, when a run may seem to have settled."""
    rng = np.random.default_rng([seed, 2])
    return [
        {"steps": int(rng.integers(3)), "strength": rng.normal(0, 0.3)},
        {"steps": int(rng.integers(9))},
        {
            "steps": int(rng.integers(1, 4)),
            "pattern": int(rng.integers(p)),
            "strength": rng.normal(0, 2),
        },
    ]


@pytest.mark.parametrize("first_seed", range(5000, 5080, 40))
def test_states_equal_the_oracles_under_every_kind_of_update(first_seed):
    kinds = set()
    for seed in range(first_seed, first_seed + 40):
        model, patterns, cues = random_case(seed)
        model = wider(model, seed) if seed % 4 else model
        patterns, cues, steps = patterns[:80], cues[::5], 14 + seed % 5
        phases, J = random_phases(seed, len(patterns)), weights(patterns, model.f)
        rows = stimulus_of(phases, patterns, model.f)
        runs = [list(dense_run(model, patterns, cue, steps, J, stimulus=rows)) for cue in cues]
        s = np.array([[one.s for one in run] for run in runs])
        for engine, given in ("native", phases), ("numpy", phases), ("native", np.array(rows)):
            options = {
                "record": ("s", "h"),
                "engine": engine,
                "weights": J if seed % 7 == 0 else None,
            }
            run = sb.simulate(model, patterns, cues, steps, stimulus=given, **options)
            np.testing.assert_array_equal(run.recorded["s"], s, f"seed {seed}")
        np.testing.assert_allclose(run.recorded["h"][0], [one.h for one in runs[0]], atol=1e-9)
        np.testing.assert_allclose(run.threshold[0], [one.threshold for one in runs[0]], atol=1e-9)

        draw = Draw(1, 0, patterns.shape[1], model.f)
        for count in (0, 10**6):  # the shortcuts that end a run, without and with stored counts
            wiring = Wiring(pack(patterns), runs=count)
            network = Network(wiring, patterns[0], draw, stimulus=stimulus_of_array(np.array(rows)))
            ends = network.ends(model, cues, steps)
            np.testing.assert_array_equal(ends.states, s[:, -1], f"seed {seed}")
            np.testing.assert_array_equal(ends.flips, (s[:, -1] != s[:, -2]).sum(axis=1))
        kinds.add((model.activity_control, model.update, model.temperature > 0))
    assert len(kinds) >= 4


def test_it_counts_from_its_own_call_and_is_not_inherited():
    model, options = sb.Model(temperature=0.1, gamma=0.5), {"record": "s"}
    whole = sb.simulate(model, P, P[0], 20, stimulus=[{"steps": 2}, *PHASES], **options)
    first = sb.simulate(model, P, P[0], 2)
    second = sb.simulate(model, P, first, 8, stimulus=PHASES)
    third = sb.simulate(model, P, second, 10, **options)
    np.testing.assert_array_equal(third.recorded["s"], whole.recorded["s"][10:])


@pytest.mark.parametrize(
    ("stimulus", "message"),
    [
        ([{"steps": 11}], "lasts 11 steps, but the run has steps = 10"),
        (np.zeros((11, 300)), "lasts 11 steps"),
        (np.zeros(300), r"shape \(10, 300\)"),
        (np.full((2, 300), np.nan), "not finite"),
        ([{"steps": 1}, {"strength": 1}], "phase 2: it has no steps"),
        ([{"steps": 1, "pattern": 4}], "pattern = 4 is out of range"),
        ([{"steps": 1, "pattern": "cat"}], "these patterns have none"),
        ([{"steps": 1, "strenght": 1}], "unknown key `strenght`. Did you mean `strength`"),
        ("on", "no list of phases"),
    ],
)
def test_mistakes_in_the_library(stimulus, message):
    with pytest.raises(ValueError, match=message):
        sb.simulate(sb.Model(), P, P[0], 10, stimulus=stimulus)


@pytest.mark.parametrize("measure", all_measures())
def test_every_measure_takes_it(measure):
    settings = {"measure": measure, "N": 300, "p": 4, "g": 3, "trials": 1, "steps": 12}
    settings |= {"predict": False} | ({"m0": 1} if all_measures()[measure].cued else {})
    result = sb.run_experiment(settings | {"conditions": [{}, {"stimulus": PHASES}]})
    for condition, phases in (1, []), (2, PHASES):
        rows = stimulus_of(phases, P[:], 0.1)
        *_, last = dense_run(sb.Model(g=3), P[:], P[0], 12, stimulus=rows)
        end = select(result.trials, condition=condition).iloc[-1]
        expected = overlap(P[:], last.s, 0.1)
        assert end["overlap" if measure == "trajectory" else "m"] == pytest.approx(expected)
        assert (expected > 0.7) == (condition == 1)
    assert list(result.summary["phase2_strength"]) == [0, 1.5]
    assert result.plot().axes


def test_a_basin_under_a_stimulus_is_the_librarys():
    helping = [{"steps": 2, "pattern": 0, "strength": 0.2}]
    settings = {"measure": "basin", "N": 300, "p": 4, "trials": 1, "predict": False}
    m_C = sb.run_experiment(settings | {"stimulus": helping}).trials["m_C"].item()
    assert m_C == sb.critical_overlap(sb.Model(), P, stimulus=helping)
    assert m_C < sb.critical_overlap(sb.Model(), P) - 0.1


def test_lists_in_a_phase_multiply_out_into_columns_and_axes():
    phases = [
        {"name": "de$lay$", "steps": np.array([1, 3])},
        {"steps": 2, "pattern": [1, 2], "strength": [0.1, 2]},
    ]
    settings = {"measure": "capacity", "N": 300, "p": 4, "g": 3, "trials": 2, "steps": 9}
    figure = {"x": "phase2_strength", "y": "de$lay$_steps"}
    result = sb.run_experiment(settings | {"stimulus": phases, "figure": figure})
    columns = ["de$lay$_steps", "phase2_strength", "phase2_pattern"]
    assert list(result.table.columns[22:26]) == [*columns, "alpha"]
    assert len(result.table.drop_duplicates(columns)) == 8
    assert (
        result.table["label"][0] == "de$lay$_steps = 1, phase2_strength = 0.1, phase2_pattern = 1"
    )
    strong = result.trials[result.trials["phase2_strength"] == 2]
    assert list(strong["found"]) == list(strong["phase2_pattern"])
    axes = result.plot().axes[1]
    assert "phase2 pattern: 2" in drawn.title(axes)
    assert axes.get_ylabel() == r"Steps in the phase “de\$lay\$”"
    rows = select(result.table, phase2_pattern=2)
    assert drawn.cells(axes) == {
        (f"{s:g}", str(d)): m
        for d, s, m in zip(*(rows[c] for c in (*columns[:2], "median")), strict=True)
    }


def test_a_files_pattern_is_stored_whatever_the_shuffle(tmp_path):
    bits = sb.random_patterns(N=400, p=9, exact_activity=True)[:]
    lines = (",".join([name, *map(str, row)]) for name, row in zip("abcdefghi", bits, strict=True))
    (tmp_path / "a.csv").write_text("\n".join(lines))
    phases = [{"steps": 3, "pattern": name, "strength": 3} for name in ("h", 2)]
    settings = {"measure": "itinerary", "patterns": tmp_path / "a.csv", "g": 3, "steps": 9}
    for p in (2, 3, 9):
        result = sb.run_experiment(settings | {"p": p, "stimulus": phases, "cue": "silence"})
        assert list(result.trials["pattern"]) == 11 * [7, 2]
        assert set(result.trials["found"]) == {"c"}
    assert "h shown at strength 3" in drawn.texts(result.plot())
    with pytest.raises(ValueError, match="name 2 patterns, but only p = 1"):
        sb.run_experiment(settings | {"p": 1, "stimulus": phases})


@pytest.mark.parametrize(
    ("stimulus", "message"),
    [
        ([{"steps": [5, 21]}], "stimulus lasts 21 steps, but the run has steps = 20"),
        ([{"steps": 1, "pattern": 15}], "pattern = 15 is no row of the 15 patterns"),
        ([{"steps": 1}, {"step": 1}], "phase 2: unknown key `step`. Did you mean `steps`"),
        ([{"strength": 1}], "it has no steps"),
        ([{"steps": 1.5}], "steps = 1.5 is out of range"),
        ([{"steps": 1, "name": "a"}] * 2, "two phases with name = a"),
        (0.5, "no list of phases"),
    ],
)
def test_mistakes_in_a_config(stimulus, message):
    with pytest.raises(ValueError, match=message):
        experiment(stimulus=stimulus)


def test_an_axis_must_be_a_list_and_a_pattern_needs_a_strength():
    with pytest.raises(ValueError, match=r"x = wait_steps, but no.*Use one of: gamma, delay_steps"):
        experiment(stimulus=[{"name": "delay", "steps": [1, 2]}], figure={"x": "wait_steps"})
    assert "and so is a wait" in experiment(stimulus=[{"steps": 1, "pattern": 1}]).warnings[0]


def test_a_trajectory_marks_it_and_has_its_theory():
    settings = {"measure": "trajectory", "N": 3000, "p": 30, "g": 3, "m0": 1, "steps": 10}
    result = sb.run_experiment(settings | {"stimulus": PHASES, "trials": 3, "exact_activity": True})
    np.testing.assert_allclose(result.prediction["overlap"], result.table["overlap"], atol=0.08)
    axes = result.plot().axes[0]
    assert [(span.get_x(), span.get_width()) for span in axes.patches] == [(4, 3), (7, 1)]
    assert list(drawn.entries(axes.figure.legends[0]))[:2] == [
        "$t$ = 4 to 7: pattern 1 shown at strength 1.5",
        "$t$ = 7 to 8: input −0.1 to all neurons",
    ]
    assert "it assumes no stimulus" in result.methods()
