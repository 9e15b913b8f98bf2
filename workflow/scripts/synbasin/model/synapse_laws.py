"""Synapses as NumPy steps them: the model's, or a law of the user's own.

Their state is one record of all their variables, so a run that carries on takes it over whole.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.model import Model, synapse
from synbasin.model.laws import (
    ADVANCE,
    START,
    Streams,
    UnrepeatableLaw,
    called,
    drawn_by,
    takes_rng,
)
from synbasin.support.ranges import refuse_mask

Reals = NDArray[np.float64]
SynapseState = dict[str, Reals]  # each variable has a row for each cue, and a column a neuron
METHODS = ("start", "efficacy", "advance")
TAKEN_NAMES = ("s", "h", "overlaps")  # by what else can be recorded
ROUNDING = 1e-9


@dataclass(frozen=True)
class ModelSynapse:
    model: Model
    is_random = False

    def efficacy(self, state: SynapseState, t: int) -> Reals:
        e: Reals = synapse.efficacy(self.model, state["x"], state["u"])
        return e

    def threshold_shift(self, state: SynapseState, t: int) -> float:
        return 0.0

    def advance(self, state: SynapseState, s: Reals, t: int) -> SynapseState:
        if self.model.U_SE == 0 and self.model.x0 == 1 and (state["x"] == 1).all():
            return state
        x, u = state["x"], state["u"]
        return {
            "x": synapse.next_resource(self.model, x, u, s),
            "u": synapse.next_utilisation(self.model, u, s),
        }

    def check_repeats(self, state: SynapseState) -> None:
        """The model's synapse has no state but this, and draws no random numbers."""


class OwnSynapse:
    """The user's law is written for one network. This calls it for each cue, on copies.

    What it returns is checked at every step. `first` is its state at the start, in one row.
    """

    def __init__(self, law: Any, N: int, streams: Streams) -> None:
        if isinstance(law, type):
            raise TypeError(
                f"synapse is the class {law.__name__}. Give {law.__name__}(), with any arguments."
            )
        if missing := [name for name in METHODS if not callable(getattr(law, name, None))]:
            raise TypeError(
                f"synapse = <{type(law).__name__}> has no method {missing[0]}. It needs start(N), "
                "efficacy(state) and advance(state, s)."
            )
        self._law, self._streams, self.N = law, streams, N
        self.is_random = takes_rng(law.advance)
        self.has_shift = callable(getattr(law, "threshold_shift", None))
        state, again = (
            self._checked_state("synapse.start", drawn_by(law.start, streams, START, N=N))
            for _ in range(2)
        )
        for name in state:
            if not isinstance(name, str) or name in TAKEN_NAMES:
                raise ValueError(
                    f"synapse.start names a variable {name!r}. Give each a name in text, other "
                    f"than {', '.join(TAKEN_NAMES)}."
                )
        self.first: SynapseState = {name: row[np.newaxis] for name, row in state.items()}
        _require_same(list(state.values()), list(again.values()))
        self._every_other = np.resize([1.0, 0.0], (1, N))
        _, self._first_step = self.step(self.first, self._every_other, 0)

    def check_repeats(self, state: SynapseState) -> None:
        """Raise a ValueError if the law has a memory or random numbers that we do not see.

        After a run that has ended in this state, it must still take its first step as it did, and
        take the same step twice from this state.
        """
        last = {name: rows[:1] for name, rows in state.items()}
        from_last, from_first, again = (
            self.step(one, self._every_other, 0)[1] for one in (last, self.first, last)
        )
        _require_same(from_first, self._first_step)
        _require_same(from_last, again)

    def step(self, state: SynapseState, s: Reals, t: int) -> tuple[SynapseState, Reals]:
        """For one cue: the next state, and rows of the efficacy, the shift and each variable."""
        e, shift = self.efficacy(state, t), self.threshold_shift(state, t)
        after = self.advance(state, s, t)
        return after, np.vstack([e, np.broadcast_to(shift, e.shape), *after.values()])

    def efficacy(self, state: SynapseState, t: int) -> Reals:
        return self._for_each_neuron("efficacy", state, t)

    def threshold_shift(self, state: SynapseState, t: int) -> Reals | float:
        return self._for_each_neuron("threshold_shift", state, t) if self.has_shift else 0.0

    def advance(self, state: SynapseState, s: Reals, t: int) -> SynapseState:
        where, after = f"synapse.advance at step {t}", []
        for cue, fired in enumerate(s):
            more = {"rng": self._streams(ADVANCE, t)} if self.is_random else {}
            returned = called(self._law.advance, _of_cue(state, cue), fired.copy(), **more)
            after.append(self._checked_state(where, returned, names=state.keys()))
        return {name: _as_rows([one[name] for one in after]) for name in state}

    def _for_each_neuron(self, method: str, state: SynapseState, t: int) -> Reals:
        where, function, rows = f"synapse.{method} at step {t}", getattr(self._law, method), []
        for cue in range(len(next(iter(state.values())))):
            rows.append(self._checked_values(where, called(function, _of_cue(state, cue))))
        return _as_rows(rows)

    def _checked_state(self, where: str, state: Any, names: Collection[str] = ()) -> SynapseState:
        if not isinstance(state, Mapping) or not state:
            is_short = state is None or isinstance(state, Mapping)
            raise ValueError(
                f"{where} returned {repr(state) if is_short else type(state).__name__}. "
                'Return a dict of arrays, such as {"x": np.ones(N)}.'
            )
        if names and state.keys() != names:
            raise ValueError(
                f"{where} returned the variables {list(state)}. Return those of start: "
                f"{list(names)}."
            )
        return {
            name: self._checked_values(f"{where}, for {name!r},", state[name]) for name in state
        }

    def _checked_values(self, where: str, values: Any) -> Reals:
        """A copy of them, as the law may reuse its arrays."""
        cure = f"Return a real number for each neuron, in an array of shape ({self.N},)."
        refuse_mask(where, values)
        try:
            array = np.asarray(values)
        except ValueError:
            raise ValueError(f"{where} returned rows of unequal length. {cure}") from None
        if array.dtype.kind not in "biuf":
            returned = "None" if values is None else f"{array.dtype} values"
            raise ValueError(f"{where} returned {returned}. {cure}")
        if array.shape != (self.N,):
            raise ValueError(f"{where} returned the shape {array.shape}. {cure}")
        if not (is_finite := np.isfinite(array)).all():
            bad = is_finite.argmin()
            raise ValueError(
                f"{where} returned {array[bad]} for neuron {bad}. Return finite numbers."
            )
        return array.astype(float)


def _require_same(first: Any, second: Any) -> None:
    if np.shape(first) != np.shape(second) or not np.allclose(first, second, ROUNDING, 0):
        raise UnrepeatableLaw("synapse")


def _of_cue(state: SynapseState, cue: int) -> SynapseState:
    return {name: values[cue].copy() for name, values in state.items()}


def _as_rows(rows: list[Reals]) -> Reals:
    """A single one is not copied again, which would slow a scan."""
    return rows[0][np.newaxis] if len(rows) == 1 else np.array(rows)
