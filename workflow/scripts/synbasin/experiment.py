"""A config with every inherited, derived and swept setting spelled out."""

from dataclasses import dataclass, field
from typing import Any

from synbasin.measures.measure import Measure
from synbasin.measures.registry import MEASURES
from synbasin.model import Model, model_fields
from synbasin.parameters import PARAMETERS
from synbasin.theory import coverage
from synbasin.work.pieces import Case, Ensemble, PatternSet

MAX_CURVES = 36  # a larger sweep is drawn as heat maps
STORAGE = {"exact_activity": False, "learning": "covariance"}  # how patterns are made and stored
AXES = ("N", *PARAMETERS, *STORAGE)  # what a condition sets: a column each, and lists multiply out


@dataclass(frozen=True)
class Condition:
    model: Model
    N: int
    loads: tuple[float, ...]
    m0: tuple[float, ...] = ()  # for the measures that start from chosen cues
    label: str = ""
    panel: str = ""
    marker: str = ""
    given: tuple[str, ...] = ()  # the parameters as the config names them, say tau but not gamma
    swept: tuple[str, ...] = ()  # those of them that came from a list
    exact_activity: bool = False
    learning: str = "covariance"
    patterns: PatternSet | None = None  # if they are not random
    versus: str = ""  # the label of the conditions that it is compared with

    @property
    def parameters(self) -> dict[str, Any]:
        return {"N": self.N, **model_fields(self.model), **{k: getattr(self, k) for k in STORAGE}}

    @property
    def ensemble(self) -> Ensemble:
        return Ensemble(self.N, self.model.f, self.exact_activity, self.patterns)

    @property
    def case(self) -> Case:
        return Case(self.model, self.m0, self.learning)

    def why_not(self, theory: str) -> str:
        """Why this theory does not cover the condition, or nothing if it does."""
        random = self.patterns is None
        return coverage.why_not(self.model, theory, learning=self.learning, random_patterns=random)

    def p(self, alpha: float) -> int:
        return round(alpha * self.N)

    def named_by(self, differing: list[str]) -> list[str]:
        """Of the parameters that differ among some conditions, those that this one's name needs."""
        if self.label:
            return [key for key in differing if key in self.swept]
        if self.model.activity_control:
            return [key for key in differing if key not in part_of("threshold")]
        idle = ["activity_control", *([] if self.model.gamma else part_of("depression"))]
        return [key for key in differing if key not in idle]


@dataclass(frozen=True)
class Panel:
    title: str = ""
    show: str = "overlap"
    m0: tuple[float, ...] = ()


@dataclass(frozen=True)
class Experiment:
    name: str
    measure: str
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
    against: str = ""  # a parameter to draw the results against
    picture_shape: tuple[int, ...] = ()
    doubts: tuple[str, ...] = ()  # settings that are allowed, but almost surely not meant

    @property
    def record(self) -> Measure:
        return MEASURES[self.measure]

    @property
    def options(self) -> dict[str, Any]:
        """The settings that a trial's numbers depend on."""
        return {key: getattr(self, key) for key in self.record.options}

    @property
    def is_map(self) -> bool:
        """Whether there are too many conditions to draw each as a curve over the load."""
        return not (self.record.cued or self.against) and len(self.conditions) > MAX_CURVES

    @property
    def draws_predictions(self) -> bool:
        return self.predict and not self.is_map

    @property
    def predicted(self) -> list[int]:
        """The numbers of the conditions that get a prediction."""
        numbered = enumerate(self.conditions if self.draws_predictions else (), 1)
        return [number for number, one in numbered if not one.why_not(coverage.DYNAMICS)]

    @property
    def left_out(self) -> list[str]:
        """Which theory is missing from the figure, and why."""
        steady = [coverage.STEADY_STATE] * ("self_coupling" in self.record.settings)
        return [
            f"{theory} is left out where it does not apply: {reason}"
            for theory in steady + [coverage.DYNAMICS] * self.draws_predictions
            for reason in sorted({one.why_not(theory) for one in self.conditions} - {""})
        ]

    @property
    def rows(self) -> int:
        """The length of the table of all trials."""
        per_cue, options = self.record.rows_per_cue, self.options
        each = (len(c.loads) * (len(c.m0) * per_cue(c.N, options) or 1) for c in self.conditions)
        return self.trials * sum(each)

    def references(self, condition: Condition) -> list[int]:
        """The numbers of the conditions that this one is compared with."""
        numbered = enumerate(self.conditions, 1)
        return [k for k, other in numbered if condition.versus and other.label == condition.versus]

    @property
    def labels(self) -> list[str]:
        """Each condition's name in tables: its label, and what sets it apart from its siblings."""
        differing, labels = varying(self.conditions), []
        for condition in self.conditions:
            values, keys = condition.parameters, condition.named_by(differing)
            parts = [condition.label, *(f"{key} = {plain(values[key])}" for key in keys)]
            labels.append(", ".join(filter(None, parts)) or self.name)
        return labels


@dataclass(frozen=True)
class Design:
    """The search for the best synapse, and the capacity map beside it."""

    search: Experiment
    confirm_trials: int
    map_f: tuple[float, ...]
    map_theta: tuple[float, ...]

    @property
    def confirm_seed(self) -> int:
        return self.search.seed + 1


@dataclass(frozen=True)
class Study:
    experiments: dict[str, Experiment]
    design: Design | None
    batch: bool | None = None  # None leaves it to the way in which jobs are run
    pattern_files: dict[str, str] = field(default_factory=dict)  # by experiment
    # The error of each experiment that failed with its pattern file, if errors were put off.
    unresolved: dict[str, str] = field(default_factory=dict)


def part_of(part: str) -> list[str]:
    return [name for name, parameter in PARAMETERS.items() if parameter.part_of == part]


def varying(conditions: tuple[Condition, ...] | list[Condition]) -> list[str]:
    """The given parameters that differ among these conditions."""
    given = {key for condition in conditions for key in condition.given}
    rows = [condition.parameters for condition in conditions]
    return [key for key in rows[0] if key in given and len({row[key] for row in rows}) > 1]


def plain(value: float | bool | str) -> str:
    return str(value).lower() if isinstance(value, bool | str) else f"{value:.7g}"
