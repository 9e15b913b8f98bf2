"""Divide an experiment into its pieces of work. `code` is the hash of the code that does them."""

from collections import defaultdict
from functools import cache

from synbasin.experiment import Experiment
from synbasin.work.pieces import Ensemble, PredictionTask, Setup, Trial, as_json


def trials(experiment: Experiment, code: str = "") -> list[Trial]:
    """Network by network, each by rising load. A trial has all the conditions that share both."""
    # The places of the conditions, by their ensemble and number of patterns.
    members: dict[Ensemble, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, condition in enumerate(experiment.conditions):
        by_load = members[condition.ensemble]
        for alpha in condition.loads:
            by_load[condition.p(alpha)].append(index)

    @cache
    def setup(ensemble: Ensemble, indices: tuple[int, ...]) -> Setup:
        cases = tuple(sorted({experiment.conditions[k].case for k in indices}, key=as_json))
        cues = max(len(case.m0) for case in cases) or experiment.record.cues(experiment.options)
        measure, options = experiment.measure, tuple(experiment.options.items())
        return Setup(measure, ensemble, options, cases, code, cues)

    found = []
    for ensemble in sorted(members, key=lambda e: (e.N, e.f, e.exact_activity)):
        setups = {p: setup(ensemble, tuple(own)) for p, own in sorted(members[ensemble].items())}
        numbers = range(experiment.trials)
        found += [Trial(one, p, experiment.seed, k) for k in numbers for p, one in setups.items()]
    return found


def predictions(experiment: Experiment, code: str = "") -> list[PredictionTask]:
    """One for each condition that gets a prediction."""
    tasks = []
    for number in experiment.predicted:
        condition = experiment.conditions[number - 1]
        known = experiment.options | {"N": condition.N}
        options = tuple((key, known[key]) for key in experiment.record.predicted_from)
        tasks.append(
            PredictionTask(experiment.measure, condition.case, condition.loads, options, code)
        )
    return tasks
