"""At the config's parameters and the paper's size, each sketch shows what its caption says.

The figures draw trial 0. Three networks are tested, so that no panel rests on a lucky one.
"""

from dataclasses import replace
from functools import cache

import pytest

from project import CONFIG
from synbasin.config.resolve import load_study
from synbasin.experiment.tables import theory_table
from synbasin.notebook.experiments import result_of

pytestmark = pytest.mark.xdist_group("sketches")
EXPERIMENTS = load_study([CONFIG]).experiments


class Moment:
    def __init__(self, rows):
        self.silent, self.active = (rows["h"][rows["xi"] == xi] for xi in (0, 1))
        self.wrongly_firing = rows["fires"][rows["xi"] == 0].mean()
        self.rightly_firing = rows["fires"][rows["xi"] == 1].mean()
        self.threshold, self.recalled, self.rate = rows.iloc[0][["threshold", "retrieved", "rate"]]


@pytest.fixture(scope="module")
def networks():
    @cache
    def moments(name):
        trials = result_of(replace(EXPERIMENTS[name], trials=3)).trials
        return [
            [Moment(rows) for _, rows in network.groupby(["condition", "m0", "t"])]
            for _, network in trials.groupby("trial")
        ]

    return moments


def test_fig1_noise_and_depression(networks):
    for few, many, depressed in networks("fig1"):
        assert few.silent.std() < 0.1 * many.silent.std()
        assert depressed.active.mean() == pytest.approx(many.active.mean() / 2, rel=0.02)
        assert depressed.silent.std() == pytest.approx(many.silent.std() / 2, rel=0.02)
        for panel in (few, many, depressed):
            assert panel.wrongly_firing < 0.01
            assert panel.rightly_firing > 0.98


@pytest.mark.parametrize("name", ["fig3", "fig9"])
def test_the_peak_against_the_threshold_decides(networks, name):
    for below, above in networks(name):
        assert below.active.mean() < below.threshold
        assert above.active.mean() > above.threshold
        assert (below.recalled, above.recalled) == (False, True)


def test_fig4_a_fixed_threshold_floods_and_a_controlled_one_rises(networks):
    for *fixed, start, middle, end in networks("fig4"):
        assert 0 < 3 * fixed[0].wrongly_firing < fixed[2].wrongly_firing
        assert (fixed[0].recalled, end.recalled) == (False, True)
        assert start.threshold + 0.1 < middle.threshold < end.threshold


def test_fig5_depression_recalls_the_cue_that_fig4_loses(networks):
    for (start, end), (fixed, *_) in zip(networks("fig5"), networks("fig4"), strict=True):
        assert list(start.active) == list(fixed.active)
        assert start.threshold == end.threshold == fixed.threshold
        assert end.recalled
        assert end.wrongly_firing < start.wrongly_firing / 4


def test_fig8_the_threshold_drops_and_returns(networks):
    for start, next_step, end in networks("fig8"):
        assert start.active.mean() < start.threshold
        assert 0 < next_step.rate < 0.05
        assert next_step.threshold < start.threshold - 0.2
        assert end.threshold == pytest.approx(0.51, abs=0.05)
        assert end.recalled


def test_the_gaussians_describe_the_simulated_inputs(networks):
    simulated = networks("fig5")
    for curve in theory_table(EXPERIMENTS["fig5"]).itertuples():
        groups = [getattr(n[curve.t > 0], "active" if curve.xi else "silent") for n in simulated]
        # A target's size, and with it the signal, varies by 4% between networks.
        assert sum(h.mean() for h in groups) / 3 == pytest.approx(curve.mean, rel=0.08)
        assert sum(h.std() for h in groups) / 3 == pytest.approx(curve.sd, rel=0.08)
