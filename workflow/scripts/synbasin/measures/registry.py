"""The measures that a config can name."""

from synbasin.experiment.measure import Measure
from synbasin.measures import import_part

NAMES = ("basin", "capacity", "trajectory", "inputs", "recall", "itinerary")
MEASURES: dict[str, Measure] = {name: import_part(name, "record").MEASURE for name in NAMES}
