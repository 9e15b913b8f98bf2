"""A filmstrip shows single networks, of which the theory says nothing."""

from collections.abc import Iterator

import pandas as pd

from synbasin.experiment import Experiment
from synbasin.sweeps.condition import Condition


def curves(experiment: Experiment, condition: Condition) -> Iterator[pd.DataFrame]:
    """None."""
    yield from ()
