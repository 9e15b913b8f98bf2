"""What the config, the planning and the figures know of the measure `capacity`."""

from synbasin.experiment.measure import BY_LOAD, OVER_LOADS, Measure, Quantity, endings, mean_of

FINAL_OVERLAP = Quantity(
    "median",
    "Final overlap $m(STEPS)$",
    BY_LOAD,
    quartiles=("q1", "q3"),
    gain="gain",
    predicted="m",
    symbol="$m$",
    is_steady_overlap=True,
)
MEASURE = Measure(
    records="the last overlap and the outcome, starting from the target",
    shows="the overlap against the load; with three or more N, also the capacity against N",
    method=(
        "Runs started from the target, and their last overlap was recorded. A network's capacity "
        "lies midway between the first load at which it lost the target and the load before."
    ),
    options=("steps", "success"),
    quantities=(
        FINAL_OVERLAP,
        mean_of("gain", "Gain in final overlap", BY_LOAD, is_gain=True),
        *OVER_LOADS,
        *endings(BY_LOAD),
    ),
    usual_quantities=("capacity", "median"),
    also_uses=("self_coupling", "against", "versus"),
    predicted=True,
    steady=True,
)
