"""What the rules ask of a study: which files a job needs, and what a file's name stands for.

Patterns, trials and predictions are named by their fingerprints, so they are never stale and are
found again when a config is changed back. Tables and figures have fixed names; see `stamps`.
"""

from functools import cached_property
from typing import Any

from synbasin import sizing
from synbasin.config.reading import ConfigError
from synbasin.experiment import Design, Experiment, Study
from synbasin.pipeline import work
from synbasin.pipeline.fingerprints import fingerprint
from synbasin.pipeline.work import Block, Forecast, Setup, Trial

PATTERNS = "results/patterns/N{N}-f{f}-{code}/seed{seed}-trial{trial}-block{block}.parquet"
TRIAL = "results/trials/{setup}/seed{seed}-trial{trial}-p{p}.parquet"
PREDICTION = "results/predictions/{forecast}.parquet"
CONFIRMATION = "results/trials/design-{design}/trial{trial}.{measure}.parquet"
FORMATS = ("png", "pdf", "svg")
CLAIM_FIGURES = ("fig2", "fig6", "fig7", "fig10")


class Plan:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.experiments = dict(study.experiments)
        if study.design:
            self.experiments[study.design.search.name] = study.design.search
        self.judged = {name: e for name, e in study.experiments.items() if name in CLAIM_FIGURES}
        self._names: dict[Setup, str] = {}

    @property
    def design(self) -> Design:
        if self.study.design is None:
            raise ConfigError("The config has no `design:` section. Copy it from `synbasin init`.")
        return self.study.design

    # From experiments to files

    def outputs(self, name: str) -> list[str]:
        kinds = ["parquet", "csv", "trials.parquet", "theory.parquet"]
        kinds += ["summary.parquet", "summary.csv", "prediction.parquet"]
        return [f"results/figures/{name}.{suffix}" for suffix in FORMATS] + [
            f"results/tables/{name}.{kind}" for kind in kinds
        ]

    def trial_files(self, name: str) -> list[str]:
        experiment = self.experiments[name]
        folders = {key: self._name(setup) for key, setup in work.setups(experiment).items()}
        return [
            TRIAL.format(setup=folder, seed=experiment.seed, trial=trial, p=p)
            for (_, _, p), folder in folders.items()
            for trial in range(experiment.trials)
        ]

    def prediction_files(self, name: str) -> list[str]:
        forecasts = work.forecasts(self.experiments[name])
        return [PREDICTION.format(forecast=_forecast_name(forecast)) for forecast in forecasts]

    def pattern_files(self, N: int, f: float, p: int, seed: int, trial: int) -> list[str]:
        network = {"N": N, "f": f, "code": fingerprint("draw_patterns"), "seed": seed}
        blocks = range(-(-p // sizing.block_size(N)))
        return [PATTERNS.format(**network, trial=trial, block=block) for block in blocks]

    def confirmation_files(self, measure: str) -> list[str]:
        design = self.design
        name = fingerprint("confirm_synapse", design.search)
        trials = range(design.confirm_trials)
        return [CONFIRMATION.format(design=name, trial=k, measure=measure) for k in trials]

    def confirmation_patterns(self, trial: int) -> list[str]:
        N, f, p = max(work.setups(self.design.search))
        return self.pattern_files(N, f, p, self.design.confirm_seed, trial)

    # From a job's wildcards to its work

    def block(self, w: Any) -> Block:
        return Block(int(w.N), float(w.f), int(w.seed), int(w.trial), int(w.block))

    def trial(self, w: Any) -> Trial:
        return Trial(_look_up(self._setups, w.setup), int(w.p), int(w.seed), int(w.trial))

    def trial_patterns(self, w: Any) -> list[str]:
        trial = self.trial(w)
        return self.pattern_files(trial.setup.N, trial.setup.f, trial.p, trial.seed, trial.trial)

    def forecast(self, w: Any) -> Forecast:
        forecast: Forecast = _look_up(self._forecasts, w.forecast)
        return forecast

    def experiment(self, w: Any) -> Experiment:
        return self.experiments[w.name]

    @cached_property
    def _setups(self) -> dict[str, Setup]:
        everything = (s for e in self.experiments.values() for s in work.setups(e).values())
        return {self._name(setup): setup for setup in everything}

    @cached_property
    def _forecasts(self) -> dict[str, Forecast]:
        everything = (f for e in self.experiments.values() for f in work.forecasts(e))
        return {_forecast_name(forecast): forecast for forecast in everything}

    def _name(self, setup: Setup) -> str:
        if setup not in self._names:
            code = fingerprint("simulate_trial", setup)
            self._names[setup] = f"{setup.measure}-N{setup.N}-f{setup.f}-{code}"
        return self._names[setup]


def _forecast_name(forecast: Forecast) -> str:
    return f"{forecast.measure}-{fingerprint('predict_condition', forecast)}"


def _look_up(known: dict[str, Any], name: str) -> Any:
    if name not in known:
        raise ConfigError(
            f"No experiment of this config makes {name}. If the config or the code was edited "
            "during the run, start the run again."
        )
    return known[name]
