from synbasin.pipeline import store
from synbasin.pipeline.forecast import run_forecast
from synbasin.pipeline.job import running

with running(globals()) as job:
    forecast = job.params.forecast
    store.write_arrays(job.output[0], "forecast", forecast, [run_forecast(forecast)])
