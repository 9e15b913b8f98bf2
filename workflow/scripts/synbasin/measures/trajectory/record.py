"""What the config, the planning and the figures know of the measure `trajectory`."""

from synbasin.experiment.measure import BY_CUE, BY_STEP, Measure, counts, median_of

# The columns of the first release stand before the others in the tables.
FIRST_SERIES = {
    "overlap": "Overlap $m(t)$",
    "rate": r"Mean rate $\bar s(t)$",
    "resource": "Firing neurons' resources $x(t)$",
    "threshold": r"Effective threshold $\bar\theta(t)$",
}
FACILITATION_SERIES = {
    "u": "Firing neurons' utilisation $u(t)$",
    "efficacy": "Firing neurons' efficacy $e(t)$",
}
SERIES = FIRST_SERIES | FACILITATION_SERIES

MEASURE = Measure(
    records="overlap, rate, resources, threshold, u and efficacy at every step, from each `m0`",
    shows="them over time; only the overlap, past four conditions or loads",
    method=(
        "The overlap, the rate, the threshold and the means over the firing neurons' synapses "
        "were recorded at every step."
    ),
    options=("steps", "success"),
    quantities=(
        *(median_of(name, label, BY_STEP, predicted=name) for name, label in SERIES.items()),
        median_of(
            "recall_time",
            "Steps until recall",
            BY_CUE,
            undefined="no recall",
            is_of_some_trials=True,
            is_amount=True,
        ),
        *counts(BY_CUE),
    ),
    usual_quantities=("retrieved", "overlap"),
    also_uses=("self_coupling", "t_max"),
    cued=True,
    predicted=True,
    rows_per_cue=lambda _N, options: options["steps"] + 1,
    panels=lambda _cues, _: 1,
)
