"""What the config, the planning and the figures know of the measure `recall`."""

from synbasin.experiment.measure import BY_CUE, BY_STEP, Measure, counts, endings, median_of

MEASURE = Measure(
    records="every neuron's state in the cue and at the `times`, and the outcome, from each `m0`",
    shows="a filmstrip for each condition and the first trials, with the wrong neurons marked",
    method="Every neuron's state was recorded at t = {times}.",
    options=("steps", "success", "times"),
    quantities=(
        median_of("overlap", "Overlap $m(t)$", BY_STEP),
        median_of("wrong", "Wrong neurons", BY_STEP),
        *counts(BY_CUE),
        *endings(BY_CUE),
    ),
    usual_quantities=("retrieved", "overlap"),
    defaults={"m0": (0.6,), "times": (1, 2, 3, "last"), "alpha": (0.1,)},
    cued=True,
    full_runs=lambda options: 1 + len(options["times"]),
    rows_per_cue=lambda N, options: N * len({0, *options["times"]}),
    panels=lambda cues, _: cues,
)
