"""What the Snakefile does before it declares its rules."""

import logging
import os
import sys
from pathlib import Path
from typing import Any

from synbasin import layout
from synbasin.config.loading import base_config, check_typed_overrides, load_study
from synbasin.config.reading import ConfigError
from synbasin.experiment import Study
from synbasin.pipeline.plan import Plan
from synbasin.pipeline.progress import thin_out
from synbasin.pipeline.stamps import renew_stamps


def start(workflow: Any, config: dict[str, Any], logger: logging.Logger) -> Plan:
    imported = not workflow.modifier.is_main_snakefile()
    try:
        plan = Plan(_imported_study(config) if imported else _own_study(workflow))
    except ConfigError as error:
        sys.exit(f"Config error: {error}")

    _prepare_environment()
    if workflow.is_main_process:
        renew_stamps(plan, workflow.modifier.path_modifier.replace_prefix)
        if not (imported or workflow.output_settings.verbose):
            thin_out(logger, workflow.output_settings.dryrun)
    return plan


def _own_study(workflow: Any) -> Study:
    """Read the files again: Snakemake's merged `config` has lost duplicates, commas and lines."""
    settings = workflow.config_settings
    if workflow.is_main_process:
        check_typed_overrides(settings.config_args or ())
    base = [] if settings.replace_workflow_config else [base_config()]
    return load_study([*base, *settings.configfiles], settings.config)


def _imported_study(config: dict[str, Any]) -> Study:
    return load_study([layout.ROOT / layout.CONFIG], config, "the module's config")


def _prepare_environment() -> None:
    if layout.LIBRARY.parent.name == "scripts":
        # Jobs must run the code that was fingerprinted, even if another copy is installed.
        paths = [str(layout.LIBRARY.parent), os.environ.get("PYTHONPATH", "")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))

    cache = layout.cache_folder().absolute()
    nearest = next(folder for folder in (cache, *cache.parents) if folder.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
        os.environ[layout.CACHE_VARIABLE] = str(Path(".snakemake", "kernel").absolute())
