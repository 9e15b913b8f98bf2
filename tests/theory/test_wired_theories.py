"""The three theories, with a sequence and with missing connections."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar
from scipy.special import erf, ndtr

import synbasin as sb
from synbasin.theory.basins import critical_overlap
from synbasin.theory.mean_field import retrieval_branch


def hopfield(**wiring):
    return sb.Model(f=0.5, theta=0, baseline=0.5, **wiring)


def sequence_map(alpha, m, steps, c=1):
    """m(0..steps) of Hopfield's pure sequence. r is the crosstalk's variance over alpha."""
    r, course = 1, [m]
    for _ in range(steps):
        variance = alpha * (r + (1 - c) / c)
        U = math.sqrt(2 / (math.pi * variance)) * math.exp(-m * m / (2 * variance))
        m, r = erf(m / math.sqrt(2 * variance)), 1 + U * U * r
        course.append(m)
    return np.array(course)


def test_a_pure_sequence_has_its_published_course_basin_and_capacity():
    model = hopfield(sequence=1)
    expected = [0.820, 0.862, 0.903, 0.934, 0.953]
    assert sb.predict(model, 0.2, 0.6, 5).overlap[1:] == pytest.approx(expected, abs=0.002)
    assert sequence_map(0.2, 0.38, 100)[-1] < 0.1 < 0.9 < sequence_map(0.2, 0.39, 100)[-1]
    edge = critical_overlap(model, 0.2, steps=30, m0_step=0.005)
    assert edge == pytest.approx(0.385, abs=0.0051)
    assert sb.capacity(model) == pytest.approx(0.269, abs=5e-4)


@pytest.mark.parametrize(
    ("alpha", "m0", "c"), [(0.25, 1, 1), (0.2, 0.3, 1), (0.35, 1, 1), (0.07, 0.4, 0.3)]
)
def test_the_dynamics_of_a_sequence_follow_its_map(alpha, m0, c):
    model = hopfield(sequence=1, connectivity=c, reciprocal=True)
    found = sb.predict(model, alpha, m0, 15, samples=320_000)
    gaps = abs(found.overlap - sequence_map(alpha, m0, 15, c))
    assert (gaps < 0.002 + 4 * found.error).all()
    assert found.error.max() < 0.005


@pytest.mark.parametrize("c", [1e-6, 0.05, 0.3])
def test_the_second_step_of_a_diluted_network(c):
    """Without reciprocity, only the weights' mean returns a neuron's first output, s(0) = +-1."""
    alpha, m0 = 0.3 * c, 0.4
    m1, G = erf(m0 * math.sqrt(c / (2 * alpha))), math.sqrt(2 * c / (math.pi * alpha))
    G *= math.exp(-m0 * m0 * c / (2 * alpha))
    width = math.sqrt(2 * alpha * (1 / c + 2 * G * m0 * m1 + G * G))
    m2 = sum((1 + s * m0) / 2 * erf((m1 + s * alpha * G) / width) for s in (1, -1))
    for seed in (1, 2):
        run = sb.predict(hopfield(connectivity=c), alpha, m0, 2, seed=seed)
        assert run.overlap[2] == pytest.approx(m2, abs=0.002)


def test_a_small_sample_does_not_drift_in_a_long_sequence():
    """Its errors, if they were left in the noise, would act as a load that grows with time."""
    found = sb.predict(hopfield(sequence=1), 0.25, 1, 124, samples=8000).overlap
    assert found[-30:].mean() == pytest.approx(sequence_map(0.25, 1, 124)[-1], abs=0.01)


def test_a_sequence_is_followed_for_a_step_to_every_eight_neurons():
    model = sb.Model(sequence=1)
    assert sb.predict(model, 0.1, 0.77, 124, samples=8000).overlap[-1] > 0.9
    with pytest.raises(ValueError, match="Give fewer steps or more samples"):
        sb.predict(model, 0.1, 0.77, 125, samples=8000)


@pytest.mark.parametrize("c", [1, 0.3])
def test_the_steady_sequence_is_where_its_map_ends(c):
    model = hopfield(sequence=1, connectivity=c)
    alpha_C = sb.capacity(model)
    below, above = (sequence_map(k * alpha_C, 1, 5000, c)[-1] for k in (0.999, 1.001))
    assert sb.steady_state(model, 0.999 * alpha_C).m == pytest.approx(below, abs=1e-6)
    assert above < 0.01


@pytest.mark.parametrize("reciprocal", [False, True])
def test_the_first_step_of_a_diluted_network(reciprocal):
    for c, alpha, m0 in (0.5, 0.1, 0.4), (0.05, 0.02, 0.7):
        run = sb.predict(hopfield(connectivity=c, reciprocal=reciprocal), alpha, m0, 1)
        assert run.overlap[1] == pytest.approx(erf(m0 * math.sqrt(c / (2 * alpha))), abs=1e-3)


@pytest.mark.parametrize(("c", "published"), [(0.5, 0.0865), (0.2, 0.0459)])
def test_reciprocal_dilution_has_the_capacity_of_static_noise(c, published):
    def load(y):  # at m / sqrt(2 variance) = y
        variance = erf(y) ** 2 / (2 * y * y)
        U = math.sqrt(2 / (math.pi * variance)) * math.exp(-y * y)
        return variance / ((1 - U) ** -2 + (1 - c) / c)

    largest = -minimize_scalar(lambda y: -load(y), bounds=(0.3, 3)).fun
    found = sb.capacity(hopfield(connectivity=c, reciprocal=True))
    assert found == pytest.approx(largest, rel=1e-6)
    assert found == pytest.approx(published, abs=5e-5)


def test_as_connections_vanish_the_load_on_each_tends_to_two_over_pi():
    ratios = [
        sb.capacity(hopfield(connectivity=c, reciprocal=True)) / c for c in (1e-2, 1e-4, 1e-8)
    ]
    assert ratios[0] < ratios[1] < ratios[2] == pytest.approx(2 / math.pi, abs=0.004)

    # Without reciprocity each step is like the first, so a weak cue grows just below that load.
    c = 1e-6
    for factor in (0.9, 1.1):
        m, alpha = [0.2], factor * c * 2 / math.pi
        for _ in range(10):
            m.append(erf(m[-1] * math.sqrt(c / (2 * alpha))))
        found = sb.predict(hopfield(connectivity=c), alpha, 0.2, 10).overlap
        assert found == pytest.approx(m, abs=0.01)
        assert (found[-1] > 0.2) == (factor < 1)


@pytest.mark.parametrize("wiring", [{"reciprocal": True}, {"sequence": 1}])
def test_a_sparse_steady_state_solves_its_equations(wiring):
    f, c, alpha, g = 0.1, 0.3, 0.15, 1.5
    state = sb.steady_state(sb.Model(connectivity=c, g=g, **wiring), alpha, True)
    U, q, d = state.U, state.rate, (1 - c) / c
    if "sequence" in wiring:
        variance, Gamma = alpha * q * (1 / (1 - U * U) + d), 0
    else:
        variance, Gamma = alpha * q * ((1 - U) ** -2 + d), alpha * U * (1 / (1 - U) + d)
    threshold = 0.51 + g * (q - f) - Gamma / 2
    active, silent = ndtr((np.array([1 - f, -f]) * state.m - threshold) / math.sqrt(variance))
    assert (state.sigma**2, state.Gamma) == pytest.approx((variance, Gamma))
    assert (state.m, q) == pytest.approx((active - silent, f * active + (1 - f) * silent))
    assert 0.8 < state.m < 0.99
    low = sb.steady_state(sb.Model(connectivity=c, **wiring), 1e-5)
    assert low.sigma**2 == pytest.approx(1e-5 * f / c)


def test_the_branch_is_followed_for_any_wiring():
    rng = np.random.default_rng(5)
    for _ in range(40):
        f = rng.choice([0.02, 0.1, 0.5])
        model = sb.Model(
            f=f,
            theta=rng.uniform(0.1, 0.9) - f,
            g=rng.choice([0, 4]),
            baseline=rng.choice([0, f]),
            sequence=rng.integers(2),
            connectivity=10 ** rng.uniform(-5, 0),
            reciprocal=True,
        )
        alpha, _ = retrieval_branch(model, bool(rng.integers(2)))
        assert len(alpha) > 2
        assert (np.diff(alpha) > 0).all()


@pytest.mark.parametrize("wiring", [{"connectivity": 0.05, "reciprocal": True}, {"sequence": 1}])
def test_the_optimal_threshold_is_that_of_the_wiring(wiring):
    best = sb.Model(theta="optimal", **wiring)
    assert best.theta != sb.Model(theta="optimal").theta
    for shift in (-0.002, 0.002):
        assert sb.capacity(best.replace(theta=best.theta + shift), False) < sb.capacity(best, False)


def gap_to_simulation(model, alpha, m0, N, networks, steps):
    """Centred outputs make the patterns' exact activity, which steadies the overlap, harmless."""
    runs = []
    for trial in range(networks):
        patterns = sb.random_patterns(N=N, p=round(alpha * N), trial=trial, exact_activity=True)
        runs.append(
            sb.simulate(model, patterns, sb.make_cue(patterns[0], m0, trial), steps).overlap
        )
    predicted = sb.predict(model, alpha, m0, steps).overlap
    assert np.ptp(predicted) > 0.1
    return abs(np.mean(runs, axis=0) - predicted).max()


DEPRESSING = sb.Model(gamma=0.5, baseline=0.08)
LARGE = [
    (DEPRESSING.replace(connectivity=0.1), 0.035, 0.6),
    (DEPRESSING.replace(connectivity=0.1, reciprocal=True), 0.035, 0.6),
    (DEPRESSING.replace(connectivity=0.1, reciprocal=True), 0.03, 0.15),
    (DEPRESSING.replace(connectivity=0.2, reciprocal=True, temperature=0.05, g=1), 0.05, 0.5),
    (DEPRESSING.replace(sequence=1, theta_hat=0.4), 0.4, 0.7),
    (DEPRESSING.replace(sequence=1, theta_hat=0.4), 0.2, 0.3),
    (DEPRESSING.replace(sequence=1, tau=20, U_SE=0.3, theta_hat=0.3, g=1), 0.3, 0.5),
    (DEPRESSING.replace(sequence=1, theta_hat=0.35, connectivity=0.1, temperature=0.05), 0.03, 0.6),
]


@pytest.mark.package
@pytest.mark.parametrize(("model", "alpha", "m0"), LARGE)
def test_with_depression_the_dynamics_agree_with_large_networks(model, alpha, m0):
    assert gap_to_simulation(model, alpha, m0, N=20_000, networks=4, steps=25) < 0.03


def test_a_sequence_hears_the_patterns_that_have_drained_its_synapses():
    model = sb.Model(sequence=1, tau=20, U_SE=0.9, theta_hat=0.2, temperature=0.08, g=1)
    crowded = sb.predict(model, 1e-6, 1, 11).overlap
    assert crowded == pytest.approx(sb.predict(model, p=12, steps=11).overlap, abs=0.01)
    assert crowded[-1] < 0.9


def test_reciprocal_connections_return_a_neurons_own_output():
    """At this load that holds a memory which the same connections, one-way, let go."""
    patterns = sb.random_patterns(N=6000, p=420, f=0.5, exact_activity=True)
    last = []
    for reciprocal in (False, True):
        model = hopfield(connectivity=0.3, reciprocal=reciprocal)
        cues = [sb.make_cue(patterns[row], 0.6) for row in range(40)]
        run = sb.simulate(model, patterns, cues, 12, record="overlaps")
        simulated = run.recorded["overlaps"][range(40), :, range(40)].mean(axis=0)
        predicted = sb.predict(model, 0.07, 0.6, 12).overlap
        assert simulated == pytest.approx(predicted, abs=0.03)
        last.append(predicted[-1])
    assert last[1] > last[0] + 0.08


@pytest.mark.parametrize(
    "settings",
    [
        {"sequence": 0.3},
        {"sequence": 0.6, "tau_F": 3, "connectivity": 0.5},
        {"sequence": 1, "temperature": 0.1},
    ],
)
def test_few_patterns_replay_as_a_large_network_does(settings):
    usual = {"tau": 20, "U_SE": 0.1, "theta_hat": 0.15, "g": 1, "temperature": 0.06}
    model, stimulus = sb.Model(**usual | settings), [{"steps": 3, "pattern": 2, "strength": 0.1}]
    N = 8000 if "connectivity" in settings else 200_000
    patterns = sb.random_patterns(N=N, p=4, exact_activity=True)
    run = sb.simulate(model, patterns, patterns[0], 14, record="overlaps", stimulus=stimulus)
    predicted = sb.predict(model, p=4, steps=14, stimulus=stimulus)
    within = 0.03 if N > 8000 else 0.15
    assert run.recorded["overlaps"] == pytest.approx(predicted.overlaps, abs=within)
    assert run.overlap == pytest.approx(predicted.overlap, abs=within)
    assert predicted.overlaps.max(axis=0).min() > 0.7


@pytest.mark.parametrize(
    ("function", "settings", "expected"),
    [
        ("capacity", {"connectivity": 0.5}, "connectivity = 0.5: some neurons never.* or predict"),
        ("capacity", {"sequence": 1, "gamma": 1, "theta_hat": 0.3}, "never comes to rest in a seq"),
        ("capacity", {"sequence": 1, "update": "sequential"}, "parallel updates for a sequence"),
        ("capacity", {"sequence": 0.3}, "sequence = 0.3: it assumes a sequence of 0 or 1"),
        ("predict", {"sequence": 0.3}, "Use simulate, or predict with p in place of alpha"),
        ("predict", {"sequence": 1, "f": 0.001}, "with f from 0.01 to 0.99"),
        ("predict", {"sequence": 1}, "stimulus shows a pattern"),
    ],
)
@pytest.mark.filterwarnings("ignore:update = sequential")
def test_what_a_theory_does_not_cover_is_refused_with_the_reason(function, settings, expected):
    shown = {"alpha": 0.1, "stimulus": [{"steps": 1, "pattern": 0, "strength": 1}]}
    with pytest.raises(ValueError, match=expected):
        getattr(sb, function)(sb.Model(**settings), **(shown if function == "predict" else {}))
