"""Warnings of settings that are allowed, but that do less than their writer will expect."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from synbasin.config.layers import GROUPS, Change, Level, Setting, extends, keys_given, value_of
from synbasin.config.own_laws import has_pattern_file
from synbasin.config.own_patterns import FILE_KEYS
from synbasin.experiment.conditions import as_typed
from synbasin.experiment.experiment import Experiment, Override
from synbasin.experiment.measure import Measure
from synbasin.measures import all_measures
from synbasin.model import replay_warning
from synbasin.model.parameters import DEPRESSION, REFUSED_BY_CONTROL, THRESHOLDS
from synbasin.support import disk

MOST_VALUES = 4  # of a list, in a message


def unused_keys(own: Level, measure: Measure) -> Iterator[str]:
    """Settings in `defaults` may be there for other experiments; those on this one are not."""
    given = keys_given(own)
    unused = {key for other in all_measures().values() for key in other.settings}
    unused -= measure.settings
    if not value_of(own, "predict"):
        unused.discard("predict")
    if "figure" in own:
        unused.discard("against")  # it is then the figure's x
    for key in sorted(given & unused):
        cure = "Write `figure: {x: ...}` for that" if key == "against" else "Delete it"
        yield f"`{key}` has no effect on the measure `{measure.name}`. {cure}."
    if not has_pattern_file(own):
        for key in sorted(given & set(FILE_KEYS) - {"shape"}):
            yield f"`{key}` is for reading `patterns`, and has no effect without. Delete it."
    if {"patterns", "exact_activity"} <= given:
        source = "a file" if has_pattern_file(own) else "a function"
        yield f"`exact_activity` has no effect on patterns from {source}. Delete it."


def of_wiring(experiment: Experiment, own: Level) -> Iterator[str]:
    """A replay that the measure takes for failure, and `reciprocal` where nothing is missing."""
    models = [condition.model for condition in experiment.conditions]
    warnings = [replay_warning(model, "Use `measure: itinerary`") for model in models]
    if experiment.measure.judges_by_target and any(warnings):
        yield next(warning for warning in warnings if warning)
    if "reciprocal" in keys_given(own) and all(model.connectivity == 1 for model in models):
        yield "`reciprocal` has no effect while no connection is missing. Give a `connectivity`."


def dropped_synapse(
    defaults: Level, own: Level, entries: Sequence[Level], overrides: Sequence[Override]
) -> Iterator[str]:
    """A nearer `gamma` drops an inherited tau or U_SE, and then stands for a synapse of its own."""
    reported = {override.key for override in overrides}  # these reach no condition at all
    for entry in entries:
        gamma = entry.get("gamma")
        if gamma is None or not any(gamma.value) or "tau" in entry or "U_SE" in entry:
            continue
        # The paper's figures give their own gamma, whatever a user's file has in its `defaults`.
        beside = {key: one for key, one in defaults.items() if one.source == gamma.source}
        for key, dropped in (beside | own).items():
            if key in {"tau", "U_SE"} - reported:
                yield (
                    f"{key} = {', '.join(map(as_typed, dropped.value))} ({dropped.place}) is "
                    "dropped where `gamma` is given alone, which means tau = 1 + gamma. "
                    f"To keep it, write {key} beside that gamma."
                )


# Find the edits that take no effect, since a nearer setting wins on every condition.


def find_overrides(
    changes: Iterable[Change], entries: Sequence[Level], from_file: Level
) -> Iterator[Override]:
    """Of the changed values, those that reach none of an experiment's `conditions`.

    `from_file` has the settings that the experiment's `patterns` bring with them.
    """
    for key, setting in changes:
        by_entry = [_winners(key, setting, entry) for entry in entries]
        winners = [(name, one) for found in by_entry for name, one in found.items() if one.place]
        differs = any((name, one.value) != (key, setting.value) for name, one in winners)
        if all(by_entry) and differs:
            by = {"patterns" if one is from_file.get(name) else name for name, one in winners}
            places = tuple(one.place for _, one in winners)
            yield Override(key, _as_text(setting.value), setting.place, tuple(sorted(by)), places)


def _winners(key: str, setting: Setting, entry: Level) -> Level:
    """The entry's settings that keep this one from counting. There are none if it counts."""
    is_controlled = all(value_of(entry, "activity_control"))
    if is_controlled and (key in THRESHOLDS or (key in REFUSED_BY_CONTROL and key not in entry)):
        return {"activity_control": entry["activity_control"]}
    if key in entry and extends(entry[key], setting):
        return {}
    if entry.get(key) == setting:
        is_static = "gamma" in entry and not any(entry["gamma"].value)
        stays_full = key == "tau" and is_static and value_of(entry, "x0") == (1,)
        return {"gamma": entry["gamma"]} if stays_full else {}
    group = next((group for group in GROUPS if key in group), {key})
    return {name: entry[name] for name in group if name in entry}


def _as_text(value: Any) -> str:
    """The value as it follows its key. One that is no number or word is left out."""
    values = value if isinstance(value, tuple) else (value,)
    if not all(isinstance(one, int | float | str) for one in values):
        return ""
    more = ", ..." if len(values) > MOST_VALUES else ""
    return f" = {', '.join(map(as_typed, values[:MOST_VALUES]))}{more}"


def override_lines(experiments: Iterable[Experiment]) -> list[str]:
    """One line for each value, however many of these experiments it misses."""
    missed: dict[tuple[str, str, str], dict[str, Override]] = defaultdict(dict)
    for experiment in experiments:
        for one in experiment.overrides:
            missed[one.key, one.value, one.place][experiment.name] = one

    lines = []
    for (key, value, place), by_name in missed.items():
        overrides = list(by_name.values())
        winners = ", ".join(sorted({name for one in overrides for name in one.by}))
        lines.append(
            f"{key}{value} ({place}) has no effect on {', '.join(by_name)}: it is overridden by "
            f"{winners} in {_places(overrides)}. {_cure(overrides)}"
        )
    return lines


def _places(overrides: Sequence[Override]) -> str:
    """Such as "my.yaml, lines 4-6, 12", with a stretch of lines for each experiment."""
    stretches: dict[str, set[tuple[int, int]]] = defaultdict(set)
    for override in overrides:
        split = [place.partition(", line ") for place in override.places]
        for source in dict.fromkeys(source for source, _, _ in split):
            lines = [int(line) for other, _, line in split if other == source and line]
            stretches[source] |= {(min(lines), max(lines))} if lines else set()

    places = []
    for source, found in stretches.items():
        numbers = ", ".join(f"{a}" if a == b else f"{a}-{b}" for a, b in sorted(found))
        word = "line" if numbers.isdigit() else "lines"
        places.append(f"{source}, {word} {numbers}" if numbers else source)
    return " and ".join(places)


def _cure(overrides: Sequence[Override]) -> str:
    """What to edit. Each of the overrides is of the same value."""
    key, packaged = overrides[0].key, str(disk.ROOT / disk.CONFIG)
    if all(one.by == ("patterns",) for one in overrides):
        return "The file fixes it." if key in ("N", "f") else "Give it on the experiment."
    cure = "Edit it there"
    if any(place.startswith(packaged) for one in overrides for place in one.places):
        cure = "Get a copy of that file with `synbasin init`, and edit it there"
    return f"{cure}, as two of gamma, tau and U_SE." if key in DEPRESSION else f"{cure}."
