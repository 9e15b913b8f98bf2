"""What an experiment can measure. Each measure has a folder, with these parts:

record      MEASURE, the few facts that config, planning and figures ask of it, and its quantities
trial       measure(network, model, **options): one condition on one network, as columns.
            One of them is `retrieved`
table       main_table(trials), summary(trials); for `versus`, scores(trials)
            If its trials hold time courses too, split(experiment, rows) takes them out
theory      curves(experiment, condition): what the steady-state theory says, as frames
prediction  predict(model, loads, drive, **options): the dynamics at N = infinity, if `predicted`
figure      draw(experiment, tables), if lines and maps of its quantities are not its usual figure

Parts are imported by name, so that a job runs, and is fingerprinted by, only those that it needs.
"""

from importlib import import_module
from typing import Any


def module_of(measure: str, name: str) -> str:
    """The name of the module that holds this part of the measure."""
    return f"{__name__}.{measure}.{name}"


def import_part(measure: str, name: str) -> Any:
    """That module, imported."""
    try:
        return import_module(module_of(measure, name))
    except ModuleNotFoundError as error:
        if not str(error.name).startswith(__name__):
            raise
        raise ValueError(f"There is no measure `{measure}` with a part `{name}`.") from None
