"""Time and memory against N, beside what the rules ask a scheduler for."""

import pickle
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import cost_of, show
from synbasin.config.resolve import load_study
from synbasin.experiment import costs
from synbasin.experiment.experiment import trials_of
from synbasin.simulation import sizing
from synbasin.support import disk

# The worst case is a depressed network above its capacity, where the most neurons flip.
RECALLED = {"measure": "capacity", "alpha": 0.4}
LOST = RECALLED | {"gamma": 1}
BASIN = {"measure": "basin", "alpha": 0.3, "gamma": [0, 0.2, 0.5, 1]}
DILUTED = {"connectivity": 0.02, "alpha": 0.006, "gamma": [0, 0.5]}
LAWS = disk.ROOT / "config" / "examples" / "laws.py"
RELEASE = {"use": f"{LAWS}:RandomRelease", "sites": 20, "tau": 1.5, "U_SE": 0.3}
RELEASING = {"measure": "basin", "alpha": 0.1, "theta_hat": 0.34, "synapse": RELEASE}
CHILDREN = {"use": f"{LAWS}:children", "parents": 1000, "copied": 0.2}
JOBS = [
    *(("capacity", N, RECALLED) for N in (5000, 50_000, 100_000)),
    *(("capacity, γ = 1", N, LOST) for N in (5000, 20_000)),
    *(("basin, four γ", N, BASIN) for N in (5000, 20_000)),
    ("basin, λ = 1", 5000, BASIN | {"gamma": 0.5, "sequence": 1, "theta_hat": 0.4}),
    ("capacity, λ = 1", 50_000, {"measure": "capacity", "alpha": 0.1, "sequence": 1}),
    ("capacity, c = 0.02", 50_000, DILUTED | {"measure": "capacity"}),
    ("basin, c = 0.02", 50_000, DILUTED | {"measure": "basin"}),
    (
        "basin, noise and facilitation",
        5000,
        BASIN | {"gamma": 0.3, "tau_F": 2, "temperature": 0.02},
    ),
    ("basin, random release", 20_000, RELEASING),
    ("basin, random release, sequential", 1000, RELEASING | {"update": "sequential"}),
    ("trajectory, random release", 500_000, RELEASING | {"measure": "trajectory", "alpha": 1e-4}),
    ("basin, clipped weights", 10_000, BASIN | {"learning": {"use": f"{LAWS}:clipped"}}),
    ("capacity, families", 20_000, RECALLED | {"patterns": CHILDREN}),
]
JOB = """
import pickle
from pathlib import Path
from synbasin.pipeline.jobs.work import write_trials
write_trials([(pickle.load(open("trial", "rb")), Path("a/b/trial.parquet"))], reuse=False)
"""


def report() -> None:
    show("A batch of one trial", ["Trial", "N", "Weights", "Measured", "Declared"], _jobs())


def _jobs() -> Iterator[list[str]]:
    for name, N, settings in JOBS:
        study = load_study([], {"experiments": {"one": settings | {"N": N, "trials": 1}}})
        (trial,) = work = trials_of(study.experiments["one"])
        with TemporaryDirectory() as folder:
            Path(folder, "trial").write_bytes(pickle.dumps(trial))
            cost = cost_of([sys.executable, "-c", JOB], Path(folder))
        minutes, mb = costs.minutes(work), costs.mb(work)
        stored = sizing.count_bytes(N, trial.p, 0.1, trial.setup.cues * len(trial.setup.cases))
        form = "listed" if "connectivity" in settings else "counts" if stored else "packed"
        form = "dense" if "learning" in settings else form
        over = cost.seconds > 60 * minutes or cost.peak_mb > mb
        yield [
            *(name, f"{N:,}", form),
            f"{cost.seconds:.1f} s, {cost.peak_mb:.0f} MB",
            f"{minutes} min, {mb} MB" + (" EXCEEDED" if over else ""),
        ]
