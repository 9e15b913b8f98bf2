"""The paper's settings, kept apart from the config so that a change there can be noticed."""

import math
from itertools import pairwise

from synbasin.experiment import Condition, Experiment
from synbasin.model import Model, model_fields

N, TRIALS, STEPS = 5000, 11, 100
ALPHA_C, THETA, F = 0.44, 0.51, 0.1
SUCCESS, M0_STEP, LOAD_STEP = 0.7, 0.01, 0.02  # ours: the paper does not state them

PLAIN = Model(f=F, theta=THETA)
DEPRESSED_FROM_START = Model(f=F, theta=THETA, tau=2, U_SE=0.5, x0=0.5)
BY_THETA = [Model(f=F, theta=theta) for theta in (THETA, 0.425, 0.365, 0.255)]
BY_GAMMA = [Model(f=F, theta=THETA, gamma=gamma) for gamma in (0, 0.2, 0.5, 1)]
BY_G = [Model(f=F, theta=THETA, g=g) for g in (0, 1, 2, 4.5)]
INHIBITED, BOTH = BY_G[-1], Model(f=F, theta=THETA, gamma=0.2, g=4.5)
TUNED = Model(f=F, theta=THETA, tau=2.5, U_SE=0.2)
CONTROLLED = Model(f=F, activity_control=True)
FIG7_LOAD, FIG7_CUES = 0.1, tuple(k / 10 for k in range(1, 11))

FIGURES = {
    "fig2": ("capacity", [PLAIN, DEPRESSED_FROM_START]),
    "fig6": ("basin", [*BY_THETA, *BY_GAMMA[1:]]),
    "fig7": ("trajectory", [TUNED, CONTROLLED]),
    "fig10": ("basin", [*BY_G, BOTH]),
}


def number_of(experiment: Experiment, model: Model) -> int | None:
    """The number of the condition that has this model, at the paper's size if there is one."""
    alike = [(c.N != N, k) for k, c in enumerate(experiment.conditions, 1) if _same(c.model, model)]
    return min(alike)[1] if alike else None


def departures(experiment: Experiment) -> list[str]:
    """How one of the FIGURES differs from the paper. Another seed or more trials do not count."""
    measure, models = FIGURES[experiment.name]
    wanted: dict[str, object] = {"measure": measure, "steps": STEPS, "success": SUCCESS}
    wanted |= {"m0_step": M0_STEP} if measure == "basin" else {}
    wanted |= {"trials": TRIALS} if experiment.trials < TRIALS else {}
    found = [
        f"{key} = {getattr(experiment, key)} instead of {value}"
        for key, value in wanted.items()
        if getattr(experiment, key) != value
    ]
    numbers = [number_of(experiment, model) for model in models]
    conditions = [experiment.conditions[number - 1] for number in numbers if number]
    if None in numbers:
        found.append(f"{numbers.count(None)} of the {len(models)} conditions changed or left out")
    found += sorted({f"N = {c.N} instead of {N}" for c in conditions if c.N != N})
    same_loads = len({condition.loads for condition in conditions}) <= 1
    if not (same_loads and all(_spans(measure, condition) for condition in conditions)):
        found.append("other loads or cues")
    return found


def _spans(measure: str, condition: Condition) -> bool:
    loads = condition.loads
    if measure == "trajectory":
        return FIG7_LOAD in loads and condition.m0 == FIG7_CUES
    fine = all(b - a <= LOAD_STEP + 1e-9 for a, b in pairwise(loads))
    return fine and loads[0] <= 0.01 and loads[-1] >= 0.48


def _same(model: Model, papers: Model) -> bool:
    """Equal but for the paper's rounding of U_SE, and for settings that have no effect."""
    ignored = {"theta", "theta_hat", "g"} if papers.activity_control else set()
    ignored |= set() if papers.gamma else {"tau"}
    ours = model_fields(model)
    return all(
        math.isclose(ours[key], value, rel_tol=0.0025 if papers.gamma else 0)
        for key, value in model_fields(papers).items()
        if key not in ignored
    )
