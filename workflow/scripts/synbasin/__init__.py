"""Synaptic depression in a sparse associative memory: simulation and theory.

Model
    The neurons and their synapses.
random_patterns, load_patterns, make_cue
    What is stored, and what recall starts from.
simulate, critical_overlap, make_weights
    One network's recall, the edge of its basin, and its weights.
steady_state, capacity, predict
    The theory of an infinite network.
run_experiment, load_results
    Many networks, with their tables and figure.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from synbasin.model import Model
    from synbasin.notebook.experiments import load_results, run_experiment
    from synbasin.notebook.patterns import load_patterns
    from synbasin.simulation.library import critical_overlap, make_cue, make_weights, simulate
    from synbasin.simulation.patterns import random_patterns
    from synbasin.theory.dynamics import predict
    from synbasin.theory.mean_field import capacity, steady_state

__version__ = "2.0.0"
__all__ = [
    "Model",
    "capacity",
    "critical_overlap",
    "load_patterns",
    "load_results",
    "make_cue",
    "make_weights",
    "predict",
    "random_patterns",
    "run_experiment",
    "simulate",
    "steady_state",
]

# Imported on first use: the Snakefile and every job load this package, and few need all of it.
_HOMES = {
    "Model": "model",
    "random_patterns": "simulation.patterns",
    "load_patterns": "notebook.patterns",
    "make_cue": "simulation.library",
    "make_weights": "simulation.library",
    "simulate": "simulation.library",
    "critical_overlap": "simulation.library",
    "run_experiment": "notebook.experiments",
    "load_results": "notebook.experiments",
    "predict": "theory.dynamics",
    "capacity": "theory.mean_field",
    "steady_state": "theory.mean_field",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'synbasin' has no attribute {name!r}")
    return getattr(import_module(f"synbasin.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
