"""Which synapse corrects errors best: the settings that go from a search into its confirmation."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Design, Experiment
from synbasin.measures import measure_named
from synbasin.model import fitted, unwarned_model
from synbasin.model.parameters import DEPRESSION, PARAMETERS

# (tau, U_SE) of Figures 6b and 7, and the one that Figure 10b joins with inhibition.
PAPER_SYNAPSES = ((1.2, 1 / 6), (1.5, 1 / 3), (2.0, 0.5), (2.5, 0.2))
PAPER_INHIBITED = {"tau": 1.2, "U_SE": 1 / 6, "g": 4.5}
BEST, PAPER, UNDEPRESSED, CONTROL = "best found", "paper", "no depression", "activity control"
RECALL_LOAD, RECALL_CUES = 0.1, tuple(k / 10 for k in range(1, 11))  # as in Figure 7


def best_conditions(design: Design, summary: pd.DataFrame) -> list[Condition]:
    """For each g, the searched setting of largest median area."""
    numbers = summary.loc[summary.groupby("g")["area"].idxmax(), "condition"]
    return [design.search.conditions[number - 1] for number in numbers]


def confirmations(design: Design, summary: pd.DataFrame) -> dict[str, Experiment]:
    """By measure: the candidates' basins, and their trajectories, on the next seed's networks."""
    best = best_conditions(design, summary)
    given = {name: best[0].coordinate(name) for name in best[0].given if name in PARAMETERS}
    base = unwarned_model(**given)  # with words such as `optimal`, to be worked out again

    def candidate(label: str, **settings: Any) -> Condition:
        """A condition with these settings, and with whatever the search held fixed."""
        searched = dict.fromkeys([*DEPRESSION, "g", "activity_control"])  # None drops each
        model = fitted(base.replace(**searched | settings), best[0].exact_activity)
        return replace(best[0], model=model, label=label)

    conditions = [
        *(replace(condition, label=BEST) for condition in best),
        *(candidate(PAPER, tau=tau, U_SE=U_SE) for tau, U_SE in PAPER_SYNAPSES),
        candidate(PAPER, **PAPER_INHIBITED),
        *(candidate(UNDEPRESSED, g=condition.model.g, tau_F=0) for condition in best),
    ]
    with suppress(ValueError):  # activity control refuses noise and sequential updates
        conditions.append(candidate(CONTROL, activity_control=True, tau_F=0))
    conditions = [replace(condition, swept=()) for condition in conditions]
    basin = replace(design.search, name="design", conditions=tuple(conditions))
    basin = replace(basin, seed=design.confirm_seed, trials=design.confirm_trials)
    load = min(best[0].loads, key=lambda alpha: abs(alpha - RECALL_LOAD))
    cued = tuple(replace(condition, loads=(load,), m0=RECALL_CUES) for condition in conditions)
    return {
        "basin": basin,
        "trajectory": replace(basin, measure=measure_named("trajectory"), conditions=cued),
    }
