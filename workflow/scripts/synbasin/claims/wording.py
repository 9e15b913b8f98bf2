"""The verdicts in words."""

import pandas as pd

from synbasin.claims import basins, capacity
from synbasin.claims.verdicts import INCONCLUSIVE, NOT_ASSESSED, NOT_REPLICATED, PARTLY, REPLICATED

PHRASES = {
    REPLICATED: "holds",
    PARTLY: "holds only in part",
    NOT_REPLICATED: "does not hold",
    INCONCLUSIVE: "is left open by this run",
    NOT_ASSESSED: "is not assessed by this run",
}
METHOD = (
    "Simulated values are means over networks ± the half-width of Student's interval. All the "
    "intervals of one claim hold together with 95% confidence (Bonferroni). Comparisons are "
    "paired: both conditions run on the same networks and cues. The width of a basin is 1 − m_C, "
    "and 0 where there is none. A case holds if its whole interval agrees with the paper, fails "
    "if none of it does, and is otherwise undecided. A claim is replicated if every case holds, "
    "not replicated if every case fails, partly if one holds and one fails, and otherwise "
    "inconclusive. The theory at N = ∞ is shown beside it, and takes no part in the verdict."
)


def answer(claims: pd.DataFrame) -> str:
    """Whether the paper replicates, in a few sentences."""
    verdicts = claims.set_index("claim")["verdict"]
    if set(verdicts) == {NOT_ASSESSED}:
        return tally(claims)
    headline = (
        basins.AT_SMALL_LOADS,
        basins.AT_LARGE_LOADS,
        capacity.COSTS_NOTHING,
        basins.COOPERATE,
    )
    small, large, free, together = (PHRASES[verdicts[claim.claim]] for claim in headline)
    return (
        "The paper's main claim, that synaptic depression lets a memory be recalled from weaker "
        f"cues, {small} at small loads, and at large loads it {large}. The claim that this costs "
        f"no storage capacity {free}. The claim that depression and inhibition cooperate "
        f"{together}. {tally(claims)}"
    )


def tally(claims: pd.DataFrame) -> str:
    """How many claims have each verdict."""
    counts = claims["verdict"].value_counts()
    listed = ", ".join(f"{counts[verdict]} {verdict}" for verdict in PHRASES if verdict in counts)
    text = f"Of {len(claims)} claims: {listed}."
    if NOT_ASSESSED in counts:
        text += " This run's settings differ from the paper's, so it cannot judge those claims."
    return text


def runs(claims: pd.DataFrame) -> str:
    """Which networks the claims were judged on."""
    judged = [run for run in claims["run"].unique() if run]
    return f"Judged on {'; and on '.join(judged)}." if judged else ""


def markdown(claims: pd.DataFrame) -> str:
    """The page claims.md."""
    lines = [
        "# Does the paper replicate?",
        "",
        f"{tally(claims)} {runs(claims)}".strip(),
        "",
        METHOD,
        "",
    ]
    lines += [
        "| Claim | Paper | Measured | At N = ∞ | Verdict | Rule |",
        "|---|---|---|---|---|---|",
    ]
    for row in claims.itertuples():
        verdict = f"**{row.verdict}**" + (f" ({row.where})" if row.where else "")
        cells = (
            f"{row.claim} ({row.figure})",
            row.paper,
            row.measured,
            row.theory,
            verdict,
            row.rule,
        )
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"
