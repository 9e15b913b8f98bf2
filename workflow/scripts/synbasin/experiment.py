"""A config with every inherited, derived and swept setting spelled out."""

from dataclasses import dataclass, field
from typing import Any

from synbasin.model import Model, model_fields

MAX_CURVES = 36  # a larger sweep is drawn as heat maps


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

    @property
    def parameters(self) -> dict[str, Any]:
        return {"N": self.N, **model_fields(self.model)}

    def p(self, alpha: float) -> int:
        return round(alpha * self.N)

    def named_by(self, differing: list[str]) -> list[str]:
        """Of the parameters that differ among some conditions, those that this one's name needs."""
        if self.label:
            return [key for key in differing if key in self.swept]
        if self.model.activity_control:
            return [key for key in differing if key not in ("theta", "theta_hat", "g")]
        depressed = self.model.gamma > 0
        return [
            key
            for key in differing
            if key != "activity_control" and (depressed or key not in ("tau", "U_SE", "x0"))
        ]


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

    @property
    def is_map(self) -> bool:
        """Whether there are too many conditions to draw each as a curve over the load."""
        over_loads = self.measure in ("basin", "capacity")
        return over_loads and len(self.conditions) > MAX_CURVES

    @property
    def draws_predictions(self) -> bool:
        return self.predict and not self.is_map

    @property
    def rows(self) -> int:
        """The length of the table of all trials."""
        return self.trials * sum(len(c.loads) * self.rows_of(c.N, c.m0) for c in self.conditions)

    def rows_of(self, N: int, m0: tuple[float, ...]) -> int:
        """The rows that one trial gives under one condition."""
        return len(m0) * rows_per_cue(self.measure, N, self.steps, self.times) or 1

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


def rows_per_cue(measure: str, N: int, steps: int, times: tuple[int, ...]) -> int:
    """Zero for the measures that sum all their cues up in one row."""
    return {"trajectory": steps + 1, "inputs": N * len(times)}.get(measure, 0)


def varying(conditions: tuple[Condition, ...] | list[Condition]) -> list[str]:
    """The given parameters that differ among these conditions."""
    given = {key for condition in conditions for key in condition.given}
    rows = [condition.parameters for condition in conditions]
    return [key for key in rows[0] if key in given and len({row[key] for row in rows}) > 1]


def plain(value: float | bool) -> str:
    return str(value).lower() if isinstance(value, bool) else f"{value:.7g}"
