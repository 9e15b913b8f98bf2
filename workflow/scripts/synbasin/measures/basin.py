"""The critical overlap m_C against the load, as in Figures 6 and 10."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from synbasin.experiment.measure import (
    BY_LOAD,
    OVER_LOADS,
    Columns,
    Measure,
    Options,
    Quantity,
    mean_of,
    median_of,
)
from synbasin.experiment.statistics import areas_under, capacity_summary
from synbasin.measures.capacity import branches
from synbasin.model import Model
from synbasin.support.late import np, pd
from synbasin.support.ranges import scan_overlaps

if TYPE_CHECKING:
    from synbasin.experiment.conditions import Condition
    from synbasin.experiment.experiment import Experiment
    from synbasin.simulation.network import Network

AREA = r"Basin area $\int (1 - m_C)\, d\alpha$"
M_C = Quantity(
    "median",
    "Critical overlap $m_C$",
    BY_LOAD,
    quartiles=("q1", "q3"),
    gain="gain",
    predicted="m_C",
    symbol="$m_C$",
    missing="no basin",
)


class Basin(Measure):
    records = "the critical overlap m_C"
    shows = "it against the load"
    method = (
        "Going down from m(0) = 1 in steps of {m0_step}, the critical overlap m_C is the last cue "
        "that was recalled before the first failure. A network that fails from m(0) = 1 has no "
        "basin. The basin's width is 1 − m_C, and its area is the integral of that over the load."
    )
    options = ("steps", "success", "m0_step")
    quantities = (
        M_C,
        mean_of("gain", "Gain in basin width $1 - m_C$", BY_LOAD, is_gain=True),
        median_of("area", AREA, gain="area_gain", needs_loads=True),
        mean_of("area_mean", AREA, gain="area_gain", needs_loads=True),
        mean_of("area_gain", "Gain in basin area", is_gain=True, needs_loads=True),
        *OVER_LOADS,
    )
    usual_quantities = ("area", "median")
    also_uses = ("self_coupling", "against")
    predicted = True
    predicted_from = ("steps", "success", "m0_step")
    column = "m_C"

    def trial(self, network: Network, model: Model, options: Options) -> Columns:
        """One row: m_C, and the last overlap m and verdict of the run from the target itself."""
        steps, success = options["steps"], options["success"]
        m_C, m = network.scan(model, steps, success, options["m0_step"])
        retrieved = np.array([m_C <= 1], np.uint8)
        return {"m_C": np.array([m_C]), "m": np.array([m]), "retrieved": retrieved}

    def summary(self, trials: pd.DataFrame) -> pd.DataFrame:
        """The quartiles of the capacity and of the basin's area, by condition."""
        return capacity_summary(trials, area=areas(trials))

    def scores(self, trials: pd.DataFrame) -> pd.Series:
        """`versus` compares the basin's width."""
        return width(super().scores(trials))

    def curves(self, experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
        """Beside a basin stands the steady overlap, which ends at the capacity."""
        return branches(experiment, condition)

    def predict(self, model: Model, loads: Sequence[float], options: Options) -> Columns:
        """m_C against the load. A run that never settles needs more samples at each step."""
        from synbasin.theory.basins import CURVE_SAMPLES, REPLICATES, basin_curve
        from synbasin.theory.sample import NEURONS_PER_DIRECTION

        for_every_step = REPLICATES * NEURONS_PER_DIRECTION * (options["steps"] + 1)
        return basin_curve(model, loads, samples=max(CURVE_SAMPLES, for_every_step), **options)

    def cues(self, options: Options) -> int:
        return len(scan_overlaps(options["m0_step"]))

    def full_runs(self, options: Options) -> float:
        """A scan ends at its first failure, but near capacity its successes can be slow too."""
        return 0.1


def areas(trials: pd.DataFrame) -> pd.Series:
    """By condition and trial: the integral of the width over the load, if there are two loads."""

    def area(loads: pd.DataFrame) -> float:
        return float(areas_under(width(loads["m_C"]), loads["alpha"].to_numpy()))

    return trials.groupby(["condition", "trial"])[["alpha", "m_C"]].apply(area)


def width(m_C: pd.Series | pd.DataFrame) -> pd.Series | pd.DataFrame:
    """1 - m_C, and 0 where there is no basin."""
    return np.maximum(1 - m_C, 0)
