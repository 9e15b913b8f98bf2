"""Put the workflow inside the wheel, at synbasin/bundled/, where `synbasin run` finds it."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

BUNDLED = (
    "Snakefile",
    "config/README.md",
    "config/config.yaml",
    "config/examples",
    "docs/using/tutorial.ipynb",
    "profiles",
    "workflow/Snakefile",
    "workflow/envs",
    "workflow/rules",
    "workflow/schemas",
)


class Bundle(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # it runs from the checkout
            return
        for path in (path for pattern in BUNDLED for path in Path(self.root).glob(pattern)):
            inside = path.relative_to(self.root).as_posix()
            build_data["force_include"][str(path)] = f"synbasin/bundled/{inside}"
