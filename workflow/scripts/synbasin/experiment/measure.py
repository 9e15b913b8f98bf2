"""What a measure must offer, and the quantities by which it describes its tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from synbasin.outcomes import OUTCOMES
from synbasin.theory.coverage import DYNAMICS

BY_LOAD = ("alpha",)
BY_CUE = ("alpha", "m0")
BY_STEP = ("alpha", "m0", "t")

Options = Mapping[str, Any]


@dataclass(frozen=True)
class Quantity:
    column: str
    label: str  # for its axis. STEPS stands for the length of a run
    over: tuple[str, ...] = ()  # the columns by which one condition has several values of it
    quartiles: tuple[str, ...] = ()  # the columns of its lower and upper quartile, if it has them
    margin: str = ""  # or that of the half-width of its 95% interval
    gain: str = ""  # the column of what `versus` makes of it
    predicted: str = ""  # its column in the table of predictions
    symbol: str = ""  # for the prediction's entry in a legend
    missing: str = ""  # what it means if it has no value, where that is an outcome
    undefined: str = "no value"  # and what a legend calls it otherwise
    words: tuple[str, ...] = ()  # its values, if they are no numbers
    is_of_some_trials: bool = False  # a trial may have none, and then does not count
    is_share: bool = False  # its axis runs from 0 to 1
    is_count: bool = False  # of trials, so its colours run from none of them to all
    is_about_sequences: bool = False  # a sweep without one draws it only if asked to
    is_amount: bool = False  # its axis starts at 0, or is logarithmic if it spans decades
    is_steady_overlap: bool = False  # the steady-state theory has a curve for it
    is_capacity: bool = False  # it is infinite if it lies beyond the loads that were tried
    is_gain: bool = False  # only the conditions with a `versus` have it
    needs_versus: bool = False  # the tables have it only if some condition has one
    needs_loads: bool = False  # it has no value unless there are two loads or more


def with_spread(quantity: Quantity) -> list[Quantity]:
    """The quantity, and the columns of its quartiles or margin as quantities of their own."""
    names = dict(zip(quantity.quartiles, ("lower quartile", "upper quartile"), strict=False))
    if quantity.margin:
        names[quantity.margin] = "half-width of the 95% interval"
    spreads = [
        Quantity(
            column,
            f"{quantity.label}:\n{name}",
            quantity.over,
            missing=quantity.missing,
            is_capacity=quantity.is_capacity,
            is_gain=quantity.is_gain,
            needs_versus=quantity.needs_versus,
            needs_loads=quantity.needs_loads,
        )
        for column, name in names.items()
    ]
    return [quantity, *spreads]


def median_of(column: str, label: str, over: tuple[str, ...] = (), **facts: Any) -> Quantity:
    """A median over trials, with its quartiles in the columns that end in _q1 and _q3."""
    return Quantity(column, label, over, (f"{column}_q1", f"{column}_q3"), **facts)


def mean_of(column: str, label: str, over: tuple[str, ...] = (), **facts: Any) -> Quantity:
    """A mean that `versus` adds, with its margin in the column that ends in _margin."""
    return Quantity(column, label, over, margin=f"{column}_margin", needs_versus=True, **facts)


def counts(over: tuple[str, ...], retrieved: str = "Trials that recall") -> tuple[Quantity, ...]:
    """Those that every table has."""
    labels = {"retrieved": retrieved, "trials": "Trials"}
    return tuple(Quantity(column, label, over, is_count=True) for column, label in labels.items())


def endings(over: tuple[str, ...]) -> tuple[Quantity, ...]:
    """Those of the measures whose trials say what they have ended in."""
    outcome = Quantity("outcome", "Commonest outcome", over, words=OUTCOMES)
    return outcome, Quantity("settled", "Trials that settle", over, is_count=True)


# Of the measures that give one number for each trial and load.
FIRST_FAILURE = "Load of a network's first failure"
OVER_LOADS = (
    *counts(BY_LOAD),
    Quantity("versus", "Number of the best rival", BY_LOAD, is_gain=True, needs_versus=True),
    median_of("capacity", FIRST_FAILURE, gain="capacity_gain", is_capacity=True),
    mean_of("capacity_mean", FIRST_FAILURE, gain="capacity_gain", needs_loads=True),
    mean_of("capacity_gain", "Gain in capacity", is_gain=True, needs_loads=True),
)


# The record of a measure. The Snakefile reads these, so NumPy stays out.


@dataclass(frozen=True)
class Measure:
    records: str  # for the docs: what a trial records,
    shows: str  # and what the figure shows
    method: str  # what a paper's methods say of it, with its options in braces
    options: tuple[str, ...]  # the settings that a trial's numbers depend on
    quantities: tuple[Quantity, ...]  # the columns of its table and summary that can be drawn
    usual_quantities: tuple[str, str]  # if `figure` names none: one that sums up, and one in detail
    for_sweeps: tuple[str, ...] = ()  # if a sweep is to show these, in place of its own figure
    also_uses: tuple[str, ...] = ()  # settings of its theory or figure
    defaults: Options = field(default_factory=dict)  # where they differ from the schema's
    cued: bool = False  # it starts from each `m0`
    judges_by_target: bool = True  # and not by whichever memory the network is in
    predicted: bool = False  # it has a `prediction`
    predicted_by: str = DYNAMICS
    predicted_from: tuple[str, ...] = ("steps",)  # the options that it takes, and perhaps N
    steady: bool = False  # which is left to the steady-state theory, unless asked for or needed

    # For estimates of time and memory. Each takes the options.
    cues: Callable[[Options], int] = lambda _: 1  # that a trial starts from, if it is not `cued`
    full_runs: Callable[[Options], float] = lambda _: 1  # that a cue costs, at worst
    # Its options include the model's `sequence`. 0 stands for one row for all cues.
    rows_per_cue: Callable[[int, Options], int] = lambda _N, _: 0
    # If it has a part `figure`: given the number of cues, its panels for each condition and load.
    panels: Callable[[int, Options], int] | None = None

    @property
    def has_own_figure(self) -> bool:
        return self.panels is not None

    @property
    def settings(self) -> set[str]:
        """Those that have an effect on it, of the settings that only some measures use."""
        settings = {*self.options, *self.also_uses}
        if self.cued:
            settings |= {"m0", "cue"}
        if self.predicted:
            settings.add("predict")
        return settings

    @cached_property
    def by_column(self) -> dict[str, Quantity]:
        """Its quantities, with their quartiles and margins."""
        return {one.column: one for quantity in self.quantities for one in with_spread(quantity)}

    def quantity(self, column: str) -> Quantity:
        """One of its own, or else a parameter, which has a column in every table too."""
        return self.by_column.get(column, Quantity(column, label=""))
