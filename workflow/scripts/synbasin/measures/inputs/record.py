"""What the config, the planning and the figures know of the measure `inputs`."""

from synbasin.experiment.measure import BY_CUE, BY_STEP, Measure, Quantity, counts

MEASURE = Measure(
    records="every neuron's input at the `times`, from each `m0`",
    shows="histograms, split by the target's bit",
    method=(
        "Every neuron's input was recorded at t = {times}, and pooled over the networks. A "
        "theory's density is drawn only where the input is Gaussian: among many patterns, at t = 0 "
        "and in the recalled state."
    ),
    options=("steps", "success", "times"),
    # The bins are left out, since each histogram has its own.
    quantities=(
        Quantity("overlap", "Overlap $m(t)$", BY_STEP),
        Quantity("rate", r"Mean rate $\bar s(t)$", BY_STEP),
        Quantity("threshold", r"Effective threshold $\bar\theta(t)$", BY_STEP),
        Quantity("m", "Final overlap $m(STEPS)$", BY_CUE),
        Quantity("wrong_share", "Share that is wrong at the next step", (*BY_STEP, "xi")),
        *counts(BY_CUE),
    ),
    usual_quantities=("retrieved", "overlap"),
    also_uses=("self_coupling",),
    cued=True,
    full_runs=lambda options: 1 + 2 * len(options["times"]),
    rows_per_cue=lambda N, options: N * len(options["times"]),
    panels=lambda cues, options: cues * len(options["times"]),
)
