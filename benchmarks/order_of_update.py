"""Basin scans under the two values of `synapse_update`, taking turns, each at its best of five."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from measuring import best_of, show
from synbasin import Model, random_patterns
from synbasin.simulation.network import Network

N, LOADS = 5000, (0.1, 0.2, 0.3, 0.4)
MODELS = {
    "γ = 0.5": Model(gamma=0.5),
    "γ = 1": Model(gamma=1),
    "τ = 2.5, U_SE = 0.2": Model(tau=2.5, U_SE=0.2),
    "γ = 0.2, g = 4.5": Model(gamma=0.2, g=4.5),
    "τ = 3, U_SE = 0.2, τ_F = 2": Model(tau=3, U_SE=0.2, tau_F=2),
    "γ = 0.5, T = 0.05": Model(gamma=0.5, temperature=0.05),
}


def report() -> None:
    headings = ["Condition", "`old_state`", "`new_state`", "Ratio", "Cues that were run"]
    show("A basin scan in each order, summed over α = 0.1 to 0.4", headings, _rows())


def _rows() -> Iterator[list[str]]:
    networks = [Network.of(random_patterns(N=N, p=round(alpha * N)), runs=N) for alpha in LOADS]
    for name, printed in MODELS.items():
        models = printed, printed.replace(synapse_update="new_state")
        scans = [partial(_scan_all, networks, model) for model in models]
        rounds = [[best_of(1, scan) for scan in scans] for _ in range(5)]
        (old, old_cues), (new, new_cues) = np.min(rounds, axis=0)
        times = f"{1e3 * old:.0f} ms", f"{1e3 * new:.0f} ms"
        yield [name, *times, f"{new / old:.2f}", f"{old_cues:.0f} and {new_cues:.0f}"]


def _scan_all(networks: list[Network], model: Model) -> int:
    """Return how many cues that took, since a wider basin has more."""
    edges = [network.scan(model, 100, 0.7, 0.01)[0] for network in networks]
    return sum(round(100 * (1 - m_C)) + 2 if np.isfinite(m_C) else 1 for m_C in edges)
