"""What the check runs. A new parameter, form of weights or shortcut must get a case here.

tests/simulation/test_self_check.py fails for any pair of features, and for any line of the kernel,
that no case reaches.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from synbasin.model import Model, has_moving_target, model_fields, unwarned_model
from synbasin.model.learning_rules import COVARIANCE, LEARNING_RULES, LEAST_SQUARES
from synbasin.model.stimulus import NO_INPUT, Stimulus
from synbasin.simulation import draws, learning
from synbasin.simulation.draws import Draw
from synbasin.simulation.kernel.interface import COUNTS8, COUNTS16, Array, Weights
from synbasin.simulation.patterns import Bits, Reals, Words, pack, packed_rows
from synbasin.simulation.protocol import Protocol

# A compiled loop takes up to 256 elements at a time, then a narrower vector, then single elements.
# The main size needs all three. The others need only the last, the last two, and only the first.
MAIN_SIZE = 319
OTHER_SIZES = (7, 63, 256)
F = 0.15

FIRING: dict[str, dict[str, Any]] = {
    "parallel": {"g": 0.5},
    "noisy parallel": {"temperature": 0.12, "baseline": "mean"},
    "sequential": {"update": "sequential", "baseline": 0.05},
    "noisy sequential": {"update": "sequential", "temperature": 0.12, "g": 1.5},
    "activity control": {"activity_control": True},
}
SYNAPSES: dict[str, dict[str, Any]] = {
    "static": {},
    "depressing": {"gamma": 0.5},
    "facilitating": {"tau": 1.5, "U_SE": 0.4, "tau_F": 1.5, "x0": 0.9},
}
NEW_STATE = {"synapse_update": "new_state"}
SYNAPSES |= {
    f"{name} from the new state": SYNAPSES[name] | NEW_STATE for name in list(SYNAPSES)[1:]
}
WIRINGS: dict[str, dict[str, Any]] = {
    "a sequence": {"sequence": 1},
    "a blend": {"sequence": 0.3},
    "diluted": {"connectivity": 0.6},
    "a diluted blend": {"sequence": 0.6, "connectivity": 0.4, "reciprocal": True},
    "a diluted sequence": {"sequence": 1, "connectivity": 0.5, "reciprocal": True},
}
CONNECTION_KEY = 7
OWN_WEIGHTS = "own weights"
WEIGHTS = (*LEARNING_RULES, OWN_WEIGHTS, *WIRINGS)
EXTRAS: tuple[dict[str, Any], ...] = (
    {},
    {"g": 1.5},
    {"baseline": 0.05},
    {"x0": 0.8},
    {"g": 0.5, "baseline": "mean", "x0": 0.9},
)
# Runs that a shortcut may end early, those that only seem to have settled, and the edges of firing.
# They store one pattern, whose 48 active neurons give each other an input of 0.835 e.
SPECIAL: dict[str, dict[str, Any]] = {
    "a fixed point": {},
    "a static cycle": {"g": 30},
    "a depressing cycle": {"g": 30, "tau": 1, "U_SE": 0.3},
    "slow depression": {"theta_hat": 0.5, "tau": 40, "U_SE": 0.05},
    "an overshoot": {"theta_hat": 0.2, "tau": 1, "U_SE": 0.9},
    "an overshoot with facilitation": {"theta_hat": 0.2, "tau": 1, "U_SE": 0.9, "tau_F": 2},
    "facilitation that just fails": {"theta": 0.837, "tau": 4, "U_SE": 0.2, "tau_F": 1.2},
    "swinging facilitation": {"theta_hat": 0, "tau": 1, "U_SE": 1, "tau_F": 2},
    "runs that meet": {"tau": 1, "U_SE": 1, "theta_hat": 0.2, "temperature": 0.03},
    "ties": {"theta": 0},
    "ties in turn": {"theta": 0, "update": "sequential"},
    "tied winners": {"activity_control": True, "f": 0.1},
    "no winner": {"activity_control": True, "f": 0.0005},
    "no loser": {"activity_control": True, "f": 0.9995},
}
ENDING_EARLY = ("a fixed point", "a static cycle", "a depressing cycle", "runs that meet")


class CheckedCase(NamedTuple):
    """Runs that the kernel must get right."""

    name: str
    model: Model
    forms: list[Weights]  # the same weights, in each form that can hold them
    protocol: Protocol
    patterns: Words  # a row each


def all_cases() -> Iterator[CheckedCase]:
    many = patterns_of(MAIN_SIZE, p=71)  # more than one word holds
    for firing, synapses in product(FIRING, SYNAPSES):
        yield _case(f"{firing}, {synapses}", FIRING[firing] | SYNAPSES[synapses], many)
    for j in range(len(WEIGHTS)):
        yield from (_mixed_case(i, j, many) for i in range(len(FIRING)))
        yield from (_mixed_case(j, j, patterns_of(N, p=6)) for N in OTHER_SIZES)

    for synapses in SYNAPSES:  # factors that are small enough for the shortcuts
        settings = {"baseline": "mean", "theta": "midway"} | SYNAPSES[synapses]
        yield _case(f"{synapses}, least squares", settings, many[:20], LEAST_SQUARES.name)

    for name, settings in SPECIAL.items():
        yield _case(name, settings, _one_pattern(active=48))
    for name in ENDING_EARLY:
        yield _stimulated(_case(name, SPECIAL[name], _one_pattern(active=48)))
    for name in ("a depressing cycle", "runs that meet", "slow depression", "an overshoot"):
        settings = SPECIAL[name] | NEW_STATE
        yield _case(f"{name}, from the new state", settings, _one_pattern(active=48))
    hopping = {"theta_hat": 0.012, "tau": 200, "U_SE": 0.08}  # from one neuron to the other
    yield _case("a cycle that drains", hopping, _one_pattern(active=2))

    # Counts that all but fill a byte, and those that need a second one.
    for p in (255, 400):
        settings = {"f": 0.98, "theta": 0, "gamma": 0.5}
        yield _case(f"{p} dense patterns", settings, patterns_of(MAIN_SIZE, p, f=0.98))

    for N, weights in product(OTHER_SIZES, WEIGHTS):  # the loop that a compiler has got wrong
        yield _case(
            f"noisy parallel, {weights}", FIRING["noisy parallel"], patterns_of(N, 4), weights
        )


def _mixed_case(i: int, j: int, xi: Bits) -> CheckedCase:
    """The case of the i-th way of firing and the j-th weights.

    The other features take their (i + j)-th, (i + 2j)-th and (i + 3j)-th value, of five each. As
    five is prime, any two values then meet in some case: these are orthogonal Latin squares.
    """
    firing, synapses = list(FIRING)[i % 5], list(SYNAPSES)[(i + j) % 5]
    extras = EXTRAS[(i + 2 * j) % 5]
    settings = FIRING[firing] | SYNAPSES[synapses] | extras | {"theta_hat": 0.3}
    case = _case(f"{firing}, {synapses}, {WEIGHTS[j]}, {extras}", settings, xi, WEIGHTS[j])
    protocol = (i + 3 * j) % 5
    if protocol in (1, 2, 3):
        case = _stimulated(case)
    return _carried_on(case) if protocol in (3, 4) else case


def pair_counts(senders: Bits, receivers: Bits) -> Array:
    """The counts C or S of `wiring.PairCounts`, with a row for each sending neuron."""
    C = senders.T.astype(np.float32) @ receivers.astype(np.float32)
    np.fill_diagonal(C, 0)
    return C


def _case(
    name: str, settings: dict[str, Any], xi: Bits, weights: str = COVARIANCE.name
) -> CheckedCase:
    """The case of a model that stores the patterns xi, of which the first is the target."""
    model = unwarned_model(**{"f": F} | settings)  # some are odd models, on purpose
    settings = {key: value for key, value in model_fields(model).items() if key != "theta"}
    model = unwarned_model(**settings | WIRINGS.get(weights, {}))  # a sequence scales no theta
    forms = _forms(COVARIANCE.name if weights in WIRINGS else weights, xi, model)
    if model.baseline:
        forms = [learning.with_row_sums(form) for form in forms]
    N = xi.shape[1]
    steps = 2 if model.update == "sequential" else 16  # the reference engine is slow in turn
    draw = Draw(seed=1, trial=0, N=N, f=model.f)
    protocol = Protocol(_cues(xi[0]), xi[0], steps, draw)
    if has_moving_target(model):
        protocol = replace(protocol, target=xi[steps % 4], targets=xi[:4])
    return CheckedCase(f"{name}, N = {N}", model, forms, protocol, packed_rows(pack(xi)))


def _carried_on(case: CheckedCase) -> CheckedCase:
    """Begin at a later step, with other synapses for each cue and neuron."""
    cues = case.protocol.cues
    x, u = 0.5 + _uniform(1, cues.shape) / 2, 0.4 + _uniform(2, cues.shape) / 4
    protocol = replace(case.protocol, synapse_state={"x": x, "u": u}, first_step=5)
    return case._replace(name=f"{case.name}, carried on", protocol=protocol)


def _stimulated(case: CheckedCase) -> CheckedCase:
    """Give a weak input at first, and a strong one late, when a run may seem to have settled."""
    N, steps = case.protocol.draw.N, case.protocol.steps
    inputs = (_uniform(6, (2, N)) - 0.4) * np.array([[0.5], [60]])
    row_at = np.full(max(2, steps - 5), NO_INPUT, np.int64)
    row_at[0], row_at[-1] = 0, 1
    protocol = replace(case.protocol, stimulus=Stimulus(inputs, row_at))
    return case._replace(name=f"{case.name}, with a stimulus", protocol=protocol)


def _forms(rule: str, xi: Bits, model: Model) -> list[Weights]:
    """The rule's weights, in each form that can hold them."""
    N = xi.shape[1]
    if rule == OWN_WEIGHTS:
        return [learning.given((_uniform(3, (N, N)) - 0.45) * 9 / np.sqrt(N))]
    weights = learning.learn(LEARNING_RULES[rule], pack(xi), model)
    if LEARNING_RULES[rule].factors:
        bounded = learning.with_bound(weights)
        return [weights, bounded, learning.multiplied_out(bounded)]
    if model.connectivity < 1:
        weights = learning.diluted(weights, model, CONNECTION_KEY, kernel=None)
        return [weights, weights._replace(largest_input=np.inf)]
    C, S = pair_counts(xi, xi), pair_counts(xi, np.roll(xi, -1, axis=0))
    wide = weights._replace(form=COUNTS16, C16=C.astype(np.uint16), S16=S.astype(np.uint16))
    if max(C.max(), S.max()) >= 2**8:
        return [weights, wide]
    narrow = weights._replace(form=COUNTS8, C8=C.astype(np.uint8), S8=S.astype(np.uint8))
    return [weights, wide, narrow]


def patterns_of(N: int, p: int, f: float = F) -> Bits:
    """p random patterns, which are the same on every machine."""
    return (_uniform(5, (p, N)) < f).astype(np.uint8)


def _one_pattern(active: int) -> Bits:
    """The last neurons are the active ones, since it is a loop's end that goes wrong."""
    xi = np.zeros((1, MAIN_SIZE), np.uint8)
    xi[0, -active:] = 1
    return xi


def _cues(target: Bits) -> Bits:
    """The target with its last neuron flipped, the target itself, a noisy copy, and silence."""
    N = len(target)
    flips = [np.arange(N) == N - 1, np.zeros(N, bool), _uniform(4, (N,)) < 0.3]
    return np.array([*(target ^ flip for flip in flips), np.zeros_like(target)])


def _uniform(key: int, shape: tuple[int, ...]) -> Reals:
    return draws.uniforms(key, 0, int(np.prod(shape))).reshape(shape)
