"""Short hashes of a stage's settings and code. A result is current if its fingerprint is."""

import hashlib
import json
from dataclasses import is_dataclass
from functools import cache
from typing import Any

from synbasin import layout

SCRIPTS = layout.ROOT / "workflow" / "scripts"

_PATTERNS = ("simulation/patterns.py", "pipeline/blocks.py")
_TRIAL = (*_PATTERNS, "simulation/**/*.py", "model.py", "pipeline/trial.py")
_THEORY = ("theory/*.py", "model.py")
_TABLES = ("tables/*.py", "experiment.py", "pipeline/work.py", "pipeline/store.py")
_PLOTS = ("plots/*.py", "experiment.py")

# For each rule, the modules that can change its results. Its entry script counts too.
CODE = {
    "draw_patterns": _PATTERNS,
    "simulate_trial": _TRIAL,
    "aggregate_trials": _TABLES,
    "solve_mean_field": (*_THEORY, *_TABLES),
    "predict_condition": (*_THEORY, "pipeline/forecast.py"),
    "collect_predictions": _TABLES,
    "plot_figure": _PLOTS,
    "judge_claims": ("claims/*.py", *_TABLES),
    "write_report": ("report.py", "claims/*.py", "experiment.py"),
    "map_capacity": (*_THEORY, "design/capacity_map.py", "tables/export.py"),
    "confirm_synapse": (*_TRIAL, *_TABLES, "design/candidates.py"),
    "tabulate_design": ("design/*.py", "claims/verdicts.py", "theory/synapse.py", *_TABLES),
    "plot_design": _PLOTS,
}


def fingerprint(rule: str, *settings: Any) -> str:
    return hashlib.sha256((_code_hash(rule) + as_json(settings)).encode()).hexdigest()[:16]


def as_json(settings: Any) -> str:
    return json.dumps(settings, sort_keys=True, default=_fields)


def _fields(value: Any) -> dict[str, Any]:
    if not is_dataclass(value):
        raise TypeError(f"{value!r} cannot be part of a fingerprint")
    return vars(value)


@cache
def _code_hash(rule: str) -> str:
    modules = {path for pattern in CODE[rule] for path in layout.LIBRARY.glob(pattern)}
    digest = hashlib.sha256()
    for path in (SCRIPTS / f"{rule}.py", *sorted(modules)):
        digest.update(path.read_text("utf-8").encode())  # as text, so line ends do not count
    return digest.hexdigest()
