"""One condition's prediction at N = infinity, in the columns that the simulation uses."""

from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from synbasin.pipeline.work import Forecast
from synbasin.theory.basins import CURVE_SAMPLES, REPLICATES, basin_curve
from synbasin.theory.crosstalk import NEURONS_PER_DIRECTION
from synbasin.theory.dynamics import predict

COURSES = ("overlap", "rate", "resource", "threshold", "error")


def run_forecast(forecast: Forecast) -> dict[str, NDArray[Any]]:
    model, options = forecast.case.model, dict(forecast.options)
    if forecast.measure == "basin":
        never_settling = REPLICATES * NEURONS_PER_DIRECTION * (options["steps"] + 1)
        samples = max(CURVE_SAMPLES, never_settling)
        return dict(basin_curve(model, forecast.loads, samples=samples, **options))
    starts, t = list(product(forecast.loads, forecast.case.m0)), np.arange(options["steps"] + 1)
    runs = [predict(model, alpha, m0, options["steps"]) for alpha, m0 in starts]
    alpha, m0 = np.repeat(starts, len(t), axis=0).T
    return {"alpha": alpha, "m0": m0, "t": np.tile(t, len(starts))} | {
        name: np.concatenate([getattr(run, name) for run in runs]) for name in COURSES
    }
