"""One network's visits. A long run is taken in pieces, so that its memory does not grow."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from synbasin.measures.ending import ending
from synbasin.measures.itinerary.course import Course, steps_at_once
from synbasin.model import Model, synapse
from synbasin.model.cue import Cue
from synbasin.outcomes import NO_PATTERN
from synbasin.simulation.kernel.interface import Ends
from synbasin.simulation.network import Columns, Network, stacked
from synbasin.simulation.patterns import Bits
from synbasin.simulation.visits import Visit, has_inverse_memories, leads_on

LACKING = -1  # a trial's file holds only numbers
# A row is a visit, or a point of the time course. It lacks the other's columns.
COLUMNS: dict[str, Any] = {
    **dict.fromkeys(("pattern", "start", "dwell", "t"), np.int32),
    **dict.fromkeys(("cut_short", "sign", "in_order"), np.int8),
    "overlap": np.float64,
}


def measure(
    network: Network,
    model: Model,
    *,
    steps: int,
    success: float,
    m0: Sequence[float],
    cue: Cue | None,
) -> Columns:
    """A row for each visit, or one for a run without any. The first trial adds its time course."""
    parts, rows = [], sorted(network.file_rows)
    for start, state in zip(*network.starts(m0, cue), strict=True):
        course = Course(steps, success, has_inverse_memories(network.wiring.patterns.f))
        ends, rates = _follow(network, model, state, steps, course)
        of_the_run = {"m0": start, **ending(network, model, ends, rates, steps, success)}
        of_the_run["retrieved"] = np.uint8(course.finder.present is not None)

        kinds = [_visit_columns(course.finder.visits, len(rows))]
        if network.draw.trial == 0:
            kinds.append(course.lines(named=[rows.index(network.file_rows[network.row])]))
        for own in kinds:
            count = len(own["pattern"])
            columns = {
                name: np.asarray(own.get(name, np.full(count, LACKING)), kind)
                for name, kind in COLUMNS.items()
            }
            has_pattern = columns["pattern"] != NO_PATTERN
            columns["pattern"][has_pattern] = np.array(rows)[columns["pattern"][has_pattern]]
            parts.append({name: np.full(count, v) for name, v in of_the_run.items()} | columns)
    return stacked(parts)


def _follow(
    network: Network, model: Model, cue: Bits, steps: int, course: Course
) -> tuple[Ends, list[float]]:
    """Run from the cue, and hand the course the overlaps, in the order of the patterns' rows.

    It returns how the run ends, and its last three rates.
    """
    in_order, at_once = np.argsort(network.file_rows), steps_at_once(network.wiring.patterns.p)
    protocol = network.protocol(cue[np.newaxis], min(steps, at_once))
    rates: list[float] = []
    while True:
        piece = network.record(model, protocol, overlaps=True)
        new_from = 1 if protocol.first_step else 0  # a piece starts where the last one ended
        course.add(piece.overlaps[0, new_from:][:, in_order])
        rates = [*rates, *piece.means["rate"][0, new_from:]][-3:]
        done = protocol.first_step + protocol.steps
        if done == steps:
            return piece.ends, rates
        protocol = replace(
            protocol,
            cues=piece.ends.states,
            steps=min(steps - done, at_once),
            stimulus=network.stimulus.after(done) if network.stimulus else None,
            x=piece.last["x"].copy(),
            u=piece.last["u"].copy() if synapse.facilitates(model) else None,
            first_step=done,
        )


def _visit_columns(visits: list[Visit], p: int) -> Columns:
    """`in_order` says whether a visit's pattern is the next after that of the visit before."""
    if not visits:
        return {"pattern": np.array([NO_PATTERN])}
    columns = dict(zip(Visit._fields, np.array(visits).T, strict=True))
    return columns | {"in_order": np.array([LACKING, *leads_on(columns["pattern"], p)])}
