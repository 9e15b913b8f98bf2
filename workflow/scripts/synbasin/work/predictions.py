"""One condition's prediction at N = infinity, in the columns that the simulation uses."""

from typing import Any

from synbasin.measures import import_part
from synbasin.work.pieces import PredictionTask, options_for


def run_prediction(prediction: PredictionTask) -> dict[str, Any]:
    """Call the measure's own `predict`."""
    case, predict = prediction.case, import_part(prediction.measure, "prediction").predict
    return dict(predict(case.model, prediction.loads, **options_for(case, prediction.options)))
