"""When each of the kernel's shortcuts is exact.

A shortcut is taken only if all the settings of the model and the protocol are on its list, or at
their defaults.
"""

from synbasin.model import Model, synapse
from synbasin.model.allow_lists import not_allowed, settings_in_use
from synbasin.simulation.kernel.interface import COUNTS8, COUNTS16, PACKED, Shortcuts, Weights
from synbasin.simulation.protocol import Protocol

# Shortcuts update the inputs by differences, so rounding errors pile up, and must stay below a tie.
# They do for weights that are made of whole numbers, and for others that are known to be small.
WHOLE_FORMS = (COUNTS8, COUNTS16, PACKED)
LARGEST_INPUT, LARGEST_OUTPUT = 10_000, 100
ALLOWED_BY_ALL = {
    *("f", "theta", "theta_hat", "g", "activity_control", "baseline"),
    *("gamma", "tau", "U_SE", "x0"),
    "synapse_update=new_state",  # the two orders agree on a neuron that keeps its state
    *("sequence", "connectivity", "reciprocal"),  # no shortcut needs J to be symmetric
    *("cues", "target", "steps", "draw", "stimulus", "synapse_state", "first_step"),
}
ALLOWED = {
    "nearest_state": ALLOWED_BY_ALL | {"temperature", "update=sequential", "tau_F", "targets"},
    # Facilitation makes the synapse's recursion nonlinear.
    "carry_forward": ALLOWED_BY_ALL | {"temperature", "update=sequential", "targets"},
    "static": ALLOWED_BY_ALL | {"temperature", "update=sequential", "targets"},
    # The noise and the stimulus are the same at the same step of every run. Slots do not keep u.
    "meeting": ALLOWED_BY_ALL | {"temperature", "update=sequential"},
    # These two wait for a stimulus to end. If no neuron flips, their order does not matter.
    "fixed_point": ALLOWED_BY_ALL | {"update=sequential", "tau_F"},
    "cycle": ALLOWED_BY_ALL,
}


def largest_output(weights: Weights) -> float:
    """Up to this size, the inputs for a law's own outputs may be updated by differences."""
    if weights.form in WHOLE_FORMS:
        return LARGEST_OUTPUT
    return LARGEST_INPUT / max(weights.largest_input, 1)


def exact_shortcuts(model: Model, weights: Weights, protocol: Protocol) -> Shortcuts:
    """The shortcuts that give the plain loop's states."""
    is_whole = weights.form in WHOLE_FORMS
    if not is_whole and weights.largest_input > LARGEST_INPUT:
        return Shortcuts()
    settings = settings_in_use(model, protocol)
    if not synapse.facilitates(model):
        settings.pop("tau_F", None)  # it has no effect while U_SE = 0
    exact = {name: not not_allowed(settings, allowed) for name, allowed in ALLOWED.items()}
    if model.U_SE or (protocol.first_synapses(model)["x"] != 1).any():
        exact["static"] = False
    if not is_whole and not exact["carry_forward"]:
        exact["fixed_point"] = False  # its bound on the inputs then needs the counts
    return Shortcuts(**exact)
