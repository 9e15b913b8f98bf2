"""Load a run's settings, and turn what is inherited into experiments."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from itertools import product
from pathlib import Path
from typing import Any

from synbasin.config import limits, oversights, schema
from synbasin.config.conditions import given_values, load_axis, multiplied_out, with_same_columns
from synbasin.config.figure import check_figure, unused_labels
from synbasin.config.layers import (
    SCHEMA_DEFAULTS,
    Change,
    Layers,
    Level,
    Setting,
    inherit,
    value_of,
)
from synbasin.config.oversights import find_overrides
from synbasin.config.own_laws import has_pattern_file, with_arguments, with_tried_laws
from synbasin.config.own_patterns import (
    OwnPatterns,
    defaults_in_use,
    read_own,
    settings_from,
    stability_warning,
)
from synbasin.config.protocols import Protocols
from synbasin.config.reading import ConfigError, decode, parse, read_file
from synbasin.experiment.conditions import SWEEPABLE, Condition
from synbasin.experiment.experiment import Design, Experiment, Panel, Study
from synbasin.experiment.measure import Measure
from synbasin.experiment.views import USUAL_FIGURE, FigureSettings
from synbasin.measures import all_measures
from synbasin.model import doubts_about
from synbasin.model.cue import SILENCE
from synbasin.model.parameters import REFUSED_BY_CONTROL
from synbasin.support import disk
from synbasin.support.disk import write_text

# A key of the schema reaches the field of the same name.
SETTINGS = [f.name for f in fields(Experiment) if f.name in schema.ExperimentKeys.model_fields]


def base_config(folder: Path = Path()) -> Path:
    """A working folder's own config stands in for the workflow's."""
    own = folder / disk.CONFIG
    return own if own.exists() else disk.ROOT / disk.CONFIG


def readable_copy(path: Path) -> Path:
    """Check a file's syntax before Snakemake trips over it. It reads only UTF-8: recode others."""
    read_file(path)
    text = decode(path)
    if path.read_bytes().endswith(text.encode()):
        return path
    copy = Path(".snakemake", "utf-8", *path.resolve().parts[1:])
    write_text(copy, text)
    return copy


def load_study(
    files: Iterable[Path],
    overrides: Mapping[str, Any] | None = None,
    source: str = "--config",
    put_off_errors: bool = False,
) -> Study:
    """Read the files in order, then the overrides, and resolve every experiment."""
    layers = Layers()
    for path in files:
        layers.add(read_file(path), str(path))
    layers.add(dict(overrides or {}), source)
    return resolve(layers, put_off_errors)


def check_typed_overrides(arguments: Iterable[str]) -> None:
    """Snakemake parses `--config` itself, and passes over decimal commas and duplicate keys."""
    for argument in arguments:
        key, _, value = argument.partition("=")
        parse(value, f"--config {key}")


# Turn inherited settings into experiments.


def resolve(layers: Layers, put_off_errors: bool = False) -> Study:
    """A workflow puts off the errors that go with a pattern file, which a rule may yet make."""
    named = layers.experiments.items()
    files = {name: _files(own) for name, own in named if has_pattern_file(own)}
    experiments, unresolved = {}, {}
    for name, own in named:
        try:
            experiments[name] = resolve_experiment(name, layers.defaults, own, layers.changes(name))
        except ConfigError as error:
            if not (put_off_errors and name in files):
                raise
            unresolved[name] = str(error)
    design = _design(layers) if layers.design else None
    return Study(experiments, design, layers.batch, files, unresolved)


def _files(own: Level) -> tuple[str, ...]:
    """The paths of an experiment's patterns and cues."""
    levels = [own, *(value_of(own, "conditions") or ())]
    cues = [cue for level in levels for cue in value_of(level, "cue") or ()]
    paths = [cue for cue in cues if isinstance(cue, str) and cue != SILENCE]
    return tuple(dict.fromkeys([str(own["patterns"].value), *paths]))


def resolve_experiment(
    name: str, defaults: Level, own: Level, changes: Sequence[Change]
) -> Experiment:
    """The experiment that has the settings `own`, or a ConfigError."""
    where = f"experiment `{name}`"
    measures, named = all_measures(), value_of(inherit(defaults, own), "measure")
    if named is None:
        raise ConfigError(f"{where} has no measure. Add `measure:` one of {', '.join(measures)}.")
    measure = measures[named]
    patterns = read_own(where, own)
    from_file = settings_from(patterns, own["patterns"].place) if patterns else {}
    shape = (patterns.file.shape if patterns else value_of(own, "shape")) or ()
    level = _measure_defaults(measure, own)
    for nearer in (defaults, from_file, own):
        level = inherit(level, nearer)

    entries = [inherit(level, entry) for entry in value_of(level, "conditions") or [{}]]
    entries = [_without_inherited_noise(entry, defaults) for entry in entries]
    overrides = tuple(find_overrides(changes, entries, from_file))
    if re.fullmatch(r"fig\d+", name):
        entries = _named_by_gamma(entries)
    protocols = Protocols(where, patterns)
    entries = [protocols.with_choices(entry, measure) for entry in entries]
    entries = list(with_arguments(where, entries))
    conditions = _conditions(where, entries, measure, patterns, shape)
    conditions = tuple(with_tried_laws(where, entries, conditions, value_of(level, "steps")))
    settings = _settings(level, measure, conditions)
    experiment = Experiment(name, **settings, picture_shape=shape, overrides=overrides)
    if patterns:
        line = patterns.line + defaults_in_use(from_file, entries)
        lines = tuple(dict.fromkeys([line, *protocols.lines]))
        experiment = replace(experiment, pattern_names=patterns.file.names, what_was_read=lines)

    limits.check_panels(where, level, experiment)
    limits.check_rivals(where, level, experiment)
    limits.check_shape(where, level, experiment)
    limits.check_size(where, experiment)
    check_figure(where, own, experiment)

    found = [doubt for condition in conditions for doubt in doubts_about(condition.model)]
    if patterns and (warning := stability_warning(experiment, patterns)):
        # A model's own doubt of its threshold goes by random patterns. This one has tried these.
        found = [warning, *(other for other in found if not other.startswith("theta"))]
    found += protocols.warnings
    found += oversights.unused_keys(own, measure)
    found += oversights.of_wiring(experiment, own)
    found += oversights.dropped_synapse(defaults, own, entries, overrides)
    if "panels" in own and any(view.is_map for view in experiment.views):
        found.append("`panels` has no effect on a map. Delete it, or add `figure: {kind: lines}`.")
    found += unused_labels(experiment)
    return replace(experiment, warnings=tuple(dict.fromkeys(found)))


def _measure_defaults(measure: Measure, own: Level) -> Level:
    """What holds where the config says nothing: the measure's own defaults, and the loads."""
    level = {key: Setting(value, "") for key, value in measure.defaults.items()}
    if "default_alpha" in own or not level.keys() & {"alpha", "p"}:
        level = inherit(
            level, {"alpha": own.get("default_alpha", SCHEMA_DEFAULTS["default_alpha"])}
        )
    return level


def _without_inherited_noise(entry: Level, defaults: Level) -> Level:
    """Under activity control, leave out a `temperature` or `update` that comes from `defaults`.

    Otherwise noise in `defaults` would fail every experiment that asks for control.
    """

    def is_from_defaults(key: str) -> bool:
        return entry.get(key) is defaults.get(key)

    if is_from_defaults("activity_control") or not all(value_of(entry, "activity_control")):
        return entry
    dropped = [key for key in REFUSED_BY_CONTROL if is_from_defaults(key)]
    return {key: setting for key, setting in entry.items() if key not in dropped}


def _named_by_gamma(entries: list[Level]) -> list[Level]:
    """The paper names a synapse by its gamma. Its figures spell out tau = 1 + gamma so that it can
    be edited, and their labels name tau only once it has been."""
    for entry in entries:
        if "tau" not in entry:
            continue
        if "gamma" not in entry or "U_SE" in entry:
            return entries
        pairs = product(entry["gamma"].value, entry["tau"].value)
        if not all(math.isclose(tau, 1 + gamma) for gamma, tau in pairs):
            return entries
    return [{key: one for key, one in entry.items() if key != "tau"} for entry in entries]


def _conditions(
    where: str,
    entries: list[Level],
    measure: Measure,
    patterns: OwnPatterns | None,
    shape: tuple[int, ...],
) -> tuple[Condition, ...]:
    loads = [len(entry[load_axis(entry)].value) for entry in entries]
    limits.check_sweep(where, [given_values(entry) for entry in entries], loads)
    conditions, packed = [], patterns.packed if patterns else None
    for number, entry in enumerate(entries, 1):
        here = f"{where}, condition {number}" if "conditions" in entry else where
        conditions += multiplied_out(here, number, entry, measure, packed, shape)
    return with_same_columns(conditions)


def _settings(level: Level, measure: Measure, conditions: tuple[Condition, ...]) -> dict[str, Any]:
    """The fields of an Experiment that have a key in the config."""
    settings = {key: value_of(level, key) for key in SETTINGS}
    settings["measure"], settings["conditions"] = measure, conditions
    settings["figure"] = _figure(level, measure)
    settings["panels"] = {
        letter: Panel(panel.title, panel.show, panel.m0)
        for letter, panel in (settings["panels"] or {}).items()
    }
    times = {settings["steps"] if t == "last" else t for t in settings["times"]}
    settings["times"] = tuple(sorted(times)) if "times" in measure.options else ()

    if not measure.predicted:
        settings["predict"] = False
    return settings


def _figure(level: Level, measure: Measure) -> FigureSettings:
    """`against` is another name for the figure's x. Alone, it does not replace a measure's own."""
    keys = value_of(level, "figure")
    figure = FigureSettings(**dict(keys)) if keys else USUAL_FIGURE
    if "against" in level and (keys or "against" in measure.settings):
        return replace(figure, x=level["against"].value)
    return figure


def _design(layers: Layers) -> Design:
    for key in schema.DesignKeys.model_fields:
        if key not in layers.design and key != "width_mm":
            raise ConfigError(f"design has no {key}. Add it, or delete the `design:` section.")
    # One network size and one model are searched: the first, should the defaults list several.
    first = {
        key: Setting(setting.value[:1], setting.place)
        for key, setting in layers.defaults.items()
        if key in SWEEPABLE
    }
    own = {key: value for key, value in layers.design.items() if key in SCHEMA_DEFAULTS}
    own |= {"measure": Setting("basin", ""), "predict": Setting(False, "")}
    changes = [
        (key, first[key] if key in first and one is layers.defaults[key] else one)
        for key, one in layers.changes("design_search")
    ]
    search = resolve_experiment("design_search", layers.defaults | first, own, changes)
    if len(loads := search.conditions[0].loads) < 2:
        place = layers.design["alpha"].place
        raise ConfigError(f"{place}: design: alpha = {loads[0]:g} spans no area. Give more loads.")
    confirm_trials, map_f, map_theta = (
        layers.design[key].value for key in ("confirm_trials", "map_f", "map_theta")
    )
    limits.check_map(map_f, map_theta)
    width = layers.design["width_mm"].value if "width_mm" in layers.design else None
    return Design(search, confirm_trials, tuple(sorted(map_f)), tuple(sorted(map_theta)), width)
