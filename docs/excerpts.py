"""The tables of numbers that the docs quote."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from synbasin import Model, load_results
from synbasin.experiment.statistics import Estimate, capacity_bounds
from synbasin.paper import judge
from synbasin.theory.basins import recall_limit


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
    """Each network's capacity, as the mean over those of one size."""
    result = load_results("finite_size", folder)
    each = capacity_bounds(result.trials).groupby("condition")
    means = [f"{Estimate.of(own['low'], own['high'])}" for _, own in each]
    rows = result.summary.assign(mean=means).pivot(index="N", columns="gamma", values="mean")
    limits = (f"{recall_limit(model):.3f}" for model in (Model(), Model(gamma=1, x0=0.5)))
    body = [
        *([f"{N:,}", *cells] for N, *cells in rows.itertuples()),
        ["∞, by the dynamical theory", *limits],
    ]
    return _table(["N", "No depression", "γ = 1, x(0) = 0.5"], body)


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


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = (headings, ["---"] * len(headings), *rows)
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
