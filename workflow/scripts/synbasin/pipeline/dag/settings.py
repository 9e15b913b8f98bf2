"""The table of jobs: what each does, and the settings that it is given.

They are all that its results depend on, beside its inputs and its code.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from synbasin import paper
from synbasin.experiment.pieces import PredictionTask, Setup
from synbasin.pipeline import paths, staleness
from synbasin.pipeline.dag.plan import Plan
from synbasin.pipeline.dag.rules import Inputs, block_files
from synbasin.pipeline.dag.run import RUNS, WorkflowRun
from synbasin.pipeline.staleness import Outputs, SettingsFile

Settings = dict[str, Any]  # `code` names the code that counts, if not all of it does
AS_FLAGS = ("seed", "trial", "p", "block")  # wildcards. So hundreds of jobs can share one file


class JobKind(NamedTuple):
    body: str  # a function in `pipeline/jobs/`, as MODULE.FUNCTION
    settings: Callable[[Plan, Any], Settings]  # from the plan and the job's wildcards `w`
    outputs: Outputs = Outputs.FIXED_NAMES


def settings_for(run: WorkflowRun, job: str) -> Callable[[Any], SettingsFile]:
    """A rule's param `settings`. It writes the file that one of JOBS is given."""
    kind, files = JOBS[job], {}

    def file(w: Any) -> SettingsFile:
        key = tuple(value for name, value in w.items() if name not in AS_FLAGS)
        if key not in files:
            settings = kind.settings(run.plan, w)
            files[key] = staleness.write_settings(kind.body, kind.outputs, **settings)
        return files[key]

    return file


def _of_experiment(plan: Plan, w: Any) -> Settings:
    return {"experiment": plan.experiment(w.name)}


def _of_block(plan: Plan, w: Any) -> Settings:
    return {"code": staleness.WORK_CODE, "ensemble": plan.block(w).ensemble}


def _of_setups(setups: Sequence[Setup]) -> Settings:
    """The user's patterns are stored as they were read, so that no job reads them again."""
    bits_file = None
    if own := setups[0].ensemble.patterns:
        bits_file = staleness.write_beside(f"patterns.{own.digest[:16]}.bits", own.bits).name
    code = staleness.trial_code(setups[0].measure)
    return {"code": code, "setups": setups, "pattern_bits": bits_file}


def _of_trial_batch(plan: Plan, w: Any) -> Settings:
    """Each trial gives its setup's place in the list of them."""
    trials = plan.trial_batch(w)
    setups = {trial.setup.name: trial.setup for trial in trials}
    places = {name: place for place, name in enumerate(setups)}
    listed = [vars(trial) | {"setup": places[trial.setup.name]} for trial in trials]
    return _of_setups(list(setups.values())) | {"trials": listed}


def _of_predictions(predictions: Sequence[PredictionTask]) -> Settings:
    return {"code": staleness.prediction_code(predictions[0].measure), "predictions": predictions}


def _of_limits(plan: Plan, _: Any) -> Settings:
    models = paper.CAPACITY_MODELS if paper.any_assessed(plan.judged) else []
    return {"models": paper.as_read_by(plan.judged.values(), models)}


def _of_claims(plan: Plan, _: Any) -> Settings:
    plan.require(paper.FIGURES)
    return {"experiments": list(plan.judged.values())}


def _of_report(plan: Plan, _: Any) -> Settings:
    return {"experiments": [plan.experiment(name) for name in plan.configured]}


def _of_map(plan: Plan, _: Any) -> Settings:
    return {"f": plan.design.map_f, "theta": plan.design.map_theta}


def _of_confirmation(plan: Plan, _: Any) -> Settings:
    return {"code": staleness.CONFIRMATION_CODE, "design": plan.design}


def _of_ranking(plan: Plan, _: Any) -> Settings:
    return {"design": plan.design, "confirmation": plan.confirmation_name}


def _of_unused(plan: Plan, _: Any) -> Settings:
    """Several imports of this workflow may share a folder, so what any of them uses is kept."""
    (own,) = (run for run in RUNS if run.plan is plan)
    folders = {folder: own.invocation.locate(folder) for folder in paths.FOLDERS}
    used = {run.invocation.locate(path) for run in RUNS for path in _used(run)}
    return {"folders": folders, "used": sorted(used)}


def _used(run: WorkflowRun) -> Iterator[str]:
    plan = run.plan
    for name in plan.names:
        trials = plan.work(name, "trials")
        yield from paths.results_of(name)
        yield from map(paths.path_of, [*trials, *plan.work(name, "predictions")])
        yield from (path for trial in trials for path in block_files(trial))
    if plan.study.design:
        yield from paths.results_of("design")
        confirmed = map(Inputs(run).confirmations, staleness.CONFIRMED)
        yield from (path for files in confirmed for path in files)


JOBS = {
    "draw_patterns": JobKind("work.draw_patterns", _of_block, Outputs.FINGERPRINTED),
    "simulate_trial": JobKind(
        "work.simulate", lambda plan, w: _of_setups([plan.trial(w).setup]), Outputs.FINGERPRINTED
    ),
    "simulate_batch": JobKind("work.simulate", _of_trial_batch, Outputs.FLAG),
    "predict_condition": JobKind(
        "work.predict", lambda plan, w: _of_predictions([plan.prediction(w)]), Outputs.FINGERPRINTED
    ),
    "predict_batch": JobKind(
        "work.predict", lambda plan, w: _of_predictions(plan.prediction_batch(w)), Outputs.FLAG
    ),
    "aggregate_trials": JobKind("tables.aggregate_trials", _of_experiment),
    "collect_predictions": JobKind("tables.collect_predictions", _of_experiment),
    "solve_mean_field": JobKind("tables.solve_mean_field", _of_experiment),
    "plot_figure": JobKind("figures.plot_figure", _of_experiment),
    "find_recall_limits": JobKind("claims.find_recall_limits", _of_limits),
    "judge_claims": JobKind("claims.judge_claims", _of_claims),
    "write_report": JobKind("claims.write_report", _of_report),
    "map_capacity": JobKind("design.map_capacity", _of_map),
    "confirm_synapse": JobKind("design.confirm_synapse", _of_confirmation, Outputs.FINGERPRINTED),
    "tabulate_design": JobKind("design.tabulate_design", _of_ranking),
    "plot_design": JobKind(
        "figures.plot_design", lambda plan, _: {"width_mm": plan.design.width_mm}
    ),
    "list_unused": JobKind("unused.list_unused", _of_unused, Outputs.FINGERPRINTED),
    "prune": JobKind("unused.prune", _of_unused, Outputs.FINGERPRINTED),
}
