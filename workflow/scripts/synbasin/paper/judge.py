"""Judge every claim, and put the verdicts into words."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict

import pandas as pd

from synbasin import paper
from synbasin.paper import basins, capacity, timing
from synbasin.paper.evidence import Evidence, FigureTables, MissingTable, TheoryEvidence
from synbasin.paper.verdicts import (
    INCONCLUSIVE,
    NOT_ASSESSED,
    NOT_REPLICATED,
    PARTLY,
    REPLICATED,
    TOLERANCE,
    Claim,
    Finding,
)

CLAIMS = (*capacity.CLAIMS, *basins.CLAIMS, *timing.CLAIMS)
MIXED = "the figures mix both values of synapse_update. Give it once, in `defaults`"
COLUMNS = [
    *("claim", "paper", "measured", "verdict", "where", "rule", "figure", "theory", "run"),
    "deciding_number",
]

PHRASES = {
    REPLICATED: "holds",
    PARTLY: "holds only in part",
    NOT_REPLICATED: "does not hold",
    INCONCLUSIVE: "is left open by this run",
    NOT_ASSESSED: "is not assessed by this run",
}
METHOD = (
    "A simulated value is a mean over networks ± the half-width of its confidence interval "
    "(Student's). The intervals of one claim are widened so that all of them together hold with "
    "95% confidence (Bonferroni's correction). Comparisons are paired: both conditions run on the "
    "same networks and cues, and the difference is taken for each network. The width of a basin "
    "is 1 − m_C, and 0 where there is no basin. A claim is tested in one or more cases, such as at "
    "each load. A case holds if its whole interval agrees with the paper, fails if none of the "
    "interval does, and is otherwise undecided. A claim is replicated if every case holds, and not "
    "replicated if every case fails. It is partly replicated if at least one case holds and one "
    "fails, and otherwise it is inconclusive. What the theory gives at N = ∞ is shown beside the "
    "simulated values, and takes no part in their verdict."
)
ABOUT_THE_TABLE = (
    "Most claims are tested in several cases, such as at each load. A case holds, fails, or is "
    "undecided because its [confidence interval](#how-claims-are-judged), given after ±, is too "
    "wide to tell. If all cases hold, the table gives the value of the weakest case, which came "
    "nearest to not holding. If all fail, it gives that of the best case. Otherwise it counts the "
    f"cases. A change of at most {TOLERANCE:g} counts as no change, and a time may be one step "
    "off. Each claim links to its cases, its measurements and the rule that it is judged by."
)
DETAILS = {  # the columns that a claim's own section gives, with their headings
    "verdict": "Verdict",
    "deciding_number": "Deciding number",
    "where": "Cases",
    "paper": "The paper says",
    "measured": "Measured",
    "theory": "Theory at N = ∞",
    "rule": "Holds if",
    "figure": "Experiment",
    "run": "Judged on",
}


def judge(figures: Mapping[str, FigureTables], limits: pd.DataFrame) -> pd.DataFrame:
    """A row for each claim. A figure that departs from the paper's settings decides none."""
    departures = {
        name: paper.departures(figure.experiment)
        for name, figure in figures.items()
        if name in paper.FIGURES
    }
    if len(paper.readings(figure.experiment for figure in figures.values())) > 1:
        departures = {name: [*found, MIXED] for name, found in departures.items()}
    usable = {name: figure for name, figure in figures.items() if not departures.get(name)}
    rows = []
    for claim in CLAIMS:
        if claim.figure in usable:
            found = _judged(claim, usable, limits)
        elif claim.figure in figures:
            reason = f"not the paper's settings: {'; '.join(departures[claim.figure])}"
            found = asdict(Finding(reason, NOT_ASSESSED))
        else:
            found = asdict(Finding(f"the config has no {claim.figure}", NOT_ASSESSED))
        rows.append(vars(claim) | {"theory": "", "run": ""} | found)
    return pd.DataFrame(rows)[COLUMNS]


def _judged(
    claim: Claim, figures: Mapping[str, FigureTables], limits: pd.DataFrame
) -> dict[str, str]:
    """The claim's finding, the run that it rests on, and what the theory would have found."""
    evidence = Evidence(figures, claim.figure)
    found = asdict(claim.judge(evidence))
    if claim.simulated:
        experiment, N = evidence.run
        found["run"] = f"{experiment.trials} networks of N = {N:,}, seed {experiment.seed}"
        if paper.readings([experiment]) == {"new_state"}:
            found["run"] += ", with synapse_update = new_state"
        with suppress(MissingTable):  # as with `predict: false`
            found["theory"] = claim.judge(TheoryEvidence(figures, claim.figure, limits)).measured
    return found


# The verdicts in words.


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
    """The page claims.md: a short table of the verdicts, and then a section for each claim."""
    parts = [
        "# Does the paper replicate?",
        f"{tally(claims)} {runs(claims)}".strip(),
        ABOUT_THE_TABLE,
        _table(claims),
        "## How claims are judged",
        METHOD,
    ]
    for number, (_, row) in enumerate(claims.iterrows(), 1):
        details = [f"- **{name}:** {row[key]}" for key, name in DETAILS.items() if row[key]]
        parts += [f"## Claim {number}", f"**{row['claim']}**", "\n".join(details)]
    return "\n\n".join(parts) + "\n"


def _table(claims: pd.DataFrame) -> str:
    lines = ["| Claim | Verdict | Deciding number |", "|---|---|---|"]
    for number, row in enumerate(claims.itertuples(), 1):
        link = f"[{row.claim}](#claim-{number})"
        lines.append(f"| {link} | **{row.verdict}** | {row.deciding_number or '–'} |")
    return "\n".join(lines)
