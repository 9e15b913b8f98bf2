"""Each target that this processor can run, and the reference engine: to build, and to use."""

from collections.abc import Iterator
from functools import partial

from measuring import best_of, show
from synbasin import Model, random_patterns
from synbasin.simulation.kernel import building, targets
from synbasin.simulation.kernel.building import call_isolated
from synbasin.simulation.kernel.runner import Kernel
from synbasin.simulation.network import Network
from synbasin.support.versions import processor

N, ALPHA = 5000, 0.1
MODELS = {"γ = 0.5": Model(gamma=0.5), "γ = 0.5, T = 0.05": Model(gamma=0.5, temperature=0.05)}


def report() -> None:
    headings = ["Engine", "Compiling", "Check", *(f"Scan, {name}" for name in MODELS), "m_C"]
    show(f"The engines on {processor()}", headings, _rows())


def _rows() -> Iterator[list[str]]:
    translating, translation = best_of(1, building.translated)
    for target in targets.usable():
        emit = partial(call_isolated, building.__name__, "emit", translation, target)
        emitting, code = best_of(1, emit)
        checking, fault = best_of(1, partial(building.fault_of, target, code))
        built = [target, f"{translating + emitting:.0f} s", fault or f"{checking:.1f} s"]
        if fault:
            yield built
        else:
            yield [*built, *_scans(Kernel(target, code), repeats=5)]
    yield ["numpy", "", "", *_scans(None, repeats=1)]


def _scans(kernel: Kernel | None, repeats: int) -> list[str]:
    network = Network.of(random_patterns(N=N, p=round(ALPHA * N)), runs=N)
    network.kernel = kernel
    times, edges = [], []
    for model in MODELS.values():
        seconds, (m_C, _) = best_of(repeats, partial(network.scan, model, 100, 0.7, 0.01))
        times.append(f"{1e3 * seconds:,.0f} ms")
        edges.append(f"{m_C:g}")
    return [*times, ", ".join(edges)]
