"""When each of the kernel's shortcuts is exact."""

from synbasin import synapse
from synbasin.model import Model
from synbasin.simulation.kernel.interface import PACKED, Shortcuts, Weights


def exact_shortcuts(model: Model, weights: Weights, fresh: bool) -> Shortcuts:
    """`fresh` says that every run starts with x = 1."""
    if weights.form > PACKED:  # weights of any size could pile rounding errors up past a tie
        return Shortcuts()
    static = fresh and not model.U_SE
    deterministic, linear = not model.temperature, not synapse.facilitates(model)
    return Shortcuts(
        nearest_state=True,
        carry_forward=linear,
        static=static,  # with noise too, which is the same at the same step of every run
        fixed_point=deterministic,  # if no neuron flips, their order does not matter
        cycle=linear and deterministic and model.update == "parallel",
    )
