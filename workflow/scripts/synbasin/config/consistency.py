"""Check that what one setting of an experiment refers to is there in the others."""

import math
from itertools import product

from synbasin.config.layers import Level
from synbasin.config.reading import ConfigError
from synbasin.experiment import Experiment


def check_panels(where: str, level: Level, experiment: Experiment) -> None:
    """A panel shows only cues that its conditions run."""
    for (letter, panel), condition in product(experiment.panels.items(), experiment.conditions):
        missing = [m0 for m0 in panel.m0 if m0 not in condition.m0]
        if condition.is_in_panel(letter) and missing and experiment.record.cued:
            raise ConfigError(
                f"{level['panels'].place}: {where}: panel {letter} shows m0 = {missing[0]:g}, "
                "which is not run. Add it to the experiment's m0, or give the panel one of those."
            )


def check_rivals(where: str, level: Level, experiment: Experiment) -> None:
    """A `versus` names other conditions, at the same loads."""
    for number, rivals in experiment.rivals.items():
        condition = experiment.conditions[number - 1]
        start = f"{level['conditions'].place}: {where}: versus = {condition.versus}"
        if not rivals or condition.versus == condition.label:
            raise ConfigError(f"{start} is no other condition's label. Give one that is.")
        if any(experiment.conditions[rival - 1].loads != condition.loads for rival in rivals):
            raise ConfigError(f"{start} has other loads. Give both the same.")


def check_shape(where: str, level: Level, experiment: Experiment) -> None:
    """A picture has a pixel for each neuron."""
    shape = experiment.picture_shape
    for condition in experiment.conditions:
        if shape and math.prod(shape) != condition.N:
            raise ConfigError(
                f"{level['shape'].place}: {where}: shape = {list(shape)} does not hold "
                f"N = {condition.N} neurons. Give sides whose product is N."
            )
