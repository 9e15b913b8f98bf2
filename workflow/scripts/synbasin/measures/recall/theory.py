"""A filmstrip shows single networks, of which the theory says nothing."""

from collections.abc import Iterator

import pandas as pd

from synbasin.experiment.conditions import Condition
from synbasin.experiment.experiment import Experiment


def curves(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """None."""
    yield from ()
