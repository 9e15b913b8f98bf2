"""Turn inherited settings into experiments: multiply lists out, and complete each model."""

import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import fields, replace
from itertools import product
from typing import Any

from synbasin.config import limits, schema
from synbasin.config.layers import Layers, Level, Setting, inherit
from synbasin.config.own_patterns import FILE_KEYS, holding_doubts, read_own
from synbasin.config.reading import ConfigError
from synbasin.experiment import AXES, STORAGE, Condition, Design, Experiment, Panel, Study
from synbasin.measures.measure import Measure
from synbasin.measures.registry import MEASURES
from synbasin.model import Model
from synbasin.parameters import REFUSED_BY_CONTROL
from synbasin.theory.coverage import STEADY_STATE

# A key of the schema reaches the field of the same name.
SETTINGS = [f.name for f in fields(Experiment) if f.name in schema.Experiment.model_fields]
DEFAULTS = {
    name: Setting(field.default, "")
    for name, field in (schema.Experiment.model_fields | schema.Condition.model_fields).items()
}


def resolve(layers: Layers, put_off_errors: bool = False) -> Study:
    """A workflow puts off the errors that go with a pattern file, which a rule may yet make."""
    named = layers.experiments.items()
    files = {name: str(own["patterns"].value) for name, own in named if "patterns" in own}
    experiments, unresolved = {}, {}
    for name, own in named:
        try:
            experiments[name] = resolve_experiment(name, layers.defaults, own)
        except ConfigError as error:
            if not (put_off_errors and name in files):
                raise
            unresolved[name] = str(error)
    design = _design(layers) if layers.design else None
    return Study(experiments, design, layers.batch, files, unresolved)


def resolve_experiment(name: str, defaults: Level, own: Level) -> Experiment:
    where = f"experiment `{name}`"
    if (measure := _value(inherit(defaults, own), "measure")) is None:
        raise ConfigError(f"{where} has no measure. Add `measure:` one of {', '.join(MEASURES)}.")
    record = MEASURES[measure]
    patterns, shape, from_file = read_own(where, own)
    level = {key: Setting(value, "") for key, value in record.defaults.items()}
    if "default_alpha" in own or "alpha" not in level:
        level["alpha"] = own.get("default_alpha", DEFAULTS["default_alpha"])
    for nearer in (defaults, from_file, own):
        level = inherit(level, nearer)

    listed = [inherit(level, one) for one in _value(level, "conditions") or [{}]]
    listed = [_spared(one, defaults) for one in listed]
    loads = [len(_value(one, "alpha") or _value(one, "p")) for one in listed]
    limits.check_sweep(where, [_axes(one) for one in listed], loads)
    conditions: list[Condition] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        for number, one in enumerate(listed, 1):
            here = f"{where}, condition {number}" if "conditions" in level else where
            conditions += _conditions(here, one, record, patterns)
    doubts = [str(w.message) for w in caught if w.category is UserWarning]
    doubts += [*_unused(own, measure), *holding_doubts(conditions)]

    settings = {key: _value(level, key) for key in SETTINGS}
    settings["conditions"] = tuple(conditions)
    settings["panels"] = {
        letter: Panel(panel.title, panel.show, panel.m0)
        for letter, panel in (settings["panels"] or {}).items()
    }
    times = {settings["steps"] if t == "last" else t for t in settings["times"]}
    settings["times"] = tuple(sorted(times)) if "times" in record.options else ()
    settings["against"] *= "against" in record.settings
    settings["predict"] &= record.predicted
    if record.steady:
        wanted = "predict" in own or any(c.why_not(STEADY_STATE) for c in conditions)
        settings["predict"] &= wanted and settings["steps"] <= limits.MAX_PREDICTED_STEPS
    doubts = list(dict.fromkeys(doubts))
    experiment = Experiment(name, **settings, picture_shape=shape, doubts=tuple(doubts))
    limits.check_size(where, experiment)
    _check_references(where, level, experiment)
    return experiment


def _value(level: Level, key: str) -> Any:
    return level.get(key, DEFAULTS[key]).value


def _spared(level: Level, defaults: Level) -> Level:
    """Noise in `defaults` must not fail the experiments that ask for activity control."""
    control = level.get("activity_control")
    if control is defaults.get("activity_control") or not (control and all(control.value)):
        return level
    return {
        k: v for k, v in level.items() if k not in REFUSED_BY_CONTROL or v is not defaults.get(k)
    }


def _unused(own: Level, measure: str) -> Iterator[str]:
    """Settings in `defaults` are there for other experiments; those on this one are not."""
    given = {key for level in (own, *(_value(own, "conditions") or ())) for key in level}
    optional = {key for record in MEASURES.values() for key in record.settings}
    for key in sorted(given & optional - MEASURES[measure].settings):
        if key != "predict" or _value(own, key):
            yield f"`{key}` has no effect on the measure `{measure}`. Delete it."
    if "patterns" not in own:
        for key in sorted(given & {*FILE_KEYS} - {"shape"}):
            yield f"`{key}` is for reading `patterns`, and has no effect without. Delete it."
    elif "exact_activity" in given:
        yield "`exact_activity` has no effect on patterns from a file. Delete it."


def _check_references(where: str, level: Level, experiment: Experiment) -> None:
    """What panels and conditions refer to must be there."""
    for (letter, panel), condition in product(experiment.panels.items(), experiment.conditions):
        missing = [m0 for m0 in panel.m0 if m0 not in condition.m0]
        if missing and condition.m0 and letter in (condition.panel or letter):
            raise ConfigError(
                f"{level['panels'].place}: {where}: panel {letter} shows m0 = {missing[0]:g}, "
                "which is not run. Add it to the experiment's m0, or give the panel one of those."
            )
    for condition in filter(lambda c: c.versus, experiment.conditions):
        start = f"{level['conditions'].place}: {where}: versus = {condition.versus}"
        others = [experiment.conditions[k - 1] for k in experiment.references(condition)]
        if not others or condition.versus == condition.label:
            raise ConfigError(f"{start} is no other condition's label. Give one that is.")
        if any(other.loads != condition.loads for other in others):
            raise ConfigError(f"{start} has other loads. Give both the same.")
    shape = experiment.picture_shape
    for N in sorted({c.N for c in experiment.conditions if shape and math.prod(shape) != c.N}):
        raise ConfigError(
            f"{level['shape'].place}: {where}: shape = {list(shape)} does not hold N = {N} "
            "neurons. Give sides whose product is N."
        )


def _axes(level: Level) -> dict[str, tuple[Any, ...]]:
    return {key: level[key].value for key in AXES if key in level}


def _conditions(where: str, level: Level, record: Measure, patterns: Any) -> list[Condition]:
    axes = _axes(level)
    shared = {key: _value(level, key) for key in ("label", "panel", "marker", "versus")}
    shared["versus"] *= "versus" in record.settings
    shared["m0"] = tuple(sorted(_value(level, "m0"))) if record.cued else ()
    shared["given"] = tuple(axes)
    shared["swept"] = tuple(key for key, values in axes.items() if len(values) > 1)

    conditions = []
    for values in product(*axes.values()):
        chosen = dict(zip(axes, values, strict=True))
        network = {key: chosen.pop(key, _value({}, key)[0]) for key in ("N", *STORAGE)}
        try:
            loads = _loads(level, network["N"], patterns.p if patterns else math.inf)
            conditions.append(Condition(Model(**chosen), loads=loads, **network, **shared))
        except ValueError as error:  # its message begins with the key at fault
            culprit = level.get(re.split(r"\W", str(error))[0])
            place = f"{culprit.place}: " if culprit and culprit.place else ""
            raise ConfigError(f"{place}{where}: {error}") from None
    return [
        replace(c, patterns=patterns, exact_activity=False) if patterns else c for c in conditions
    ]


def _loads(level: Level, N: int, available: float) -> tuple[float, ...]:
    key = "p" if "p" in level else "alpha"
    loads = tuple(sorted(value / N if key == "p" else value for value in level[key].value))
    if round(loads[0] * N) < 1:
        raise ValueError(
            f"alpha = {loads[0]:g} rounds to no pattern at N = {N}. "
            f"Give an alpha of {1 / N:.2g} or more, or an N of {math.ceil(1 / loads[0]):g} or more."
        )
    if round(loads[-1] * N) > available:
        raise ValueError(
            f"{key} = {max(level[key].value):g} needs more patterns than the file's {available}. "
            f"Give a p of at most {available}."
        )
    return loads


def _design(layers: Layers) -> Design:
    for key in schema.Design.model_fields.keys() - layers.design.keys():
        raise ConfigError(f"design has no {key}. Add it, or delete the `design:` section.")
    # One network size and one model are searched: the first, should the defaults list several.
    first = {
        key: Setting(setting.value[:1], setting.place)
        for key, setting in layers.defaults.items()
        if key in AXES
    }
    own = {key: value for key, value in layers.design.items() if key in DEFAULTS}
    own |= {"measure": Setting("basin", ""), "predict": Setting(False, "")}
    search = resolve_experiment("design_search", layers.defaults | first, own)
    if len(loads := search.conditions[0].loads) < 2:
        place = layers.design["alpha"].place
        raise ConfigError(f"{place}: design: alpha = {loads[0]:g} spans no area. Give more loads.")
    confirm_trials, map_f, map_theta = (
        layers.design[key].value for key in ("confirm_trials", "map_f", "map_theta")
    )
    limits.check_map(map_f, map_theta)
    return Design(search, confirm_trials, tuple(sorted(map_f)), tuple(sorted(map_theta)))
