"""The itinerary at N = infinity, for as long as no fluctuation would decide it."""

from collections.abc import Sequence
from itertools import islice, product
from typing import Any

import numpy as np

from synbasin.measures.itinerary.course import Course, steps_at_once
from synbasin.model import Model
from synbasin.model.cue import SILENCE
from synbasin.simulation.visits import has_inverse_memories, leads_on
from synbasin.theory import few_patterns
from synbasin.theory.coverage import MOST_FEW
from synbasin.theory.sample import Drive, Start


def predict(
    model: Model,
    loads: Sequence[float],
    *,
    steps: int,
    success: float,
    N: int,
    m0: Sequence[Start],
    drive: Drive,
) -> dict[str, Any]:
    """A row for each point of the time course. Its numbers over the whole run stand in each."""
    parts = []
    for alpha, start in product(loads, m0):
        if (p := round(alpha * N)) > MOST_FEW:
            continue
        course = Course(steps, success, has_inverse_memories(model.f))
        instants = few_patterns.evolve(model, p, start, steps, drive, nudged=True)
        while piece := list(islice(instants, steps_at_once(p))):
            course.add(np.array([now.overlaps for now in piece]))

        lines = course.lines(named=drive.rows)
        is_touched = np.isin(lines["pattern"], few_patterns.touched_rows(model, p, drive))
        lines = {name: line[is_touched] for name, line in lines.items()}
        of_the_run = {"alpha": alpha, "m0": 0.0 if start == SILENCE else start}
        of_the_run |= _over_the_run(course, steps, p)
        parts.append({name: np.full(len(lines["t"]), v) for name, v in of_the_run.items()} | lines)
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _over_the_run(course: Course, steps: int, p: int) -> dict[str, float]:
    """They are missing if the theory could not follow the run to its end."""
    if course.finder.moments <= steps:
        return dict.fromkeys(("visits", "dwell", "in_memory", "in_order"), np.nan)
    visits = course.finder.visits
    whole = [visit.dwell for visit in visits if not visit.cut_short]
    is_next = leads_on([visit.pattern for visit in visits], p)
    return {
        "visits": float(len(visits)),
        "dwell": float(np.mean(whole)) if whole else np.nan,
        "in_memory": sum(visit.dwell for visit in visits) / (steps + 1),
        "in_order": float(is_next.mean()) if len(is_next) else np.nan,
    }
