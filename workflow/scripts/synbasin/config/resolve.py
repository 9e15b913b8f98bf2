"""Turn inherited settings into experiments: multiply lists out, and complete each model."""

import math
import re
from dataclasses import fields
from itertools import product
from typing import Any

from synbasin.config import limits, schema
from synbasin.config.layers import Layers, Level, Setting, inherit
from synbasin.config.reading import ConfigError
from synbasin.experiment import Condition, Design, Experiment, Panel, Study
from synbasin.model import Model

PARAMETERS = ("N", *(field.name for field in fields(Model)))
CUED_MEASURES = ("trajectory", "inputs")


def resolve(layers: Layers) -> Study:
    experiments = {
        name: _experiment(name, inherit(layers.defaults, level))
        for name, level in layers.experiments.items()
    }
    return Study(experiments, _design(layers) if layers.design else None)


def _value(level: Level, key: str) -> Any:
    if key in level:
        return level[key].value
    return (schema.Experiment.model_fields | schema.Condition.model_fields)[key].default


def _experiment(name: str, level: Level, **fixed: Any) -> Experiment:
    where = f"experiment `{name}`"
    plain = ("measure", "trials", "seed", "steps", "success", "m0_step", "self_coupling")
    settings = {key: _value(level, key) for key in (*plain, "predict", "t_max", "title", "caption")}
    settings |= fixed
    measure = settings["measure"]
    if measure is None:
        raise ConfigError(
            f"{where} has no measure. Add `measure: basin`, or capacity, trajectory or inputs."
        )
    settings["predict"] &= measure in ("basin", "trajectory")
    if measure == "inputs":
        times = {settings["steps"] if t == "last" else t for t in _value(level, "times")}
        settings["times"] = tuple(sorted(times))

    listed = [inherit(level, own) for own in _value(level, "conditions") or [{}]]
    limits.check_sweep(where, [_axes(own) for own in listed], [_loads_count(own) for own in listed])
    conditions: list[Condition] = []
    for number, own in enumerate(listed, 1):
        here = f"{where}, condition {number}" if "conditions" in level else where
        conditions += _conditions(here, own, measure)
    panels = {
        letter: Panel(panel.title, panel.show, panel.m0)
        for letter, panel in (_value(level, "panels") or {}).items()
    }
    experiment = Experiment(name, conditions=tuple(conditions), panels=panels, **settings)
    limits.check_size(where, experiment)
    if measure == "trajectory" and panels:
        _check_panel_cues(f"{level['panels'].place}: {where}", experiment)
    return experiment


def _check_panel_cues(where: str, experiment: Experiment) -> None:
    for (letter, panel), condition in product(experiment.panels.items(), experiment.conditions):
        missing = [m0 for m0 in panel.m0 if m0 not in condition.m0]
        if missing and letter in (condition.panel or letter):
            raise ConfigError(
                f"{where}: panel {letter} shows m0 = {missing[0]:g}, which is not run. "
                "Add it to the experiment's m0, or give the panel one of those."
            )


def _axes(level: Level) -> dict[str, tuple[Any, ...]]:
    return {key: level[key].value for key in PARAMETERS if key in level}


def _loads_count(level: Level) -> int:
    return len(_value(level, "alpha") or _value(level, "p") or ())


def _conditions(where: str, level: Level, measure: str) -> list[Condition]:
    if not _loads_count(level):
        raise ConfigError(f"{where} has no loads. Add, say, `alpha: [0.1, 0.2]`.")
    axes = _axes(level)
    shared = {key: _value(level, key) for key in ("label", "panel", "marker")}
    shared["m0"] = tuple(sorted(_value(level, "m0"))) if measure in CUED_MEASURES else ()
    shared["given"] = tuple(axes)
    shared["swept"] = tuple(key for key, values in axes.items() if len(values) > 1)

    conditions = []
    for values in product(*axes.values()):
        chosen = dict(zip(axes, values, strict=True))
        N = chosen.pop("N", _value({}, "N")[0])
        try:
            conditions.append(Condition(Model(**chosen), N, _loads(level, N), **shared))
        except ValueError as error:  # its message begins with the key at fault
            culprit = level.get(re.split(r"\W", str(error))[0])
            raise ConfigError(
                f"{f'{culprit.place}: ' if culprit else ''}{where}: {error}"
            ) from None
    return conditions


def _loads(level: Level, N: int) -> tuple[float, ...]:
    if "p" in level:
        return tuple(sorted(p / N for p in level["p"].value))
    loads = tuple(sorted(level["alpha"].value))
    if round(loads[0] * N) < 1:
        raise ValueError(
            f"alpha = {loads[0]:g} rounds to no pattern at N = {N}. "
            f"Give an alpha of {1 / N:.2g} or more, or an N of {math.ceil(1 / loads[0]):g} or more."
        )
    return loads


def _design(layers: Layers) -> Design:
    for key in schema.Design.model_fields.keys() - layers.design.keys():
        raise ConfigError(f"design has no {key}. Add it, or delete the `design:` section.")
    # One network size and one model are searched: the first, should the defaults list several.
    first = {
        key: Setting(setting.value[:1], setting.place)
        for key, setting in layers.defaults.items()
        if key in PARAMETERS
    }
    level = inherit(layers.defaults | first, layers.design)
    search = _experiment("design_search", level, measure="basin", predict=False)
    if len(loads := search.conditions[0].loads) < 2:
        place = layers.design["alpha"].place
        raise ConfigError(f"{place}: design: alpha = {loads[0]:g} spans no area. Give more loads.")
    confirm_trials, map_f, map_theta = (
        layers.design[key].value for key in ("confirm_trials", "map_f", "map_theta")
    )
    limits.check_map(map_f, map_theta)
    return Design(search, confirm_trials, tuple(sorted(map_f)), tuple(sorted(map_theta)))
