"""The table of the model's parameters.

`Model`'s checks, the config's keys and schema, the columns of tables, legends, the report and the
kernel's arguments are all derived from it.
"""

from dataclasses import dataclass
from typing import Any, Literal

from synbasin.support.ranges import Range, as_python, brief, checked, checked_switch, checked_word


@dataclass(frozen=True)
class Parameter:
    """A number in a range, or one of some words, or either; with neither, a switch."""

    name: str
    symbol: str  # in TeX; without one, figures and methods use the name
    default: Any  # None if it follows from others
    allowed: Range | None
    meaning: str
    words: tuple[str, ...] = ()
    # Figures leave out the threshold's under activity control, and depression's at gamma = 0.
    part_of: Literal["threshold", "depression", ""] = ""
    title: str = ""  # stands before its symbol on an axis

    def check(self, value: object) -> Any:
        """The value as the model holds it, or a ValueError that names the cure."""
        value = as_python(value)
        if isinstance(value, list):
            cure = "For a sweep, use run_experiment."
            if self.name in (*DEPRESSION, "tau_F", "x0"):
                cure += " For neurons that differ, give simulate a `synapse` of your own."
            raise ValueError(f"{self.name} = {brief(value)}, but a Model takes one value. {cure}")
        if self.allowed is None:
            if self.words:
                return checked_word(self.name, value, self.words)
            return checked_switch(self.name, value)
        if self.words and isinstance(value, str):
            if value in self.words:
                return value
            words = " or ".join(map(repr, self.words))
            raise ValueError(f"{self.name} = {value!r} is not a number. Give one, or {words}.")
        return checked(self.name, value, self.allowed)


_SHARE, _INPUT = Range(0, 1), Range(-1000, 1000)
_TABLE = (
    Parameter("f", "f", 0.1, Range(0, 1, open_low=True, open_high=True),
        "Share of a pattern that is active.", title="Pattern activity"),
    Parameter("theta", r"\theta", 0.51, _INPUT,
        "Threshold before scaling. `optimal` gives the largest capacity; `midway` is 1/2 - f.",
        words=("optimal", "midway"), part_of="threshold", title="Threshold"),
    Parameter("theta_hat", r"\hat\theta", None, _INPUT,
        "Threshold as the neurons use it, in place of theta times the steady efficacy.",
        part_of="threshold", title="Threshold"),
    Parameter("gamma", r"\gamma", 0.0, Range(0, 10_000),
        "Depth of depression, tau x U_SE. Alone, it means tau = 1 + gamma.", title="Depression"),
    Parameter("tau", r"\tau", None, Range(1, 100_000),
        "Recovery time of the resources, in steps.", part_of="depression", title="Recovery time"),
    Parameter("U_SE", r"U_\mathrm{SE}", None, _SHARE,
        "Utilisation: the share of its resources that a rested synapse spends on a spike.",
        part_of="depression", title="Utilisation"),
    Parameter("g", "g", 0.0, Range(0, 10_000),
        "Strength of global inhibition.", part_of="threshold", title="Inhibition"),
    Parameter("x0", "x(0)", 1.0, _SHARE,
        "Resources at t = 0.", part_of="depression"),
    Parameter("activity_control", "", False, None,
        "Let the round(fN) neurons of largest input fire, whatever theta and g."),
    Parameter("tau_F", r"\tau_F", 0.0, Range(0, 100_000),
        "Decay time of facilitation, in steps: at least 1, or 0 for none.",
        title="Facilitation time"),
    Parameter("temperature", "T", 0.0, Range(0, 1000),
        "Noise of the neurons, in the units of their input.", title="Temperature"),
    Parameter("baseline", "", 0.0, _INPUT,
        "Taken off each neuron's output. `mean` is f times the steady efficacy.", words=("mean",)),
    Parameter("update", "", "parallel", None,
        "All neurons at once, or one at a time in a new order each step.",
        words=("parallel", "sequential")),
    Parameter("sequence", r"\lambda", 0.0, _SHARE,
        "Share of the weights that leads from each pattern to the next. At 1 the target moves.",
        title="Sequence strength"),
    Parameter("connectivity", "c", 1.0, Range(0, 1, open_low=True),
        "Chance that a connection exists.", title="Connectivity"),
    Parameter("reciprocal", "", False, None,
        "Whether a connection exists or is missing in both directions together."),
    Parameter("synapse_update", "", "old_state", None,
        "Whether the synapses advance from s(t), as equation (8) is printed, or from s(t+1).",
        words=("old_state", "new_state"), part_of="depression"),
)  # fmt: skip
PARAMETERS = {parameter.name: parameter for parameter in _TABLE}
DEFAULTS = {parameter.name: parameter.default for parameter in _TABLE}

# Ways of saying one thing. Giving any name of a group replaces what was given for the others.
THRESHOLDS, DEPRESSION = ("theta", "theta_hat"), ("gamma", "tau", "U_SE")
REFUSED_BY_CONTROL = ("temperature", "update")
WIRING = ("sequence", "connectivity", "reciprocal")  # they change the weights, and not the neurons


def part_of(part: str) -> list[str]:
    """The names of the parameters of the threshold, or of depression."""
    return [name for name, parameter in PARAMETERS.items() if parameter.part_of == part]
