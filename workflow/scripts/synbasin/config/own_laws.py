"""An entry's `use`: the columns of its arguments, and a trial of the law before any job starts.

NumPy is imported only for that trial, as the Snakefile does without it.
"""

import difflib
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from synbasin.config.layers import Level, Setting
from synbasin.config.reading import ConfigError
from synbasin.experiment.conditions import LAW_FIELDS, SWEEPABLE, Condition
from synbasin.model import Model
from synbasin.model.laws import LAW_KEYS, Law, check_static, in_one_line
from synbasin.model.stimulus import column_of, key_of
from synbasin.support.late import np
from synbasin.theory.coverage import HIDDEN_STATE

FEW_NEURONS, FEW_STEPS = 64, 3  # for the trial of a function, and for that of a synapse


def laws_of(level: Level) -> dict[str, Law]:
    """By their keys. Each argument has a tuple of values."""
    values = {key: level[key].value for key in LAW_KEYS if key in level}
    return {
        key: value[0]
        for key, value in values.items()
        if isinstance(value, tuple) and isinstance(value[0], Law)
    }


def has_pattern_file(level: Level) -> bool:
    return "patterns" in level and "patterns" not in laws_of(level)


def with_arguments(where: str, entries: Sequence[Level]) -> Iterator[Level]:
    """The entries with their files read, and a setting such as `synapse_b` for each argument."""
    taken = {*SWEEPABLE, *(key for entry in entries for key in entry if key_of(key))}
    for entry in map(dict, entries):
        for key, law in laws_of(entry).items():
            place = entry[key].place
            try:
                entry[key] = Setting((law.as_read(),), place)
            except ValueError as error:
                raise ConfigError(f"{place}: {where}: {key} = {law}: {error}") from None
            for name, values in law.arguments:
                if (column := column_of(key, name)) in taken:
                    raise ConfigError(
                        f"{place}: {where}: the argument `{name}` of {key} = {law} would be the "
                        f"column {column}, which another setting has. Rename the argument."
                    )
                entry[column] = Setting(values, place)
        yield entry


def law_fields(entry: Level, chosen: dict[str, Any]) -> dict[str, Any]:
    """The fields of the Condition that has these of the entry's values."""
    fields: dict[str, Any] = {}
    for key, law in laws_of(entry).items():
        arguments = sorted((name, chosen[column_of(key, name)]) for name, _ in law.arguments)
        fields[LAW_FIELDS[key]] = replace(law, arguments=tuple(arguments))
        if key == "learning":
            fields["learning"] = str(law)
    return fields


def check_beside_law(model: Model) -> None:
    """Raise a ValueError if the model sets any part of the synapse that a law replaces."""
    check_static(model)
    if model.tau_F:
        raise ValueError(
            f"tau_F = {model.tau_F:g} belongs to the built-in synapse. Give it only to the "
            "conditions that have that."
        )


def with_tried_laws(
    where: str, entries: Sequence[Level], conditions: Sequence[Condition]
) -> Iterator[Condition]:
    """The conditions, with what a trial of their laws has found; or a ConfigError."""
    tried = cache(_tried)
    for one in conditions:
        for key, law in one.laws.items():
            try:
                law = tried(key, law, one.N, one.model.f, tuple(map(one.p, one.loads)))
            except (Exception, SystemExit) as error:
                is_ours = type(error) in (ValueError, TypeError) and not hasattr(error, "__notes__")
                place, cause = entries[one.entry - 1][key].place, in_one_line(error)
                raise ConfigError(
                    f"{place}: {where}: {key} = {law}: {error if is_ours else cause}"
                ) from (None if is_ours else error)
            one = replace(one, **{LAW_FIELDS[key]: law})  # type: ignore[arg-type]
        yield one


def _tried(key: str, law: Law, N: int, f: float, counts: Sequence[int]) -> Law:
    law.check_arguments(key)
    if key == "synapse":
        return _tried_synapse(law, N, f)
    try:
        return _tried_function(key, law, min(N, FEW_NEURONS), f, counts)
    except Exception:  # it may be written for N alone, so that decides
        pass
    return _tried_function(key, law, N, f, counts)


def _tried_function(key: str, law: Law, N: int, f: float, counts: Sequence[int]) -> Law:
    """Call it twice, to see that it repeats itself. Patterns are also drawn at every load."""
    from synbasin.simulation.draws import Draw
    from synbasin.simulation.learning import by_function
    from synbasin.simulation.patterns import drawn_by_law, random_patterns

    draw, p = Draw(1, 0, N, f), counts[0]
    if key == "learning":
        patterns = random_patterns(N=N, p=p, f=f)
        weights = (by_function(law, patterns, f, draw) for _ in range(2))
        first, second = (np.append(one.pre, one.strengths) for one in weights)
    else:
        for count in counts[1:]:
            drawn_by_law(law, count, draw)
        first, second = (drawn_by_law(law, p, draw).words for _ in range(2))
    return law if np.array_equal(first, second) else replace(law, why_no_theory=HIDDEN_STATE)


def _tried_synapse(law: Law, N: int, f: float) -> Law:
    """Take a few steps at the real size, and probe whether the theory holds for it."""
    from synbasin.model.synapse_laws import OwnSynapse
    from synbasin.simulation.draws import Draw
    from synbasin.theory import own_law

    synapse, draw = law(), Draw(1, 0, N, f)
    own, seconds = OwnSynapse(synapse, N, draw.generator), []
    methods = [name for name in dir(type(synapse)) if not name.startswith("_")]
    near = difflib.get_close_matches("threshold_shift", methods, n=1, cutoff=0.85)
    if near and not own.has_shift:
        raise ValueError(f"Its method {near[0]} is never called. Did you mean threshold_shift?")
    state = own.first
    for t in range(FEW_STEPS):
        s, start = draw.pattern(t).reshape(1, -1).astype(float), time.perf_counter()
        state, _ = own_law.one_step(own, state, s, t)
        seconds.append(time.perf_counter() - start)
    try:
        reason = own_law.why_not_covered(synapse)
    except Exception as error:  # which a real run may never meet
        reason = f"the law fails in a probe of {own_law.NEURONS} neurons ({in_one_line(error)})"
    return replace(law, why_no_theory=reason, variables=len(state), seconds=min(seconds) / N)
