"""Simulate one network at one load, under all of a setup's cases."""

from dataclasses import replace
from pathlib import Path

from synbasin.experiment.pieces import Setup, Trial
from synbasin.pipeline.jobs.job import Job, die_on_interrupt
from synbasin.pipeline.jobs.work import write_trials


def run(job: Job) -> None:
    die_on_interrupt()
    setup, arguments = setups_of(job)[0], job.arguments
    trial = Trial(setup, arguments.p, arguments.seed, arguments.trial)
    write_trials(
        [(trial, Path(job.output[0]))], reuse=not arguments.no_reuse, pattern_files=job.input
    )


def setups_of(job: Job) -> list[Setup]:
    """The job's setups. The user's patterns, if any, are read from a file next to the settings."""
    setups = list(job.setting("setups", tuple[Setup, ...]))
    if not job.settings["pattern_bits"]:
        return setups
    bits = job.arguments.settings.with_name(job.settings["pattern_bits"]).read_bytes()
    patterns = replace(setups[0].ensemble.patterns, bits=bits)
    return [replace(one, ensemble=replace(one.ensemble, patterns=patterns)) for one in setups]
