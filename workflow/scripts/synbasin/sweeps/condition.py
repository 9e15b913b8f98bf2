"""One model on one kind of network, at some loads."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from synbasin.cue import Cue
from synbasin.learning_rules import DEFAULT_RULE
from synbasin.model import Model, model_fields
from synbasin.parameters import DEPRESSION, PARAMETERS, THRESHOLDS
from synbasin.stimulus import Phases
from synbasin.theory import coverage
from synbasin.work.pieces import Case, Ensemble, PatternSet

# How patterns are made and stored, with the defaults.
STORAGE = {"exact_activity": False, "learning": DEFAULT_RULE.name}
# What a condition sets. Each is a column of the tables, and a list of values multiplies out.
SWEEPABLE = ("N", *PARAMETERS, *STORAGE)
LOAD_AXES = ("alpha", "p")


def is_setting(axis: str) -> bool:
    """Whether each condition has one value of it, as of a parameter or of its `protocol`."""
    return axis not in (*LOAD_AXES, "m0", "t", "xi", "condition")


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
    learning: str = DEFAULT_RULE.name
    patterns: PatternSet | None = None  # if they are not random
    versus: str = ""  # the label of the conditions that it is compared with
    entry: int = 0  # the entry of the config's `conditions` that it comes from, with its siblings
    words: tuple[tuple[str, str], ...] = ()  # what was given as a word, such as theta: optimal
    load_axis: str = "alpha"  # or p, if the config counts patterns
    target: int | None = None  # a row, if it is not left to each trial
    cue: Cue | None = None  # in place of m0
    stimulus: Phases = ()
    # Those three as columns of the tables, which all the experiment's conditions have alike.
    protocol: tuple[tuple[str, Any], ...] = ()

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The value of each of SWEEPABLE and of its protocol, as the tables have it."""
        storage = {name: getattr(self, name) for name in STORAGE}
        return {"N": self.N, **model_fields(self.model), **storage, **dict(self.protocol)}

    @property
    def axes(self) -> tuple[str, ...]:
        """Those that its entry sweeps over, the load among them."""
        return (*self.swept, self.load_axis) if len(self.loads) > 1 else self.swept

    @property
    def cue_count(self) -> int:
        return 1 if self.cue else len(self.m0)

    def coordinate(self, name: str) -> Any:
        """Its place on an axis, as the config gave it.

        `theta: optimal` is one place, whatever number it comes to. A parameter that only follows
        from others, as gamma does from tau and U_SE, has the place None.
        """
        if name in (*THRESHOLDS, *DEPRESSION) and name not in self.given:
            return None
        return dict(self.words).get(name, self.parameters[name])

    def is_in_panel(self, letter: str) -> bool:
        """One that names no panel is in all of them."""
        return letter in self.panel or not self.panel

    def p(self, alpha: float) -> int:
        """The number of patterns that it stores at this load."""
        return round(alpha * self.N)

    @property
    def ensemble(self) -> Ensemble:
        return Ensemble(self.N, self.model.f, self.exact_activity, self.patterns)

    @property
    def case(self) -> Case:
        return Case(self.model, self.m0, self.learning, self.target, self.cue, self.stimulus)

    def why_not(self, theory: str, alpha: float | None = None) -> str:
        """Why this theory does not cover the condition at this load or its lowest; or nothing."""
        reason = coverage.why_not(theory, self.ensemble, self.case)
        is_too_many = self.p(alpha or self.loads[0]) > coverage.MOST_FEW
        if not reason and theory == coverage.FEW_PATTERNS and is_too_many:
            return f"it takes at most {coverage.MOST_FEW} patterns"
        return reason
