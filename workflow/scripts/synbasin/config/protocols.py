"""An entry's `target`, `cue` and `stimulus`: from what was typed to rows and states."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from synbasin.config.layers import Level, Setting
from synbasin.config.limits import MAX_CONDITIONS
from synbasin.config.own_patterns import OwnPatterns, line_on, read_source
from synbasin.config.reading import ConfigError
from synbasin.config.values import Hide, InMemory, TypedPhase
from synbasin.experiment.measure import Measure
from synbasin.model.cue import SILENCE, Cue
from synbasin.model.pattern_names import row_of, rows_named
from synbasin.model.stimulus import column_of
from synbasin.simulation.criterion import Criterion
from synbasin.support.late import np


class Choice(NamedTuple):
    """One value of `target`, `cue` or a phase's `pattern`."""

    name: int | str  # in tables and legends
    row: int | None = None  # of the pattern. A cue from a file has one too, for want of a `target`
    cue: Cue | None = None


class Protocols:
    """Reads them for one experiment, and gathers what there is to say of them."""

    def __init__(self, where: str, patterns: OwnPatterns | None) -> None:
        self._where, self._patterns = where, patterns
        self._names: tuple[str, ...] = patterns.file.names if patterns else ()
        self._files: dict[str | InMemory, Any] = {}
        self.lines: list[str] = []  # on the cues that were read
        self.warnings: list[str] = []

    def with_choices(self, entry: Level, measure: Measure) -> Level:
        """The entry, with a Choice for each of its targets and cues.

        Each key of a phase becomes a setting, such as `delay_steps`. `stimulus` keeps their names.
        """
        unused = {"cue", "damage"} - measure.settings
        if measure.cued and {"cue", "damage"} <= entry.keys():
            self.warnings.append("`damage` has no effect on a `cue`, only on the copies of `m0`.")
            unused.add("damage")
        entry = {key: setting for key, setting in entry.items() if key not in unused}
        if target := entry.get("target"):
            where = f"{target.place}: {self._where}"
            choices = [self._target(where, typed) for typed in target.value]
            entry["target"] = Setting(tuple(dict.fromkeys(choices)), target.place)
        if cue := entry.get("cue"):
            where = f"{cue.place}: {self._where}"
            choices = [one for typed in cue.value for one in self._cues(where, typed, not target)]
            entry["cue"] = Setting(tuple(choices), cue.place)
        if stimulus := entry.get("stimulus"):
            for phase in stimulus.value:
                entry |= self._phase_settings(phase, stimulus.place)
            entry["stimulus"] = Setting([phase.name for phase in stimulus.value], stimulus.place)
        return entry

    def _phase_settings(self, phase: TypedPhase, place: str) -> Level:
        values = dict(phase.values)
        if "pattern" in values:
            try:
                rows = dict.fromkeys(self._row("pattern", typed) for typed in values["pattern"])
            except ValueError as error:
                raise ConfigError(
                    f"{place}: {self._where}: stimulus, {phase.name}: {error}"
                ) from None
            values["pattern"] = tuple(Choice(self._name_of(row), row) for row in rows)
            if "strength" not in values:
                self.warnings.append(
                    f"{phase.name} has a pattern but no strength, and so is a wait. Give it one."
                )
        return {column_of(phase.name, key): Setting(own, place) for key, own in values.items()}

    def _target(self, where: str, typed: int | str) -> Choice:
        try:
            row = self._row("target", typed)
        except ValueError as error:
            raise ConfigError(f"{where}: {error}") from None
        if self._patterns and len(set(self._patterns.file.bits[row])) == 1:
            raise ConfigError(f"{where}: target = {typed} has all neurons alike. Give another.")
        return Choice(self._name_of(row), row)

    def _row(self, key: str, typed: int | str) -> int:
        """A whole number is a row, and text a name. Quoted digits that name nothing are a row."""
        if isinstance(typed, str) and (rows_named(typed, self._names) or not typed.isdecimal()):
            return row_of(key, typed, self._names)
        row = int(typed)
        if self._patterns and row >= self._patterns.packed.p:
            cure = f', or "{row}" in quotes for the name' if str(row) in self._names else ""
            raise ValueError(
                f"{key} = {row} is no row of the file's {self._patterns.packed.p} patterns. "
                f"Give one from 0 to {self._patterns.packed.p - 1}{cure}."
            )
        if len(rows_named(str(row), self._names)) == 1 and self._names[row] != str(row):
            self.warnings.append(
                f"{key} = {row} is a row, whose pattern is named `{self._names[row]}`. "
                f'For the pattern named {row}, write "{row}" in quotes.'
            )
        return row

    def _name_of(self, row: int) -> int | str:
        """Its name, if that is its alone. Otherwise the row."""
        is_unique = self._names and self._names.count(self._names[row]) == 1
        return self._names[row] if is_unique else row

    def _cues(self, where: str, typed: Any, needs_target: bool) -> Iterator[Choice]:
        if isinstance(typed, Hide):
            name = f"{typed.side} {100 * typed.share:g}% hidden"
            yield Choice(name, cue=Cue(typed.side, typed.share))
        elif typed == SILENCE:
            yield Choice(SILENCE, cue=Cue())
        else:
            yield from self._cues_in_file(where, typed, needs_target)

    def _cues_in_file(self, where: str, source: Any, needs_target: bool) -> Iterator[Choice]:
        """One for each of its patterns."""
        file = self._read(where, source)
        if len(file.bits) > MAX_CONDITIONS:
            raise ConfigError(
                f"{where}: cue = {source} has {len(file.bits):,} patterns, each of which is a "
                f"condition; the limit is {MAX_CONDITIONS:,}. Give a file with fewer."
            )
        for row, state in enumerate(file.bits):
            own_name = file.names[row] if file.names else ""
            name = str(source)
            if len(file.bits) > 1:
                part = own_name if file.names.count(own_name) == 1 else row
                name = f"{name.rstrip('/')}/{part}"
            target = self._target_for(name, own_name, state) if needs_target else None
            yield Choice(name, target, Cue(state=np.packbits(state).tobytes().hex()))

    def _read(self, where: str, source: str | InMemory) -> Any:
        """A cue's file, read like the stored patterns."""
        from synbasin.pattern_files.reading import Stored

        if self._patterns is None:
            raise ConfigError(
                f"{where}: cue = {source} is taken for a file, which needs `patterns` of your own. "
                f"Give those, or the cue `{SILENCE}`, or one such as {{hide: bottom}}."
            )
        if source not in self._files:
            stored = self._patterns.file
            like = Stored(self._patterns.packed.N, stored.shape, stored.scale)
            picks = {
                k: v for k, v in self._patterns.options.items() if k in ("columns", "variable")
            }
            try:
                self._files[source] = read_source(where, "cue", source, like=like)
            except ConfigError:
                if not picks or not isinstance(source, str):
                    raise
                # It may be laid out as the stored patterns' file is.
                self._files[source] = read_source(where, "cue", source, like=like, **picks)
            self.lines.append(f"cue {source}: {line_on(self._files[source])}")
        return self._files[source]

    def _target_for(self, cue: str, name: str, state: Any) -> int:
        """The stored pattern of the same name, or else the one that the cue matches best."""
        from synbasin.simulation.patterns import pack

        assert self._patterns
        matches = Criterion(pack(self._patterns.file.bits), success=1).matches(state)
        rows = rows_named(name, self._names)
        if len(rows) == 1 and np.isfinite(matches[rows[0]]):
            return rows[0]
        row = int(np.nanargmax(matches))
        line = f"cue {cue}: its target is `{self._name_of(row)}`, which it matches best"
        self.lines.append(line)
        return row
