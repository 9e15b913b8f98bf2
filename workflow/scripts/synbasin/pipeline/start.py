"""What the Snakefile does before and beside its rules."""

import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from synbasin import layout
from synbasin.config.loading import base_config, check_typed_overrides, load_study, readable_copy
from synbasin.config.reading import ConfigError
from synbasin.experiment import Study
from synbasin.pipeline import costs, progress
from synbasin.pipeline.commands import Commands
from synbasin.pipeline.engine import Engine
from synbasin.pipeline.plan import Manner, Plan
from synbasin.pipeline.work import Trial
from synbasin.simulation.kernel import targets

MOST_WARNINGS = 4  # for one experiment


def config_file(engine: Engine) -> str:
    """The working folder's config/config.yaml, or else the workflow's."""
    with _one_line_errors():
        own = not (engine.is_imported or engine.replaces_config)
        return str(readable_copy(base_config()) if own else layout.ROOT / layout.CONFIG)


def start(engine: Engine, config: dict[str, Any], logger: logging.Logger) -> Commands:
    """Check the config, and stop with one line if it is wrong."""
    if engine.storage_provider:
        sys.exit(
            f"--default-storage-provider {engine.storage_provider} is not supported, as jobs look "
            "at earlier results themselves. Run in a shared folder, and copy results/ afterwards."
        )
    try:
        targets.allowed()
    except ValueError as error:
        sys.exit(str(error))
    if not layout.is_writable(layout.cache_folder()):
        os.environ[layout.CACHE_VARIABLE] = str(Path(".snakemake", "kernel").absolute())
    with _one_line_errors():
        commands = Commands(Plan(_study(engine, config)))
    if engine.is_main_process:
        engine.thin_out(logger)
        for name, experiment in commands.plan.experiments.items():
            for doubt in experiment.doubts[:MOST_WARNINGS]:
                logger.warning(f"Warning: experiment `{name}`: {doubt}")
    engine.before_planning(lambda: _settle_manner(engine, commands))
    return commands


def begin_work(engine: Engine, plan: Plan, logger: logging.Logger) -> None:
    """If there are trials to run, count them, and compile the kernel while other jobs go first."""
    pieces = (piece for command in engine.commands_to_run() for piece in command.task.writes)
    trials = [piece for piece in pieces if isinstance(piece, Trial)]
    files = {
        path: s for (_, path), s in zip(plan.located(trials), costs.seconds(trials), strict=True)
    }
    if "trials" not in plan.manner.anew:
        files = {path: seconds for path, seconds in files.items() if not Path(path).exists()}
    if files:
        threading.Thread(target=progress.watch, args=(files, logger.info), daemon=True).start()
    if files and not (engine.is_on_cluster or engine.uses_conda):
        script = layout.SCRIPTS / "compile_kernel.py"
        subprocess.Popen([sys.executable, script], env=os.environ | {"PYTHONSAFEPATH": ""})


def _study(engine: Engine, config: dict[str, Any]) -> Study:
    """Read the files again: Snakemake's merged `config` has lost duplicates, commas and lines."""
    if engine.is_imported:
        return load_study([layout.ROOT / layout.CONFIG], config, "the module's config")
    if engine.is_main_process:
        check_typed_overrides(engine.typed_overrides)
    base = [] if engine.replaces_config else [base_config()]
    return load_study([*base, *engine.config_files], engine.config_overrides)


def _settle_manner(engine: Engine, commands: Commands) -> None:
    if engine.is_on_cluster and not engine.is_dry_run and " " in sys.executable:
        sys.exit(
            f"Snakemake cannot start cluster jobs with {sys.executable}, whose path has a space. "
            "Make the environment elsewhere: make env VENV=/a/shared/folder"
        )
    batch = commands.plan.study.batch
    if batch is None:  # a profile that groups single trials has chosen its own way
        batch = engine.is_on_cluster and not engine.is_grouped("simulate_trial")
    commands.plan.manner = Manner(engine.workers if batch else None, engine.forced(), engine.locate)
    commands.dry_run, commands.conda = engine.is_dry_run, engine.uses_conda


@contextmanager
def _one_line_errors() -> Iterator[None]:
    try:
        yield
    except ConfigError as error:
        sys.exit(f"Config error: {error}")
