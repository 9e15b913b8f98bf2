"""What the confirmation shows: each candidate's area, its lead, and how fast it settles."""

from collections.abc import Sequence
from itertools import product

import pandas as pd

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.statistics import Estimate, settling_time, settling_times
from synbasin.experiment.tables import with_conditions
from synbasin.measures.basin import areas
from synbasin.model import Model
from synbasin.paper.design import BEST, CONTROL, PAPER, UNDEPRESSED
from synbasin.theory.equations import Equations, largest_load
from synbasin.theory.mean_field import best_threshold, while_firing

AS_FAST = 1  # steps by which two settling times may differ and still count as equal
NEARLY = 0.98  # of the largest area: settings that the search can hardly tell from the best


def ranking(basin: Experiment, scans: pd.DataFrame, runs: pd.DataFrame) -> pd.DataFrame:
    """A row per candidate. `gain` is paired, over the paper's best setting at the same g."""
    each = areas(scans).unstack("condition")
    numbered = dict(enumerate(basin.conditions, 1))
    rows = []
    for number, condition in numbered.items():
        papers = [k for k, other in numbered.items() if other.label == PAPER]
        alike = [k for k in papers if numbered[k].model.g == condition.model.g]
        reference = each[alike or papers].mean().idxmax()
        area, gain = Estimate.of(each[number]), Estimate.of(each[number] - each[reference])
        recall = settling_times(runs[runs["condition"] == number], "overlap")
        rows.append(
            {
                "condition": number,
                "area": area.mean,
                "area_margin": area.margin,
                "rival": reference,
                "gain": gain.mean,
                "gain_margin": gain.margin,
                "resource_steps": resource_steps(condition.model, basin.steps),
                "recall_steps": recall.groupby("trial").max().median(),  # from the slowest cue
            }
        )
    return with_conditions(basin, pd.DataFrame(rows))


def resource_steps(model: Model, steps: int) -> int:
    """The steps that the resources of a neuron that always fires take to settle."""
    return settling_time(while_firing(model, steps)["x"])


def by_speed(search: Experiment, summary: pd.DataFrame) -> pd.DataFrame:
    """The search's summary, with the time that each setting's resources take to settle."""
    times = [resource_steps(condition.model, search.steps) for condition in search.conditions]
    return summary.assign(resource_steps=times)


def speed_finding(resources: int, recall: float, searched: pd.DataFrame) -> str:
    """In words, whether the best setting's resources settle as fast as its recall.

    One setting can match by chance, so those that are nearly as good must match too.
    """
    good = searched[searched["area"] >= NEARLY * searched["area"].max()]
    steps, gamma = good["resource_steps"], good["gamma"]
    if abs(resources - recall) > AS_FAST:
        verdict = "does not support"
    elif ((steps - recall).abs() > AS_FAST).any():
        verdict = "fits, but gives no evidence for,"
    else:
        verdict = "supports"
    return (
        f"Its resources settle in {resources} steps and its slowest recall in {recall:g}. The "
        f"searched settings within {1 - NEARLY:.0%} of its area have γ from {gamma.min():g} to "
        f"{gamma.max():g} and settle in {steps.min()} to {steps.max()} steps. That {verdict} the "
        "paper's remark that resources and recall should be equally fast."
    )


def _is_on_edge(tau: float, U_SE: float, searched: pd.DataFrame) -> bool:
    """Whether a better setting may lie just outside the search. No tau lies below 1."""
    taus, utilisations = searched["tau"], searched["U_SE"]
    if tau == taus.max() or 1 < tau == taus.min():
        return True
    return U_SE in (utilisations.min(), utilisations.max())


def markdown(basin: Experiment, ranked: pd.DataFrame, searched: pd.DataFrame) -> str:
    """The page design.md."""
    lines = ["# Which synapse corrects errors best?", ""]
    for best in ranked[ranked["label"] == BEST].itertuples():
        papers = ranked.set_index("condition").loc[best.rival]
        gain, own = Estimate.around(best.gain, best.gain_margin), searched[searched["g"] == best.g]
        on_edge = _is_on_edge(best.tau, best.U_SE, own)
        lines += [
            f"At g = {best.g:g}, the best setting found is τ = {best.tau:g}, U_SE = {best.U_SE:g}"
            f"{', at the edge of the search' if on_edge else ''}. On new networks its area differs "
            f"by {gain:+.4f} from that of the paper's best (τ = {papers.tau:g}, "
            f"U_SE = {papers.U_SE:.3g}, g = {papers.g:g}), so it is "
            f"{'' if gain.low > 0 else 'not shown to be '}better. "
            + speed_finding(best.resource_steps, best.recall_steps, own),
            "",
        ]
    lines += [
        "| Setting | τ | U_SE | g | Area | Against the paper's best | x settles | Recall settles |",
        "|---|---|---|---|---|---|---|---|",
    ]
    for row in ranked.sort_values("area", ascending=False).itertuples():
        cells = [row.label, f"{row.tau:g}", f"{row.U_SE:.3g}", f"{row.g:g}"]
        cells += [f"{Estimate.around(row.area, row.area_margin):.4f}"]
        cells += [f"{Estimate.around(row.gain, row.gain_margin):+.4f}"]
        cells += [f"{row.resource_steps}", f"{row.recall_steps:g}"]
        if row.label in (UNDEPRESSED, CONTROL):
            cells[1] = cells[2] = cells[6] = ""
        lines.append(f"| {' | '.join(cells)} |")
    method = (
        f"Means over {basin.trials} networks of seed {basin.seed} ± 95% intervals; differences are "
        "paired. A quantity has settled once it stays within 0.01 of its last value."
    )
    return "\n".join([*lines, "", method, ""])


# The mean-field capacity over (theta, f), without inhibition.


def capacity_map(fs: Sequence[float], thetas: Sequence[float]) -> pd.DataFrame:
    """Without the self-coupling term, like the paper's numbers and `theta: optimal`."""
    rows = []
    for f, theta in product(fs, thetas):
        best = best_threshold(f, self_coupling=False)
        alpha_C = largest_load(Equations(f, theta, self_coupling=False))
        rows.append((f, theta, alpha_C, best.theta, best.capacity))
    return pd.DataFrame(rows, columns=["f", "theta", "alpha_C", "best_theta", "best_alpha_C"])
