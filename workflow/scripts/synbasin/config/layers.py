"""Check each source of settings by itself, then lay later sources over earlier ones."""

from dataclasses import dataclass, field, replace
from typing import Any

from pydantic import ValidationError

from synbasin.config import schema
from synbasin.config.reading import ConfigError
from synbasin.model.laws import Law
from synbasin.model.parameters import DEPRESSION, THRESHOLDS
from synbasin.support.ranges import as_python, spelling

# Setting any key of a group discards the whole group's inherited values.
GROUPS = ({*THRESHOLDS}, {*DEPRESSION, "synapse"}, {"alpha", "p"}, {"m0", "cue"})


@dataclass(frozen=True)
class Setting:
    value: Any
    place: str  # such as "my.yaml, line 4"

    @property
    def source(self) -> str:
        """The place without its line."""
        return self.place.partition(", line ")[0]


Level = dict[str, Setting]  # the settings of `defaults`, of an experiment or of a condition
Change = tuple[str, Setting]  # a key, with a value that the user has given it

SCHEMA_DEFAULTS = {
    name: Setting(key.default, "")
    for section in (schema.ExperimentKeys, schema.ConditionKeys)
    for name, key in section.model_fields.items()
}


@dataclass
class Layers:
    """The settings of all the sources that were added so far."""

    defaults: Level = field(default_factory=dict)
    experiments: dict[str, Level] = field(default_factory=dict)
    design: Level = field(default_factory=dict)
    batch: bool | None = None
    # What is meant to take effect, though a later source or a nearer level may override it.
    _changed_defaults: list[Change] = field(default_factory=list)
    _changed: dict[str, Level] = field(default_factory=dict)  # by experiment

    def add(self, data: Any, source: str) -> None:
        """Check what a file or the command line gives, and let it win over the earlier sources."""
        data = as_python(data)
        config = _validate(data, source)
        if config.standalone:
            vars(self).update(vars(Layers()))  # forget the earlier sources

        def level(section: schema.Section | None, *path: str | int) -> Level:
            names = section.model_fields_set if section else ()
            return {
                name: Setting(getattr(section, name), _place(data, (*path, name), source))
                for name in names
            }

        self.batch = self.batch if config.batch is None else config.batch
        defaults = level(config.defaults, "defaults")
        self.defaults = inherit(self.defaults, defaults)
        self._changed_defaults += [
            (key, one) for key, one in defaults.items() if one.value != SCHEMA_DEFAULTS[key].value
        ]
        self.design |= level(config.design, "design")
        for name, experiment in (config.experiments or {}).items():
            path = ("experiments", name)
            for other in self.experiments:
                if other != name and other.lower() == name.lower():
                    raise ConfigError(
                        f"{_place(data, path, source)}: the experiments `{name}` and `{other}` "
                        f"differ only in case, which file systems may not tell. Write `{other}` "
                        "to change that experiment, or choose another name."
                    )
            earlier, own = self.experiments.get(name, {}), level(experiment, *path)
            if listed := own.get("conditions"):
                self._changed.pop(name, None)  # those were meant for the old conditions
                levels = [level(c, *path, "conditions", k) for k, c in enumerate(listed.value)]
                own["conditions"] = Setting(levels, listed.place)
                if not any("panel" in condition for condition in levels):
                    earlier.pop("panels", None)  # they fit the old conditions
            if "figure" in own and own["figure"].value.x:
                earlier.pop("against", None)
            self.experiments[name] = inherit(earlier, own)
            self._changed[name] = inherit(self._changed.get(name, {}), own)

    def changes(self, name: str) -> list[Change]:
        """What should reach this experiment: its own values, and the edits of `defaults`."""
        changes = [*self._changed_defaults, *self._changed.get(name, {}).items()]
        return sorted(changes, key=lambda change: change[0])


def value_of(level: Level, key: str) -> Any:
    """The key's value on this level, or else its default."""
    return level.get(key, SCHEMA_DEFAULTS[key]).value


def keys_given(experiment: Level) -> set[str]:
    """The keys that stand on an experiment, or on any of its conditions."""
    entries = value_of(experiment, "conditions") or []
    return {key for level in (experiment, *entries) for key in level}


def inherit(farther: Level, nearer: Level) -> Level:
    """The settings of both. The nearer win, and also replace the rest of their GROUPS.

    A law that is named again, or left unnamed, keeps the arguments that are not given again.
    """
    nearer = dict(nearer)
    for key in nearer.keys() & farther.keys():
        if extends(nearer[key], farther[key]):
            (old,), (new,) = farther[key].value, nearer[key].value
            arguments = tuple((dict(old.arguments) | dict(new.arguments)).items())
            nearer[key] = Setting((replace(old, arguments=arguments),), nearer[key].place)
    replaced = {key for group in GROUPS if group & nearer.keys() for key in group}
    return {key: setting for key, setting in farther.items() if key not in replaced} | nearer


def extends(nearer: Setting, farther: Setting) -> bool:
    """Whether both are laws, and the nearer is the same one or has no `use`."""
    new, old = law_in(nearer), law_in(farther)
    if new is None or old is None:
        return False
    return not new.name or (new.file, new.name, new.code) == (old.file, old.name, old.code)


def law_in(setting: Setting) -> Law | None:
    """The law of the user's own that the setting holds, if it does."""
    value = setting.value
    return value[0] if isinstance(value, tuple) and value and isinstance(value[0], Law) else None


def _validate(data: Any, source: str) -> schema.Config:
    """The data as the schema reads it, or a ConfigError for its first mistake."""
    try:
        return schema.Config.model_validate(data)
    except ValidationError as errors:
        first = errors.errors()[0]
        path, cause = first["loc"], first.get("ctx", {}).get("error", first["msg"])
        at = (*path, cause.key) if isinstance(cause, schema.KeyMistake) else path
        parts = [_place(data, at, source), _section(path), str(cause)]
        raise ConfigError(": ".join(filter(None, parts))) from None


def _place(data: Any, path: tuple[str | int, ...], source: str) -> str:
    """Where the deepest key of `path` was typed."""
    for step in path:
        if isinstance(data, list) and isinstance(step, int):
            data = data[step]
        elif isinstance(data, dict):
            alike = [key for key in data if spelling(str(key)) == spelling(str(step))]
            if not alike:
                break
            key = next((key for key in alike if key == step), alike[0])
            source, data = getattr(key, "place", source), data[key]
    return source


def _section(path: tuple[str | int, ...]) -> str:
    """What a message calls the part of the config that this path of keys leads into."""
    match path:
        case ("experiments", name, "conditions", int(index), *_):
            return f"experiment `{name}`, condition {index + 1}"
        case ("experiments", name, "figure", *_):
            return f"experiment `{name}`, figure"
        case ("experiments", name, *_):
            return f"experiment `{name}`"
        case ("defaults" | "design" as section, *_):
            return section
    return ""
