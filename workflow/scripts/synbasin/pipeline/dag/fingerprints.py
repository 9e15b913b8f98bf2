"""The code that the costly results depend on."""

from synbasin.support.versions import SIMULATION_CODE

WORK_CODE = (
    *SIMULATION_CODE,
    "experiment",
    "pipeline/store.py",
    "pipeline/jobs",
    "measures/ending.py",
)


def trial_code(measure: str) -> tuple[str, ...]:
    return *WORK_CODE, f"measures/{measure}"


def prediction_code(measure: str) -> tuple[str, ...]:
    return *trial_code(measure), "theory"


CONFIRMED = ("basin", "trajectory")  # the measures of the design's confirmation
CONFIRMATION_CODE = (*WORK_CODE, "measures/basin", "measures/trajectory", "paper/design.py")
