"""Memory and time for each kind of job. A retry asks for twice as much of both."""

from collections.abc import Callable
from typing import Any

from synbasin import sizing
from synbasin.experiment import Experiment, rows_per_cue
from synbasin.pipeline import work
from synbasin.pipeline.work import Forecast, Trial

LIGHT_MB = 500  # the steps that stay local: theory, plots and reports
SNAKEMAKE_MB = 400  # a job on a SLURM node runs inside two Snakemake processes of 170 MB


def growing(estimate: Callable[[Any], int]) -> Callable[[Any, int], int]:
    return lambda wildcards, attempt: estimate(wildcards) << attempt - 1


def memory(workflow: Any, estimate: Callable[[Any], int]) -> Callable[[Any, int], int]:
    """For a job that a cluster may run, where it shares its memory with Snakemake."""
    return growing(lambda w: estimate(w) + (SNAKEMAKE_MB if workflow.non_local_exec else 0))


def trial_mb(trial: Trial) -> int:
    setup, options = trial.setup, dict(trial.setup.options)
    per_cue = rows_per_cue(setup.measure, setup.N, options["steps"], options.get("times", ()))
    rows = setup.runs * per_cue
    return sizing.trial_mb(setup.N, trial.p, setup.f, setup.runs, setup.cues, rows)


def trial_minutes(trial: Trial) -> int:
    setup, options = trial.setup, dict(trial.setup.options)
    # A basin scan ends at its first failure, but near capacity its successes can be slow too.
    full_runs = setup.runs // 10 + 1 if setup.measure == "basin" else setup.runs
    full_runs *= 1 + 2 * len(options.get("times", ()))
    return sizing.trial_minutes(setup.N, trial.p, setup.f, setup.runs, full_runs, options["steps"])


def table_mb(experiment: Experiment) -> int:
    return sizing.table_mb(experiment.rows, len(work.setups(experiment)) * experiment.trials)


def forecast_mb(forecast: Forecast) -> int:
    return sizing.prediction_mb(dict(forecast.options)["steps"])


def forecast_minutes(forecast: Forecast) -> int:
    runs = len(forecast.loads) * (len(forecast.case.m0) or 10)
    return sizing.prediction_minutes(runs, dict(forecast.options)["steps"])


def confirmation_mb(search: Experiment) -> int:
    return sizing.PROCESS_MB + trial_mb(work.trials(search)[-1])


def confirmation_minutes(search: Experiment) -> int:
    """The candidates are fewer than the searched settings, but one job takes every load."""
    return len(work.setups(search)) * trial_minutes(work.trials(search)[-1])
