"""For each rule, the settings that its job is given. They are all that its results depend on,
beside its inputs. Each public method takes a job's wildcards."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from synbasin import paper
from synbasin.experiment.pieces import Ensemble, PatternSet, PredictionTask, Setup, Trial
from synbasin.pipeline import paths
from synbasin.pipeline.dag import fingerprints
from synbasin.pipeline.dag.fingerprints import CONFIRMED, prediction_code, trial_code
from synbasin.pipeline.dag.rules import Inputs, block_files
from synbasin.pipeline.dag.run import RUNS, WorkflowRun
from synbasin.pipeline.dag.settings_files import Outputs, SettingsFile, write_beside, write_settings
from synbasin.support.versions import ALL_CODE, code_hash


class JobSettings:
    def __init__(self, run: WorkflowRun) -> None:
        self._run, self._plan = run, run.plan
        # Hundreds of jobs share each of these.
        self._of_ensemble, self._of_setup = cache(_of_ensemble), cache(_of_setup)

    def draw_patterns(self, w: Any) -> SettingsFile:
        return self._of_ensemble(self._plan.block(w).ensemble)

    def simulate_trial(self, w: Any) -> SettingsFile:
        return self._of_setup(self._plan.trial(w).setup)

    def simulate_batch(self, w: Any) -> SettingsFile:
        return _of_trials(f"{w.name}.simulate_batch", self._plan.trial_batch(w))

    def predict_condition(self, w: Any) -> SettingsFile:
        return _of_predictions(
            "predict_condition", [self._plan.prediction(w)], Outputs.FINGERPRINTED
        )

    def predict_batch(self, w: Any) -> SettingsFile:
        predictions = self._plan.prediction_batch(w)
        return _of_predictions(f"{w.name}.predict_batch", predictions, Outputs.FLAG)

    def aggregate_trials(self, w: Any) -> SettingsFile:
        code = code_hash(*trial_code(self._plan.experiment(w.name).measure))
        return self._of_experiment(w, "aggregate_trials", trial_code=code)

    def collect_predictions(self, w: Any) -> SettingsFile:
        code = code_hash(*prediction_code(self._plan.experiment(w.name).measure))
        return self._of_experiment(w, "collect_predictions", prediction_code=code)

    def solve_mean_field(self, w: Any) -> SettingsFile:
        return self._of_experiment(w, "solve_mean_field")

    def plot_figure(self, w: Any) -> SettingsFile:
        return self._of_experiment(w, "plot_figure")

    def find_recall_limits(self, _: Any) -> SettingsFile:
        judged = self._plan.judged
        models = paper.CAPACITY_MODELS if paper.any_assessed(judged) else []
        models = paper.as_read_by(judged.values(), models)
        return _with_receipt("find_recall_limits", models=models)

    def judge_claims(self, _: Any) -> SettingsFile:
        self._plan.require(paper.FIGURES)
        return _with_receipt("judge_claims", experiments=self._plan.judged)

    def write_report(self, _: Any) -> SettingsFile:
        return _with_receipt(
            "write_report",
            experiments=[self._plan.experiment(name) for name in self._plan.configured],
        )

    def map_capacity(self, _: Any) -> SettingsFile:
        design = self._plan.design
        return _with_receipt("map_capacity", f=design.map_f, theta=design.map_theta)

    def confirm_synapse(self, _: Any) -> SettingsFile:
        code, design = fingerprints.CONFIRMATION_CODE, self._plan.design
        return write_settings("confirm_synapse", code, Outputs.FINGERPRINTED, design=design)

    def tabulate_design(self, _: Any) -> SettingsFile:
        settings = {"design": self._plan.design, "confirmation": self._plan.confirmation_name}
        return _with_receipt("tabulate_design", **settings)

    def plot_design(self, _: Any) -> SettingsFile:
        return _with_receipt("plot_design", width_mm=self._plan.design.width_mm)

    def unused(self, _: Any) -> SettingsFile:
        """Several imports of this workflow may share a folder, so what any of them uses is kept."""
        folders = {folder: self._run.invocation.locate(folder) for folder in paths.FOLDERS}
        used = sorted({run.invocation.locate(path) for run in RUNS for path in _used(run)})
        return write_settings("unused", ALL_CODE, Outputs.FINGERPRINTED, folders=folders, used=used)

    def _of_experiment(self, w: Any, job: str, **more: Any) -> SettingsFile:
        return _with_receipt(f"{w.name}.{job}", experiment=self._plan.experiment(w.name), **more)


def _with_receipt(job: str, **settings: Any) -> SettingsFile:
    return write_settings(job, ALL_CODE, Outputs.FIXED_NAMES, **settings)


def _of_ensemble(ensemble: Ensemble) -> SettingsFile:
    code = fingerprints.WORK_CODE
    return write_settings("draw_patterns", code, Outputs.FINGERPRINTED, ensemble=ensemble)


def _of_setup(setup: Setup) -> SettingsFile:
    code, bits = trial_code(setup.measure), _bits_file(setup.ensemble.patterns)
    settings = {"setups": [setup], "pattern_bits": bits}
    return write_settings("simulate_trial", code, Outputs.FINGERPRINTED, **settings)


def _of_trials(label: str, trials: Sequence[Trial]) -> SettingsFile:
    """Each trial gives its setup's place in the list of them."""
    setups = {trial.setup.name: trial.setup for trial in trials}
    places = {name: place for place, name in enumerate(setups)}
    listed = [vars(trial) | {"setup": places[trial.setup.name]} for trial in trials]
    first = trials[0].setup
    return write_settings(
        label,
        trial_code(first.measure),
        Outputs.FLAG,
        setups=list(setups.values()),
        pattern_bits=_bits_file(first.ensemble.patterns),
        trials=listed,
    )


def _of_predictions(
    label: str, predictions: Sequence[PredictionTask], outputs: Outputs
) -> SettingsFile:
    code = prediction_code(predictions[0].measure)
    return write_settings(label, code, outputs, predictions=predictions)


def _bits_file(patterns: PatternSet | None) -> str | None:
    """The user's patterns as they were read, so that no job needs to read them again."""
    if patterns is None:
        return None
    return write_beside(f"patterns.{patterns.digest[:16]}.bits", patterns.bits).name


def _used(run: WorkflowRun) -> Iterator[str]:
    plan = run.plan
    for name in plan.names:
        trials = plan.work(name, "trials")
        yield from paths.results_of(name)
        yield from map(paths.path_of, [*trials, *plan.work(name, "predictions")])
        yield from (path for trial in trials for path in block_files(trial))
    if plan.study.design:
        yield from paths.results_of("design")
        yield from (path for measure in CONFIRMED for path in Inputs(run).confirmations(measure))
