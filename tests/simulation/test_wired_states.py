"""Sequences, missing connections and given weights against the oracle, by every method."""

import tracemalloc

import numpy as np
import pytest
from scipy import sparse

import oracle
import synbasin as sb
from networks import bernoulli, random_case, wider
from pictures import strokes
from synbasin.simulation import learning
from synbasin.simulation.engines import kernel_for
from synbasin.simulation.kernel.interface import COUNTS8, COUNTS16, PACKED, SPARSE
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import growing, pack
from synbasin.simulation.wiring import PairCounts, Wiring

pytestmark = [
    pytest.mark.usefixtures("_untried"),
    pytest.mark.filterwarnings("ignore::UserWarning"),
]
PATTERNS = sb.random_patterns(N=600, p=7, seed=3, trial=2)
MOVING = sb.Model(sequence=1, gamma=0.5, theta_hat=0.35)


def wired_case(seed):
    model, patterns, cues = random_case(seed)
    rng = np.random.default_rng([seed, 2])
    model = wider(model, seed) if seed % 2 else model
    model = model.replace(
        theta_hat=model.theta_hat,
        baseline=model.baseline,
        sequence=rng.choice([0, 1, 1, rng.uniform()]),
        connectivity=rng.choice([1, 1, 0.5, 0.07]),
        reciprocal=bool(rng.integers(2)),
    )
    return model, patterns, cues


@pytest.mark.parametrize("first_seed", range(0, 120, 30))
def test_runs_equal_plain_numpy_step_by_step(first_seed):
    for seed in range(first_seed, first_seed + 30):
        model, patterns, cues = wired_case(seed)
        J, cue = sb.make_weights(model, patterns, seed=seed), cues[seed % len(cues)]
        np.testing.assert_allclose(J, oracle.wired_weights(patterns, model, seed), atol=1e-11)
        s, x, h, *_ = zip(*oracle.dense_run(model, patterns, cue, 9, J, seed), strict=True)
        rows = np.arange(10) % len(patterns) if model.sequence == 1 else np.zeros(10, int)
        m = [
            oracle.overlap(patterns[[row]], state, model.f)
            for row, state in zip(rows, s, strict=True)
        ]
        for options in ({"engine": "native"}, {"engine": "numpy"}, {"weights": J}):
            record = (*"sxh", "overlaps")
            run = sb.simulate(model, patterns, cue, 9, seed=seed, record=record, **options)
            np.testing.assert_array_equal(run.recorded["s"], s)
            np.testing.assert_allclose([run.recorded[k] for k in "xh"], [x, h], atol=1e-9)
            np.testing.assert_allclose(run.overlap, m, atol=1e-12)
            np.testing.assert_allclose(
                run.energy, [oracle.energy(model, J, one) for one in s], atol=1e-7
            )


def test_scans_with_their_shortcuts_end_as_full_runs_do():
    forms = set()
    for seed in range(500, 580):
        model, patterns, cues = wired_case(seed)
        cues, J = cues[::3], oracle.wired_weights(patterns, model)
        steps = [0, 1, 8, 41][seed % 4] if model.update == "parallel" else 3
        ends = [list(oracle.dense_run(model, patterns, cue, steps, J))[-1].s for cue in cues]
        for runs in (0, 10**6):
            network = Network.of(pack(patterns), runs=runs)
            np.testing.assert_array_equal(network.ends(model, cues, steps).states, ends)
            forms.add(
                (network.wiring.weights_for_scans(model, network.kernel).form, model.sequence > 0)
            )
    assert {(form, True) for form in (COUNTS8, COUNTS16, PACKED, SPARSE)} <= forms


@pytest.mark.parametrize("settings", [{}, {"gamma": 0}, {"sequence": 0.1}, {"connectivity": 0.5}])
def test_a_basins_edge_is_that_of_plain_numpy(settings):
    """Here the runs are long enough to meet, and 61 steps end on another pattern than the cue's."""
    model = MOVING.replace(**settings)
    J, network = sb.make_weights(model, PATTERNS), Network.of(PATTERNS)
    target = PATTERNS[[61 % 7 if model.sequence == 1 else 0]]
    overlaps = np.linspace(1, 0, 11).round(1)
    last = [
        list(oracle.dense_run(model, PATTERNS, cue, 61, J))[-1].s for cue in network.cues(overlaps)
    ]
    recalled = [oracle.match(target[0], s) >= 0.7 for s in last]
    edge = overlaps[recalled.index(False) - 1]
    assert 0.2 < edge < 0.8
    for options in ({}, {"engine": "numpy"}, {"weights": J}, {"weights": sparse.csr_array(J)}):
        assert sb.critical_overlap(model, PATTERNS, steps=61, m0_step=0.1, **options) == edge


def test_the_counts_of_a_growing_sequence_lead_back_to_the_first_pattern():
    patterns, counts = bernoulli(1000, 1301, 0.52), PairCounts()  # in two parts, and to two bytes
    for some in growing(pack(patterns), [1, 2, 64, 65, 1000]):
        weights = Wiring(some).weights(sb.Model(f=0.1, sequence=0.5))  # whose f expects one byte
        counts.stored(kernel_for("native"), weights, some, 10**6)
        xi = patterns[: some.p].astype(np.float32)
        for found, receivers in (counts.C, xi), (counts.S, np.roll(xi, -1, axis=0)):
            np.testing.assert_array_equal(found, (xi.T @ receivers) * (1 - np.eye(1301)))
    assert counts.S.dtype == np.uint16


def test_the_target_moves_on_through_runs_that_carry_on():
    whole = sb.simulate(MOVING, PATTERNS, PATTERNS[5], 12, target=5, record="overlaps")
    assert list(whole.recorded["overlaps"].argmax(axis=1)) == [(5 + t) % 7 for t in range(13)]
    assert list(whole.overlap) == list(whole.recorded["overlaps"].max(axis=1))
    assert whole.match.min() > 0.95
    first = sb.simulate(MOVING, PATTERNS, PATTERNS[5], 4, target=5)
    second = sb.simulate(MOVING, PATTERNS, first, 8)
    assert [*first.overlap, *second.overlap[1:]] == list(whole.overlap)
    assert (first.outcome, second.outcome) == ("target", "target")
    behind = sb.simulate(MOVING, PATTERNS, PATTERNS[4], 12, target=5)
    assert "outcome: other (row 2)" in repr(behind)
    assert sb.simulate(MOVING.replace(sequence=0.99), PATTERNS, PATTERNS[0], 3).outcome == "other"


def test_a_moving_target_of_the_users_own_is_matched_by_its_own_share():
    rng = np.random.default_rng(1)
    patterns = rng.random((4, 3000)) < np.array([[0.07], [0.1], [0.13], [0.1]])
    model = MOVING.replace(baseline=0.1)
    for engine in ("native", "numpy"):
        run = sb.simulate(model, patterns, patterns[2], 6, target=2, engine=engine)
        assert run.match == pytest.approx(1)
        assert run.outcome == "target"
        # The last target has half the share of the first, by which its match would be 0.5.
        assert sb.critical_overlap(model, patterns, 2, steps=6, m0_step=0.25, engine=engine) < 1


def test_a_scan_allows_as_many_wrong_neurons_as_its_last_target_does():
    patterns = sb.random_patterns(N=2000, p=6, exact_activity=True)[:]
    patterns[3] = patterns[0]
    patterns[3, 0] ^= 1  # so the cued pattern allows no wrong neuron, but the next one many
    noisy = sb.Model(sequence=1, theta_hat=0.4, temperature=0.1)
    J = np.outer(patterns[1] - 0.1, patterns[0] - 0.1) / 180
    assert sb.critical_overlap(noisy, patterns, steps=1, m0_step=0.1, weights=J) < 0.9


def test_a_recorded_state_that_stays_is_compared_with_each_target_in_turn():
    stuck = np.eye(600)
    run = sb.simulate(sb.Model(sequence=1), PATTERNS, PATTERNS[0], 15, weights=stuck)
    assert list(np.flatnonzero(run.overlap > 0.7)) == [0, 7, 14]


def test_missing_connections_depend_only_on_the_seed_the_trial_N_and_their_settings():
    def exist(c=0.3, reciprocal=False, f=0.11, p=3, seed=3, trial=2, given=None, **others):
        model = sb.Model(f=f, connectivity=c, reciprocal=reciprocal, **others)
        patterns = sb.random_patterns(N=400, p=p, f=f, seed=seed, trial=trial)
        return sb.make_weights(model, patterns, seed=given) != 0

    usual = exist()
    assert usual.mean() == pytest.approx(0.3, abs=0.005)
    assert (usual & usual.T).mean() == pytest.approx(0.09, abs=0.005)
    for same in exist(f=0.23, p=5), exist(gamma=1, sequence=0.37), exist(seed=9, given=3):
        np.testing.assert_array_equal(same, usual)
    for other in exist(seed=4), exist(trial=1), exist(given=4):
        assert (other & usual).mean() == pytest.approx(0.09, abs=0.005)
    for reciprocal in (False, True):
        assert (exist(0.1, reciprocal) <= exist(0.3, reciprocal)).all()
    mutual = exist(reciprocal=True)
    assert (mutual == mutual.T).all()
    assert mutual.mean() == pytest.approx(0.3, abs=0.005)


def test_connections_that_are_listed_in_blocks_are_the_same(monkeypatch):
    monkeypatch.setattr(learning, "PAIRS_AT_ONCE", 50_000)
    model = sb.Model(connectivity=0.3, reciprocal=True, sequence=0.4)
    J = oracle.wired_weights(PATTERNS, model, 3, 2)
    for engine in ("native", "numpy"):
        run = sb.simulate(model, PATTERNS, np.ones(600), 0, engine=engine)
        np.testing.assert_allclose(run.inputs, J.sum(axis=1), atol=1e-12)


@pytest.mark.parametrize("rule", [oracle.projection, oracle.least_squares])
def test_make_weights_has_the_other_rules_too(rule):
    pictures = strokes(10, side=12)
    model = sb.Model(f=pictures.mean(), theta="midway", baseline="mean", gamma=0.5)
    J = sb.make_weights(model, pictures, rule.__name__)
    np.testing.assert_allclose(J, rule(pictures, model), atol=1e-10)


@pytest.mark.parametrize(
    "kind", ["csr_array", "csc_matrix", "coo_array", "lil_array", "dok_array", "bsr_array"]
)
@pytest.mark.parametrize("settings", [{"gamma": 0.5, "baseline": 0.1}, {"update": "sequential"}])
def test_a_sparse_array_runs_as_the_dense_one(kind, settings):
    model, patterns = sb.Model(theta=0.2, **settings), PATTERNS[:][:3, :200]
    J = sb.make_weights(sb.Model(connectivity=0.3, sequence=0.4), patterns) + 0.1 * np.eye(200)
    s = [one.s for one in oracle.dense_run(model, patterns, patterns[0], 5, J)]
    given = getattr(sparse, kind)(J)
    for engine in ("native", "numpy"):
        run = sb.simulate(model, patterns, patterns[0], 5, weights=given, record="s", engine=engine)
        np.testing.assert_array_equal(run.recorded["s"], s)
    np.testing.assert_array_equal(given.toarray(), J)


@pytest.mark.parametrize(
    ("weights", "first_inputs"),
    [
        (sparse.csc_array(([1, 2, 4], [1, 0, 1], [0, 3, 3, 3]), shape=(3, 3)), [2, 5, 0]),
        (sparse.csr_array(np.eye(3, k=-1, dtype=bool)), [0, 1, 0]),
        (sparse.csr_array((3, 3)), [0, 0, 0]),
    ],
)
def test_repeated_entries_whole_numbers_and_no_entry_are_read_as_scipy_does(weights, first_inputs):
    for engine in ("native", "numpy"):
        run = sb.simulate(sb.Model(), [[1, 0, 0]], [1, 0, 0], 0, weights=weights, engine=engine)
        assert list(run.inputs) == first_inputs


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        (sparse.eye_array(4), r"shape \(4, 4\).* of shape \(3, 3\)"),
        (sparse.eye_array(3) * 1j, "holds complex128"),
        (sparse.eye_array(3) * np.inf, "holds the value inf"),
        (sparse.csc_array(([1.0], [7], [0, 1, 1, 1]), shape=(3, 3)), "no valid sparse array"),
        (sparse.csr_array(([1.0], [-1], [0, 1, 1, 1]), shape=(3, 3)), "no valid sparse array"),
    ],
)
def test_a_bad_sparse_array_is_named(weights, expected):
    with pytest.raises(ValueError, match=expected):
        sb.simulate(sb.Model(), [[1, 0, 0]], [1, 0, 0], weights=weights)


def test_what_cannot_be_wired_or_held_is_refused():
    for key in ("sequence", "connectivity"):
        with pytest.raises(ValueError, match=f"{key} = 0.5 applies to the covariance rule"):
            sb.make_weights(sb.Model(**{key: 0.5}), PATTERNS, "least_squares")
    large = sb.random_patterns(N=60_000, p=1)
    with pytest.raises(ValueError, match="leave the weights to simulate"):
        sb.make_weights(sb.Model(), large)
    with pytest.raises(ValueError, match=r"connectivity = 0\.9 would take over 16 GB"):
        sb.simulate(sb.Model(connectivity=0.9), large, large[0])


@pytest.mark.parametrize(
    ("settings", "most_mb"), [({"sequence": 0.5}, 15), ({"connectivity": 0.01}, 15 + 12 * 1.44)]
)
def test_a_run_makes_no_array_of_all_pairs(settings, most_mb):
    patterns = sb.random_patterns(N=12_000, p=20)  # at a bit for each pair, 18 MB
    kernel_for("native")
    tracemalloc.start()
    sb.simulate(sb.Model(**settings), patterns, patterns[0], 3)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < most_mb * 1e6
