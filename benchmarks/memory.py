"""The peak memory of every job of large experiments, beside what its rule declares.

Another sample:  python benchmarks/memory.py SEED
"""

import json
import shlex
import sys
import warnings
from collections.abc import Iterator
from contextlib import chdir
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from measuring import cost_of, show, timed
from synbasin.config.reading import ConfigError
from synbasin.config.resolve import load_study
from synbasin.experiment import costs
from synbasin.experiment.experiment import predictions_of, trials_of
from synbasin.measures import all_measures
from synbasin.support import disk

COUNT = 20
LEAST_MB, MOST_MB, MOST_SECONDS = 750, 6000, 30  # of an experiment, as estimated
MOST_OWN_VALUES = 50_000_000
RELEASE = {"use": f"{disk.ROOT}/config/examples/laws.py:RandomRelease", "sites": 5, "tau": 2}
# Each of these takes far more than its N and p suggest.
EXTREMES: list[dict[str, Any]] = [
    {"measure": "trajectory", "N": 200_000, "p": 3000, "steps": 3000, "sequence": 1, "m0": 1}
    | {"theta": 5, "predict": False},
    {"measure": "capacity", "N": 60_000, "p": 60_000, "steps": 2, "trials": 2},
    {"measure": "basin", "N": 500, "p": [5, 10], "figure": {"width_mm": 210, "dpi": 1200}},
    {"measure": "trajectory", "N": 20_000, "p": 2000, "m0": 0.8, "theta_hat": 0.34}
    | {"synapse": RELEASE | {"U_SE": 0.25}, "synapse_update": "new_state"},
    {"measure": "itinerary", "N": 500, "p": 40_000, "steps": 1200},
    *(
        {"measure": "capacity", "N": 200_000, "p": 5, "steps": 1000, "stimulus": phases}
        for phases in (
            [{"steps": 1, "strength": 0.1}] * 1000,
            [{"steps": 1, "strength": (k + 1) / 10_000} for k in range(1000)],
        )
    ),
]
# It lists the jobs in their order, as Snakemake has planned them, and runs none.
SNAKEFILE = f"""
import json, os
include: {str(disk.ROOT / "workflow" / "Snakefile")!r}
onstart:
    jobs = [job for level in workflow.dag.toposorted() for job in level if job.shellcmd]
    with open("jobs.json", "w") as file:
        json.dump([(job.name, job.resources.mem_mb, job.shellcmd) for job in jobs], file)
    os._exit(0)
"""


def report(seed: int = 1) -> None:
    headings = ["Experiment", "Largest job", "Closest to what it declares"]
    show("Peak and declared memory", headings, _rows(Random(seed)))


def _rows(random: Random) -> Iterator[list[str]]:
    with TemporaryDirectory() as shared, chdir(shared):
        for settings in (*_sample(random), *EXTREMES):
            jobs = list(_measured(settings | {"trials": settings.get("trials", 1)}))
            largest = max(jobs, key=lambda job: job[1])
            closest = max(jobs, key=lambda job: job[1] / job[2])
            yield [_described(settings), _cell(*largest), _cell(*closest)]


def _cell(rule: str, peak: float, declared: int) -> str:
    return f"{rule}: {peak:.0f} of {declared} MB" + (" EXCEEDED" if peak > declared else "")


def _described(settings: dict[str, Any]) -> str:
    phases = {"stimulus": f"{len(settings['stimulus'])} phases"} if "stimulus" in settings else {}
    own = {"patterns": Path(settings["patterns"]).stem} if "patterns" in settings else {}
    return ", ".join(f"{key}: {value}" for key, value in (settings | phases | own).items())


def _measured(settings: dict[str, Any]) -> Iterator[tuple[str, float, int]]:
    """Each job's rule, peak and declared memory."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "Snakefile").write_text(SNAKEFILE)
        config = {"experiments": {"one": settings}, "batch": settings["trials"] > 1}
        (folder / "my.json").write_text(json.dumps(config))
        planning = ["one", "--cores", "1", "--configfile", "my.json"]
        timed([sys.executable, "-m", "snakemake", *planning], folder)
        for rule, declared, command in json.loads((folder / "jobs.json").read_text()):
            yield rule, cost_of(shlex.split(command), folder).peak_mb, declared


def _sample(random: Random) -> Iterator[dict[str, Any]]:
    """Each measure in turn, with settings that are drawn until they are allowed and large."""
    measures = list(all_measures())
    for number in range(COUNT):
        settings = _drawn(random, measures[number % len(measures)])
        while not _is_large(settings):
            settings = _drawn(random, measures[number % len(measures)])
        if random.random() < 0.4 and settings["N"] * settings["p"][-1] < MOST_OWN_VALUES:
            settings = _with_own_patterns(settings)
        yield settings


def _drawn(random: Random, measure: str) -> dict[str, Any]:
    pick = random.choice
    N, p = pick([500, 2000, 6000, 20_000, 60_000, 200_000]), pick([5, 60, 600, 4000, 30_000])
    settings = {"measure": measure, "N": N, "p": pick([[p], [p, 2 * p]]), "trials": pick([1, 3])}
    settings["steps"] = steps = pick([10, 40, 300, 1500])
    features: dict[str, list[Any]] = {
        "f": [0.02, 0.5],
        "gamma": [0.5, [0, 0.2, 0.5, 1]],
        "tau_F": [2],
        "temperature": [0.03],
        "baseline": ["mean"],
        "update": ["sequential"],
        "activity_control": [True],
        "sequence": [0.3, 1, [0, 1]],
        "connectivity": [0.01, 0.2, [0.05, 1]],
        "learning": ["least_squares", ["covariance", "projection"]],
        "stimulus": [
            [{"steps": 1, "pattern": k % 5, "strength": k / 1e3} for k in range(min(steps, 1000))]
        ],
        "m0": [[0.5, 1], {"start": 0.05, "stop": 1, "step": 0.05}],
        "times": [[1, 2, 3, "last"]],
    }
    has_effect = all_measures()[measure].settings
    for key, values in features.items():
        if random.random() < 0.3 and (key not in ("m0", "times") or key in has_effect):
            settings[key] = pick(values)
    return settings


def _is_large(settings: dict[str, Any]) -> bool:
    try:
        with warnings.catch_warnings(action="ignore"):
            experiment = load_study([], {"experiments": {"one": settings}}).experiments["one"]
    except ConfigError:
        return False
    work = trials_of(experiment)
    mb = max(costs.mb(work), costs.table_mb(experiment))
    is_quick = sum(costs.seconds([*work, *predictions_of(experiment)])) < MOST_SECONDS
    return is_quick and LEAST_MB < mb < MOST_MB


def _with_own_patterns(settings: dict[str, Any]) -> dict[str, Any]:
    N, p, f = settings.pop("N"), settings["p"][-1], settings.pop("f", 0.1)
    path = Path(f"{p} x {N}.npy").absolute()
    np.save(path, np.random.default_rng(1).random((p, N), np.float32) < f)
    return settings | {"patterns": str(path)}


if __name__ == "__main__":
    report(int(sys.argv[1]))
