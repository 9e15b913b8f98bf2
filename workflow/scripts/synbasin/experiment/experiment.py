"""A config with every inherited, derived and swept setting spelled out."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

from synbasin.experiment.conditions import Condition, rivals_by_number, table_labels
from synbasin.experiment.measure import Measure
from synbasin.experiment.pieces import Ensemble, PredictionTask, Setup, Trial, as_json
from synbasin.experiment.views import USUAL_FIGURE, FigureSettings, View, choose_views
from synbasin.theory import coverage

NO_FLUCTUATIONS = (
    "The theory has no random fluctuations, so it lacks the switches that they cause. It is "
    "followed only up to the step at which chance would decide which memory comes next."
)


@dataclass(frozen=True)
class Panel:
    title: str = ""
    show: str = "overlap"
    m0: tuple[float, ...] = ()


@dataclass(frozen=True)
class Override:
    """A value of the config that reaches no condition of an experiment."""

    key: str
    value: str
    place: str
    by: tuple[str, ...]  # the keys that win over it
    places: tuple[str, ...]  # where those stand


@dataclass(frozen=True)
class Experiment:
    """Its conditions are numbered from 1, as in the column `condition` of its tables."""

    name: str
    measure: Measure
    conditions: tuple[Condition, ...]
    trials: int
    seed: int
    steps: int
    success: float
    m0_step: float
    times: tuple[int, ...] = ()
    self_coupling: tuple[bool, ...] = (False,)
    predict: bool = False
    t_max: int | None = None
    title: str = ""
    caption: str = ""
    panels: dict[str, Panel] = field(default_factory=dict)
    figure: FigureSettings = USUAL_FIGURE
    picture_shape: tuple[int, ...] = ()
    pattern_names: tuple[str, ...] = ()  # if its file has any
    what_was_read: tuple[str, ...] = ()  # a line on its patterns, and on each cue from a file
    warnings: tuple[str, ...] = ()  # of settings that are allowed, but almost surely not meant
    # They change no result, so they are left out of what is hashed and stored.
    overrides: tuple[Override, ...] = field(default=(), repr=False, compare=False)

    @property
    def options(self) -> dict[str, Any]:
        """The settings that a trial's numbers depend on."""
        return {key: getattr(self, key) for key in self.measure.options}

    @cached_property
    def views(self) -> list[View]:
        """What its figure shows. The list is empty if the measure draws a figure of its own."""
        return choose_views(self.figure, self.measure, self.conditions)

    @cached_property
    def rivals(self) -> dict[int, list[int]]:
        """For each condition that has a `versus`, the conditions that it is compared with."""
        return rivals_by_number(self.conditions)

    def gain_view(self, view: View) -> View | None:
        """What `versus` makes of a view, over the same axes. None if nothing is compared."""
        if not (self.rivals and view.quantity.gain):
            return None
        return replace(view, quantity=self.measure.quantity(view.quantity.gain))

    @property
    def has_own_patterns(self) -> bool:
        """Whether all its conditions have, so that every overlap is a match."""
        return all(condition.has_own_patterns for condition in self.conditions)

    @property
    def labels(self) -> list[str]:
        """Each condition's name in the tables."""
        return [label or self.name for label in table_labels(self.conditions)]

    @property
    def draws_predictions(self) -> bool:
        """Predictions are costly, so they are made only for a figure that has room for them."""
        if not (self.predict and self.views):
            return self.predict
        return any(view.shows_prediction for view in self.views)

    @cached_property
    def draws_recall_limits(self) -> bool:
        """They are what the dynamical theory says of a capacity."""
        has_room = any(view.quantity.is_capacity and not view.is_map for view in self.views)
        has_rows = any(not one.why_not(coverage.STEADY_STATE) for one in self.conditions)
        return self.predict and self.measure.has_recall_limit and has_room and has_rows

    @property
    def predicted(self) -> list[int]:
        """The numbers of the conditions that get a prediction."""
        if not self.draws_predictions:
            return []
        theory, numbered = self.measure.predicted_by, enumerate(self.conditions, 1)
        return [number for number, one in numbered if not self.why_not(theory, one)]

    def why_not(self, theory: str, condition: Condition, alpha: float | None = None) -> str:
        """Why the theory is left out for one of its conditions; or nothing, if it is not."""
        if theory == coverage.DYNAMICS and self.steps > coverage.MOST_STEPS:
            return f"it follows at most {coverage.MOST_STEPS:,} steps"
        return condition.why_not(theory, alpha)

    @property
    def theories(self) -> list[str]:
        """Those that its figure has room for, whether or not they cover its conditions."""
        theories = []
        has_room = not self.views or any(view.shows_steady_theory for view in self.views)
        if has_room and "self_coupling" in self.measure.settings:
            theories.append(coverage.STEADY_STATE)
        is_few = self.predict and self.measure.predicted_by == coverage.FEW_PATTERNS
        if self.draws_predictions or self.draws_recall_limits or (is_few and self.marks_stability):
            theories.append(self.measure.predicted_by)
        return theories

    @property
    def theory_notes(self) -> list[str]:
        """For the caption: a sentence for each theory that is left out, with the reason."""
        theories = self.theories
        notes = [
            f"{theory.capitalize()} is left out where it does not apply: {reason}."
            for theory in theories
            for reason in sorted({self.why_not(theory, c, c.loads[-1]) for c in self.conditions})
            if reason
        ]
        is_covered = any(not one.why_not(coverage.FEW_PATTERNS) for one in self.conditions)
        if coverage.FEW_PATTERNS in theories and is_covered:
            notes.append(NO_FLUCTUATIONS)
        return notes

    @property
    def marks_stability(self) -> bool:
        """Whether its figure is a map, on which a held memory's stability can be marked."""
        is_map = any(view.is_map for view in self.views)
        return is_map and not all(condition.stimulus for condition in self.conditions)

    @property
    def rows(self) -> int:
        """The length of the table of all trials."""
        rows = 0
        for condition in self.conditions:
            options = self.options | {"sequence": condition.model.sequence}
            per_load = condition.cue_count * self.measure.rows_per_cue(condition.N, options)
            rows += len(condition.loads) * max(per_load, 1)
        return self.trials * rows


@dataclass(frozen=True)
class Design:
    """The search for the best synapse, and the capacity map beside it."""

    search: Experiment
    confirm_trials: int
    map_f: tuple[float, ...]
    map_theta: tuple[float, ...]
    width_mm: float | None = None  # of its figures

    @property
    def confirm_seed(self) -> int:
        return self.search.seed + 1


@dataclass(frozen=True)
class Study:
    """All that a config asks for."""

    experiments: dict[str, Experiment]
    design: Design | None
    batch: bool | None = None  # None leaves it to the way in which jobs are run
    pattern_files: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by experiment
    # The error of each experiment that failed with its pattern file, if errors were put off.
    unresolved: dict[str, str] = field(default_factory=dict)


# Divide an experiment into its pieces of work. `code` is the hash of the code that does them.


def trials_of(experiment: Experiment, code: str = "") -> list[Trial]:
    """Network by network, each by rising load. A trial has all the conditions that share both."""
    # The places of the conditions, by their ensemble and number of patterns.
    members: dict[Ensemble, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, condition in enumerate(experiment.conditions):
        by_load = members[condition.ensemble]
        for alpha in condition.loads:
            by_load[condition.p(alpha)].append(index)

    @cache
    def setup(ensemble: Ensemble, indices: tuple[int, ...]) -> Setup:
        cases = tuple(sorted({experiment.conditions[k].case for k in indices}, key=as_json))
        return Setup(experiment.measure, ensemble, tuple(experiment.options.items()), cases, code)

    found = []
    for ensemble in sorted(members, key=lambda e: (e.N, e.f, e.exact_activity)):
        setups = {p: setup(ensemble, tuple(own)) for p, own in sorted(members[ensemble].items())}
        numbers = range(experiment.trials)
        found += [Trial(one, p, experiment.seed, k) for k in numbers for p, one in setups.items()]
    return found


def predictions_of(experiment: Experiment, code: str = "") -> list[PredictionTask]:
    """One for each condition that gets a prediction."""
    tasks = []
    for number in experiment.predicted:
        condition = experiment.conditions[number - 1]
        known = experiment.options | {"N": condition.N}
        options = tuple((key, known[key]) for key in experiment.measure.predicted_from)
        settings = condition.case, condition.loads, options, condition.exact_activity
        tasks.append(PredictionTask(experiment.measure, *settings, code))
    return tasks
