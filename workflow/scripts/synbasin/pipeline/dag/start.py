"""Read and check the config, before any rule is declared."""

import os
import sys
from pathlib import Path
from typing import Any

from synbasin import layout
from synbasin.config.loading import base_config, check_typed_overrides, load_study, readable_copy
from synbasin.config.reading import ConfigError
from synbasin.experiment import Study
from synbasin.pipeline.dag.invocation import Invocation
from synbasin.pipeline.dag.plan import stop
from synbasin.pipeline.dag.run import WorkflowRun, refuse_folder
from synbasin.pipeline.dag.terminal import Terminal
from synbasin.simulation.kernel import targets


def config_file(invocation: Invocation) -> str:
    """The working folder's config/config.yaml, or else the workflow's."""
    if invocation.is_imported or invocation.replaces_config:
        return str(layout.ROOT / layout.CONFIG)
    try:
        return str(readable_copy(base_config()))
    except ConfigError as error:
        stop(error)


def start(invocation: Invocation, config: dict[str, Any], terminal: Terminal) -> WorkflowRun:
    """It stops with one line if anything is wrong."""
    if not hasattr(os, "fork"):
        sys.exit("The workflow needs Linux or macOS. On Windows, run it in WSL: wsl --install")
    if invocation.storage_provider:
        sys.exit(
            f"--default-storage-provider {invocation.storage_provider} is not supported, as jobs "
            "look at earlier results themselves. Run in a shared folder, and copy results/ "
            "afterwards."
        )
    try:
        targets.allowed()
    except ValueError as error:
        sys.exit(str(error))
    if not layout.is_writable(Path(".snakemake")):
        refuse_folder(Path(".snakemake"))
    _name_the_cache()
    try:
        study = _study(invocation, config)
    except ConfigError as error:
        stop(error)
    return WorkflowRun(study, invocation, terminal)


def _name_the_cache() -> None:
    """Jobs inherit the name, which saves each of them the search for it."""
    folder = layout.cache_folder()
    if not layout.is_writable(folder):
        folder = Path(".snakemake", "kernel")
    os.environ[layout.CACHE_VARIABLE] = str(folder.absolute())


def _study(invocation: Invocation, config: dict[str, Any]) -> Study:
    """Read the files again: Snakemake's merged `config` has lost duplicates, commas and lines."""
    if invocation.is_imported:
        files = [layout.ROOT / layout.CONFIG]
        return load_study(files, config, "the module's config", put_off_errors=True)
    if invocation.is_main_process:
        check_typed_overrides(invocation.typed_overrides)
    base = [] if invocation.replaces_config else [base_config()]
    files = [*base, *invocation.config_files]
    return load_study(files, invocation.config_overrides, put_off_errors=True)
