"""Time and memory against N, beside what the rules ask a scheduler for."""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from measuring import Cost, cost_of, job_commands, show
from synbasin import sizing
from synbasin.config.loading import load_study
from synbasin.pipeline import resources, work

# The worst case is a depressed network above its capacity, which never settles.
RECALLED = {"measure": "capacity", "alpha": 0.4}
LOST = RECALLED | {"gamma": 1}
BASIN = {"measure": "basin", "alpha": 0.3, "gamma": [0, 0.2, 0.5, 1]}
JOBS = [
    *(("capacity", N, RECALLED) for N in (5000, 20_000, 50_000, 100_000)),
    *(("capacity, γ = 1", N, LOST) for N in (5000, 20_000, 50_000, 100_000)),
    *(("basin, four γ", N, BASIN) for N in (5000, 15_000, 30_000)),
]
PACKED = "patterns = synbasin.random_patterns(N={N}, p={N} * 2 // 5)"
UNPACKED = f"{PACKED}; patterns = numpy.fromiter(patterns, ('u1', {{N}}), len(patterns))"
SIMULATE = "import numpy, synbasin; {}; synbasin.simulate(synbasin.Model(), patterns, patterns[0])"


def report() -> None:
    headings = ["Trial", "N", "Method", "Trial job", "Declared", "Pattern job", "Declared"]
    show("Jobs against N", headings, _jobs())
    cases = [("a uint8 array", 50_000, UNPACKED)]
    cases += [("`random_patterns`", N, PACKED) for N in (50_000, 100_000)]
    rows = (
        [
            name,
            f"{N:,}",
            _shown(cost_of([sys.executable, "-c", SIMULATE.format(code.format(N=N))], Path())),
        ]
        for name, N, code in cases
    )
    show("`simulate` at α = 0.4, with drawing the patterns", ["Patterns", "N", "Cost"], rows)


def _jobs() -> Iterator[list[str]]:
    for name, N, settings in JOBS:
        experiment = settings | {"N": N, "trials": 1}
        (trial,) = work.trials(
            load_study([], {"experiments": {"one": experiment}}).experiments["one"]
        )
        with TemporaryDirectory() as folder:
            commands = job_commands(Path(folder), experiment)
            costs = [
                cost_of(commands[r], Path(folder)) for r in ("simulate_trial", "draw_patterns")
            ]
        declared = [
            Cost(60 * resources.trial_minutes(trial), resources.trial_mb(trial)),
            Cost(60 * sizing.patterns_minutes(N), sizing.patterns_mb(N)),
        ]
        stored = sizing.count_bytes(N, trial.p, trial.setup.f, trial.setup.runs)
        row = [name, f"{N:,}", "counts" if stored else "factored"]
        for cost, limit in zip(costs, declared, strict=True):
            over = cost.seconds > limit.seconds or cost.peak_mb > limit.peak_mb
            row += [
                _shown(cost),
                f"{limit.seconds / 60:.0f} min, {limit.peak_mb} MB" + " EXCEEDED" * over,
            ]
        yield row


def _shown(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s, {cost.peak_mb:.0f} MB"
