"""The code that the costly results depend on."""

from synbasin.experiment.measure import Measure
from synbasin.support.versions import SIMULATION_CODE

WORK_CODE = (
    *SIMULATION_CODE,
    "experiment",
    "pipeline/store.py",
    "pipeline/jobs",
)


def trial_code(measure: Measure) -> tuple[str, ...]:
    return *WORK_CODE, f"measures/{measure.name}.py"


def prediction_code(measure: Measure) -> tuple[str, ...]:
    return *trial_code(measure), "theory"


CONFIRMED = ("basin", "trajectory")  # the measures of the design's confirmation
CONFIRMATION_CODE = (*WORK_CODE, "measures/basin.py", "measures/trajectory.py", "paper/design.py")
