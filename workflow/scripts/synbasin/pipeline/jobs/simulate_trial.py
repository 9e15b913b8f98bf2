"""Simulate one network at one load, under all of a setup's cases."""

from dataclasses import replace
from pathlib import Path

from synbasin.pipeline.jobs.job import Job, die_on_interrupt
from synbasin.pipeline.outputs.trial_files import write_trials
from synbasin.work.pieces import Setup, Trial


def run(job: Job) -> None:
    die_on_interrupt()
    (setup,), (output,), arguments = setups_of(job), job.output, job.arguments
    trial = Trial(setup, arguments.p, arguments.seed, arguments.trial)
    write_trials([(trial, Path(output))], reuse=not arguments.no_reuse, pattern_files=job.input)


def setups_of(job: Job) -> list[Setup]:
    """With the user's own patterns, if any. They lie beside the settings, at one bit a neuron."""
    setups = list(job.setting("setups", tuple[Setup, ...]))
    if not job.settings["pattern_bits"]:
        return setups
    bits = job.arguments.settings.with_name(job.settings["pattern_bits"]).read_bytes()
    patterns = replace(setups[0].ensemble.patterns, bits=bits)
    return [replace(one, ensemble=replace(one.ensemble, patterns=patterns)) for one in setups]
