"""What each theory covers. A setting that is not listed for a theory must be at its default.

tests/theory/test_agreement.py compares each allowed pair of these settings with large networks.
"""

from typing import Any

from synbasin.model import Model
from synbasin.model.allow_lists import not_allowed, settings_in_use
from synbasin.model.cue import Cue
from synbasin.model.learning_rules import COVARIANCE
from synbasin.model.parameters import DEFAULTS, WIRING
from synbasin.model.stimulus import rows_shown
from synbasin.support.ranges import brief

STEADY_STATE = "the steady-state theory"
DYNAMICS = "the dynamical theory"
FEW_PATTERNS = "the theory for few patterns"
FIRING_NEURON = "the curve of a neuron that always fires"

MOST_FEW = 12  # patterns
SPARSEST_SEQUENCE = 0.01  # f. A sample of the dynamical theory needs some active neurons
MOST_STEPS = 2_000  # of the dynamical theory in an experiment, as each step looks back over all
MOST_SHOWN = 3  # patterns beside the target, in a stimulus of the dynamical theory

COVERED_BY_ALL = {
    *("f", "theta", "theta_hat", "g", "activity_control", "baseline"),
    *("gamma", "tau", "U_SE", "x0", "tau_F", "synapse_update=new_state"),
    *("sequence", "connectivity", "reciprocal"),  # but see `_why_not_wired`
    *("N", "exact_activity", "m0", "target", "damage"),
}
COVERED = {
    # Not temperature: the synapses of a neuron that flickers depend on its whole history.
    STEADY_STATE: COVERED_BY_ALL | {"update=sequential"},
    DYNAMICS: COVERED_BY_ALL | {"temperature", "stimulus", "cue=silence", "synapse"},
    # Not activity control: whole populations tie, and only a finite network parts them.
    FEW_PATTERNS: COVERED_BY_ALL - {"activity_control"}
    | {"temperature", "stimulus", "cue=silence"},
    FIRING_NEURON: COVERED_BY_ALL
    | {"update=sequential", "temperature", "patterns", "learning", "cue", "stimulus"}
    | {"pattern_law", "learning_law"},
}
ASSUMPTIONS = {  # by the setting that breaks them
    "patterns": "random patterns",
    "pattern_law": "random patterns",
    "learning": f"the {COVARIANCE.name} rule",
    "synapse": "the model's own synapse",
    "cue": "a noisy copy as the cue",
    "stimulus": "no stimulus",
    "activity_control": "a threshold",
    "temperature": "temperature 0",
    "update": "parallel updates",
}


def why_not(theory: str, *records: Any) -> str:
    """Why the theory does not cover a model, or a condition's ensemble and case; or nothing."""
    settings = settings_in_use(*records)
    if settings.get("cue") == Cue():
        settings["cue"] = "silence"
    refused = not_allowed(settings, COVERED[theory])
    for name, assumption in ASSUMPTIONS.items():
        if name in refused:
            return f"it assumes {assumption}"
    if refused:
        return f"it has no term for {', '.join(refused)}"
    if (law := settings.get("synapse")) and law.why_no_theory:
        return str(law.why_no_theory)
    if reason := _why_not_wired(theory, settings):
        return reason
    others = set(rows_shown(settings.get("stimulus", ()))) - {settings.get("target", 0)}
    if theory == DYNAMICS and len(others) > MOST_SHOWN:
        return f"it takes a stimulus of at most {MOST_SHOWN} patterns beside the target"
    return ""


def _why_not_wired(theory: str, settings: dict[str, Any]) -> str:
    """A theory may take a sequence or missing connections only together with other settings."""
    sequence, f = settings.get("sequence", 0), settings.get("f", DEFAULTS["f"])
    if theory == FEW_PATTERNS:
        return ""
    if theory == FIRING_NEURON:
        return "no neuron of a moving sequence keeps firing" if sequence == 1 else ""
    if 0 < sequence < 1:
        return "it assumes a sequence of 0 or 1"
    if theory == DYNAMICS:
        if sequence and rows_shown(settings.get("stimulus", ())):
            return "it takes no stimulus that shows a pattern of a sequence"
        if sequence and min(f, 1 - f) < SPARSEST_SEQUENCE:
            return f"it takes a sequence with f from {SPARSEST_SEQUENCE} to {1 - SPARSEST_SEQUENCE}"
        return ""
    if sequence and settings.get("U_SE"):
        return "a dynamic synapse never comes to rest in a sequence"
    if sequence and "update" in settings:
        return "it assumes parallel updates for a sequence"
    if not sequence and "connectivity" in settings and "reciprocal" not in settings:
        return "some neurons never come to rest unless the connections are reciprocal"
    return ""


def require(model: object, theory: str) -> None:
    """Raise a ValueError that says what to use instead, unless the theory covers the model."""
    if not isinstance(model, Model):
        raise ValueError(f"model = {brief(model)} is not a Model. Give one, such as Model(f=0.1).")
    if not (reason := why_not(theory, model)):
        return
    in_use = settings_in_use(model)
    refused = not_allowed(in_use, COVERED[theory]) or [name for name in WIRING if name in in_use]
    cure = "Use simulate"
    for other, function in (STEADY_STATE, "steady_state"), (DYNAMICS, "predict"):
        if not why_not(other, model):
            cure += f", or {function}"
    if why_not(DYNAMICS, model) and not why_not(FEW_PATTERNS, model):
        cure += ", or predict with p in place of alpha"
    settings = " with ".join(f"{name} = {getattr(model, name)}" for name in refused)
    raise ValueError(f"{theory.capitalize()} does not cover {settings}: {reason}. {cure}.")
