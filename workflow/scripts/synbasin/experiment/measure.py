"""What a measure must offer, and the quantities by which it describes its tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any

from synbasin.experiment.statistics import (
    capacity_summary,
    counts,
    no_rows,
    quartiles,
    recalls_by_cue,
)
from synbasin.model import Model
from synbasin.simulation.criterion import OUTCOMES
from synbasin.support.late import np, pd
from synbasin.theory.coverage import DYNAMICS

if TYPE_CHECKING:
    from synbasin.experiment.conditions import Condition
    from synbasin.experiment.experiment import Experiment
    from synbasin.simulation.network import Network

BY_LOAD = ("alpha",)
BY_CUE = ("alpha", "m0")
BY_STEP = ("alpha", "m0", "t")

Options = Mapping[str, Any]
Columns = dict[str, Any]  # arrays of one length


@dataclass(frozen=True)
class Quantity:
    """A column of an experiment's table or summary, with all that a figure needs to draw it."""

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


def trial_counts(
    over: tuple[str, ...], retrieved: str = "Trials that recall"
) -> tuple[Quantity, ...]:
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
    *trial_counts(BY_LOAD),
    Quantity("versus", "Number of the best rival", BY_LOAD, is_gain=True, needs_versus=True),
    median_of("capacity", FIRST_FAILURE, gain="capacity_gain", is_capacity=True),
    mean_of("capacity_mean", FIRST_FAILURE, gain="capacity_gain", needs_loads=True),
    mean_of("capacity_gain", "Gain in capacity", is_gain=True, needs_loads=True),
)


class Measure:
    """What a trial records, and how that becomes tables. `measures/` has the subclasses.

    A subclass needs the first five attributes, and `trial`. The defaults suit one number for each
    run. A method imports a theory itself, so that a trial does not wait for SciPy.
    """

    records: str  # for the docs: what a trial records,
    shows: str  # and what the figure shows
    method: str  # what a paper's methods say of it, with its options, or `match`, in braces
    column: str  # of `trial`. The default tables and figure are of this one,
    label: str  # and its axis has this label

    options: tuple[str, ...] = ("steps", "success")  # the settings that `trial` is given
    cued = False  # it starts from each `m0`, so `trial` is also given `m0` and `cue`
    judges_by_target = True  # and not by whichever memory the network is in
    defaults: Options = {}  # of the config, where they differ from the schema's
    also_uses: tuple[str, ...] = ()  # settings of its theory or figure

    has_own_figure = False  # in place of lines and maps of its quantities
    for_sweeps: tuple[str, ...] = ()  # if a sweep is to show these, in place of its own figure

    predicted = False  # it has `predict`
    predicted_by = DYNAMICS
    predicted_from: tuple[str, ...] = ("steps",)  # the options that it takes, and perhaps N
    has_recall_limit = False  # its theory has the load at which the dynamics lose the target

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        """The columns of its table and summary that can be drawn."""
        if self.cued:
            return Quantity("median", self.label, BY_CUE, ("q1", "q3")), *trial_counts(BY_CUE)
        median = Quantity("median", self.label, BY_LOAD, ("q1", "q3"), gain="gain")
        return median, mean_of("gain", f"{self.label}: gain", BY_LOAD, is_gain=True), *OVER_LOADS

    @property
    def usual_quantities(self) -> tuple[str, str]:
        """If `figure` names none: one that sums up, and one in detail."""
        return "median" if self.cued else "capacity", "median"

    def trial(self, network: Network, model: Model, options: Options) -> Columns:
        """One condition on one network, as arrays. They include `retrieved`, and any `m0`."""
        raise NotImplementedError

    def predict(self, model: Model, loads: Sequence[float], options: Options) -> Columns:
        """The dynamics at N = infinity. The options also have the stimulus, as `drive`."""
        raise NotImplementedError

    def curves(self, experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
        """What the steady-state theory says of a condition."""
        yield from ()

    def split(
        self, experiment: Experiment, rows: pd.DataFrame
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The rows of all trials, as the tables `trials` and `course`."""
        return rows, no_rows()

    def main_table(self, trials: pd.DataFrame) -> pd.DataFrame:
        """By condition, load and any cue: `median`, `q1` and `q3`, and the counts of trials."""
        by = ["condition", *(BY_CUE if self.cued else BY_LOAD)]
        spread = quartiles(trials, by, self.column).set_axis(["median", "q1", "q3"], axis="columns")
        return pd.concat([spread, counts(trials, by)], axis=1).reset_index()

    def summary(self, trials: pd.DataFrame) -> pd.DataFrame:
        """How many trials recall from each cue; or without cues, each condition's capacity."""
        return recalls_by_cue(trials) if self.cued else capacity_summary(trials)

    def scores(self, trials: pd.DataFrame) -> pd.Series:
        """What `versus` compares, by condition, trial and load. More is better."""
        return trials.set_index(["condition", "trial", "alpha"])[self.column]

    def draw(self, page: Any, experiment: Experiment, tables: Any) -> None:
        """Its own figure, by the function `draw` of the module NAME_figure beside its own."""
        import_module(f"{type(self).__module__}_figure").draw(page, experiment, tables)

    # For estimates of time, memory and size

    def cues(self, options: Options) -> int:
        """How many a trial starts from, if it is not `cued`."""
        return 1

    def full_runs(self, options: Options) -> float:
        """How many a cue costs, at worst."""
        return 1

    def rows_per_cue(self, N: int, options: Options) -> int:
        """0 stands for one row for all cues. The options include the model's `sequence`."""
        return 0

    def working_bytes(self, N: int, p: int, options: Options) -> int:
        """What a run holds beside its network and its rows."""
        return 0

    def panels(self, cues: int, options: Options) -> int:
        """Of its own figure, for each condition and load."""
        return cues

    # What follows from the rest

    @property
    def name(self) -> str:
        """That of its module."""
        return type(self).__module__.rpartition(".")[2]

    @property
    def settings(self) -> set[str]:
        """Those that have an effect on it, of the settings that only some measures use."""
        settings = {*self.options, *self.also_uses}
        settings |= {"m0", "cue"} if self.cued else {"versus"}
        if self.cued or "m0_step" in self.options:
            settings.add("damage")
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


def stacked(parts: Sequence[Columns]) -> Columns:
    """Tables that have the same columns, one under the other."""
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
