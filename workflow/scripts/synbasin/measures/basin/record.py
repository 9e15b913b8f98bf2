"""What the config, the planning and the figures know of the measure `basin`."""

from synbasin.experiment.measure import BY_LOAD, OVER_LOADS, Measure, Quantity, mean_of, median_of
from synbasin.support.ranges import scan_overlaps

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
MEASURE = Measure(
    records="the critical overlap m_C",
    shows="it against the load",
    method=(
        "Going down from m(0) = 1 in steps of {m0_step}, the critical overlap m_C is the last cue "
        "that was recalled before the first failure. A network that fails from m(0) = 1 has no "
        "basin. The basin's width is 1 − m_C, and its area is the integral of that over the load."
    ),
    options=("steps", "success", "m0_step"),
    quantities=(
        M_C,
        mean_of("gain", "Gain in basin width $1 - m_C$", BY_LOAD, is_gain=True),
        median_of("area", AREA, gain="area_gain", needs_loads=True),
        mean_of("area_mean", AREA, gain="area_gain", needs_loads=True),
        mean_of("area_gain", "Gain in basin area", is_gain=True, needs_loads=True),
        *OVER_LOADS,
    ),
    usual_quantities=("area", "median"),
    also_uses=("self_coupling", "against", "versus"),
    predicted=True,
    predicted_from=("steps", "success", "m0_step"),
    cues=lambda options: len(scan_overlaps(options["m0_step"])),
    # A scan ends at its first failure, but near capacity its successes can be slow too.
    full_runs=lambda _: 0.1,
)
