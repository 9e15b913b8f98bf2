"""Judge every claim, and set the verdicts out."""

from collections.abc import Mapping
from dataclasses import asdict

import pandas as pd

from synbasin.claims import basins, capacity, paper, timing
from synbasin.claims.evidence import Evidence
from synbasin.claims.verdicts import NOT_ASSESSED, Claim, Finding

CLAIMS = (*capacity.CLAIMS, *basins.CLAIMS, *timing.CLAIMS)
COLUMNS = ["claim", "paper", "measured", "verdict", "where", "rule", "figure"]
METHOD = (
    "Simulated values are means over trials ± the half-width of a 95% interval. Comparisons are "
    "paired: both conditions run on the same networks and cues. The width of a basin is 1 − m_C, "
    "and 0 where there is none. Intervals are not corrected for the number of loads compared."
)


def judge(figures: Mapping[str, Evidence]) -> pd.DataFrame:
    rows = [vars(claim) | asdict(_finding(claim, figures.get(claim.figure))) for claim in CLAIMS]
    return pd.DataFrame(rows)[COLUMNS]


def tally(claims: pd.DataFrame) -> str:
    counts = claims["verdict"].value_counts()
    text = f"Of {len(claims)} claims: {', '.join(f'{n} {word}' for word, n in counts.items())}."
    if NOT_ASSESSED in counts:
        text += " This run's settings differ from the paper's, so it cannot judge those claims."
    return text


def markdown(claims: pd.DataFrame) -> str:
    lines = ["# Does the paper replicate?", "", tally(claims), "", METHOD, ""]
    lines += ["| Claim | Paper | Measured | Verdict | Rule |", "|---|---|---|---|---|"]
    for row in claims.itertuples():
        verdict = f"**{row.verdict}**" + (f": {row.where}" if row.where else "")
        cells = (f"{row.claim} ({row.figure})", row.paper, row.measured, verdict, row.rule)
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def _finding(claim: Claim, evidence: Evidence | None) -> Finding:
    if evidence is None:
        return Finding(f"the config has no {claim.figure}", NOT_ASSESSED)
    if changes := paper.departures(evidence.experiment):
        return Finding(f"not the paper's settings: {'; '.join(changes)}", NOT_ASSESSED)
    return claim.judge(evidence)
