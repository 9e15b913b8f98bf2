"""Patterns, cues and the basin scan."""

import math

import numpy as np
import pytest

from oracle import final_match, overlap
from synbasin import Model, critical_overlap, random_patterns
from synbasin.experiment.pieces import Block, Ensemble
from synbasin.pipeline.jobs.work import read_words, write_block
from synbasin.simulation.draws import Draw
from synbasin.simulation.patterns import from_words
from synbasin.support.ranges import scan_overlaps


def drawn(**settings):
    return np.array(list(random_patterns(**{"N": 500, "p": 100} | settings)))


def test_a_higher_load_adds_patterns():
    np.testing.assert_array_equal(drawn(p=200)[:70], drawn(p=70))


@pytest.mark.parametrize("change", [{"seed": 2}, {"trial": 1}, {"f": 0.1000001}, {"N": 501}])
def test_other_networks_are_independent(change):
    both = drawn() & drawn(**change)[:, :500]
    assert both.mean() == pytest.approx(0.01, abs=4 * math.sqrt(0.01 / both.size))


def test_patterns_are_bernoulli():
    sizes = drawn(p=2000).sum(axis=1)
    assert sizes.mean() == pytest.approx(50, abs=4 * math.sqrt(45 / 2000))
    assert sizes.var() == pytest.approx(45, rel=4 * math.sqrt(2 / 2000))


def test_exact_activity_gives_each_pattern_its_share_and_each_neuron_its_chance():
    patterns = drawn(N=505, p=2000, exact_activity=True)
    assert set(patterns.sum(axis=1)) == {round(50.5)}
    assert patterns.sum(axis=0).var() == pytest.approx(
        2000 * 0.099 * 0.901, rel=4 * math.sqrt(2 / 505)
    )


def test_pattern_files_hold_the_same_patterns(tmp_path):
    paths = [tmp_path / f"{k}.parquet" for k in range(2)]
    for k, path in enumerate(paths):
        write_block(path, Block(Ensemble(500, 0.1), 1, 0, k))
    draw = Draw(1, 0, 500, 0.1)
    stored = from_words(read_words(paths, Ensemble(500, 0.1), 1, 0), 300, draw)
    np.testing.assert_array_equal(list(stored), drawn(p=300))


@pytest.mark.parametrize("f", [0.05, 0.1, 0.5])
def test_cues_are_nested_keep_the_rate_and_have_the_overlap_asked_for(f):
    target, m0 = drawn(N=2000, p=1, f=f)[0], scan_overlaps(0.01)
    cues = Draw(1, 0, 2000, f).cues(target, m0)
    flipped = cues != target
    assert (len(m0), m0[0], m0[-1]) == (101, 1, 0)
    assert (flipped[1:] >= flipped[:-1]).all()
    assert set(cues.sum(axis=1)) == {target.sum()}
    found = np.array([overlap([target], cue, f) for cue in cues])
    one_flip = 1 / (2000 * f * (1 - f))
    np.testing.assert_allclose(found, np.array(m0) * found[0], rtol=0, atol=0.501 * one_flip)


def test_m_c_is_the_last_value_before_the_first_failure():
    """Near capacity some basins have holes, where bisection would give another answer."""
    model, m0, kinds = Model(gamma=0.5), scan_overlaps(0.05), set()
    for trial in range(12):
        draw, patterns = Draw(1, trial, 400, 0.1), random_patterns(N=400, p=140, trial=trial)
        dense, cues = np.array(list(patterns)), draw.cues(patterns[0], m0)
        recalled = [final_match(model, dense, cue, 30) >= 0.7 for cue in cues]
        first = recalled.index(False)
        kinds.add("none" if first == 0 else "hole" if any(recalled[first:]) else "interval")
        options = {"steps": 30, "success": 0.7, "m0_step": 0.05}
        m_C = critical_overlap(model, patterns, **options)
        assert m_C == (m0[first - 1] if first else math.inf)
    assert kinds == {"none", "hole", "interval"}


@pytest.mark.parametrize(("seed", "trial"), [(0, 0), (1, 3), (2**32 - 1, 9_999), (2**32, 1)])
def test_a_pattern_comes_from_numpys_stream_of_its_name(seed, trial):
    f_bits = np.array([0.1], "<f8").view("<u4").tolist()
    sequence = np.random.SeedSequence(seed, spawn_key=(trial, 500, *f_bits, 0, 70))
    expected = np.random.PCG64(sequence).random_raw(500) / 2**64 < 0.1
    np.testing.assert_array_equal(Draw(seed, trial, 500, 0.1).pattern(70), expected)
