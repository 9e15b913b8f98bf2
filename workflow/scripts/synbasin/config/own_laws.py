"""An entry's `use`: the columns of its arguments, and a trial of the law before any job starts.

NumPy is imported only for that trial, as the Snakefile does without it.
"""

import difflib
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from synbasin.config.layers import Level, Setting, law_in
from synbasin.config.reading import ConfigError
from synbasin.config.values import LAW_FORM
from synbasin.experiment.conditions import LAW_FIELDS, SWEEPABLE, Condition
from synbasin.model import Model, fitted, needs_steady_efficacy
from synbasin.model.law_files import LawFile, name_of
from synbasin.model.laws import LAW_KEYS, Law, UnrepeatableLaw, called, check_static, in_one_line
from synbasin.model.stimulus import column_of, key_of
from synbasin.support.late import np
from synbasin.support.versions import version_of

FEW_STEPS, FEW_TRIALS = 3, 4  # of a synapse, and of a function of patterns
FAR_FROM_F = 0.25  # of f


def laws_of(level: Level) -> dict[str, Law]:
    """By their keys. Each argument has a tuple of values."""
    laws = {key: law_in(level[key]) for key in LAW_KEYS if key in level}
    return {key: law for key, law in laws.items() if law}


def has_pattern_file(level: Level) -> bool:
    return "patterns" in level and "patterns" not in laws_of(level)


def with_arguments(where: str, entries: Sequence[Level]) -> Iterator[Level]:
    """The entries with a setting such as `synapse_b` for each argument of a law.

    Different laws from Python that have one name are numbered, as in `rule` and `rule (2)`.
    """
    taken = {*SWEEPABLE, *(key for entry in entries for key in entry if key_of(key))}
    namesakes: dict[str, list[Any]] = defaultdict(list)
    for entry in map(dict, entries):
        for key, law in laws_of(entry).items():
            place = entry[key].place
            if not law.name:
                raise ConfigError(
                    f"{place}: {where}: {key} names no law, and inherits none. "
                    f"Write `{key}: {LAW_FORM}`, with any arguments beside `use`."
                )
            if law.code is not None:
                if law.code not in namesakes[law.name]:
                    namesakes[law.name].append(law.code)
                if number := namesakes[law.name].index(law.code):
                    entry[key] = Setting((replace(law, name=f"{law.name} ({number + 1})"),), place)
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
    where: str, entries: Sequence[Level], conditions: Sequence[Condition], steps: int
) -> Iterator[Condition]:
    """The conditions, with what a trial of their laws has found; or a ConfigError."""
    tried = cache(_tried)
    for one in conditions:
        for key, law in one.laws.items():
            try:
                counts, is_scaled = tuple(map(one.p, one.loads)), needs_steady_efficacy(one.model)
                law = tried(key, law, one.N, one.model.f, counts, steps, is_scaled)
                if key == "synapse":
                    one = replace(one, model=fitted(one.model, one.exact_activity, law.attenuation))
            except (Exception, SystemExit) as error:
                is_ours = type(error) in (ValueError, TypeError, UnrepeatableLaw)
                is_ours = is_ours and not hasattr(error, "__notes__")
                place, cause = entries[one.entry - 1][key].place, in_one_line(error)
                raise ConfigError(
                    f"{place}: {where}: {key} = {law}: {error if is_ours else cause}"
                ) from (None if is_ours else error)
            one = replace(one, **{LAW_FIELDS[key]: law})  # type: ignore[arg-type]
        yield one


def _tried(
    key: str, law: Law, N: int, f: float, counts: Sequence[int], steps: int, is_scaled: bool
) -> Law:
    """The law with the hashes of all the files that it has read in its trial."""
    file = _run_file(law) if law.file else None
    hashes = file.hashes if file else {}
    running = replace(law, code=law.found_in(file)) if file else law
    running.check_arguments(key)
    if key == "synapse":
        running = _tried_synapse(running, N, f, steps, is_scaled)
    else:
        running = _tried_function(key, running, N, f, counts, hashes)
    digest = hashes.pop(name_of(Path(law.file).expanduser()), "")
    reads, numpy = tuple(sorted(hashes.items())), version_of("numpy")
    return replace(running, code=law.code, digest=digest, reads=reads, numpy=numpy)


def _run_file(law: Law) -> LawFile:
    try:
        Path(law.file).expanduser().read_bytes()
    except (OSError, RuntimeError) as error:
        raise ValueError(
            f"{law.file} cannot be read ({getattr(error, 'strerror', error)}). Give its path, "
            f"with .py, from the working folder, {Path.cwd()}."
        ) from None
    file: LawFile = called(LawFile, law.file)
    for _, value in law.arguments:
        file.note_text(value)
    return file


def _tried_function(
    key: str, law: Law, N: int, f: float, counts: Sequence[int], hashes: dict[str, str]
) -> Law:
    """Try a rule or a function of patterns. `hashes` grows with each file that it reads."""
    from synbasin.simulation import learning
    from synbasin.simulation.draws import Draw
    from synbasin.simulation.patterns import drawn_by_law, random_patterns

    def call_at_every_load(size: int) -> None:
        for p in counts:
            if key == "patterns":
                drawn_by_law(law, p, Draw(1, 0, size, f))
            else:
                learning.by_function(law, random_patterns(N=size, p=p, f=f), f, Draw(1, 0, size, f))

    read_at_the_top = len(hashes)
    if key == "learning":
        learning.check_repeats(law, random_patterns(N=N, p=counts[0], f=f), f)
    else:
        law = _tried_patterns(law, N, counts[0], f)
        try:
            call_at_every_load(min(N, learning.FEW_NEURONS))
        except Exception:  # it may be written for N alone, so that decides
            call_at_every_load(N)
    if len(hashes) > read_at_the_top:  # it may read another file at each load
        call_at_every_load(N)
    return law


def _tried_patterns(law: Law, N: int, p: int, f: float) -> Law:
    """See that its patterns repeat, that they have about this f, and whether trials differ."""
    from synbasin.simulation.draws import Draw
    from synbasin.simulation.patterns import drawn_by_law

    drawn = [drawn_by_law(law, p, Draw(1, trial, N, f)) for trial in range(FEW_TRIALS)]
    if not np.array_equal(drawn[0].words, drawn_by_law(law, p, Draw(1, 0, N, f)).words):
        raise UnrepeatableLaw("patterns")
    share = float(np.mean([patterns.mean() for patterns in drawn]))
    by_chance = 4 * np.sqrt(f * (1 - f) / (N * FEW_TRIALS))  # if a trial's patterns are all alike
    if abs(share - f) > max(FAR_FROM_F * min(f, 1 - f), by_chance):
        raise ValueError(
            f"A share of {share:.2g} of its patterns is active, but f = {f:g}, on which the "
            f"weights and the inhibition rest. Give f = {share:.2g}, or let it draw with the f "
            "that it is given."
        )
    return replace(law, is_fixed=all(np.array_equal(one.words, drawn[0].words) for one in drawn))


def _tried_synapse(law: Law, N: int, f: float, steps: int, is_scaled: bool) -> Law:
    """Take a few steps at the real size. Then find e*, and whether the theory holds for it."""
    from synbasin.model.steady_efficacy import attenuation_of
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
        state, _ = own.step(state, s, t)
        seconds.append(time.perf_counter() - start)
    own.check_repeats(state)
    try:
        reason = own_law.why_not_covered(synapse, steps, N)
    except UnrepeatableLaw:
        raise
    except Exception as error:  # which a real run may never meet
        reason = f"the law fails in a probe of {own_law.NEURONS} neurons ({in_one_line(error)})"
    try:
        law = replace(law, attenuation=attenuation_of(synapse, N))
    except Exception:  # without scaling, e* serves only the tables' column theta
        if is_scaled:
            raise
    return replace(law, why_no_theory=reason, variables=len(state), seconds=min(seconds) / N)
