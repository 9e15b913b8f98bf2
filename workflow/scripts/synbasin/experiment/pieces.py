"""The costly pieces of work. Each holds just what its numbers depend on, its code's hash included.

Labels, the order of conditions and the experiment's name are left out, so they rerun nothing.
"""

import hashlib
import json
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from synbasin.experiment.measure import Measure
from synbasin.model import Model
from synbasin.model.cue import SWAP, Cue
from synbasin.model.laws import Law
from synbasin.model.learning_rules import DEFAULT_RULE, LearningRule, rule_of
from synbasin.model.stimulus import Phases

OptionPairs = tuple[tuple[str, Any], ...]
TRIAL_FILE = "{setup}/seed{seed}-trial{trial}-p{p}.parquet"
PREDICTION_FILE = "{prediction}.parquet"


@dataclass(frozen=True)
class PatternSet:
    """The content of a pattern file. Its name and date are not part of it."""

    p: int
    N: int
    digest: str
    bits: bytes = field(default=b"", compare=False, repr=False)


@dataclass(frozen=True)
class Ensemble:
    """What a trial's patterns are drawn from."""

    N: int
    f: float
    exact_activity: bool = False
    patterns: PatternSet | None = None
    pattern_law: Law | None = None


@dataclass(frozen=True)
class Case:
    """What of a condition changes a trial's numbers. Equal conditions share one."""

    model: Model
    m0: tuple[float, ...] = ()
    learning: str = DEFAULT_RULE.name
    target: int | None = None  # a row of the file, or of the random patterns
    cue: Cue | None = None  # in place of m0
    stimulus: Phases = ()
    damage: str = SWAP
    synapse: Law | None = None
    learning_law: Law | None = None

    @property
    def rule(self) -> LearningRule:
        return rule_of(self.learning_law or self.learning)


@dataclass(frozen=True)
class Setup:
    """What is run on each network of an ensemble."""

    measure: Measure
    ensemble: Ensemble
    options: OptionPairs
    cases: tuple[Case, ...]
    code: str = ""

    @cached_property
    def cues(self) -> int:
        """The most that one case starts from."""
        return max(len(case.m0) for case in self.cases) or self.measure.cues(dict(self.options))

    @cached_property
    def family(self) -> str:
        """Shared by the setups that differ only in their cases, and so can use each other's."""
        N, f = self.ensemble.N, self.ensemble.f
        return f"{self.measure.name}-N{N}-f{f:.4g}-{digest(replace(self, cases=()))}"

    @cached_property
    def name(self) -> str:
        """That of the folder of its trials."""
        return f"{self.family}-{digest(self.cases)}"


@dataclass(frozen=True)
class Trial:
    """One network with its first p patterns stored, under all the cases of a setup."""

    setup: Setup
    p: int
    seed: int
    trial: int

    @property
    def file_name(self) -> str:
        return TRIAL_FILE.format(setup=self.setup.name, seed=self.seed, trial=self.trial, p=self.p)


@dataclass(frozen=True)
class Block:
    """A stretch of one network's random patterns. A higher load adds blocks and changes none."""

    ensemble: Ensemble
    seed: int
    trial: int
    block: int


@dataclass(frozen=True)
class PredictionTask:
    """One condition's dynamics at N = infinity."""

    measure: Measure
    case: Case
    loads: tuple[float, ...]
    options: OptionPairs
    exact_activity: bool
    code: str = ""

    @cached_property
    def name(self) -> str:
        return f"{self.measure.name}-{digest(self)}"

    @property
    def file_name(self) -> str:
        return PREDICTION_FILE.format(prediction=self.name)


def digest(settings: Any) -> str:
    """A short hash, for a file's name."""
    return hashlib.sha256(as_json(settings).encode()).hexdigest()[:16]


def as_json(settings: Any, indent: int | None = None) -> str:
    """The same text for equal settings. `pipeline.store.restore` reads it back."""
    return json.dumps(settings, sort_keys=True, indent=indent, default=_stored_fields)


def _stored_fields(value: Any) -> Any:
    """A field with `repr=False` is neither hashed nor stored."""
    if isinstance(value, Measure):
        return value.name
    return {one.name: getattr(value, one.name) for one in fields(value) if one.repr}
