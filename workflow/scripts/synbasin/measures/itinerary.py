"""The memories that a network visits over time."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import islice, product
from typing import TYPE_CHECKING, Any

from synbasin.experiment.measure import (
    BY_CUE,
    Columns,
    Measure,
    Options,
    endings,
    median_of,
    stacked,
    trial_counts,
)
from synbasin.experiment.statistics import commonest, counts, quartiles
from synbasin.model import Model, has_inverse_memories
from synbasin.model.cue import SILENCE
from synbasin.simulation.criterion import NO_PATTERN, Visit, VisitFinder, leads_on
from synbasin.support.late import np, pd
from synbasin.theory.coverage import FEW_PATTERNS, MOST_FEW

if TYPE_CHECKING:
    from synbasin.experiment.conditions import Condition
    from synbasin.experiment.experiment import Experiment
    from synbasin.simulation.kernel.interface import Ends
    from synbasin.simulation.network import Network
    from synbasin.simulation.patterns import Bits, Reals

USUAL_ROWS = 300  # of visits in a run, which are not known before. A replay adds more
POINTS = 600  # so many steps are kept from a run's start, and as many spread over all of it
MOST_LINES = 10  # patterns. Of the others, only the largest overlap is kept
VALUES_AT_ONCE, MOST_STEPS_AT_ONCE = 200_000, 4_000

LACKING = -1  # a trial's file holds only numbers
# A row is a visit, or a point of the time course. It lacks the other's columns.
COLUMNS = {
    **dict.fromkeys(("pattern", "start", "dwell", "t"), "int32"),
    **dict.fromkeys(("cut_short", "sign", "in_order"), "int8"),
    "overlap": "float64",
}
BY = ["condition", *BY_CUE]
OF_A_VISIT = {"pattern": "Int64", "start": "Int64", "dwell": "Int64"}
OF_A_VISIT |= {"cut_short": "boolean", "in_order": "boolean"}


class Itinerary(Measure):
    records = "the visits to all the patterns, and the outcome, from each `m0`"
    shows = "the overlaps over time and the dwell times; for a sweep, the table over its axes"
    method = (
        "A visit to a pattern began when the largest {match} reached {success}. It ended when the "
        "{match} with that pattern fell under {success} / 2, or when it was under {success} and "
        "another {match} was not. A visit's dwell time is its length in steps. A run's mean dwell "
        "time leaves out the visits that its start or end cut short, and a run with no other "
        "visit has none."
    )
    quantities = (
        median_of("visits", "Visits", BY_CUE, predicted="visits", is_amount=True),
        median_of(
            "dwell",
            "Dwell time in steps",
            BY_CUE,
            predicted="dwell",
            undefined="no visit begins and ends within the run",
            is_of_some_trials=True,
            is_amount=True,
        ),
        median_of(
            "in_memory",
            "Share of the time in a memory",
            BY_CUE,
            predicted="in_memory",
            is_share=True,
        ),
        median_of(
            "in_order",
            "Share of transitions to the next pattern",
            BY_CUE,
            predicted="in_order",
            undefined="no transition",
            is_of_some_trials=True,
            is_about_sequences=True,
            is_share=True,
        ),
        *trial_counts(BY_CUE, "Trials that end in a memory"),
        *endings(BY_CUE),
    )
    usual_quantities = ("visits", "visits")
    for_sweeps = ("in_memory", "visits", "dwell", "in_order")
    also_uses = ("t_max",)
    defaults = {"m0": (1.0,), "p": (5,)}
    cued = True
    judges_by_target = False
    predicted = True
    predicted_by = FEW_PATTERNS
    predicted_from = ("steps", "success", "N")
    has_own_figure = True

    def trial(self, network: Network, model: Model, options: Options) -> Columns:
        """A row for each visit, or one for a run without any. The first trial adds its course."""
        steps, success = options["steps"], options["success"]
        parts, rows = [], sorted(network.file_rows)
        for start, state in zip(*network.starts(options["m0"], options["cue"]), strict=True):
            course = Course(steps, success, has_inverse_memories(network.wiring.patterns.f))
            ends, rates = _follow(network, model, state, steps, course)
            of_the_run = {"m0": start, **network.ending(model, ends, rates, steps, success)}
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

    def split(
        self, experiment: Experiment, rows: pd.DataFrame
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Part the visits from the time courses, which are kept only if the figure draws them."""
        is_course = rows["t"] >= 0
        course = rows.loc[is_course & (not experiment.views), [*BY, "t", "pattern", "overlap"]]
        patterns = course["pattern"].astype("Int64").mask(course["pattern"] < 0)
        course = course.assign(pattern=patterns)

        visits = rows[~is_course].drop(columns=["t", "overlap"])
        visits["sign"] = visits["sign"].astype("Int64").mask(visits["pattern"] < 0)
        for name, kind in OF_A_VISIT.items():
            visits[name] = visits[name].astype("Int64").mask(visits[name] < 0).astype(kind)
        visits["steps"] = experiment.steps
        random = [one for one in experiment.conditions if not one.has_own_patterns]
        if not any(has_inverse_memories(condition.model.f) for condition in random):
            visits = visits.drop(columns="sign")
        return visits, course

    def main_table(self, trials: pd.DataFrame) -> pd.DataFrame:
        """By condition, load and cue: the quartiles over the runs, and how those end."""
        runs = by_run(trials)
        parts = [quartiles(runs, BY, name) for name in ("visits", "dwell", "in_memory", "in_order")]
        return pd.concat([*parts, counts(runs, BY), commonest(runs, BY)], axis=1).reset_index()

    def summary(self, trials: pd.DataFrame) -> pd.DataFrame:
        """By condition, load and cue: how many runs end in a visit, and what most end in."""
        runs = by_run(trials)
        return counts(runs, BY)[["retrieved"]].join(commonest(runs, BY))

    def curves(self, experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
        """Whether a memory, once held, stays held. A stimulus asks another question."""
        from synbasin.theory.few_patterns import holds_memory

        if condition.stimulus or not experiment.predict:
            return
        for alpha in condition.loads:
            if not condition.why_not(FEW_PATTERNS, alpha):
                is_stable = holds_memory(condition.model, condition.p(alpha), experiment.success)
                yield pd.DataFrame({"alpha": [alpha], "stable": is_stable})

    def predict(self, model: Model, loads: Sequence[float], options: Options) -> Columns:
        """The time course, for as long as no fluctuation would decide it.

        It has a row for each point, and the numbers over the whole run stand in each.
        """
        from synbasin.theory import few_patterns

        steps, success, drive = options["steps"], options["success"], options["drive"]
        parts = []
        for alpha, start in product(loads, options["m0"]):
            if (p := round(alpha * options["N"])) > MOST_FEW:
                continue
            course = Course(steps, success, has_inverse_memories(model.f))
            instants = few_patterns.evolve(model, p, start, steps, drive, nudged=True)
            while piece := list(islice(instants, steps_at_once(p))):
                overlaps = np.array([now.overlaps for now in piece])
                course.add(overlaps, matches=overlaps)  # at N = infinity they are the same

            lines = course.lines(named=drive.rows)
            is_touched = np.isin(lines["pattern"], few_patterns.touched_rows(model, p, drive))
            lines = {name: line[is_touched] for name, line in lines.items()}
            of_the_run = {"alpha": alpha, "m0": 0.0 if start == SILENCE else start}
            of_the_run |= _over_the_run(course, steps, p)
            count = len(lines["t"])
            parts.append({name: np.full(count, v) for name, v in of_the_run.items()} | lines)
        return stacked(parts)

    def rows_per_cue(self, N: int, options: Options) -> int:
        return USUAL_ROWS + round(float(options["sequence"] * options["steps"]))

    def working_bytes(self, N: int, p: int, options: Options) -> int:
        """The overlaps that are kept, those of one piece, and the patterns packed by row."""
        kept = p * min(options["steps"] + 1, 2 * POINTS + 1)
        return int(8 * (kept + 8 * max(VALUES_AT_ONCE, 2 * p)) + N * p / 8)


def steps_at_once(p: int) -> int:
    return max(1, min(MOST_STEPS_AT_ONCE, VALUES_AT_ONCE // p))


class Course:
    """Takes in a run's overlaps piece by piece, and keeps its visits and what its figure needs."""

    def __init__(self, steps: int, success: float, is_signed: bool) -> None:
        self.finder = VisitFinder(success, is_signed)
        stride = 1 if steps <= 2 * POINTS else math.ceil(steps / POINTS)
        self._times = np.unique([*range(min(POINTS, steps)), *range(0, steps, stride), steps])
        self._kept: list[Reals] = []  # a row for each of those times

    def add(self, overlaps: Reals, matches: Reals) -> None:
        """The next moments: a row each, with a column for each pattern."""
        rows = self._times - self.finder.moments
        self._kept.extend(np.nan_to_num(overlaps[rows[(rows >= 0) & (rows < len(overlaps))]]))
        self.finder.add(matches)

    def lines(self, named: Collection[int] = ()) -> dict[str, Any]:
        """The columns t, pattern and overlap: of few patterns all, and of many those that matter.

        Those are the `named` ones, and the ones that come at least halfway to a visit.
        """
        kept, size = self._kept, np.abs if self.finder.is_signed else np.asarray
        peaks = reduce(np.maximum, map(size, kept)).copy()  # by rows, as all together are large
        peaks[list(named)] = np.inf
        ranked = np.argsort(-peaks, kind="stable")
        count = len(ranked)
        if count > MOST_LINES:
            come_halfway = peaks >= self.finder.success / 2
            count = min(MOST_LINES, int(come_halfway.sum()))
        patterns, others = sorted(ranked[:count]), ranked[count:]
        lines = list(np.array([row[patterns] for row in kept]).T)
        if len(others):
            patterns.append(NO_PATTERN)
            lines.append([row[others[size(row[others]).argmax()]] for row in kept])
        return {
            "t": np.tile(self._times[: len(kept)], len(lines)).astype(np.int32),
            "pattern": np.repeat(patterns, len(kept)).astype(np.int32),
            "overlap": np.concatenate(lines),
        }


def _follow(
    network: Network, model: Model, cue: Bits, steps: int, course: Course
) -> tuple[Ends, list[float]]:
    """Run from the cue, and hand the course the overlaps, in the order of the patterns' rows.

    A long run is taken in pieces, so that its memory does not grow. It returns how the run ends,
    and its last three rates.
    """
    in_order, at_once = np.argsort(network.file_rows), steps_at_once(network.wiring.patterns.p)
    protocol = network.protocol(cue[np.newaxis], min(steps, at_once))
    rates: list[float] = []
    while True:
        piece = network.record(model, protocol, overlaps=True)
        new_from = 1 if protocol.first_step else 0  # a piece starts where the last one ended
        course.add(piece.overlaps[0][new_from:, in_order], piece.matches[0][new_from:, in_order])
        rates = [*rates, *piece.means["rate"][0, new_from:]][-3:]
        done = protocol.first_step + protocol.steps
        if done == steps:
            return piece.ends, rates
        protocol = replace(
            protocol,
            cues=piece.ends.states,
            steps=min(steps - done, at_once),
            stimulus=network.stimulus.after(done) if network.stimulus else None,
            synapse_state=piece.synapse_state,
            first_step=done,
        )


def _visit_columns(visits: list[Visit], p: int) -> Columns:
    """`in_order` says whether a visit's pattern is the next after that of the visit before."""
    if not visits:
        return {"pattern": np.array([NO_PATTERN])}
    columns = dict(zip(Visit._fields, np.array(visits).T, strict=True))
    return columns | {"in_order": np.array([LACKING, *leads_on(columns["pattern"], p)])}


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


def by_run(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each run. `dwell` is the mean over its visits that were not cut short."""
    dwell = trials["dwell"].astype(float)
    visits = trials.assign(
        whole=dwell.mask(trials["cut_short"].fillna(True)),
        share=dwell / (trials["steps"] + 1),
        in_order=trials["in_order"].astype(float),
    )
    runs = visits.groupby([*BY, "trial"]).agg(
        visits=("pattern", "count"),
        dwell=("whole", "mean"),
        in_memory=("share", "sum"),
        in_order=("in_order", "mean"),
        **{name: (name, "first") for name in ("retrieved", "outcome", "settled")},
    )
    return runs.reset_index()
