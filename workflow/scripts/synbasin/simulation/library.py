"""The simulation as a notebook uses it."""

import math
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from synbasin import synapse
from synbasin.model import Model
from synbasin.ranges import LEARNING_RULES, Range, as_python, checked, checked_word
from synbasin.simulation import learning as rules
from synbasin.simulation.cues import nested_cues
from synbasin.simulation.draws import Draw
from synbasin.simulation.engines import ENGINES
from synbasin.simulation.holding import covariance_doubt
from synbasin.simulation.kernel.interface import VARIABLES
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Bits, Patterns, as_array, as_bits, pack
from synbasin.simulation.run import Run
from synbasin.simulation.start import Start

MAX_RECORDED_BYTES = 16e9


def simulate(
    model: Model,
    patterns: ArrayLike | Patterns,
    cue: ArrayLike | Run,
    steps: int = 100,
    *,
    target: int | None = None,
    seed: int | None = None,
    learning: str | None = None,
    weights: ArrayLike | None = None,
    record: str | Iterable[str] = (),
    engine: str | None = None,
) -> Run:
    """Store `patterns`, start from `cue`, and update all neurons `steps` times.

    patterns: a (p, N) array of 0 and 1, or what `random_patterns` or `load_patterns` returns.
    cue: a state of shape (N,); k of them, of shape (k, N); or an earlier run, to carry on with its
        synapses and step count, and its `target`, `seed`, `learning`, `weights` and `engine`
        unless given.
    target: the row of `patterns` that the overlap and match refer to; 0 by default.
    seed: of the noise and the order of updates; by default that of drawn patterns, or 1.
    learning: "covariance" (the default) or "projection".
    weights: an (N, N) array, J[i, j] from j to i, used as given in place of a learning rule.
    record: any of "s", "x", "u" and "h", to keep for every neuron and step in `run.recorded`.
    engine: "numpy" for the reference engine, or "native" to insist on the compiled kernel. By
        default it is the kernel, unless none can be built that passes its check.
    """
    steps = int(checked("steps", steps))
    names = [record] if isinstance(record, str) else list(record or ())
    names = list(dict.fromkeys(checked_word("record", name, VARIABLES) for name in names))
    earlier = cue._sequel if isinstance(cue, Run) else {}
    how: dict[str, Any] = {"target": target, "seed": seed, "learning": learning, "weights": weights}
    inherited = ("target", "seed") if learning is not None or weights is not None else how
    how |= {key: earlier[key] for key in inherited if how[key] is None and key in earlier}
    how["engine"] = earlier.get("engine") if engine is None else engine
    network = _network(model, patterns, **how)

    states = _states(cue.state if isinstance(cue, Run) else cue, network.patterns.shape)
    cues = np.atleast_2d(states)
    if 8 * cues.size * (steps + 1) * len(names) > MAX_RECORDED_BYTES:
        raise ValueError(
            f"record = {names} would take over {MAX_RECORDED_BYTES / 1e9:g} GB at steps = {steps}. "
            "Record fewer variables, cues or steps at a time."
        )
    u = earlier.get("u") if synapse.facilitates(model) else None
    start = Start(cues, earlier.get("x"), u, earlier.get("step", 0))
    means, recorded, last = network.record(model, start, steps, names)

    hits, active = means.pop("hits"), means.pop("active")
    means["overlap"] = network.overlap(hits, active, model.f)
    means["match"] = network.overlap(hits, active, float(network.target.mean()))
    means |= {"state": last["s"].astype(np.uint8), "inputs": last["h"].copy()}
    if "s" in recorded:
        recorded["s"] = recorded["s"].astype(np.uint8)
    sequel = how | {"seed": network.draw.seed, "step": start.step + steps, "x": last["x"].copy()}
    sequel["u"] = last["u"].copy() if synapse.facilitates(model) else None
    which = 0 if states.ndim == 1 else slice(None)
    return Run(
        **{name: values[which] for name, values in means.items()},
        recorded={name: values[which] for name, values in recorded.items()},
        _sequel=sequel,
    )


def critical_overlap(
    model: Model,
    patterns: ArrayLike | Patterns,
    target: int = 0,
    *,
    steps: int = 100,
    success: float = 0.7,
    m0_step: float = 0.01,
    seed: int | None = None,
    learning: str | None = None,
    weights: ArrayLike | None = None,
    engine: str | None = None,
) -> float:
    """m_C: going down from m(0) = 1, the last cue that is recalled; infinity if none is.

    On `random_patterns` it is the workflow's own number for that seed and trial. On any others,
    cues and recall go by the target's own share of active neurons, and so by the match.
    """
    scan = int(checked("steps", steps)), checked("success", success), checked("m0_step", m0_step)
    network = _network(model, patterns, target, seed, learning, weights, engine)
    if not 0 < network.draw.f < 1:
        raise ValueError(f"target = {target} has all neurons alike, so no cue. Choose another.")
    network.runs = int(1 / scan[2]) + 1
    return network.scan(model, *scan)[0]


def make_cue(pattern: ArrayLike, m0: float | ArrayLike, seed: int = 1) -> Bits:
    """A noisy copy of `pattern`, with as many active neurons, whose match with it is `m0`.

    Several m0 give a cue for each, as rows; a noisier one has all the flips of a cleaner one.
    """
    target = as_bits("pattern", as_array("pattern", pattern))
    if target.ndim != 1 or not target.size:
        raise ValueError(
            f"pattern has shape {target.shape}. Give one row, like patterns[3] or picture.ravel()."
        )
    overlaps = [checked("m0", one) for one in np.ravel(np.asarray(m0, object))]
    draw = Draw(int(checked("seed", seed)), 0, len(target), float(target.mean()))
    cues = nested_cues(draw, target, overlaps)
    return cues if np.ndim(m0) else cues[0]


def _network(
    model: Model,
    patterns: ArrayLike | Patterns,
    target: int | None,
    seed: int | None,
    learning: str | None,
    weights: ArrayLike | None,
    engine: str | None,
) -> Network:
    if not isinstance(model, Model):
        raise TypeError(f"model is a {type(model).__name__}. Give a synbasin.Model.")
    packed = pack(patterns)
    p, N = packed.shape
    if packed.f not in (None, model.f):
        raise ValueError(
            f"patterns were drawn with f = {packed.f}, but the model has f = {model.f}. "
            "Give random_patterns the model's f."
        )
    index = 0 if target is None else int(checked("target", target, Range(-p, p - 1, whole=True)))
    how: dict[str, Any] = {"seed": None if seed is None else int(checked("seed", seed))}
    if learning is not None:
        how["learning"] = checked_word("learning", learning, LEARNING_RULES)
    if engine is not None:
        how["engine"] = checked_word("engine", engine, ENGINES)
    if weights is not None:
        if learning is not None:
            raise ValueError(
                f"learning = {as_python(learning)!r} and weights are both given. Keep one."
            )
        how["weights"] = rules.given(_matrix(weights, N))

    f, share = model.f, float(packed.mean()) if packed.draw is None else model.f
    if abs(share - f) > max(0.25 * min(f, 1 - f), 5 * math.sqrt(f * (1 - f) / (p * N))):
        warnings.warn(
            f"A share of {share:.3g} of the patterns is active, but the model has f = {f:g}, on "
            f"which weights, threshold and overlap rest. Give the model f={share:.3g}.",
            stacklevel=3,
        )
    tried = packed.from_file and weights is None and how.get("learning") != "projection"
    if tried and (doubt := covariance_doubt(model, packed)):
        warnings.warn(f'{doubt} Give learning="projection".', stacklevel=3)
    return Network.of(packed, index, **how)


def _matrix(weights: ArrayLike, N: int) -> Any:
    J = np.asarray(weights)
    if J.shape != (N, N) or J.dtype.kind not in "biuf":
        raise ValueError(
            f"weights has shape {J.shape} and holds {J.dtype}. "
            f"Give real numbers, of shape ({N}, {N})."
        )
    if not np.isfinite(J).all():
        raise ValueError(f"weights holds the value {J[~np.isfinite(J)][0]}. Give finite numbers.")
    return J


def _states(cue: ArrayLike, shape: tuple[int, int]) -> Bits:
    states, N = as_array("cue", cue), shape[1]
    if states.ndim not in (1, 2) or states.shape[-1] != N or not states.size:
        raise ValueError(
            f"cue has shape {states.shape}, but patterns has shape {shape}. "
            f"Give a cue of shape ({N},), or k cues of shape (k, {N})."
        )
    return as_bits("cue", states)
