"""The simulation as a notebook uses it."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from synbasin.model import Model, check_keeps_time, has_inverse_memories, replay_warning
from synbasin.model.cue import (
    DAMAGES,
    SHARE,
    SIDES,
    SWAP,
    USUAL_SHARE,
    Cue,
    check_picture,
    shape_for_hiding,
)
from synbasin.simulation.arguments import (
    MAX_BYTES,
    checked_cues,
    checked_network,
    checked_record,
    checked_stimulus,
    warn_if_unsuited,
    with_synapse,
)
from synbasin.simulation.criterion import NO_PATTERN
from synbasin.simulation.draws import Draw
from synbasin.simulation.network import Network, TimeCourse
from synbasin.simulation.patterns import Bits, Patterns, Reals, as_array, as_bits
from synbasin.simulation.reference import as_matrix
from synbasin.simulation.run import Run
from synbasin.support.ranges import brief, checked, checked_pair, checked_word, scan_overlaps


def simulate(
    model: Model,
    patterns: ArrayLike | Patterns,
    cue: ArrayLike | Run,
    steps: int = 100,
    *,
    target: int | str | None = None,
    seed: int | None = None,
    learning: str | Callable[..., Any] | None = None,
    weights: ArrayLike | None = None,
    record: str | Iterable[str] = (),
    engine: str | None = None,
    success: float = 0.7,
    stimulus: Any = None,
    synapse: Any = None,
) -> Run:
    """Store the patterns, start from a cue, and update all neurons `steps` times.

    Parameters
    ----------
    model : Model
        The neurons and their synapses.
    patterns : array of shape (p, N)
        Of 0 and 1, such as `random_patterns` and `load_patterns` return.
    cue : array of shape (N,) or (k, N), or Run
        The state to start from, or k such states. Given an earlier run, this one carries on with
        its state, synapses and step count. It also takes that run's `target`, `seed`, `learning`,
        `weights`, `synapse` and `engine`, unless they are given again.
    steps : int
        The number of updates.
    target : int or str, optional
        The row or name of the pattern that the overlap, the match and the outcome refer to. By
        default the first. At `sequence=1` it moves on by one row at each step.
    seed : int, optional
        Of the noise, the order of updates and the missing connections. By default that of drawn
        patterns, or 1.
    learning : {"covariance", "projection", "least_squares"} or function, optional
        How patterns become weights. The default is the paper's covariance rule. Pictures, which
        are correlated, need "least_squares". A function is given the patterns and f, and returns
        what `weights` takes.
    weights : array or SciPy sparse array of shape (N, N), optional
        Used as given, in place of a learning rule and the model's wiring. J[i, j] leads from j
        to i.
    record : str or sequence of str
        Any of "s", "x", "u" and "h", to keep for every neuron and step; and "overlaps", to keep
        that with every pattern. A `synapse` has its own variables in place of x and u.
    engine : {"native", "numpy"}, optional
        "native" insists on the compiled kernel, and "numpy" is the reference engine. By default it
        is the kernel, unless none can be built that passes its check.
    success : float
        The least final match that counts as recall, for the outcome and the visits.
    stimulus : list of dict, or array of shape (steps, N), optional
        An input that is added to h, from this call's start. Row t of an array acts on s(t+1). A
        list has phases, one after another, such as {"steps": 10, "pattern": 1, "strength": 0.4}.
        That gives neuron i the input strength (xi_i - f). Without `pattern` all get `strength`, and
        without `strength` the phase is a wait.
    synapse : object, optional
        A law of your own, for a model with static synapses. `start(N)` returns the state, a dict of
        arrays of shape (N,). `efficacy(state)` returns each sending neuron's e. `advance(state, s)`
        returns the next state, given s(t). If it has `threshold_shift(state)`, that is added to
        each neuron's threshold. `start` and `advance` may take `rng`, a NumPy generator. The
        model's `theta` and a "mean" `baseline` are scaled by the law's steady efficacy.

    Returns
    -------
    Run
        It has `overlap`, `match`, `rate`, `resource`, `u`, `efficacy`, `threshold` and `energy` at
        t = 0..steps; `state`, `inputs`, `outcome` and `settled` at the end; and `recorded[name]`,
        of shape (steps + 1, N) or for the overlaps (steps + 1, p). With k cues, each has a first
        axis of length k. From the overlaps, `visits()` lists the memories that it passed through.

    Examples
    --------
    >>> import synbasin as sb
    >>> patterns = sb.random_patterns(N=2000, p=20, exact_activity=True)
    >>> cue = sb.make_cue(patterns[0], m0=0.5)
    >>> sb.simulate(sb.Model(gamma=0.5), patterns, cue, steps=3).overlap.round(1)
    array([0.5, 1. , 1. , 1. ])
    """
    steps, success = int(checked("steps", steps)), checked("success", success)
    earlier = cue._sequel if isinstance(cue, Run) else {}
    options = _with_inherited(
        earlier, target=target, seed=seed, learning=learning, weights=weights, engine=engine
    )
    network = checked_network(model, patterns, **options)
    attenuation = 0.0
    if earlier and synapse is None:
        synapse, attenuation = earlier["synapse"], earlier["attenuation"]
    model = with_synapse(model, network, synapse, attenuation)

    states = checked_cues(cue.state if isinstance(cue, Run) else cue, network.wiring.patterns.shape)
    network.stimulus = checked_stimulus(stimulus, steps, network.wiring.patterns, model.f)
    protocol = network.protocol(np.atleast_2d(states), steps)
    if earlier:
        # A law of the user's own takes nothing over from the model's synapses.
        is_same_kind = (synapse is None) == (earlier["synapse"] is None)
        state = earlier["synapse_state"] if is_same_kind else None
        protocol = replace(protocol, synapse_state=state, first_step=earlier["step"])
    names = checked_record(record, protocol, network.wiring.patterns.p)
    last_step = protocol.first_step + steps
    warn_if_unsuited(model, network, success)
    variables = [name for name in names if name != "overlaps"]
    course = network.record(model, protocol, variables, overlaps="overlaps" in names)

    sequel = options | {"seed": network.draw.seed, "step": last_step, "synapse": synapse}
    sequel |= {"synapse_state": course.synapse_state, "attenuation": model.law_attenuation}
    visiting = success, has_inverse_memories(network.wiring.patterns.f)
    has_one_cue = states.ndim == 1
    ending = _ending(model, network.at_step(model, last_step), course, success, has_one_cue)
    return Run(
        **_arrays(model, network, course, has_one_cue), **ending, _visiting=visiting, _sequel=sequel
    )


def critical_overlap(
    model: Model,
    patterns: ArrayLike | Patterns,
    target: int | str = 0,
    *,
    steps: int = 100,
    success: float = 0.7,
    m0_step: float = 0.01,
    seed: int | None = None,
    learning: str | Callable[..., Any] | None = None,
    weights: ArrayLike | None = None,
    engine: str | None = None,
    stimulus: Any = None,
    synapse: Any = None,
    damage: str = SWAP,
) -> float:
    """The weakest cue from which a pattern is recalled: the edge m_C of its basin.

    It tries ever noisier cues, going down from m(0) = 1, until one fails. On `random_patterns` it
    gives the workflow's own number for that seed and trial. On any others, a recalled state must
    also lie less than halfway from the target to the nearest different pattern, and be no blend.

    Parameters
    ----------
    model : Model
        The neurons and their synapses.
    patterns : array of shape (p, N)
        Of 0 and 1. All of them are stored.
    target : int or str
        The row or name of the pattern to recall.
    steps : int
        The number of updates in each run.
    success : float
        The least final match that counts as recall.
    m0_step : float
        The spacing of the cues.
    seed, learning, weights, engine, stimulus, synapse : optional
        As for `simulate`. The seed also picks the cues.
    damage : {"swap", "missing", "extra"}
        As for `make_cue`.

    Returns
    -------
    float
        The last m(0) before the first failure. It is infinite if even the pattern itself is lost.

    Examples
    --------
    >>> import synbasin as sb
    >>> patterns = sb.random_patterns(N=2000, p=20)
    >>> static, depressing = sb.Model(), sb.Model(gamma=0.5)
    >>> sb.critical_overlap(depressing, patterns) < sb.critical_overlap(static, patterns)
    True
    """
    steps = int(checked("steps", steps))
    success, m0_step = checked("success", success), checked("m0_step", m0_step)
    network = checked_network(model, patterns, target, seed, learning, weights, engine)
    if not 0 < network.draw.f < 1:
        raise ValueError(f"target = {target} has all neurons alike, so no cue. Choose another.")
    network.damage = checked_word("damage", damage, DAMAGES)
    model = with_synapse(model, network, synapse)
    check_keeps_time(model, 'use simulate with record="overlaps"')
    network.stimulus = checked_stimulus(stimulus, steps, network.wiring.patterns, model.f)
    warn_if_unsuited(model, network, success)
    if warning := replay_warning(model, 'To follow it, use simulate with record="overlaps"'):
        warnings.warn(warning, stacklevel=2)
    network.wiring.runs = len(scan_overlaps(m0_step))
    m_C, _ = network.scan(model, steps, success, m0_step)
    return m_C


def make_weights(
    model: Model,
    patterns: ArrayLike | Patterns,
    learning: str | Callable[..., Any] = "covariance",
    seed: int | None = None,
) -> Reals:
    """The weights in which `simulate` stores these patterns, as an array.

    Parameters
    ----------
    model : Model
        Its f, `sequence`, `connectivity` and `reciprocal` shape the weights; under the other two
        rules, its f and baseline.
    patterns : array of shape (p, N)
        Of 0 and 1.
    learning : {"covariance", "projection", "least_squares"} or function
        As for `simulate`.
    seed : int, optional
        Of the missing connections. By default that of drawn patterns, or 1.

    Returns
    -------
    array of shape (N, N)
        J[i, j] leads from j to i. Change it as you like, and give it to `simulate` as `weights`.

    Examples
    --------
    >>> import synbasin as sb
    >>> J = sb.make_weights(sb.Model(connectivity=0.2), sb.random_patterns(N=1000, p=15))
    >>> J.shape, round(float((J != 0).mean()), 2)
    ((1000, 1000), 0.2)
    """
    wiring = checked_network(model, patterns, None, seed, learning, None, None).wiring
    N = wiring.patterns.shape[1]
    if 8 * N * N > MAX_BYTES:
        raise ValueError(
            f"patterns has N = {N} neurons, whose weights would take over {MAX_BYTES / 1e9:g} GB. "
            "Give fewer, or leave the weights to simulate, which needs no such array."
        )
    return as_matrix(wiring.weights(model))


def make_cue(
    pattern: ArrayLike,
    m0: float | ArrayLike | None = None,
    seed: int = 1,
    *,
    hide: str | None = None,
    share: float = USUAL_SHARE,
    shape: Sequence[int] | None = None,
    damage: str = SWAP,
) -> Bits:
    """A damaged copy of a pattern: with noise, or with one side hidden.

    Parameters
    ----------
    pattern : array of shape (N,)
        Of 0 and 1.
    m0 : float or sequence of float, optional
        The match of a noisy cue, from 0 to 1. Of several cues, a noisier one has all the flips of a
        cleaner one.
    seed : int
        Picks the neurons that flip.
    hide : {"top", "bottom", "left", "right"}, optional
        In place of `m0`, the side of the picture whose neurons are silent.
    share : float
        Of the picture's rows or columns, how much is hidden.
    shape : (rows, columns), optional
        Of the picture, such as `pictures.picture_shape`. By default a square.
    damage : {"swap", "missing", "extra"}
        With "swap", a noisy cue has as many active neurons as the pattern. With "missing", the
        share 1 - m0 of the active ones is silent. With "extra", that share of the others fires.

    Returns
    -------
    array of shape (N,), or (k, N) for k values of m0

    Examples
    --------
    >>> import synbasin as sb
    >>> pattern = sb.random_patterns(N=1000, p=1, exact_activity=True)[0]
    >>> cue = sb.make_cue(pattern, m0=0.6)
    >>> int(cue.sum()), int((cue != pattern).sum())
    (100, 72)
    >>> sb.make_cue([1, 0, 1, 1, 1, 1], hide="bottom", shape=(2, 3)).tolist()
    [1, 0, 1, 0, 0, 0]
    """
    target = as_bits("pattern", as_array("pattern", pattern))
    if target.ndim != 1 or not target.size:
        raise ValueError(
            f"pattern has shape {target.shape}. Give one row, like patterns[3] or picture.ravel()."
        )
    if (m0 is None) == (hide is None):
        raise ValueError(f"m0 = {brief(m0)} and hide = {hide!r}. Give one of them.")
    damage = checked_word("damage", damage, DAMAGES)
    if hide is not None and damage != SWAP:
        raise ValueError(f"damage = {damage!r} is that of a noisy cue. Give m0 in place of hide.")
    if hide is not None:
        side, N = checked_word("hide", hide, SIDES), len(target)
        given = () if shape is None else checked_pair("shape", shape)
        check_picture(given, N)
        sides = shape_for_hiding(side, N, given)
        return Cue(side, checked("share", share, SHARE), sides).state_for(target)
    overlaps = [checked("m0", one) for one in np.ravel(np.asarray(m0, object))]
    draw = Draw(int(checked("seed", seed)), 0, len(target), float(target.mean()))
    cues = draw.cues(target, overlaps, damage)
    return cues if np.ndim(np.asarray(m0)) else cues[0]


def _with_inherited(earlier: dict[str, Any], **options: Any) -> dict[str, Any]:
    """Fill in the options that are None from an earlier run's."""
    inherited = ["target", "seed", "engine"]
    if options["learning"] is None and options["weights"] is None:  # each replaces the other
        inherited += ["learning", "weights"]
    return options | {name: earlier.get(name) for name in inherited if options[name] is None}


def _arrays(
    model: Model, network: Network, course: TimeCourse, has_one_cue: bool
) -> dict[str, Any]:
    """What the user gets of a time course."""
    arrays, recorded = dict(course.means), dict(course.variables)
    hits, active = arrays.pop("hits"), arrays.pop("active")
    arrays["overlap"] = network.overlap(hits, active, model.f)
    arrays["state"] = course.last["s"].astype(np.uint8)
    arrays["inputs"] = course.last["h"].copy()
    if course.overlaps.size:
        recorded["overlaps"], arrays["_matches"] = course.overlaps, course.matches
    if "s" in recorded:
        recorded["s"] = recorded["s"].astype(np.uint8)
    if has_one_cue:
        arrays = {name: values[0] for name, values in arrays.items()}
        recorded = {name: values[0] for name, values in recorded.items()}
    return arrays | {"recorded": recorded}


def _ending(
    model: Model, network: Network, course: TimeCourse, success: float, has_one_cue: bool
) -> dict[str, Any]:
    """The fields of a Run that say how it has ended."""
    criterion, names = network.criterion(success), network.wiring.patterns.names
    runs = zip(course.ends.states, course.means["rate"], strict=True)
    outcomes = [criterion.outcome(s, network.row, model.f, rates) for s, rates in runs]
    settled = course.ends.flips == 0
    if not has_one_cue:
        return {"outcome": np.array([outcome.word for outcome in outcomes]), "settled": settled}
    word, row = outcomes[0]
    found = ""
    if word != "target" and row != NO_PATTERN:
        found = f"{names[row]}, row {row}" if names else f"row {row}"
    return {"outcome": word, "settled": bool(settled[0]), "_found": found}
