"""An experiment's `patterns:`, and the settings that follow from the file.

The readers and the simulation are imported only when needed, as the Snakefile does without NumPy.
"""

import hashlib
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from synbasin.config.layers import Level, Setting, value_of
from synbasin.config.own_laws import has_pattern_file, laws_of
from synbasin.config.reading import ConfigError
from synbasin.config.values import InMemory
from synbasin.experiment.conditions import Condition, as_typed, grouped
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.pieces import PatternSet
from synbasin.model.pattern_names import described
from synbasin.support.late import np

FILE_KEYS = ("shape", "threshold", "invert", "variable", "columns")
MOST_CONDITIONS_TRIED = 8
# The paper's threshold suits only random patterns with f = 0.1. These two suit any share.
SUITED_DEFAULTS = {"theta": "midway", "baseline": "mean"}


class OwnPatterns(NamedTuple):
    file: Any  # a PatternFile
    options: dict[str, Any]  # with which it was read
    packed: PatternSet
    line: str  # that says what was read


def read_own(where: str, own: Level) -> OwnPatterns | None:
    """Read the `patterns` of the experiment that has the settings `own`, and is called `where`."""
    if not has_pattern_file(own):
        return None
    source, place = own["patterns"].value, own["patterns"].place
    for level in (own, *(value_of(own, "conditions") or ())):
        if law := laws_of(level).get("patterns"):
            raise ConfigError(
                f"{level['patterns'].place}: {where}: patterns = {law} cannot go with patterns = "
                f"{source}, which sets N and f. Give each an experiment of its own."
            )
        for key in ("N", "f"):
            if key in level:
                raise ConfigError(
                    f"{level[key].place}: {where}: {key} = {level[key].value[0]:g} cannot go with "
                    f"patterns = {source}, which sets it. Delete {key}."
                )
    options = {key: own[key].value for key in FILE_KEYS if key in own}
    file = read_source(f"{place}: {where}", "patterns", source, **options)
    if (file.bits == file.bits[:, :1]).all():
        raise ConfigError(
            f"{place}: {where}: patterns = {source} has no pattern with both active and silent "
            "neurons. Check the file, or give another threshold."
        )
    (p, N), bits = file.bits.shape, np.packbits(file.bits).tobytes()
    packed = PatternSet(p, N, hashlib.sha256(bits).hexdigest(), bits)
    return OwnPatterns(file, options, packed, line_on(file))


def read_source(where: str, key: str, source: str | InMemory, **options: Any) -> Any:
    """The PatternFile of a path, or of an array or loaded patterns from a notebook."""
    from synbasin.pattern_files.reading import read_pattern_array, read_pattern_file

    try:
        if isinstance(source, InMemory):
            return read_pattern_array(source.value, key, **options)
        return read_pattern_file(Path(source), **options)
    except ValueError as error:
        raise ConfigError(f"{where}: {error}") from None


def line_on(file: Any) -> str:
    return described(file.bits.shape, file.shape, float(file.bits.mean()), file.notes)


def settings_from(patterns: OwnPatterns, place: str) -> Level:
    """Those that replace the settings of `defaults`."""
    p, N = patterns.file.bits.shape
    settings = SUITED_DEFAULTS | {"N": N, "f": float(patterns.file.bits.mean()), "p": p}
    return {key: Setting((value,), place) for key, value in settings.items()}


def defaults_in_use(from_file: Level, entries: Sequence[Level]) -> str:
    """The end of the line on what was read: the settings in which a `Model` differs by default."""
    used = [
        f"{key} to {word}"
        for key, word in SUITED_DEFAULTS.items()
        if any(entry.get(key) is from_file[key] for entry in entries)
    ]
    return f"; such patterns set the default of {' and '.join(used)}" if used else ""


def stability_warning(experiment: Experiment, patterns: OwnPatterns) -> str:
    """A warning of the first model that does not hold the patterns, or nothing.

    A sweep may well run into failure. So an entry of `conditions` gets a warning only if, under one
    of its learning rules, every model that is tried fails.
    """
    conditions = experiment.conditions
    built_in = [one for one in conditions if not one.laws]
    sweeps = grouped(built_in, lambda one: (one.entry, one.learning))
    for sweep in sweeps[:MOST_CONDITIONS_TRIED]:
        tried = sweep[:: math.ceil(len(sweep) / MOST_CONDITIONS_TRIED)]
        if all(_tried(one, experiment, patterns) for one in tried):
            warning = _tried(tried[0], experiment, patterns)
            if len(sweeps) == 1:
                return warning
            return f"condition `{experiment.labels[conditions.index(tried[0])]}`: {warning}"
    return ""


def _tried(condition: Condition, experiment: Experiment, patterns: OwnPatterns) -> str:
    """The warning for the patterns that the first trial stores at the condition's largest load."""
    from synbasin.experiment.trials import shuffled_rows, stored_rows
    from synbasin.simulation.draws import Draw
    from synbasin.simulation.patterns import pack
    from synbasin.simulation.stability import instability_warning

    bits, model = patterns.file.bits, condition.model
    rows = shuffled_rows(bits, Draw(experiment.seed, 0, condition.N, model.f))
    stored = pack(bits[stored_rows(rows[: condition.p(condition.loads[-1])], condition.case)])
    rule = condition.case.rule
    # The reference engine, so that a config can be checked before the kernel is compiled.
    # The whole file sets f, whatever part of it is stored.
    return instability_warning(
        model, rule, stored, experiment.success, "numpy", _as_yaml, may_change_f=False
    )


def _as_yaml(settings: dict[str, Any]) -> str:
    return " and ".join(f"`{key}: {as_typed(value)}`" for key, value in settings.items())
