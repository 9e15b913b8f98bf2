"""The tables of numbers that the docs quote, one function for each example."""

import math
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from scipy.optimize import brentq

from synbasin import Model, load_results, predict
from synbasin.experiment.statistics import Estimate, capacity_bounds
from synbasin.measures.basin import areas, width
from synbasin.measures.itinerary import by_run
from synbasin.paper import judge
from synbasin.theory.basins import recall_limit

ITEM_STEPS = 10  # for which `working_memory` shows its item
SEQUENCE_GRID, REPLAYED_PATTERNS = 0.02, 10  # `m0_step` and `p` in the study of wiring
SEARCHES = ("best_depression", "best_adaptation", "best_dip")  # of the study of rivals
DISORDERS = ("release", "unequal", "clipping", "families", "damaged")  # its other experiments
PAPERS_THRESHOLDS = 0.51, 0.34  # of static and of depressing synapses


def tallies(printed: pd.DataFrame, new: pd.DataFrame) -> str:
    """Of the claims as the paper is printed, and with the synapses updated from the new state."""
    first, second = judge.tally(printed), judge.tally(new)
    return f"- **As printed.** {first}\n- **From the new state.** {second}"


def verdicts(printed: pd.DataFrame, new: pd.DataFrame) -> str:
    """The two readings side by side. Where they have one result, it is given once."""
    rows = []
    for number, (one, other) in enumerate(
        zip(printed.itertuples(), new.itertuples(), strict=True), 1
    ):
        first, second = (f"**{row.verdict}**; {row.deciding_number}" for row in (one, other))
        link = f"[{one.claim}](verdicts.md#claim-{number})"
        rows.append([link, first, "the same" if first == second else second])
    table = _table(["Claim", "As printed", "From the new state"], rows)
    return "\n\n".join(
        [
            tallies(printed, new),
            judge.runs(printed),
            judge.ABOUT_THE_TABLE.replace("](#", "](verdicts.md#"),
            table,
        ]
    )


def verdicts_in_full(printed: pd.DataFrame, new: pd.DataFrame) -> str:
    """The sections of claims.md. Each gains what is different under the other reading."""
    method, *sections = judge.markdown(printed).split("\n## ")[1:]
    for k, (one, other) in enumerate(
        zip(printed.to_dict("records"), new.to_dict("records"), strict=True)
    ):
        changed = [
            key for key in judge.DETAILS if key != "run" and other[key] not in ("", one[key])
        ]
        if changed:
            details = "".join(f"- **{judge.DETAILS[key]}:** {other[key]}\n" for key in changed)
            sections[k] += f"\nFrom the new state:\n\n{details}"
    return "".join(f"\n## {section}" for section in (method, *sections))


def finite_size(folder: Path) -> str:
    rows = _capacities("finite_size", folder).pivot(index="N", columns="gamma", values="simulated")
    limits = (f"{recall_limit(model):.3f}" for model in (Model(), Model(gamma=1, x0=0.5)))
    body = [
        *([f"{N:,}", *cells] for N, *cells in rows.itertuples()),
        ["∞, by the dynamical theory", *limits],
    ]
    return _table(["N", "No depression", "γ = 1, x(0) = 0.5"], body)


def hopfield(folder: Path) -> str:
    capacities = _capacities("hopfield", folder)
    rows = capacities.pivot(index="N", columns="update", values="simulated").fillna("")
    body = [[f"{N:,}", *cells] for N, *cells in rows.itertuples()]
    body.append(["∞, by the steady-state theory", *[f"{capacities['theory'].iloc[0]:.4f}"] * 2])
    trials = load_results("hopfield_noise", folder).trials
    noisy = [
        [
            T,
            f"{_curie_weiss(T):.3f}",
            *(f"{Estimate.of(m):z.3f}" for _, m in own.groupby("update")["m"]),
        ]
        for T, own in trials[trials["temperature"].isin([0.1, 0.2, 0.225, 0.275])].groupby(
            "temperature"
        )
    ]
    return "\n\n".join(
        [
            _table(["N", "Capacity, parallel", "Sequential"], body),
            _table(["T", "m = tanh(m / 4T)", "Final overlap, parallel", "Sequential"], noisy),
        ]
    )


def torres(folder: Path) -> str:
    rows = _capacities("torres", folder).groupby("gamma")
    body = (
        [
            f"{gamma:g}",
            *(cell for row in own.itertuples() for cell in (row.simulated, f"{row.theory:.3f}")),
        ]
        for gamma, own in rows
    )
    return _table(["γ", "Fixed baseline", "Theory", "Scaled baseline", "Theory"], body)


def robustness(folder: Path) -> str:
    return _gains(folder, "robustness", "robustness_f", "robustness_threshold")


def real_synapses(folder: Path) -> str:
    return _gains(folder, "real_synapses")


def switching(folder: Path) -> str:
    return "\n\n".join([_phases(folder), _dwells(folder), _least_stimuli(folder)])


def working_memory(folder: Path) -> str:
    """The delays after which most networks' first visit since the silence is to the item."""
    rows = _returns(folder, "working_memory", ["tau_F", "tau"]).unstack()
    headings = ["τ_F", *(f"τ = {tau:g}" for tau in rows.columns)]
    probes = _returns(folder, "working_memory_probe", ["probe_strength"])
    return "\n\n".join(
        [
            _table(headings, ([f"{tau_F:g}", *row] for tau_F, *row in rows.itertuples())),
            _table(["Probe", *(f"{one:g}" for one in probes.index)], [["Delays", *probes]]),
        ]
    )


def _returns(folder: Path, name: str, keys: list[str]) -> pd.Series:
    result = load_results(name, folder)
    visits, by = result.trials, [*keys, "delay_steps"]
    later = visits[visits["start"] > ITEM_STEPS + visits["delay_steps"]]
    returns = (later.groupby([*by, "trial"])["pattern"].first() == 0).groupby(by).sum()
    table = result.table.join(returns.rename("returns"), on=by)
    return table.groupby(keys).apply(
        lambda own: _stretches(own["delay_steps"], own["returns"] > own["trials"] / 2)
    )


def deciding_points(table: pd.DataFrame, order: str) -> str:
    """What to look for in the paper's Figure 6b."""
    m_C = table[(table["gamma"] == 1) & (table["synapse_update"] == order)].set_index("alpha")
    words = ["no basin" if pd.isna(m) else f"{m:.2f}" for m in m_C.loc[[0.2, 0.32], "median"]]
    return f"Look at γ = 1: {words[0]} at α = 0.2, {words[1]} at 0.32"


def swing(folder: Path) -> str:
    """Figure 10b's basins, and what depression adds to them, under both kinds of update."""
    table = load_results("swing", folder).table
    rows = []
    for alpha, at_load in table.groupby("alpha"):
        row = [f"{alpha:g}"]
        for _, own in at_load.groupby("update"):
            static, depressing = own.itertuples()
            gain = Estimate.around(depressing.gain, depressing.gain_margin)
            row += [f"{static.median:.2f} to {depressing.median:.2f}", f"{gain:+z.2f}"]
        rows.append(row)
    return _table(["α", "m_C, parallel", "Gain in width", "m_C, sequential", "Gain in width"], rows)


def wiring(folder: Path) -> str:
    gains = _gains(folder, "diluted", "diluted_threshold")
    return "\n\n".join([gains, _sequence_basins(folder), _replays(folder)])


def _sequence_basins(folder: Path) -> str:
    """Each kind of synapse at the threshold that gives it the widest mean basin for the load."""
    trials = load_results("sequence_basin", folder).trials
    widths = width(trials.set_index(["alpha", "gamma", "theta_hat", "trial"])["m_C"])
    rows = []
    for alpha, at_load in widths.groupby("alpha"):
        best = []
        for _, own in at_load.groupby("gamma"):
            by_threshold = own.unstack("trial")
            best.append(by_threshold.loc[by_threshold.mean(axis=1).idxmax()])
        static, *depressing = best
        gains = (f"{Estimate.of(one - static, grid=SEQUENCE_GRID):+z.2f}" for one in depressing)
        rows.append([f"{alpha:g}", f"{static.name[-1]:g}", f"{Estimate.of(static):.2f}", *gains])
    headings = ["α", "Best fixed θ̂", "Its width", "Gain, fast depression", "Gain, slow depression"]
    return _table(headings, rows)


def _replays(folder: Path) -> str:
    """The values of `sequence` at which most networks go round twice or more, in order.

    A tie between the last pattern and the first goes to the first, so a round may skip one.
    """
    trials = load_results("replay_threshold", folder).trials
    trials["kind"] = _kinds(trials)
    by = ["theta_hat", "kind", "sequence"]
    runs = by_run(trials).merge(trials[["condition", *by]].drop_duplicates())
    runs["replays"] = (runs["visits"] > 2 * REPLAYED_PATTERNS) & (runs["in_order"] >= 0.8)
    cells = runs.groupby(by)["replays"].mean().reset_index()
    rows = []
    for theta_hat, at_threshold in cells.groupby("theta_hat"):
        kinds = (own for _, own in at_threshold.groupby("kind"))
        ranges = (_stretches(own["sequence"], own["replays"] > 0.5) for own in kinds)
        rows.append([f"{theta_hat:g}", *ranges])
    return _table(["θ̂", *trials["kind"].cat.categories], rows)


def _kinds(trials: pd.DataFrame) -> pd.Categorical:
    """The labels that the config gives, less the values that a sweep adds, in their order."""
    labels = trials["label"].str.replace(r", \w+ = .*", "", regex=True).str.capitalize()
    return pd.Categorical(labels, labels.unique())


def _phases(folder: Path) -> str:
    """How many cells of the map do what, on either side of the theory's line."""
    result = load_results("switching", folder)
    cells = result.table.merge(result.theory[["condition", "stable"]])
    is_held = (cells["visits"] == 1) & (cells["in_memory"] == 1)
    is_switching = cells["visits"] >= 10
    is_silent = ~is_switching & (cells["outcome"] == "silence")
    kinds = is_held, is_switching, is_silent, ~(is_held | is_switching | is_silent)
    starts = pd.Series([_starts_by_itself(cell) for cell in cells.itertuples()])
    theories = {
        "a memory is stable": cells["stable"],
        "visits start and end by themselves": ~cells["stable"] & starts,
        "only the state without a memory is stable": ~cells["stable"] & ~starts,
    }
    rows = ([name, *((kind & own).sum() for kind in kinds)] for name, own in theories.items())
    return _table(
        ["In the theory", "Cells that hold", "Make 10 visits or more", "Fall silent", "The rest"],
        rows,
    )


def _starts_by_itself(cell: Any) -> bool:
    """Whether at N = infinity a faint input keeps starting visits, long after the start."""
    model = Model(
        **{key: getattr(cell, key) for key in ("theta_hat", "g", "tau", "U_SE", "temperature")}
    )
    faint = [{"steps": 3000, "pattern": 0, "strength": 1e-6}]
    overlap = predict(model, p=5, m0="silence", steps=3000, stimulus=faint).overlap
    return bool(overlap[1500:].max() > 0.35)


def _dwells(folder: Path) -> str:
    """Dwell times leave out visits that were cut short, so the count of visits stands beside."""
    trials = load_results("switching_size", folder).trials
    runs = by_run(trials).merge(trials[["condition", "N", "tau"]].drop_duplicates())
    rows = []
    for N, at_size in runs.groupby("N"):
        row = [f"{N:,}"]
        for _, own in at_size.groupby("tau"):
            has_dwell = own["dwell"].notna().all()
            row += [
                f"{own['visits'].median():g}",
                f"{Estimate.of(own['dwell']):.1f}" if has_dwell else "–",
            ]
        rows.append(row)
    headings = [
        f"{name}, τ = {tau:g}" for tau in sorted(set(runs["tau"])) for name in ("Visits", "Dwell")
    ]
    return _table(["N", *headings], rows)


def _least_stimuli(folder: Path) -> str:
    """For each network, the least strength after which the new pattern is recalled; or it alone."""
    runs = load_results("giving_way", folder).trials.drop_duplicates(["condition", "trial"])
    alone = (runs["outcome"] == "other") & (runs["found"] == 1)
    runs = runs.assign(alone=alone.fillna(False), kind=_kinds(runs))
    rows = []
    for theta_hat, at_threshold in runs.groupby("theta_hat"):
        row = [f"{theta_hat:g}"]
        for _, own in at_threshold.groupby("kind"):
            for works in (own["alone"] | (own["outcome"] == "mixture"), own["alone"]):
                least = own[works].groupby("trial")["new_strength"].min()
                networks = own["trial"].nunique()
                is_whole = len(least) == networks
                row.append(
                    f"{Estimate.of(least):.2f}" if is_whole else f"in {len(least)} of {networks}"
                )
        rows.append(row)
    kinds = runs["kind"].cat.categories
    headings = [one for kind in kinds for one in (f"{kind}: gets in", "replaces the old")]
    return _table(["θ̂", *headings], rows)


def _capacities(name: str, folder: Path) -> pd.DataFrame:
    result = load_results(name, folder)
    each = capacity_bounds(result.trials).groupby("condition")
    simulated = [f"{Estimate.of(own['low'], own['high'])}" for _, own in each]
    theory = result.theory.groupby("condition")["alpha_C"].first().to_numpy()
    return result.summary.assign(simulated=simulated, theory=theory)


def rivals(folder: Path) -> str:
    searched = [load_results(name, folder).summary for name in SEARCHES]
    searched.insert(1, searched[0].query("gamma == 0"))
    winners = [one.loc[one["area"].idxmax(), "label"] for one in searched]
    best = [
        [
            row.label,
            winner,
            f"{Estimate.around(row.area_mean, row.area_mean_margin):.3f}",
            f"{Estimate.around(row.area_gain, row.area_gain_margin):+z.3f}" if k else "",
        ]
        for k, (row, winner) in enumerate(
            zip(load_results("rivals", folder).summary.itertuples(), winners, strict=True)
        )
    ]
    headings = ["Network", "Gain in area at the paper's θ̂", "At the best θ̂ of each", "Those θ̂"]
    return "\n\n".join(
        [
            _table(["Mechanism", "The search's winner", "Area", "Gain over depression"], best),
            _table(headings, (row for name in DISORDERS for row in _over_static(folder, name))),
        ]
    )


def _over_static(folder: Path, name: str) -> Iterator[list[str]]:
    """Depression's paired gains in area, by panel. The best threshold has the largest mean."""
    result = load_results(name, folder)
    settings, area = result.settings, areas(result.trials).unstack("trial")
    rows = pd.DataFrame(settings["conditions"], index=area.index).assign(
        theta_hat=result.summary.set_index("condition")["theta_hat"], mean=area.mean(axis="columns")
    )
    for letter, alike in rows.groupby("panel"):
        sides = [alike[alike["label"] == alike["label"].iloc[k]] for k in (0, -1)]
        papers = [
            side.index[side["theta_hat"] == theta_hat][0]
            for side, theta_hat in zip(sides, PAPERS_THRESHOLDS, strict=True)
        ]
        best = [side["mean"].idxmax() for side in sides]
        gains = (Estimate.of(area.loc[own] - area.loc[static]) for static, own in (papers, best))
        panel = f": {settings['panels'][letter]['title'].lower()}" if letter else ""
        thresholds = " and ".join(f"{theta:g}" for theta in rows.loc[best, "theta_hat"])
        yield [settings["title"] + panel, *(f"{gain:+z.3f}" for gain in gains), thresholds]


def _gains(folder: Path, *names: str) -> str:
    """The loads that are named have their own 95% interval on that side of zero."""
    rows = []
    for name in names:
        result = load_results(name, folder)
        for summary in result.summary.dropna(subset="area_gain").itertuples():
            own = result.table[result.table["condition"] == summary.condition]
            best = own.loc[own["gain"].idxmax()]
            largest = Estimate.around(best["gain"], best["gain_margin"])
            rows.append(
                [
                    summary.label,
                    f"{Estimate.around(summary.area_gain, summary.area_gain_margin):+z.3f}",
                    f"{largest:+z.2f} at α = {best['alpha']:g}",
                    *(
                        _stretches(own["alpha"], sign * own["gain"] > own["gain_margin"])
                        for sign in (1, -1)
                    ),
                ]
            )
    return _table(
        ["Synapses", "Gain in area", "Largest gain in width", "Wider at α", "Narrower at α"], rows
    )


def _stretches(values: pd.Series, chosen: pd.Series) -> str:
    """Such as "0.02 to 0.1, 0.4"."""
    stretches = values[chosen].groupby((~chosen).cumsum())
    ends = (dict.fromkeys(f"{value:g}" for value in own.iloc[[0, -1]]) for _, own in stretches)
    return ", ".join(map(" to ".join, ends)) or "none"


def _curie_weiss(T: float) -> float:
    return float(brentq(lambda m: math.tanh(m / (4 * T)) - m, 1e-3, 1)) if T < 1 / 4 else 0.0


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
