"""Print the tables behind docs/developing/performance.md.

    python benchmarks/run.py [kernel_speed | ...]

Run it on an otherwise idle Linux machine. All of it takes about 45 minutes.
"""

import os
import sys
from importlib import import_module

PARTS = (
    "kernel_speed",
    "own_law",
    "least_squares",
    "order_of_update",
    "long_runs",
    "wiring",
    "each_engine",
    "kernel_release",
    "hopfield_package",
    "scale",
    "memory",
    "notebook",
    "many_trials",
    "workflow_release",
)

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"No benchmark named {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
    for library in ("OMP", "OPENBLAS", "MKL"):  # before NumPy is imported
        os.environ[f"{library}_NUM_THREADS"] = "1"
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # it would slow every start
    for part in sys.argv[1:] or PARTS:
        import_module(part).report()
