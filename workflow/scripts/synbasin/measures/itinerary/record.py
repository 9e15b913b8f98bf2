"""What the config, the planning and the figures know of the measure `itinerary`."""

from synbasin.experiment.measure import BY_CUE, Measure, counts, endings, median_of
from synbasin.theory.coverage import FEW_PATTERNS

USUAL_ROWS = 300  # of visits in a run, which are not known before. A replay adds more

MEASURE = Measure(
    records="the visits to all the patterns, and the outcome, from each `m0`",
    shows="the overlaps over time and the dwell times; for a sweep, the table over its axes",
    method=(
        "A visit to a pattern began when the largest overlap reached {success}. It ended when the "
        "overlap with that pattern fell under {success} / 2, or when it was under {success} and "
        "another overlap was not. A visit's dwell time is its length in steps. A run's mean dwell "
        "time leaves out the visits that its start or end cut short, and a run with no other "
        "visit has none."
    ),
    options=("steps", "success"),
    quantities=(
        median_of("visits", "Visits", BY_CUE, predicted="visits", is_amount=True),
        median_of(
            "dwell",
            "Dwell time in steps",
            BY_CUE,
            predicted="dwell",
            undefined="no visit begins and ends within the run",
            is_of_some_trials=True,
            is_amount=True,
        ),
        median_of(
            "in_memory",
            "Share of the time in a memory",
            BY_CUE,
            predicted="in_memory",
            is_share=True,
        ),
        median_of(
            "in_order",
            "Share of transitions to the next pattern",
            BY_CUE,
            predicted="in_order",
            undefined="no transition",
            is_of_some_trials=True,
            is_about_sequences=True,
            is_share=True,
        ),
        *counts(BY_CUE, "Trials that end in a memory"),
        *endings(BY_CUE),
    ),
    usual_quantities=("visits", "visits"),
    for_sweeps=("in_memory", "visits", "dwell", "in_order"),
    also_uses=("t_max",),
    defaults={"m0": (1.0,), "p": (5,)},
    cued=True,
    judges_by_target=False,
    predicted=True,
    predicted_by=FEW_PATTERNS,
    predicted_from=("steps", "success", "N"),
    rows_per_cue=lambda _N, options: USUAL_ROWS + round(options["sequence"] * options["steps"]),
    panels=lambda cues, _: cues,
)
