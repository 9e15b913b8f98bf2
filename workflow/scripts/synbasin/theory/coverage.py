"""What each theory covers. A setting that is not listed for a theory must be at its default."""

from typing import Any

from synbasin.allow_lists import not_allowed, settings_in_use
from synbasin.cue import Cue
from synbasin.learning_rules import COVARIANCE
from synbasin.model import Model
from synbasin.stimulus import rows_shown

STEADY_STATE = "the steady-state theory"
DYNAMICS = "the dynamical theory"
FEW_PATTERNS = "the theory for few patterns"
FIRING_NEURON = "the curve of a neuron that always fires"

MOST_FEW = 12  # patterns
MOST_SHOWN = 3  # patterns beside the target, in a stimulus of the dynamical theory

COVERED_BY_ALL = {
    *("f", "theta", "theta_hat", "g", "activity_control", "baseline"),
    *("gamma", "tau", "U_SE", "x0", "tau_F"),
    *("N", "exact_activity", "m0", "target"),
}
COVERED = {
    # Not temperature: the synapses of a neuron that flickers depend on its whole history.
    STEADY_STATE: COVERED_BY_ALL | {"update=sequential"},
    DYNAMICS: COVERED_BY_ALL | {"temperature", "stimulus", "cue=silence"},
    # Not activity control: whole populations tie, and only a finite network parts them.
    FEW_PATTERNS: COVERED_BY_ALL - {"activity_control"}
    | {"temperature", "stimulus", "cue=silence"},
    FIRING_NEURON: COVERED_BY_ALL
    | {"update=sequential", "temperature", "patterns", "learning", "cue", "stimulus"},
}
ASSUMPTIONS = {  # by the setting that breaks them
    "patterns": "random patterns",
    "learning": f"the {COVARIANCE.name} rule",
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
    others = set(rows_shown(settings.get("stimulus", ()))) - {settings.get("target", 0)}
    if theory == DYNAMICS and len(others) > MOST_SHOWN:
        return f"it takes a stimulus of at most {MOST_SHOWN} patterns beside the target"
    return ""


def require(model: object, theory: str) -> None:
    """Raise a ValueError that says what to use instead, unless the theory covers the model."""
    if not isinstance(model, Model):
        raise ValueError(f"model = {model!r} is not a Model. Give one, such as Model(f=0.1).")
    refused = not_allowed(settings_in_use(model), COVERED[theory])
    if not refused:
        return
    cure = "Use simulate"
    for other, function in (STEADY_STATE, "steady_state"), (DYNAMICS, "predict"):
        if not why_not(other, model):
            cure += f", or {function}"
    settings = " with ".join(f"{name} = {getattr(model, name)}" for name in refused)
    raise ValueError(
        f"{theory.capitalize()} does not cover {settings}: {why_not(theory, model)}. {cure}."
    )
