from synbasin.pipeline import store, work
from synbasin.pipeline.job import running
from synbasin.tables.predictions import prediction_table

with running(globals()) as job:
    experiment = job.params.experiment
    files = zip(work.forecasts(experiment), job.input.predictions, strict=True)
    results = (store.read_columns(path, "forecast", forecast) for forecast, path in files)
    store.write_frame(
        job.output[0], "prediction", experiment, prediction_table(experiment, results)
    )
