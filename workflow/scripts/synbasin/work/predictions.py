"""One condition's prediction at N = infinity, in the columns that the simulation uses."""

from typing import Any

from synbasin.cue import SILENCE
from synbasin.measures import import_part
from synbasin.theory.drive import Drive
from synbasin.work.pieces import PredictionTask


def run_prediction(prediction: PredictionTask) -> dict[str, Any]:
    """Call the measure's own `predict`."""
    case, predict = prediction.case, import_part(prediction.measure, "prediction").predict
    options = dict(prediction.options) | {"drive": Drive(case.stimulus, case.target or 0)}
    if case.m0 or case.cue:  # silence is the only other cue that a theory covers
        options["m0"] = case.m0 or (SILENCE,)
    return dict(predict(case.model, prediction.loads, **options))
