import math
from types import SimpleNamespace

import numpy as np
import pytest

from synbasin import Model, predict
from synbasin.theory import basins
from synbasin.theory.basins import basin_curve, critical_overlap
from synbasin.theory.sample import Sample, remembered_normals

FEW = 12_000


def stand_in(monkeypatch, recalled):
    """Replace the dynamics by a rule of (alpha, m0, replicate), to test the search alone."""

    def evolve(model, alpha, m0, steps, *, size, seed, normals, drive):
        yield SimpleNamespace(overlap=float(recalled(alpha, m0, seed[1])))

    monkeypatch.setattr(basins, "evolve", evolve)


@pytest.mark.parametrize(("theta", "m_C"), [(0.51, 0.57), (0.255, 0.29), (0.95, math.inf)])
def test_without_noise_the_cue_must_lift_the_signal_to_the_threshold(theta, m_C):
    # (1 - f) m0 >= theta
    assert critical_overlap(Model(theta=theta), 1e-8, samples=FEW) == m_C


@pytest.mark.parametrize(
    ("model", "m_C"),
    [(Model(), 0.58), (Model(gamma=0.5), 0.33), (Model(gamma=1), 0.17), (Model(g=4.5), 0.25)],
)
def test_m_C_matches_a_separate_solver_to_its_accuracy(model, m_C):
    assert critical_overlap(model, 0.2, samples=FEW) == pytest.approx(m_C, abs=0.02)


def test_m_C_is_the_last_cue_that_predict_recalls():
    model, settings = Model(gamma=0.5), {"steps": 2, "samples": 40_000}
    m_C = critical_overlap(model, 0.1, success=0.9, m0_step=0.02, **settings)
    at, below = (predict(model, 0.1, m0, **settings).overlap[-1] for m0 in (m_C, m_C - 0.02))
    assert at >= 0.9 > below


@pytest.mark.parametrize(("model", "alpha"), [(Model(gamma=1), 0.26), (Model(g=4.5), 0.3)])
def test_the_shortcuts_agree_with_the_full_scan(model, alpha):
    settings = {"m0_step": 0.05, "steps": 60, "samples": 8000}
    full = critical_overlap(model, alpha, exhaustive=True, **settings)
    assert critical_overlap(model, alpha, **settings) == full < 1


@pytest.mark.parametrize("m0_step", [0.01, 0.03, 0.25, 1])
def test_every_edge_is_found_on_every_grid(monkeypatch, m0_step):
    grid = np.round(np.arange(1, -1e-9, -m0_step), 9)
    for edge in np.arange(-0.005, 1.02, 0.01):
        stand_in(monkeypatch, lambda alpha, m0, replicate, edge=edge: m0 > edge)
        assert critical_overlap(Model(), 0.1, m0_step=m0_step) == min(
            grid[grid > edge], default=math.inf
        )


def test_the_scan_stops_at_a_hole_and_only_the_full_scan_at_a_narrow_one(monkeypatch):
    stand_in(monkeypatch, lambda alpha, m0, replicate: m0 > 0.2 and not 0.745 < m0 < 0.845)
    assert critical_overlap(Model(), 0.1) == 0.85
    stand_in(monkeypatch, lambda alpha, m0, replicate: m0 > 0.2 and m0 != 0.84)
    assert critical_overlap(Model(), 0.1) == 0.21
    assert critical_overlap(Model(), 0.1, exhaustive=True) == 0.85


@pytest.mark.parametrize(
    ("edges", "m_C", "error"),
    [
        ((0.3, 0.7, 0.5), 0.5, 0.2),
        ((0.9, 0.1, 0.2), 0.2, 0.4),
        ((0.6, 2, 0.5), 0.6, math.inf),
        ((0.5, 2, 2), math.inf, math.inf),
        ((2, 2, 2), math.inf, 0),
    ],
)
def test_replicates_give_their_median_and_half_their_range(monkeypatch, edges, m_C, error):
    stand_in(monkeypatch, lambda alpha, m0, replicate: m0 >= edges[replicate])
    curve = basin_curve(Model(), [0.1])
    assert (*curve["m_C"], *curve["error"]) == pytest.approx((m_C, error))


@pytest.mark.parametrize("limit", [3, 4, 5, 6])
def test_the_curve_ends_where_a_large_sample_loses_the_pattern(monkeypatch, limit):
    def evolve(model, alpha, m0, steps, *, size, **_):
        yield SimpleNamespace(overlap=float(m0 > 0.5 and alpha <= (limit if size > 30_000 else 6)))

    monkeypatch.setattr(basins, "evolve", evolve)
    curve = basin_curve(Model(), range(1, 10))
    assert curve["alpha"][np.isfinite(curve["m_C"])].max() == limit


@pytest.mark.parametrize(("jump", "end"), [(7, 12), (8, 13)])
def test_the_curve_keeps_its_ends_and_both_sides_of_each_jump(monkeypatch, jump, end):
    def edge(alpha):
        return 0.3 if alpha < jump else 0.8 if alpha < end else math.inf

    stand_in(monkeypatch, lambda alpha, m0, replicate: m0 >= edge(alpha))
    curve = basin_curve(Model(), range(20, 0, -1))
    assert {1, jump - 1, jump, end - 1, end, 20} <= set(curve["alpha"])
    assert len(curve["alpha"]) < 15
    assert np.all(np.diff(curve["alpha"]) > 0)
    assert list(curve["m_C"]) == [edge(alpha) for alpha in curve["alpha"]]
    assert len(basin_curve(Model(), range(1, 21), exhaustive=True)["alpha"]) == 20


def test_no_loads_give_empty_columns():
    assert {name: len(column) for name, column in basin_curve(Model(), []).items()} == {
        "alpha": 0,
        "m_C": 0,
        "error": 0,
    }


@pytest.mark.parametrize(
    "bad", [{"success": 0}, {"m0_step": 0}, {"steps": -1}, {"exhaustive": 1}, {"loads": 0.3}]
)
def test_bad_arguments_are_named(bad):
    ((key, value),) = bad.items()
    with pytest.raises(ValueError, match=f"{key} = {value}.*Give"):
        basin_curve(**{"model": Model(), "loads": [0.1]} | bad)


def test_a_search_is_the_same_after_another_that_shares_its_normal_numbers():
    model, loads = Model(gamma=0.5), [0.36, 0.38]
    remembered_normals.cache_clear()
    alone = basin_curve(model, loads)
    remembered_normals.cache_clear()
    basin_curve(Model(g=2), loads)
    np.testing.assert_equal(basin_curve(model, loads), alone)


def test_a_second_run_for_the_recall_limit_finds_all_its_normal_numbers_remembered():
    normals = remembered_normals(40_000)

    def misses_after_a_run():
        sample = Sample(0.1, 1, 40_000, np.random.default_rng(1), normals)
        for _ in range(101):
            sample.normal(np.zeros(len(sample)))
        return normals.cache_info().misses

    first = misses_after_a_run()
    assert misses_after_a_run() == first
