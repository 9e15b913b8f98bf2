"""Check what a user passes to the library's functions, and make a network of it."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from synbasin.model import Model, fitted
from synbasin.model.laws import check_static
from synbasin.model.learning_rules import DEFAULT_RULE, LEARNING_RULES, check_wiring, rule_of
from synbasin.model.pattern_names import row_of
from synbasin.model.steady_efficacy import law_attenuation
from synbasin.model.stimulus import (
    Stimulus,
    check_length,
    checked_phases,
    stimulus_of_array,
    stimulus_of_phases,
)
from synbasin.model.synapse_laws import OwnSynapse
from synbasin.simulation import sizing
from synbasin.simulation.engines import ENGINES
from synbasin.simulation.learning import check_repeats, checked_weights
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Bits, Patterns, as_array, as_bits, pack
from synbasin.simulation.protocol import Protocol
from synbasin.simulation.stability import Settings, instability_warning, is_far_from
from synbasin.support.ranges import Range, checked, checked_word, is_sequence, refuse_mask

MAX_BYTES = 16e9  # of one array, or of all that a run records


def checked_network(
    model: Model,
    patterns: ArrayLike | Patterns,
    target: int | str | None,
    seed: int | None,
    learning: Any,
    weights: ArrayLike | None,
    engine: str | None,
) -> Network:
    """The network of `simulate` and `critical_overlap`. None stands for an argument's default."""
    if not isinstance(model, Model):
        raise TypeError(f"model is a {type(model).__name__}. Give a synbasin.Model.")
    packed = pack(patterns)
    p, N = packed.shape
    if packed.f not in (None, model.f):
        raise ValueError(
            f"patterns were drawn with f = {packed.f}, but the model has f = {model.f}. "
            "Give random_patterns the model's f."
        )
    if isinstance(target, str):
        target = row_of("target", target, packed.names)
    row = 0 if target is None else int(checked("target", target, Range(-p, p - 1, integer=True)))
    if seed is not None:
        seed = int(checked("seed", seed))
    if engine is not None:
        engine = checked_word("engine", engine, ENGINES)
    rule = DEFAULT_RULE
    if callable(learning):
        rule = rule_of(learning)
    elif learning is not None:
        rule = rule_of(checked_word("learning", learning, list(LEARNING_RULES)))
    if learning is not None and weights is not None:
        raise ValueError(f"learning = {rule.name!r} and weights are both given. Keep one.")
    check_wiring(rule, model)
    if rule.function:
        check_repeats(rule.function, packed, model.f)
    if weights is None and sizing.connection_bytes(N, model.connectivity) > MAX_BYTES:
        raise ValueError(
            f"connectivity = {model.connectivity:g} would take over {MAX_BYTES / 1e9:g} GB at "
            f"N = {N}. Give fewer connections or neurons, or connectivity = 1, which needs no list."
        )
    own_weights = None if weights is None else checked_weights("weights", weights, N)

    return Network.of(packed, row, seed, engine=engine, rule=rule, given=own_weights)


def warn_if_unsuited(model: Model, network: Network, success: float) -> None:
    """Warn once if the user's own patterns drift under this model, or have another f."""
    wiring, warning = network.wiring, ""
    if wiring.patterns.draw:
        return
    if wiring.given is None and not (network.synapse or wiring.rule.function):
        warning = instability_warning(
            model, wiring.rule, wiring.patterns, success, network.engine, _as_arguments
        )
    if warning := f"{_share_warning(model.f, wiring.patterns)} {warning}".strip():
        warnings.warn(warning, stacklevel=3)


def checked_cues(cue: ArrayLike, patterns_shape: tuple[int, int]) -> Bits:
    """One state of the network, or several as rows."""
    states, N = as_array("cue", cue), patterns_shape[1]
    if states.ndim not in (1, 2) or states.shape[-1] != N or not states.size:
        raise ValueError(
            f"cue has shape {states.shape}, but patterns has shape {patterns_shape}. "
            f"Give a cue of shape ({N},), or k cues of shape (k, {N})."
        )
    return as_bits("cue", states)


def checked_record(record: str | Iterable[str], protocol: Protocol, p: int) -> list[str]:
    """The names of what is to be recorded, each once."""
    typed = [record] if isinstance(record, str) else list(record or ())
    known = (*protocol.variables, "overlaps")
    names = list(dict.fromkeys(checked_word("record", name, known) for name in typed))
    runs, N = protocol.cues.shape
    width = sum(2 * p if name == "overlaps" else N for name in names)
    if 8 * runs * (protocol.steps + 1) * width > MAX_BYTES:
        raise ValueError(
            f"record = {names} would take over {MAX_BYTES / 1e9:g} GB at steps = {protocol.steps}. "
            "Record fewer variables, cues or steps at a time."
        )
    return names


def checked_stimulus(given: Any, steps: int, patterns: Patterns, f: float) -> Stimulus | None:
    """From phases, or from an array with a row for each step."""
    is_listed = is_sequence(given)
    if given is None or (is_listed and not given):
        return None
    p, N = patterns.shape
    if isinstance(given, Mapping | str) or (is_listed and isinstance(given[0], Mapping)):
        return stimulus_of_phases(checked_phases(given, steps, p, patterns.names), patterns, f)
    refuse_mask("stimulus", given)
    try:
        inputs = np.asarray(given)
    except ValueError:
        raise ValueError(f"stimulus has rows of unequal length. Give each {N} values.") from None
    if inputs.ndim != 2 or inputs.shape[1] != N or inputs.dtype.kind not in "biuf":
        raise ValueError(
            f"stimulus has shape {inputs.shape} and holds {inputs.dtype}. Give real numbers, of "
            f"shape ({steps}, {N}), or a list of phases."
        )
    if not np.isfinite(inputs).all():
        raise ValueError("stimulus holds a value that is not finite. Give finite numbers.")
    check_length(len(inputs), steps)
    return stimulus_of_array(inputs)


def with_synapse(model: Model, network: Network, law: Any, attenuation: float = 0.0) -> Model:
    """Give the network the user's own synapse, if any, and return the model that is fitted to both.

    `attenuation` is the law's 1 / e*, if an earlier run has found it.
    """
    found = None
    if law is not None:
        check_static(model)
        found = attenuation or law_attenuation(model, law, network.draw.N)
        network.synapse = OwnSynapse(law, network.draw.N, network.draw.generator)
    return fitted(model, network.wiring.patterns.exact_activity, found)


def _as_arguments(settings: Settings) -> str:
    """Such as `theta="midway" and g=0`."""
    return " and ".join(f"{key}={value!r}" for key, value in settings.items()).replace("'", '"')


def _share_warning(f: float, patterns: Patterns) -> str:
    if not is_far_from(f, patterns):
        return ""
    share = float(patterns.mean())
    return (
        f"A share of {share:.3g} of the patterns is active, but the model has f = {f:g}, on "
        f"which weights, threshold and overlap rest. Give the model f={share:.3g}."
    )
