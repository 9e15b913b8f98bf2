"""The paper's settings, kept apart from the config so that a change there can be noticed.

This package holds each checkable statement of the paper against the tables, by a rule that decides
it. It also searches for the synapse that corrects errors best.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import pairwise

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.views import USUAL_FIGURE
from synbasin.model import Model, model_fields
from synbasin.model.cue import SWAP
from synbasin.model.learning_rules import COVARIANCE
from synbasin.model.parameters import DEFAULTS, part_of

N, TRIALS, STEPS = 5000, 11, 100
ALPHA_C, THETA, F = 0.44, 0.51, 0.1
SUCCESS, M0_STEP, LOAD_STEP = 0.7, 0.01, 0.02  # ours: the paper does not state them
# The paper puts no number on "small" and "large". We halve the range up to its capacity, and stop
# where single networks of its size begin to fail with neither depression nor inhibition.
Span = tuple[float, float]
SMALL, LARGE, ALL = (0.01, 0.22), (0.23, 0.4), (0.01, 0.4)
FEWEST_FINE_STEPS = 4  # between the loads of a capacity
ROUNDING = 0.0025  # the paper prints U_SE = 1/6 as 0.167

PLAIN = Model(f=F, theta=THETA)
DEPRESSED_FROM_START = Model(f=F, theta=THETA, tau=2, U_SE=0.5, x0=0.5)
BY_THETA = [Model(f=F, theta=theta) for theta in (THETA, 0.425, 0.365, 0.255)]
BY_GAMMA = [Model(f=F, theta=THETA, gamma=gamma) for gamma in (0, 0.2, 0.5, 1)]
BY_G = [Model(f=F, theta=THETA, g=g) for g in (0, 1, 2, 4.5)]
UNSCALED = [model.replace(theta_hat=THETA) for model in BY_GAMMA[1:]]
INHIBITED, BOTH = BY_G[-1], Model(f=F, theta=THETA, gamma=0.2, g=4.5)
TUNED = Model(f=F, theta=THETA, tau=2.5, U_SE=0.2)
CONTROLLED = Model(f=F, activity_control=True)
CAPACITY_MODELS = [*BY_THETA, DEPRESSED_FROM_START, *BY_GAMMA[1:], *BY_G[1:]]
FIG7_LOAD, FIG7_CUES = 0.1, tuple(k / 10 for k in range(1, 11))

FIGURES = {
    "fig2": ("capacity", [PLAIN, DEPRESSED_FROM_START]),
    "fig6": ("basin", [*BY_THETA, *BY_GAMMA[1:]]),
    "fig7": ("trajectory", [TUNED, CONTROLLED]),
    "fig10": ("basin", [*BY_G, BOTH]),
}
CONTROL = "_unscaled"  # Figure 6b with the threshold left as it is. No user's name starts like this


def readings(experiments: Iterable[Experiment]) -> set[str]:
    """The values of `synapse_update` in which they run their depressing synapses.

    The claims are judged under either, but not under both at once.
    """
    models = [condition.model for one in experiments for condition in one.conditions]
    return {model.synapse_update for model in models if model.U_SE}


def as_read_by(experiments: Iterable[Experiment], models: Iterable[Model]) -> list[Model]:
    """The paper's models, with the order of update that these experiments have."""
    order = min(readings(experiments), default=DEFAULTS["synapse_update"])
    return [model.replace(synapse_update=order) for model in models]


def judged(experiments: Mapping[str, Experiment]) -> dict[str, Experiment]:
    """The experiments that the claims read."""
    found = {name: one for name, one in experiments.items() if name in FIGURES}
    if "fig6" in found and not departures(fig6 := found["fig6"]):
        number = number_of(fig6, PLAIN)
        assert number is not None  # or it would depart from the paper
        plain = fig6.conditions[number - 1]
        loads = tuple(alpha for alpha in plain.loads if LARGE[0] <= alpha <= LARGE[1])
        models = as_read_by([fig6], UNSCALED)
        conditions = tuple(Condition(model, N, loads, given=("gamma",)) for model in models)
        control = replace(fig6, name=CONTROL, conditions=conditions, panels={}, warnings=())
        found[CONTROL] = replace(control, figure=USUAL_FIGURE, overrides=())
    return found


def any_assessed(experiments: Mapping[str, Experiment]) -> bool:
    """Whether any of the FIGURES has the paper's settings."""
    return any(not departures(one) for name, one in experiments.items() if name in FIGURES)


def number_of(experiment: Experiment, model: Model) -> int | None:
    """The number of the condition that has this model: at the paper's N, or else the largest."""
    sizes = {
        number: condition.N
        for number, condition in enumerate(experiment.conditions, 1)
        if _has_model(condition, model, experiment.name)
    }
    return max(sizes, key=lambda number: (sizes[number] == N, sizes[number]), default=None)


def departures(experiment: Experiment) -> list[str]:
    """How it differs from the paper, if it is one of the FIGURES.

    Another seed or more trials do not count, nor do larger networks for the capacities of Figure 2.
    """
    if experiment.name not in FIGURES:
        return []
    measure, models = FIGURES[experiment.name]
    wanted: dict[str, object] = {"measure": measure, "steps": STEPS, "success": SUCCESS}
    given = vars(experiment) | {"measure": experiment.measure.name}
    if "m0_step" in experiment.options:
        wanted["m0_step"] = M0_STEP
    if experiment.trials < TRIALS:
        wanted["trials"] = TRIALS
    found = [
        f"{key} = {given[key]} instead of {value}"
        for key, value in wanted.items()
        if given[key] != value
    ]
    numbers = [number_of(experiment, model) for model in models]
    conditions = [experiment.conditions[number - 1] for number in numbers if number]
    if None in numbers:
        found.append(f"{numbers.count(None)} of the {len(models)} conditions changed or left out")
    sizes = {c.N for c in conditions}
    if not (experiment.name == "fig2" and len(sizes) == 1 and min(sizes) > N):
        found += [f"N = {size} instead of {N}" for size in sorted(sizes - {N})]
    if not _has_loads_and_cues(experiment.name, conditions):
        found.append("other loads or cues")
    return found


def _has_loads_and_cues(figure: str, conditions: list[Condition]) -> bool:
    """Whether the conditions were run at all that the figure's claims look at."""
    if figure == "fig7":
        return all(FIG7_LOAD in c.loads and c.m0 == FIG7_CUES for c in conditions)
    if figure == "fig2":  # a capacity that the loads do not pin down is judged as a bound
        fine_steps = [[step for step in pairwise(c.loads) if _is_fine(step)] for c in conditions]
        return all(len(steps) >= FEWEST_FINE_STEPS for steps in fine_steps)
    grids = {condition.loads for condition in conditions}
    return len(grids) <= 1 and all(_covers_all_loads(loads) for loads in grids)


def _covers_all_loads(loads: tuple[float, ...]) -> bool:
    """Whether these loads cross the span ALL in fine steps."""
    least, most = ALL
    is_fine = all(_is_fine(step) for step in pairwise(loads) if step[0] < most)
    return is_fine and loads[0] <= least and loads[-1] >= most


def _is_fine(step: tuple[float, float]) -> bool:
    return step[1] - step[0] <= LOAD_STEP + 1e-9


def _has_model(condition: Condition, papers: Model, figure: str) -> bool:
    """Equal but for the paper's rounding of U_SE, the order of update, and what has no effect."""
    if condition.patterns or condition.laws or condition.learning != COVARIANCE.name:
        return False
    if condition.damage != SWAP:
        return False
    if condition.exact_activity and figure != "fig7":
        return False
    ignored = ["synapse_update"]
    if papers.activity_control:
        ignored += part_of("threshold")
    if not papers.gamma:
        ignored.append("tau")
    ours, rounding = model_fields(condition.model), ROUNDING if papers.gamma else 0
    return all(
        ours[key] == value
        or (isinstance(value, float) and math.isclose(ours[key], value, rel_tol=rounding))
        for key, value in model_fields(papers).items()
        if key not in ignored
    )
