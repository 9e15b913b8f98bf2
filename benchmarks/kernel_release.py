"""The kernel beside the last release's: the same scans, taking turns, each at its best of nine."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from measuring import LAST_RELEASE, checkout, show
from synbasin.support import disk

PROBE = """
import json, sys, timeit
sys.path.insert(0, sys.argv[1])
from synbasin import Model, random_patterns
from synbasin.simulation.network import Network

def stored(patterns):
    network = Network.of(patterns, runs=5000)
    network.ends(Model(), patterns[:1], 0)
    return network

times = []
for p in (500, 1500, 2100):
    patterns = random_patterns(N=5000, p=p)
    network = stored(patterns)
    cues = network.cues([1 - k / 100 for k in range(101)])
    work = [lambda: stored(patterns)]
    for model in (Model(), Model(gamma=0.5), Model(g=4.5)):
        work.append(lambda model=model: network.ends(model, cues, 100, 0.7))
    times.append([min(timeit.repeat(one, number=1, repeat=3)) for one in work])
print(json.dumps(times))
"""
WORK = ("set-up", "scans, static", "scans, γ = 0.5", "scans, g = 4.5")


def report() -> None:
    with TemporaryDirectory() as name:
        roots = disk.ROOT, checkout(LAST_RELEASE, Path(name))
        commands = [
            [sys.executable, "-c", PROBE, str(root / "workflow" / "scripts")] for root in roots
        ]
        times = [[json.loads(subprocess.check_output(one)) for one in commands] for _ in range(3)]
    ours, theirs = np.min(times, axis=0).sum(axis=1)
    rows = (
        [work, f"{1e3 * a:.0f} ms", f"{1e3 * b:.0f} ms", f"{b / a:.2f}×"]
        for work, a, b in zip(WORK, ours, theirs, strict=True)
    )
    show(
        "The kernel, summed over α = 0.1, 0.3 and 0.42",
        ["Work", "Now", "Last release", "Ratio"],
        rows,
    )
