"""The rules by which patterns become weights. The Snakefile reads these, so NumPy stays out."""

from dataclasses import dataclass

from synbasin.model import Model
from synbasin.model.parameters import DEFAULTS


@dataclass(frozen=True)
class LearningRule:
    """What the library knows of a rule. `simulation/learning.py` has its formula."""

    name: str
    meaning: str
    # J follows from how often two neurons are active together. If not, it is two N x p factors.
    from_counts: bool
    depends_on_baseline: bool


COVARIANCE = LearningRule(
    "covariance", "is the paper's", from_counts=True, depends_on_baseline=False
)
PROJECTION = LearningRule(
    "projection", "stores a few correlated patterns", from_counts=False, depends_on_baseline=True
)
LEAST_SQUARES = LearningRule(
    "least_squares",
    "stores many, and is the one for pictures",
    from_counts=False,
    depends_on_baseline=True,
)
LEARNING_RULES = {rule.name: rule for rule in (COVARIANCE, PROJECTION, LEAST_SQUARES)}
DEFAULT_RULE = COVARIANCE


def check_wiring(rule: LearningRule, model: Model) -> None:
    """Raise a ValueError if the model asks for a wiring that this rule does not have."""
    for key in ("sequence", "connectivity"):
        if rule != COVARIANCE and (value := getattr(model, key)) != DEFAULTS[key]:
            raise ValueError(
                f"{key} = {value:g} applies to the {COVARIANCE.name} rule, and not to learning = "
                f"{rule.name}. Give {key} = {DEFAULTS[key]:g}, or that rule."
            )
