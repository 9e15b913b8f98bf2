"""A stimulus: as phases, one after another, and as an input for each neuron at each step."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from synbasin.model.pattern_names import row_of
from synbasin.support.late import np
from synbasin.support.ranges import Range, brief, checked, is_sequence, spelling, suggestion

PHASE_KEYS = ("steps", "strength", "pattern")
STRENGTH = Range(-1000, 1000)
NO_INPUT = -1

Read = TypeVar("Read")


@dataclass(frozen=True)
class Phase:
    """For so many steps, I_i = strength (xi_i - f); or without a pattern, I_i = strength."""

    steps: int
    strength: float = 0
    pattern: int | None = None  # its row


Phases = tuple[Phase, ...]


@dataclass(frozen=True, eq=False)
class Stimulus:
    """Step t has the input `inputs[row_at[t]]`, which acts on s(t+1). Later steps have none."""

    inputs: np.ndarray  # a column for each neuron
    row_at: np.ndarray  # or NO_INPUT

    def at(self, t: int) -> np.ndarray | float:
        if t >= len(self.row_at) or self.row_at[t] == NO_INPUT:
            return 0.0
        return np.asarray(self.inputs[self.row_at[t]])

    def after(self, steps: int) -> Stimulus:
        """What is left of it after so many steps."""
        return Stimulus(self.inputs, self.row_at[steps:])


def stimulus_of_phases(phases: Sequence[Phase], patterns: Any, f: float) -> Stimulus | None:
    """For (p, N) patterns. None if no phase gives an input."""
    spans = list(timed(phases))
    if not spans:
        return None
    rows = {one: row for row, one in enumerate(distinct_inputs(phases))}
    inputs = np.ones((len(rows), patterns.shape[1]))
    for (strength, pattern), row in rows.items():
        if pattern is not None:
            inputs[row] = patterns[pattern] - f
        inputs[row] *= strength
    row_at = np.full(spans[-1][1], NO_INPUT, np.int64)
    for start, stop, phase in spans:
        row_at[start:stop] = rows[phase.strength, phase.pattern]
    return Stimulus(inputs, row_at)


def distinct_inputs(phases: Sequence[Phase]) -> list[tuple[float, int | None]]:
    """Each strength and pattern that they give. Each takes an array, however often it returns."""
    return list(dict.fromkeys((phase.strength, phase.pattern) for _, _, phase in timed(phases)))


def stimulus_of_array(inputs: np.ndarray) -> Stimulus:
    """From a row for each step."""
    return Stimulus(np.ascontiguousarray(inputs, float), np.arange(len(inputs), dtype=np.int64))


def column_of(owner: str, key: str) -> str:
    """What tables and figures call a key of the phase of this name, or an argument of a law."""
    return f"{owner}_{key}"


def key_of(column: str) -> str:
    """The key of a phase that a column stands for, or nothing if it is no such column."""
    phase, _, key = column.rpartition("_")
    return key if phase and key in PHASE_KEYS else ""


def timed(phases: Sequence[Phase]) -> Iterator[tuple[int, int, Phase]]:
    """Each phase that gives an input, after its first step and the one that follows its last."""
    start = 0
    for phase in phases:
        if phase.steps and phase.strength:
            yield start, start + phase.steps, phase
        start += phase.steps


def rows_shown(phases: Sequence[Phase]) -> list[int]:
    """The rows of the patterns that the phases name, each once."""
    return list(dict.fromkeys(phase.pattern for phase in phases if phase.pattern is not None))


def check_length(length: int, steps: int) -> None:
    if length > steps:
        raise ValueError(
            f"stimulus lasts {length} steps, but the run has steps = {steps}. "
            f"Shorten it, or give steps of {length} or more."
        )


def read_phases(given: Any, read: Callable[[dict[str, Any]], Read]) -> list[Read]:
    """Check the form of a `stimulus`, from YAML or Python. `read` takes each phase's values."""
    given = [given] if isinstance(given, Mapping) else given
    if not is_sequence(given) or not all(isinstance(one, Mapping) for one in given):
        raise ValueError(
            f"stimulus = {brief(given)} is no list of phases. Give one such as "
            '[{"steps": 10, "pattern": 1, "strength": 0.4}].'
        )
    phases = []
    for number, phase in enumerate(given, 1):
        try:
            phases.append(read(_by_key(phase)))
        except ValueError as error:
            raise ValueError(f"stimulus, phase {number}: {error}") from None
    return phases


def _by_key(phase: Mapping[Any, Any]) -> dict[str, Any]:
    given, known = {spelling(str(key)): phase[key] for key in phase}, (*PHASE_KEYS, "name")
    if len(given) < len(phase):
        raise ValueError("a key is given twice. Keep one.")
    for key in given:
        if key not in known:
            raise ValueError(f"unknown key `{key}`. {suggestion(key, known)}")
    if "steps" not in given:
        raise ValueError("it has no steps. Say how long it lasts.")
    return given


def checked_phases(given: Any, steps: int, p: int, names: Sequence[str] = ()) -> Phases:
    """The phases that a library's user has given as dicts, for a run on p patterns."""

    def phase(values: dict[str, Any]) -> Phase:
        row = values.get("pattern")
        if isinstance(row, str):
            row = row_of("pattern", row, names)
        if row is not None:
            row = int(checked("pattern", row, Range(0, p - 1, integer=True)))
        strength = checked("strength", values.get("strength", 0), STRENGTH)
        return Phase(int(checked("steps", values["steps"])), strength, row)

    phases = tuple(read_phases(given, phase))
    check_length(sum(one.steps for one in phases), steps)
    return phases
