"""The code that each kind of job executes."""

from collections.abc import Iterable
from functools import cache

from synbasin.measures import module_of
from synbasin.source import Code


def code_of(
    *jobs: str, measures: Iterable[str] = (), parts: Iterable[str] = (), wording_counts: bool = True
) -> Code:
    """These jobs, and the parts of measures that they load by name."""
    modules = [f"synbasin.pipeline.jobs.{job}" for job in jobs]
    modules += [module_of(measure, part) for measure in measures for part in parts]
    return Code(tuple(modules), wording_counts)


# The costly results hold only numbers, so a change of wording does not make them again.


@cache
def trial_code(measure: str) -> Code:
    jobs = "simulate_trial", "simulate_batch"
    return code_of(*jobs, measures=[measure], parts=["trial"], wording_counts=False)


@cache
def prediction_code(measure: str) -> Code:
    jobs = "predict_condition", "predict_batch"
    return code_of(*jobs, measures=[measure], parts=["prediction"], wording_counts=False)


PATTERNS_CODE = code_of("draw_patterns", wording_counts=False)
CONFIRMED = ("basin", "trajectory")  # the measures of the design's confirmation
CONFIRMATION_CODE = code_of(
    "confirm_synapse",
    "aggregate_trials",  # whose summary picks the candidates
    measures=CONFIRMED,
    parts=["trial", "table"],
    wording_counts=False,
)
