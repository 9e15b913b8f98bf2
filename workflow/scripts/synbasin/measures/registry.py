"""The measures that a config can name."""

from synbasin.measures import import_part
from synbasin.measures.measure import Measure

NAMES = ("basin", "capacity", "trajectory", "inputs", "recall", "itinerary")
MEASURES: dict[str, Measure] = {name: import_part(name, "record").MEASURE for name in NAMES}
