"""The rules by which patterns become weights. The Snakefile reads these, so NumPy stays out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LearningRule:
    """What the library knows of a rule. `simulation/learning.py` has its formula."""

    name: str
    meaning: str
    # J follows from how often two neurons are active together. If not, it is two N x p factors.
    from_counts: bool
    depends_on_baseline: bool
    stores_correlated: bool  # whether it holds patterns that are much alike


COVARIANCE = LearningRule(
    "covariance",
    "is the paper's",
    from_counts=True,
    depends_on_baseline=False,
    stores_correlated=False,
)
PROJECTION = LearningRule(
    "projection",
    "can store correlated ones",
    from_counts=False,
    depends_on_baseline=True,
    stores_correlated=True,
)
LEARNING_RULES = {rule.name: rule for rule in (COVARIANCE, PROJECTION)}
DEFAULT_RULE = COVARIANCE
RULE_FOR_CORRELATED = PROJECTION  # what a warning recommends
