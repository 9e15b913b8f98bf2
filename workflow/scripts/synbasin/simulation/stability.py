"""Whether a model holds the user's patterns at all, and whether the settings for pictures do."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from synbasin.model import Model, has_moving_target, synapse, unwarned_model
from synbasin.model.learning_rules import LEARNING_RULES, LEAST_SQUARES, PROJECTION, LearningRule
from synbasin.model.parameters import DEFAULTS, WIRING
from synbasin.simulation.criterion import Criterion, active_among
from synbasin.simulation.network import Network
from synbasin.simulation.patterns import Patterns, pack

MOST_TRIED = 16  # patterns
STEPS = 30
# Of a larger set only the first patterns are stored, lest trying take longer than simulating.
MOST_BITS = 4_000_000
NOISY_CUE = 0.6  # the match from which the projection rule is tried as well
FAR_FROM_F = 0.25  # of f

Settings = dict[str, Any]  # a Model's arguments, and `learning`
Spelling = Callable[[Settings], str]  # writes settings as the user would type them


@dataclass(frozen=True)
class Probe:
    """Some patterns, to be started from. It compares by their content, so that it can be cached."""

    digest: bytes
    success: float
    engine: str | None
    patterns: Patterns = field(compare=False)

    @property
    def rows(self) -> list[int]:
        """Those that are tried. A blank pattern has no match, and is never a target."""
        p, N = self.patterns.shape
        sizes = active_among(self.patterns, np.ones(N, np.uint8))
        rows = [row for row in range(p) if 0 < sizes[row] < N]
        return rows[:: max(1, math.ceil(len(rows) / MOST_TRIED))]

    def lost(self, settings: Settings, m0: float) -> int:
        """How many of them a static network with these settings loses, from cues of this match."""
        return _lost(self, tuple(settings.items()), m0)


def instability_warning(
    model: Model,
    rule: LearningRule,
    patterns: Patterns,
    success: float,
    engine: str | None,
    spelled: Spelling,
    may_change_f: bool = True,
) -> str:
    """A warning if the network leaves some of the patterns when it starts from them; or nothing.

    Noise is left out, and the synapses are steady, which makes them static ones scaled by e*.
    """
    if model.sequence and (not has_moving_target(model) or model.U_SE):
        return ""  # such a network may be meant to leave a pattern, or has no steady synapses
    attenuation = synapse.attenuation(model)
    settings = {
        "f": model.f,
        "theta": round(model.theta, 12),
        "baseline": round(model.baseline * attenuation, 12),
        "g": min(model.g * attenuation, 10_000),
        "activity_control": model.activity_control,
        "learning": rule.name,
        **{name: getattr(model, name) for name in WIRING},
    }
    p, N = patterns.shape
    stored = min(p, max(2, MOST_BITS // N))
    some = patterns if stored == p else pack(patterns[:stored])
    probe = Probe(_digest(some), success, engine, some)
    tried, m0 = len(probe.rows), 1.0
    lost = probe.lost(settings, m0)
    if not lost and rule == PROJECTION:
        # It can hold patterns so weakly that they have next to no basin. A narrow basin is
        # otherwise a result, so it is a fault only if least squares does much better.
        m0, rival = NOISY_CUE, settings | {"learning": LEAST_SQUARES.name}
        lost = probe.lost(settings, m0)
        if lost - probe.lost(rival, m0) <= tried / 4:
            return ""
    if not lost:
        return ""

    among = "" if stored == p else f" with only the first {stored} stored"
    cue = "even from a perfect cue" if m0 == 1 else f"from a cue of match {m0}"
    text = (
        f"This model does not hold these patterns: of {tried} tried{among}, {lost} drift away "
        f"{cue}."
    )
    changes = _changes_for_pictures(settings, some, may_change_f)
    held = tried - probe.lost(settings | changes, m0)
    if held <= tried - lost:
        return f"{text} They may be too many or too alike for {N} neurons. Try storing fewer."
    count = "all that were tried" if held == tried else f"{held} of {tried}"
    return f"{text} With {spelled(changes)}, it holds {count}."


def is_far_from(f: float, patterns: Patterns) -> bool:
    """Whether the patterns' active share is far from f, and more so than by chance."""
    chance = math.sqrt(f * (1 - f) / math.prod(patterns.shape))
    return bool(abs(patterns.mean() - f) > max(FAR_FROM_F * min(f, 1 - f), 5 * chance))


def _digest(patterns: Patterns) -> bytes:
    content = hashlib.sha256(patterns.words.data)
    content.update(str(patterns.shape).encode())
    return content.digest()


@lru_cache(maxsize=128)  # a notebook runs one model on the same patterns many times
def _lost(probe: Probe, settings: tuple[tuple[str, Any], ...], m0: float) -> int:
    rows, patterns, arguments = probe.rows, probe.patterns, dict(settings)
    if not rows:
        return 0
    rule = LEARNING_RULES[arguments.pop("learning")]
    model = unwarned_model(**arguments)
    cues = np.concatenate([Network.of(patterns, row).cues([m0]) for row in rows])
    states = Network.of(patterns, engine=probe.engine, rule=rule).ends(model, cues, STEPS).states
    criterion = Criterion(patterns, probe.success)
    if has_moving_target(model):
        rows = [(row + STEPS) % patterns.p for row in rows]
    outcomes = [criterion.outcome(s, row, model.f) for s, row in zip(states, rows, strict=True)]
    return sum(outcome.word != "target" for outcome in outcomes)


def _changes_for_pictures(settings: Settings, patterns: Patterns, may_change_f: bool) -> Settings:
    """The settings that suit most patterns, where the given ones are others."""
    f, share = settings["f"], round(float(patterns.mean()), 3)
    if may_change_f and is_far_from(f, patterns) and 0 < share < 1:
        f = share
    suitable = {"f": f, "theta": 0.5 - f, "baseline": f, "g": 0, "activity_control": False}
    words = {"theta": "midway", "baseline": "mean"}
    changes = {
        key: words.get(key, value)
        for key, value in suitable.items()
        if not math.isclose(settings[key], value, abs_tol=1e-9)
    }
    # Only the covariance rule has a sequence, or missing connections.
    is_rewired = any(settings[key] != DEFAULTS[key] for key in ("sequence", "connectivity"))
    if settings["learning"] != LEAST_SQUARES.name and not is_rewired:
        changes["learning"] = LEAST_SQUARES.name
    return changes
