"""Synapses as the reference engine runs them: the model's, or a law of the user's own.

Their state is one record of all their variables, so a run that carries on takes it over whole.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from synbasin.model import Model, synapse
from synbasin.simulation.patterns import Reals
from synbasin.support.ranges import brief, refuse_mask

SynapseState = dict[str, Reals]  # each variable has a row for each cue, and a column a neuron
METHODS = ("start", "efficacy", "advance")
TAKEN_NAMES = ("s", "h", "overlaps")  # by what else can be recorded


@dataclass(frozen=True)
class ModelSynapse:
    model: Model

    def efficacy(self, state: SynapseState, t: int) -> Reals:
        e: Reals = synapse.efficacy(self.model, state["x"], state["u"])
        return e

    def advance(self, state: SynapseState, s: Reals, t: int) -> SynapseState:
        x, u = state["x"], state["u"]
        return {
            "x": synapse.next_resource(self.model, x, u, s),
            "u": synapse.next_utilisation(self.model, u, s),
        }


@dataclass(frozen=True, eq=False)
class OwnSynapse:
    """The user's law is written for one network. This calls it for each cue, on copies.

    What it returns is checked at every step.
    """

    law: Any
    first: SynapseState  # one row may serve all cues

    def efficacy(self, state: SynapseState, t: int) -> Reals:
        rows, N = next(iter(state.values())).shape
        where = f"synapse.efficacy at step {t}"
        each = (self.law.efficacy(_of_cue(state, cue)) for cue in range(rows))
        return np.array([_checked_values(where, e, N) for e in each])

    def advance(self, state: SynapseState, s: Reals, t: int) -> SynapseState:
        where, after = f"synapse.advance at step {t}", []
        for cue, fired in enumerate(s):
            returned = self.law.advance(_of_cue(state, cue), fired.copy())
            after.append(_checked_state(where, returned, len(fired), names=state.keys()))
        return {name: np.array([one[name] for one in after]) for name in state}


def started(law: Any, model: Model, N: int) -> OwnSynapse:
    """The law at its start."""
    if isinstance(law, type):
        raise TypeError(f"synapse is the class {law.__name__}. Give {law.__name__}().")
    if missing := [name for name in METHODS if not callable(getattr(law, name, None))]:
        raise TypeError(
            f"synapse = {brief(law)} has no method {missing[0]}. Give an object with start(N), "
            "efficacy(state) and advance(state, s)."
        )
    if model.U_SE or model.x0 != 1:
        given = f"gamma = {model.gamma:g}" if model.U_SE else f"x0 = {model.x0:g}"
        raise ValueError(
            f"synapse replaces the model's own, which has {given}. Give a model with static "
            "synapses, and its threshold as theta_hat."
        )
    state = _checked_state("synapse.start", law.start(N), N)
    for name in state:
        if not isinstance(name, str) or name in TAKEN_NAMES:
            raise ValueError(
                f"synapse.start names a variable {name!r}. Give each a name in text, other than "
                f"{', '.join(TAKEN_NAMES)}."
            )
    return OwnSynapse(law, {name: row[np.newaxis] for name, row in state.items()})


def _of_cue(state: SynapseState, cue: int) -> SynapseState:
    return {name: values[cue].copy() for name, values in state.items()}


def _checked_state(where: str, state: Any, N: int, names: Collection[str] = ()) -> SynapseState:
    if not isinstance(state, Mapping) or not state:
        shown = repr(state) if state is None or isinstance(state, Mapping) else type(state).__name__
        raise ValueError(
            f'{where} returned {shown}. Return a dict of arrays, such as {{"x": np.ones(N)}}.'
        )
    if names and set(state) != set(names):
        raise ValueError(
            f"{where} returned the variables {list(state)}. Return those of start: {list(names)}."
        )
    return {name: _checked_values(f"{where}, for {name!r},", state[name], N) for name in state}


def _checked_values(where: str, values: Any, N: int) -> Reals:
    """A copy of them, as the law may reuse its arrays."""
    cure = f"Return a real number for each sending neuron, in an array of shape ({N},)."
    refuse_mask(where, values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{where} returned rows of unequal length. {cure}") from None
    if array.dtype.kind not in "biuf":
        returned = "None" if values is None else f"{array.dtype} values"
        raise ValueError(f"{where} returned {returned}. {cure}")
    if array.shape != (N,):
        raise ValueError(f"{where} returned the shape {array.shape}. {cure}")
    if len(bad := np.flatnonzero(~np.isfinite(array))):
        raise ValueError(
            f"{where} returned {array[bad[0]]} for neuron {bad[0]}. Return finite numbers."
        )
    return array.astype(float)
