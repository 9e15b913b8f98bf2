"""What an experiment can measure.

Each module here is a measure, which a config names by the module's name. It has one subclass of
`experiment.measure.Measure`. A figure of its own is drawn by the module NAME_figure, so that a
change there reruns no trial.
"""

from functools import cache
from importlib import import_module
from inspect import getmembers, isclass
from pkgutil import iter_modules

from synbasin.experiment.measure import Measure


@cache
def measure_named(name: str) -> Measure:
    """It imports only this one, so that a trial starts sooner."""
    module = import_module(f"{__name__}.{name}")
    for _, kind in getmembers(module, isclass):
        if issubclass(kind, Measure) and kind.__module__ == module.__name__:
            return kind()
    raise TypeError(f"measures/{name}.py has no subclass of Measure. Add one, or move the file.")


@cache
def all_measures() -> dict[str, Measure]:
    names = [module.name for module in iter_modules(__path__) if module.name.isidentifier()]
    return {name: measure_named(name) for name in names if not name.endswith("_figure")}
