"""Trajectories, histograms and filmstrips draw their tables."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from matplotlib.colors import to_rgba
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import drawn
from drawn import result_and_figure
from synbasin.figures.selection import select

SHOWN = {
    "Overlap $m(t)$": ("overlap", None),
    r"Mean rate $\bar s(t)$": ("rate", None),
    "Firing neurons' resources $x(t)$": ("resource", "x"),
    r"Effective threshold $\bar\theta(t)$": ("threshold", None),
    "Firing neurons' utilisation $u(t)$": ("u", "u"),
    "Firing neurons' efficacy $e(t)$": ("efficacy", "efficacy"),
}


def test_each_quantity_of_a_trajectory_is_drawn_in_the_colour_of_its_cue():
    model = {"tau": 3, "U_SE": 0.2, "tau_F": 2, "g": 1, "theta": 0.4}
    result, figure = result_and_figure(
        measure="trajectory", m0=[0.6, 1], steps=5, t_max=3, trials=4, predict=True, **model
    )
    panels, key = figure.axes, drawn.entries(figure.legends[0])
    colours = {line.get_ydata()[0]: line.get_color() for line in panels[0].lines[::2]}
    colours = dict(zip((0.6, 1.0), (colours[m0] for m0 in sorted(colours)), strict=True))
    assert np.linalg.norm(np.subtract(*colours.values())) > 0.25
    assert [drawn.ylabel(axes) for axes in panels] == list(SHOWN)
    for axes, (name, _) in zip(panels, SHOWN.values(), strict=True):
        predicted = drawn.lines(axes, color=key[r"dynamical theory ($N \to \infty$)"].get_c())
        for m0, band, prediction in zip((0.6, 1.0), axes.collections, predicted, strict=True):
            rows = select(result.table, m0=m0).query("t <= 3")
            (line,) = drawn.lines(axes, color=colours[m0])
            assert_array_equal(line, rows[["t", name]])
            ends = {(t, y) for q in ("q1", "q3") for t, y in enumerate(rows[f"{name}_{q}"])}
            assert set(map(tuple, band.get_paths()[0].vertices)) == ends
            assert_array_equal(prediction, select(result.prediction, m0=m0)[["t", name]][:4])
            assert drawn.is_in_view(axes, np.vstack([line, prediction, list(ends)]))
        assert len(axes.lines) == 4  # no curve is drawn a third time
        lowest = min(0, *(np.nanmin(line.get_ydata()) for line in axes.lines))
        assert axes.get_ylim()[0] == pytest.approx(lowest, abs=0.05)
    assert "single trials" not in key
    named = drawn.settings_of(panels[0])
    assert named.items() >= {"N": 300, "alpha": 0.05, "tau": 3, "U_SE": 0.2, "g": 1}.items()


def test_without_a_prediction_the_synapses_have_that_of_a_neuron_that_always_fires():
    result, figure = result_and_figure(
        measure="trajectory", m0=1, steps=3, tau=3, U_SE=0.2, tau_F=2
    )
    colour = drawn.entries(figure.legends[0])["theory, for a neuron that always fires"].get_color()
    for axes, (_, column) in zip(figure.axes, SHOWN.values(), strict=True):
        expected = [result.theory[["t", column]]] if column else []
        assert_array_equal(drawn.lines(axes, color=colour), expected)


def test_a_colour_bar_names_the_cues_where_no_overlap_does():
    _, figure = result_and_figure(measure="trajectory", m0=[0.6, 1], panels={"a": {"show": "rate"}})
    axes, bar = figure.axes
    assert (bar.get_ylabel(), bar.get_ylim()) == ("Cue $m(0)$", (0, 1))
    assert all(drawn.lines(axes, color=bar._colorbar.mappable.to_rgba(m0)) for m0 in (0.6, 1.0))


def test_a_trajectory_from_one_cue_also_shows_every_trial():
    result, figure = result_and_figure(
        measure="trajectory",
        m0=[0.7, 1],
        alpha=[0.05, 0.2],
        gamma=[0, 0.5],
        steps=4,
        t_max=2,
        panels={"a": {"m0": 0.7}},
    )
    colour = drawn.entries(figure.legends[0])["single trials"].get_color()
    runs = product([0, 0.5], [0.05, 0.2])
    for axes, (gamma, alpha) in zip(figure.axes, runs, strict=True):
        named = {"gamma": 0} | drawn.settings_of(axes)
        assert (named["gamma"], named["alpha"], named["m0"]) == (gamma, alpha, 0.7)
        rows = select(result.trials, gamma=gamma, alpha=alpha, m0=0.7).query("t <= 2")
        expected = [select(rows, trial=trial)[["t", "overlap"]] for trial in range(2)]
        assert_array_equal(drawn.lines(axes, color=colour), expected)


@pytest.mark.parametrize(("loads", "shown"), [(4, 4), (5, 1)])
def test_many_trajectories_show_only_the_overlap(loads, shown):
    alpha = np.arange(1, loads + 1) / 50
    _, figure = result_and_figure(measure="trajectory", m0=1, alpha=alpha, steps=2, trials=1)
    labels = [drawn.ylabel(axes) for axes in figure.axes]
    assert labels == list(SHOWN)[:shown] * loads
    assert len(figure.axes[0].lines[0].get_xdata()) == 3


@pytest.fixture(scope="module")
def histograms():
    """A row of panels for each run, of which the first is lost, and a column for each time."""
    settings = {"N": 600, "alpha": 0.1, "theta": 0.4, "trials": 3, "steps": 5}
    result, figure = result_and_figure(measure="inputs", m0=[0.1, 0.7], times=[0, 1, 5], **settings)
    moments = [{"m0": m0, "t": t} for m0 in (0.1, 0.7) for t in (0, 1, 5)]
    return result, figure, list(zip(figure.axes, moments, strict=True))


def test_histograms_are_the_tables_bins(histograms):
    result, figure, panels = histograms
    key = drawn.entries(figure.legends[0])
    looks = [
        (0, "density", r"silent in the target ($\xi_i = 0$)"),
        (0, "wrong", "wrongly firing at the next step"),
        (1, "density", r"active in the target ($\xi_i = 1$)"),
        (1, "wrong", "wrongly silent at the next step"),
    ]
    assert "wrongly firing at the next step" not in key  # no neuron does
    for axes, moment in panels:
        if moment["t"] == 0:
            assert drawn.settings_of(axes)["alpha"] == 0.1
        for patch, (xi, column, label) in zip(axes.patches, looks, strict=True):
            rows, (values, edges, _) = select(result.table, **moment, xi=xi), patch.get_data()
            assert not values.any() or patch.get_facecolor() == key[label].get_facecolor()
            share = (select(result.trials, **moment)["xi"] == xi).mean()
            expected = rows[["left", "right", column]] * [1, 1, share]
            assert_allclose(np.c_[edges[:-1], edges[1:], values], expected)
            assert drawn.is_in_view(axes, np.c_[edges, [*values, 0]])
        areas = [np.diff(one.get_data().edges) @ one.get_data().values for one in axes.patches[::2]]
        assert (sum(areas), axes.get_ylim()[0]) == pytest.approx((1, 0))
        (threshold,) = drawn.lines(axes, color=key["threshold"].get_color())
        assert set(threshold[:, 0]) == set(rows["threshold"])
    assert drawn.foot(figure).startswith("$N$ = 600")
    assert drawn.foot(figure).endswith("Neurons of 3 networks:")


def test_a_histogram_states_its_step_overlap_and_threshold_and_the_last_its_outcome(histograms):
    result, _, panels = histograms
    for axes, moment in panels:
        row = select(result.table, **moment).iloc[0]
        named = drawn.settings_in(drawn.title(axes))
        assert (named["t"], named["m"]) == pytest.approx((moment["t"], row["overlap"]), abs=0.005)
        assert [text.get_text() for text in axes.texts if text.get_gid()] == ["0.4"]
        ending = f"{3 if moment['m0'] == 0.7 else 0} of 3 recalled"
        assert drawn.title(axes).endswith(ending) == (moment["t"] == 5)


def test_a_flooded_network_does_not_squeeze_the_other_histograms():
    settings = {"N": 1000, "alpha": 0.2, "theta": 0.255, "trials": 1, "steps": 40}
    _, figure = result_and_figure(measure="inputs", m0=0.4, times=[0, 1, 40], **settings)
    first, second, last = (np.ptp(axes.get_xlim()) for axes in figure.axes)
    assert first == second < last / 2


@pytest.mark.parametrize(("m0", "verdict"), [(0.1, "lost"), (1, "recalled")])
def test_one_network_is_recalled_or_lost(m0, verdict):
    _, figure = result_and_figure(measure="inputs", m0=m0, times=0, trials=1, alpha=0.01)
    assert drawn.title(figure.axes[0]).endswith(f": later {verdict}")
    assert drawn.settings_of(figure.axes[0])["p"] == 3
    assert "theory" not in drawn.texts(figure)


def test_gaussians_are_drawn_at_the_start_and_where_most_networks_recall(histograms):
    result, figure, panels = histograms
    for axes, moment in panels:
        curves = axes.lines[1:]
        assert len(curves) == (2 if moment["t"] == 0 or moment == {"m0": 0.7, "t": 5} else 0)
        for xi, curve in enumerate(curves):
            row, (h, density) = select(result.theory, **moment, xi=xi).iloc[0], curve.get_data()
            share = (0.9, 0.1)[xi]
            assert_allclose(density, share * stats.norm.pdf(h, row["mean"], row["sd"]))
            assert np.trapezoid(density, h) == pytest.approx(share, abs=0.003)
            assert to_rgba(curve.get_color()) == axes.patches[2 * xi + 1].get_facecolor()
    assert "mean field without self-coupling" in drawn.texts(figure)


@pytest.mark.parametrize(("recalled", "curves"), [(2, 0), (3, 2)])
def test_most_is_more_than_half(histograms, recalled, curves):
    result, _, _ = histograms
    figure = replace(result, table=result.table.assign(trials=4, retrieved=recalled)).plot()
    assert [len(figure.axes[k].lines[1:]) for k in (0, 2)] == [2, curves]


def test_a_filmstrip_shows_every_neuron_in_the_colour_of_its_kind():
    result, figure = result_and_figure(
        measure="recall", N=290, m0=[0.2, 0.7], times=[1, 4], steps=4, trials=4, theta=0.4
    )
    key = {kind: one.get_facecolor() for kind, one in drawn.entries(figure.legends[0]).items()}
    kinds = {(0, 0): "silent", (1, 1): "firing", (1, 0): "wrongly silent", (0, 1): "wrongly firing"}
    seen = set()
    for rows, m0 in zip(np.reshape(figure.axes, (2, 3, 4)), (0.2, 0.7), strict=True):
        recalled = select(result.summary, m0=m0)["retrieved"].item()
        assert f"{recalled} of 4 recalled" in drawn.title(rows[0, 0])
        assert drawn.settings_of(rows[0, 0]).items() >= {"p": 14, "m0": m0}.items()
        ending = f"This run ends in {'the target' if m0 == 0.7 else 'silence'}."
        for trial, row in enumerate(rows):
            assert drawn.title(row[0]).endswith(ending)
            names = [axes.get_xlabel().split("\n")[0] for axes in row]
            assert names == ["target", "cue", "$t$ = 1", "$t$ = 4"]
            for axes, t in zip(row, (None, 0, 1, 4), strict=True):
                frame = select(result.trials, m0=m0, trial=trial, t=t or 0)
                pairs = list(zip(frame["xi"], frame["xi" if t is None else "s"], strict=True))
                (image,) = axes.images
                assert image.get_array().shape == (17, 18)
                colours = image.to_rgba(image.get_array()).reshape(-1, 4)
                assert_array_equal(colours[:290], [key[kinds[pair]] for pair in pairs])
                assert image.get_array().mask.sum() == 17 * 18 - 290
                seen |= set(pairs)
                if t is not None:
                    value = float(axes.get_xlabel().split("\n")[1].replace("−", "-"))
                    assert value == pytest.approx(frame["overlap"].iloc[0], abs=0.005)
    assert seen == kinds.keys()


def test_a_filmstrip_has_the_shape_of_its_pictures():
    result, figure = result_and_figure(measure="recall", shape=[10, 30], trials=1, times=2)
    picture = figure.axes[0].images[0].get_array()
    assert_array_equal(picture, select(result.trials, t=0)["xi"].to_numpy().reshape(10, 30))
