"""Judge every claim."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict

import pandas as pd

from synbasin.claims import basins, capacity, paper, timing
from synbasin.claims.evidence import Evidence, FigureTables, MissingTable, TheoryEvidence
from synbasin.claims.verdicts import NOT_ASSESSED, Claim, Finding

CLAIMS = (*capacity.CLAIMS, *basins.CLAIMS, *timing.CLAIMS)
MIXED = "the figures mix both values of synapse_update. Give it once, in `defaults`"
COLUMNS = [
    *("claim", "paper", "measured", "verdict", "where", "rule", "figure", "theory", "run"),
    "deciding_number",
]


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
