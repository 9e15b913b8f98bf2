"""`run_experiment` on one core and on two, and with and without `versus`."""

import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import pandas as pd

from measuring import cost_of, show
from synbasin import load_results

REPEATS = 5
KINDS = ("table", "summary", "trials", "theory", "prediction")
# A new Python each time, so that starting the other processes counts, and nothing is cached.
FIGURE_6 = """
import sys, time, yaml, synbasin as sb
from synbasin.support import disk
settings = yaml.safe_load((disk.ROOT / disk.CONFIG).read_text())["experiments"]["fig6"]
run, start = sb.run_experiment, time.perf_counter()
result = run(settings, name="fig6", cores=int(sys.argv[1]))
print(time.perf_counter() - start, file=open("seconds", "w"))
result.save(sys.argv[1])
"""
SWEEP = """
import json, sys, synbasin as sb
static, mine = json.loads(sys.argv[1])
settings = {"measure": "basin", "N": 300, "trials": 2, "p": [5, 10], "steps": 10, "predict": False}
settings["temperature"] = 0.001  # which leaves out the theory, whose time would hide all else
conditions = [{"label": "static", **static}, {"gamma": 0.5, **mine}]
figure = {"x": "g", "value": "median"}
sb.run_experiment(settings | {"conditions": conditions, "figure": figure}).plot()
"""
GRID = '{"start": 0.001, "stop": 1, "step": 0.001}'
OTHER_GRID = '{"start": 1.001, "stop": 2, "step": 0.001}'


def report() -> None:
    show("Figure 6", ["One core", "Two cores", "Times sooner"], [_figure_6()])
    show("2,000 conditions", ["Rivals of each", "Without versus", "With it"], _sweeps())


def _figure_6() -> list[str]:
    seconds: dict[str, list[float]] = {"1": [], "2": []}
    with TemporaryDirectory() as name:
        folder = Path(name)
        for cores in list(seconds) * REPEATS:
            cost_of([sys.executable, "-c", FIGURE_6, cores], folder)
            seconds[cores].append(float((folder / "seconds").read_text()))
        results = [load_results("fig6", folder / cores) for cores in seconds]
    for kind in KINDS:
        pd.testing.assert_frame_equal(*(getattr(one, kind) for one in results), check_exact=True)
    one, two = map(median, seconds.values())
    return [f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}"]


def _sweeps() -> Iterator[list[str]]:
    for rivals, grid in ("1", GRID), ("1,000", OTHER_GRID):
        row = [rivals]
        for versus in "", ', "versus": "static"':
            conditions = f'[{{"g": {GRID}}}, {{"g": {grid}{versus}}}]'
            row.append(
                f"{cost_of([sys.executable, '-c', SWEEP, conditions], Path()).seconds:.1f} s"
            )
        yield row
