import math
import pickle

import numpy as np
import pytest

from synbasin import Model, capacity, steady_state
from synbasin.theory import equations
from synbasin.theory.equations import ConvergenceError
from synbasin.theory.mean_field import best_threshold, retrieval_branch

both_variants = pytest.mark.parametrize("self_coupling", [True, False])


def right_hand_sides(model, alpha, self_coupling, m, U, q, *, misprint=False):
    """The paper's equations for (m, U, q) in its own notation, sharing no code with the solver."""
    f = model.f
    sigma = math.sqrt(alpha * q) / (1 - U)
    shift = (1 + model.gamma) * (model.g * (q - f) + model.theta_hat)
    shift -= self_coupling * alpha * U / (1 - U) / 2
    width = math.sqrt(2 * (alpha if misprint else 1) * sigma**2)
    phi_1, phi_2 = (shift - (1 - f) * m) / width, (shift + f * m) / width
    density = f * math.exp(-(phi_1**2)) + (1 - f) * math.exp(-(phi_2**2))
    return (
        (math.erf(phi_2) - math.erf(phi_1)) / 2,
        density / (math.sqrt(2 * math.pi) * sigma),
        (1 - f * math.erf(phi_1) - (1 - f) * math.erf(phi_2)) / 2,
    )


def iterated_overlap(model, alpha, self_coupling, *, misprint=False):
    """Damped iteration from the pattern; 0 if it leaves the pattern's neighbourhood."""
    state = (1.0, 0.0, model.f)
    for _ in range(100_000):
        target = right_hand_sides(model, alpha, self_coupling, *state, misprint=misprint)
        if max(abs(new - old) for new, old in zip(target, state, strict=True)) < 1e-13:
            return state[0]
        state = tuple(old + 0.2 * (new - old) for new, old in zip(target, state, strict=True))
        if state[0] < 0.5 or state[1] >= 1:
            return 0.0
    raise AssertionError("the iteration did not settle")


def random_models(count):
    random = np.random.default_rng(1)
    for _ in range(count):
        f = math.exp(random.uniform(math.log(0.005), math.log(0.9)))
        yield Model(
            f=f,
            theta=random.uniform(0.001, 0.999) - f,
            gamma=random.choice([0, 0.5, 3]),
            g=random.choice([0, 10 ** random.uniform(-1, 4)]),
        )


@pytest.mark.parametrize(
    ("theta", "g", "with_term", "without"),
    [
        (0.255, 0, 0.1418, 0.1512),
        (0.365, 0, 0.2570, 0.2794),
        (0.425, 0, 0.3270, 0.3563),
        (0.51, 0, 0.4134, 0.4409),
        (0.51, 4.5, 0.4157, 0.4329),
    ],
)
def test_capacity_matches_a_separate_implementation(theta, g, with_term, without):
    model = Model(theta=theta, g=g)
    assert capacity(model, self_coupling=True) == pytest.approx(with_term, abs=5e-5)
    assert capacity(model) == pytest.approx(without, abs=5e-5)


@pytest.mark.parametrize(
    ("alpha", "with_term", "without"),
    [(0.2, 0.99680, 0.99674), (0.3, 0.98363, 0.98230), (0.4, 0.94804, 0.93648)],
)
def test_overlap_matches_a_separate_implementation(alpha, with_term, without):
    assert steady_state(Model(), alpha, True).m == pytest.approx(with_term, abs=5e-6)
    assert steady_state(Model(), alpha).m == pytest.approx(without, abs=5e-6)


def test_unbiased_patterns_give_the_capacity_of_amit_gutfreund_and_sompolinsky():
    alpha, m = retrieval_branch(Model(f=0.5, theta=0), self_coupling=False)
    assert 2 * alpha[-1] == pytest.approx(0.137906, abs=1e-6)
    assert m[-1] == pytest.approx(0.9674, abs=5e-5)


@both_variants
@pytest.mark.parametrize(
    "model",
    [
        Model(),
        Model(f=0.01, theta=0.4),
        Model(f=0.02, theta=0.75),
        Model(f=0.3, theta=0.1, gamma=1, g=2),
        Model(theta=0.0),
        Model(theta=0.85),
    ],
)
def test_plain_iteration_finds_the_same_states_and_the_same_turning_point(model, self_coupling):
    alpha_C = capacity(model, self_coupling)
    for alpha in (0.5 * alpha_C, (1 - 2e-6) * alpha_C):
        expected = iterated_overlap(model, alpha, self_coupling)
        assert steady_state(model, alpha, self_coupling).m == pytest.approx(expected, abs=1e-8)
    assert iterated_overlap(model, (1 + 2e-6) * alpha_C, self_coupling) == 0


def test_the_equations_as_printed_do_not_give_the_papers_capacity():
    assert iterated_overlap(Model(), 0.655, True, misprint=True) > 0.8
    assert iterated_overlap(Model(), 0.657, True, misprint=True) == 0


@both_variants
def test_states_of_random_models_solve_the_papers_equations(self_coupling):
    for model in random_models(60):
        alpha_C = capacity(model, self_coupling)
        for alpha in alpha_C * np.array([1e-3, 0.3, 0.9, 1]):
            state = steady_state(model, alpha, self_coupling)
            unknowns = state.m, state.U, state.rate
            solved = right_hand_sides(model, alpha, self_coupling, *unknowns)
            assert solved == pytest.approx(unknowns, abs=1e-7), model
            assert state.sigma == pytest.approx(math.sqrt(alpha * state.rate) / (1 - state.U))
            assert state.Gamma == pytest.approx(alpha * state.U / (1 - state.U))
        assert not steady_state(model, alpha_C * (1 + 1e-9), self_coupling).retrieved


@both_variants
def test_the_branch_rises_in_small_steps_to_the_capacity(self_coupling):
    for model in random_models(60):
        alpha, m = retrieval_branch(model, self_coupling)
        assert (alpha[0], m[0], alpha[-1]) == (0, 1, capacity(model, self_coupling))
        assert np.all(np.diff(alpha) > 0)
        assert np.abs(np.diff(m)).max() < 0.01


def test_depression_only_rescales_the_threshold_and_the_inhibition():
    depressed, plain = steady_state(Model(gamma=1, g=2), 0.3), steady_state(Model(g=4), 0.3)
    assert (depressed.m, depressed.sigma) == (plain.m, plain.sigma)
    assert depressed.threshold == pytest.approx(plain.threshold / 2)
    assert plain.threshold == pytest.approx(0.51 + 4 * (plain.rate - 0.1))


@both_variants
@pytest.mark.parametrize("f", [0.01, 0.1, 0.5])
def test_activity_control_is_the_limit_of_strong_inhibition(f, self_coupling):
    controlled = Model(f=f, gamma=1, activity_control=True)
    inhibited = Model(f=f, gamma=1, theta=0.3, g=10_000)
    alpha_C = capacity(controlled, self_coupling)
    assert capacity(inhibited, self_coupling) == pytest.approx(alpha_C, rel=2e-3)

    state = steady_state(controlled, 0.9 * alpha_C, self_coupling)
    assert state.rate == pytest.approx(f, abs=1e-12)
    limit = steady_state(inhibited, 0.9 * alpha_C, self_coupling)
    assert state.threshold == pytest.approx(limit.threshold, abs=2e-3)


@pytest.mark.parametrize("alpha", [1e-300, 1e-12, 1e-4])
def test_a_vanishing_load_leaves_the_pattern(alpha):
    for model, threshold in (Model(), 0.51), (Model(activity_control=True), 0.4):
        state = steady_state(model, alpha)
        assert (state.m, state.rate) == (1, 0.1)
        assert state.sigma == pytest.approx(math.sqrt(0.1 * alpha), rel=1e-12, abs=0)
        assert state.threshold == pytest.approx(threshold, abs=1e-4)


@pytest.mark.parametrize("g", [0, 100])
@pytest.mark.parametrize("theta", [-5, -0.1, 0.9, 0.95])
def test_no_branch_starts_where_the_pattern_is_no_fixed_point(theta, g):
    model = Model(theta=theta, g=g)
    state = steady_state(model, 1e-6)
    assert (state.retrieved, state.m, capacity(model)) == (False, 0, 0)
    assert np.isnan([state.rate, state.U, state.sigma, state.Gamma, state.threshold]).all()
    assert [len(values) for values in retrieval_branch(model)] == [0, 0]


def test_the_branch_ends_at_its_first_turning_point_though_poorer_states_lie_beyond():
    model = Model(theta=-0.05, g=4.5)
    alpha, m = retrieval_branch(model, self_coupling=False)
    assert alpha[-1] < 0.003
    assert m[-1] > 0.99
    assert 0.8 < iterated_overlap(model, 0.05, False) < 0.95
    assert not steady_state(model, 0.05, False).retrieved


def test_a_lost_curve_is_an_error_with_its_residual():
    def ends_abruptly(z):
        return z.imag if z.real < 0.1 else 2.0

    with pytest.raises(ConvergenceError, match="residual") as caught:
        list(equations.follow(ends_abruptly, 0j, heading=0.0))
    assert pickle.loads(pickle.dumps(caught.value)).residual == 2


def test_a_solver_that_gives_up_does_not_report_a_missing_state(monkeypatch):
    monkeypatch.setattr(equations, "MOST_STEPS", 5)
    with pytest.raises(ConvergenceError):
        steady_state(Model(theta=0.123456), 0.01)


@pytest.mark.parametrize(
    ("self_coupling", "theta", "alpha_C"), [(True, 0.558, 0.4410), (False, 0.51, 0.4409)]
)
def test_best_threshold_matches_a_separate_implementation(self_coupling, theta, alpha_C):
    best = best_threshold(0.1, self_coupling)
    assert best.theta == pytest.approx(theta, abs=5e-3)
    assert best.capacity == pytest.approx(alpha_C, abs=1e-4)


@pytest.mark.parametrize("f", [0.01, 0.5])
def test_no_threshold_beats_the_best(f):
    best = best_threshold(f, self_coupling=False)
    assert capacity(Model(f=f, theta="optimal"), False) == best.capacity
    others = [*np.arange(0.01, 1, 0.03) - f, best.theta - 0.001, best.theta + 0.001]
    assert max(capacity(Model(f=f, theta=theta), False) for theta in others) <= best.capacity


def test_best_threshold_takes_the_baseline_that_gives_hopfields_capacity():
    assert best_threshold(0.5, False, beta=0.5).capacity == pytest.approx(0.138, abs=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: steady_state(Model(), 0), "alpha = 0 is out of range. Give"),
        (lambda: steady_state(Model(), math.nan), "alpha = nan"),
        (lambda: steady_state(Model(), "0.3"), "alpha = '0.3' is not a number"),
        (lambda: capacity(Model(), "no"), "self_coupling = 'no'. Give True or False"),
        (lambda: capacity(0.1), "model = 0.1 is not a Model"),
        (lambda: best_threshold(1, True), "f = 1 is out of range"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
