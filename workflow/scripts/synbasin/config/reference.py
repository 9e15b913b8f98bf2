"""The JSON Schema and the tables of keys. `make docs` writes them; a test keeps them current."""

import json
from typing import Any

from pydantic.fields import FieldInfo

from synbasin.config import schema
from synbasin.config.values import GRID_SCHEMA, Kind
from synbasin.experiment.conditions import as_typed
from synbasin.measures import all_measures
from synbasin.support import disk
from synbasin.support.disk import write_text

SCHEMA_FILE = disk.ROOT / "workflow" / "schemas" / "config.schema.json"
README = disk.ROOT / "config" / "README.md"
START_OF_KEYS = "<!-- The rest of this page is written by `make docs`. -->\n"
SECTIONS = (
    schema.Config,
    schema.ModelKeys,
    schema.NetworkKeys,
    schema.SharedKeys,
    schema.ProtocolKeys,
    schema.ExperimentKeys,
    schema.ConditionKeys,
    schema.PanelKeys,
    schema.FigureKeys,
    schema.DesignKeys,
)


def json_schema() -> str:
    """The text of the JSON Schema, for editors."""
    document = schema.Config.model_json_schema()
    for section in (document, *document["$defs"].values()):
        for entry in section["properties"].values():
            entry.pop("title", None)
            if entry.get("default") in (None, "", []):
                entry.pop("default", None)
    document["$defs"]["Grid"] = GRID_SCHEMA
    document["patternProperties"] = {r"^(x-|_|\.)": {}}
    document["properties"]["experiments"]["propertyNames"] = {"pattern": f"^{schema.NAME}$"}
    header = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    text = json.dumps(header | document, indent=1) + "\n"
    return text.replace('"grid": true', '"$ref": "#/$defs/Grid"')


def readme() -> str:
    """The config's README, with its tables of measures and keys written again."""
    lines = ["", "### Measures", "", "| `measure` | A trial records | The figure shows |"]
    lines += [
        "|---|---|---|",
        *(f"| `{k}` | {m.records} | {m.shows} |" for k, m in all_measures().items()),
    ]
    for section in SECTIONS:
        lines += ["", f"### {str(section.__doc__).split('.')[0]}", ""]
        lines += ["| Key | Meaning | Values | Default |", "|---|---|---|---|"]
        lines += [_row(name, section.model_fields[name]) for name in _own_keys(section)]
    return (
        README.read_text("utf-8").split(START_OF_KEYS)[0] + START_OF_KEYS + "\n".join(lines) + "\n"
    )


def _own_keys(section: type[schema.Section]) -> list[str]:
    """The section's keys, less those that it inherits."""
    inherited = {name for base in section.__bases__ for name in getattr(base, "model_fields", {})}
    return [name for name in section.model_fields if name not in inherited]


def _row(name: str, field: FieldInfo) -> str:
    """A key's row of the table."""
    values = "".join(kind.summary for kind in field.metadata if isinstance(kind, Kind))
    defaults: Any = field.default if isinstance(field.default, tuple) else [field.default]
    shown = ", ".join(as_typed(d) for d in defaults if d is not None)
    if len(defaults) > 5:
        shown = f"{', '.join(map(as_typed, defaults[:3]))}, ..., {as_typed(defaults[-1])}"
    return f"| `{name}` | {field.description} | {values} | {shown} |"


if __name__ == "__main__":
    write_text(SCHEMA_FILE, json_schema())
    write_text(README, readme())
