"""The design's two figures draw their tables."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import drawn
from synbasin.figures import style
from synbasin.figures.page import Page
from synbasin.paper import design_figure

pytestmark = pytest.mark.xdist_group("design figure")
RNG = np.random.default_rng(0)
SEARCHED = pd.DataFrame(product([0, 4.5], [1, 2, 4], [0.1, 0.3]), columns=["g", "tau", "U_SE"])
SEARCHED = SEARCHED.assign(area=RNG.uniform(0.2, 0.3, 12), resource_steps=RNG.integers(2, 9, 12))
SEARCHED = SEARCHED.assign(N=500, f=0.1, trials=5)
RANKED = pd.DataFrame(
    [
        (1, "best found", 0, 2, 0.3, 4, 0.31, 5),
        (2, "best found", 4.5, 4, 0.1, 5, 0.32, 7),
        (3, "paper", 0, 8, 0.2, 4, 0.23, 4),  # outside the map
        (4, "paper", 0, 3, 0.15, 4, 0.24, 4),
        (5, "paper", 4.5, 1.5, 0.3, 5, 0.25, 4),
        (6, "activity control", 0, 1, 0, 4, 0.36, 4),
    ],
    columns=["condition", "label", "g", "tau", "U_SE", "rival", "area", "recall_steps"],
).assign(activity_control=lambda rows: rows["label"] == "activity control")
TABLE = pd.DataFrame(product(range(1, 7), [0.1, 0.2, 0.3]), columns=["condition", "alpha"])
TABLE = TABLE.assign(median=RNG.uniform(0, 1, 18), trials=22)


@pytest.fixture(scope="module")
def figure():
    with style.house_style():
        return design_figure.draw(Page(), SEARCHED, RANKED, TABLE)


def test_the_maps_show_the_areas_and_mark_the_best_and_the_papers_settings(figure):
    key = drawn.entries(figure.legends[0])
    largest = SEARCHED.groupby("g")["area"].max()
    assert "median of 5 trials" in drawn.ylabel(figure.axes[-1])
    marks = {  # in cells
        0: {
            "best found at $g$ = 0": [[1, 1]],
            "the paper's settings": [[np.nan, 0.5], [1.5, 0.25]],
        },
        4.5: {"best found at $g$ = 4.5": [[2, 0]], "the paper's settings": [[0.5, 1]]},
    }
    for axes, (g, rows) in zip(figure.axes, SEARCHED.groupby("g"), strict=False):
        assert drawn.cells(axes) == {(f"{r.tau}", f"{r.U_SE}"): r.area for r in rows.itertuples()}
        assert axes.collections[0].get_clim() == (0.7 * largest.min(), largest.max())
        assert drawn.settings_of(axes) == {"N": 500, "f": 0.1, "g": g}
        assert ("Without inhibition" in drawn.title(axes)) == (g == 0)
        for label, places in marks[g].items():
            assert_allclose(drawn.lines(axes, marker=key[label].get_marker()), [places])


def test_the_confirmation_shows_each_best_setting_its_rival_and_the_control(figure):
    axes = figure.axes[2]
    symbols = drawn.legend(axes).items()
    for number, (label, symbol) in zip((1, 4, 2, 5, 6), symbols, strict=True):
        row = RANKED.set_index("condition").loc[number]
        assert label.startswith(row["label"])
        assert label.endswith(f"area {row['area']:.3f}")
        settings = {} if number == 6 else row[["tau", "U_SE", "g"]].to_dict()
        assert drawn.settings_in(label) == settings
        (points,) = drawn.marked(axes, symbol)
        assert_array_equal(points, TABLE.loc[TABLE["condition"] == number, ["alpha", "median"]])
        assert drawn.is_in_view(axes, points)
        assert (
            symbol.get_marker()
            == {"best found": "*", "paper": "o", "activity control": "s"}[row["label"]]
        )
    assert "median of 22 trials" in drawn.title(axes)


def test_a_best_setting_has_one_star_in_every_panel_and_in_the_key(figure):
    def stars(lines):
        return [line.get_markerfacecolor() for line in lines if line.get_marker() == "*"]

    first, second, basins, speed = (stars(axes.lines) for axes in figure.axes[:4])
    assert first + second == basins == speed == stars(drawn.entries(figure.legends[0]).values())
    assert len(set(speed)) == 2


def test_a_rival_at_a_g_that_was_not_searched_has_a_colour_of_its_own():
    searched = SEARCHED[SEARCHED["g"] == 0].assign(g=2)
    ranked = RANKED[RANKED["condition"] != 2].copy()
    ranked.loc[ranked["label"] == "best found", "g"] = 2
    with style.house_style():
        figure = design_figure.draw(Page(), searched, ranked, TABLE)
    symbols = drawn.legend(figure.axes[1])
    assert [drawn.settings_in(label).get("g") for label in symbols] == [2, 0, None]
    assert len({symbol.get_color() for symbol in symbols.values()}) == 3


def test_the_panels_lie_apart_and_are_lettered_in_order(figure):
    assert drawn.faults(figure) == []
    titles = [drawn.title(axes) for axes in figure.axes if drawn.title(axes)]
    assert [title.partition("(")[2][0] for title in titles] == list("abcd")


def test_area_against_speed(figure):
    axes = figure.axes[3]
    symbols = drawn.legend(axes)
    for (g, rows), recall in zip(SEARCHED.groupby("g"), (5, 7), strict=True):
        (points,) = drawn.marked(axes, symbols[f"$g$ = {g:g}"])
        assert_allclose(points, rows[["resource_steps", "area"]])
        (line,) = drawn.marked(
            axes, symbols[f"steps of the slowest recall, best setting at $g$ = {g:g}"]
        )
        assert_allclose(line[:, 0], recall)
    winners = SEARCHED.loc[[3, 10], ["resource_steps", "area"]]
    assert_allclose(np.concatenate(drawn.lines(axes, marker="*")), winners)


def test_the_capacity_over_threshold_and_activity():
    table = pd.DataFrame(product([0.05, 0.1, 0.3], [0.2, 0.4]), columns=["f", "theta"])
    table = table.assign(alpha_C=[0.2, 0.9, 0.1, 0.3, 0.05, 0], best_theta=0.6 - table["f"])
    axes, _ = design_figure.draw_capacity(Page(), table).axes
    (mesh,) = axes.collections
    assert_array_equal(mesh.get_array(), table["alpha_C"].to_numpy().reshape(3, 2))
    assert_allclose(mesh.get_coordinates()[0, :, 0], [0.1, 0.3, 0.5])
    assert_allclose(mesh.get_coordinates()[:, 0, 1], [-0.5, 0.5, 1.5, 2.5])
    assert mesh.get_clim() == (0.003, 0.9)
    nothing_stored = design_figure.draw_capacity(Page(), table.assign(alpha_C=0.0)).axes[0]
    assert nothing_stored.collections[0].get_clim() == (0.1 / 300, 0.1)
    labels = [tick.get_text() for tick in axes.get_yticklabels()]
    assert (labels, list(axes.get_yticks())) == (["0.05", "0.1", "0.3"], [0, 1, 2])
    assert_allclose(axes.lines[0].get_xydata(), [[0.55, 0], [0.5, 1], [0.3, 2]])
