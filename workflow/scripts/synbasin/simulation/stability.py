"""Whether a model holds the user's patterns at all; and if not, why, and what does."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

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
    may_change_f: bool
    patterns: Patterns = field(compare=False)

    @property
    def rows(self) -> list[int]:
        """Those that are tried. A blank pattern has no match, and is never a target."""
        p, N = self.patterns.shape
        sizes = active_among(self.patterns, np.ones(N, np.uint8))
        rows = [row for row in range(p) if 0 < sizes[row] < N]
        return rows[:: max(1, math.ceil(len(rows) / MOST_TRIED))]

    def lost(self, settings: Settings, m0: float = 1) -> int:
        """How many of them a static network with these settings loses, from cues of this match."""
        rows, arguments = self.rows, dict(settings)
        rule = LEARNING_RULES[arguments.pop("learning")]
        network = Network.of(self.patterns, engine=self.engine, rule=rule)
        model = unwarned_model(**arguments)
        cues = np.concatenate([Network.of(self.patterns, row).cues([m0]) for row in rows])
        states = network.ends(model, cues, STEPS).states
        criterion = Criterion(self.patterns, self.success)
        if has_moving_target(model):
            rows = [(row + STEPS) % self.patterns.p for row in rows]
        outcomes = [criterion.outcome(s, row, model.f) for s, row in zip(states, rows, strict=True)]
        return sum(outcome.word != "target" for outcome in outcomes)


class Diagnosis(NamedTuple):
    tried: int
    lost: int
    causes: tuple[str, ...] = ()
    cure: tuple[tuple[str, Any], ...] = ()  # the settings to change. `p` stands for fewer patterns
    tried_with_cure: int = 0
    lost_with_cure: int = 0
    m0: float = 1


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
    probe = Probe(_digest(some), success, engine, may_change_f, some)
    found = _examined(probe, tuple(settings.items()))
    if not found.lost:
        return ""

    among = "" if stored == p else f" with only the first {stored} stored"
    cue = "even from a perfect cue" if found.m0 == 1 else f"from a cue of match {found.m0}"
    text = (
        f"This model does not hold these patterns: of {found.tried} tried{among}, {found.lost} "
        f"drift away {cue}. {' '.join(found.causes)}"
    )
    if not found.cure:
        return text
    held = found.tried_with_cure - found.lost_with_cure
    count = f"{held} of {found.tried_with_cure}" if found.lost_with_cure else "all that were tried"
    return f"{text} With {spelled(dict(found.cure))}, it holds {count}."


def is_far_from(f: float, patterns: Patterns) -> bool:
    """Whether the patterns' active share is far from f, and more so than by chance."""
    chance = math.sqrt(f * (1 - f) / math.prod(patterns.shape))
    return bool(abs(patterns.mean() - f) > max(FAR_FROM_F * min(f, 1 - f), 5 * chance))


def _digest(patterns: Patterns) -> bytes:
    content = hashlib.sha256(patterns.words.data)
    content.update(str(patterns.shape).encode())
    return content.digest()


@lru_cache(maxsize=64)  # a notebook runs one model on the same patterns many times
def _examined(probe: Probe, given: tuple[tuple[str, Any], ...]) -> Diagnosis:
    """Try the settings. If they lose patterns, find the fewest changes that help most."""
    settings, tried = dict(given), len(probe.rows)
    if not tried:
        return Diagnosis(0, 0)
    if not (lost := probe.lost(settings)):
        return _from_noisy_cues(probe, settings)

    @cache
    def lost_with(keys: tuple[str, ...]) -> int:
        return probe.lost(settings | {key: changes[key] for key in keys}) if keys else lost

    changes = _possible_changes(settings, probe)
    in_model = tuple(key for key in changes if key != "learning")
    in_f = tuple(key for key in changes if key == "f")
    in_rule = tuple(key for key in changes if key == "learning")
    best = in_model
    for keys in (in_model + in_rule, in_f + in_rule):
        if lost_with(best) and lost_with(keys) < lost_with(best):
            best = keys
    if 2 * lost_with(best) > lost:
        return _with_fewer(probe, settings, changes, Diagnosis(tried, lost))
    for needless in reversed(best):  # so the threshold is named wherever it alone is enough
        rest = tuple(key for key in best if key != needless)
        if needless != "f" and lost_with(rest) <= lost_with(best):  # all else rests on f
            best = rest
    causes = tuple(_cause(key, settings, probe) for key in best)
    cure = tuple((key, changes[key]) for key in best)
    return Diagnosis(tried, lost, causes, cure, tried, lost_with(best))


def _from_noisy_cues(probe: Probe, settings: Settings) -> Diagnosis:
    """The projection rule can hold patterns so weakly that they have next to no basin.

    A narrow basin is otherwise a result. It is a fault only if least squares does much better.
    """
    tried, cure = len(probe.rows), {"learning": LEAST_SQUARES.name}
    if settings["learning"] == PROJECTION.name and (lost := probe.lost(settings, NOISY_CUE)):
        lost_with_cure = probe.lost(settings | cure, NOISY_CUE)
        if lost - lost_with_cure > tried / 4:
            cause = _cause("learning", settings, probe)
            return Diagnosis(
                tried, lost, (cause,), tuple(cure.items()), tried, lost_with_cure, NOISY_CUE
            )
    return Diagnosis(tried, 0)


def _suitable_f(f: float, probe: Probe) -> float:
    """The patterns' own share, if f is far from it and the user can change that."""
    share = round(float(probe.patterns.mean()), 3)
    return share if probe.may_change_f and is_far_from(f, probe.patterns) and 0 < share < 1 else f


def _possible_changes(settings: Settings, probe: Probe) -> Settings:
    """The settings that suit most patterns, where the given ones are others."""
    f = _suitable_f(settings["f"], probe)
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


def _with_fewer(probe: Probe, settings: Settings, changes: Settings, found: Diagnosis) -> Diagnosis:
    """Where no change of the model helps enough, halve the patterns until they are held."""
    p, N = probe.patterns.shape
    cause = f"{p} patterns are too many or too alike for {N} neurons, under every setting tried."
    found = found._replace(causes=(cause,))
    while (p := p // 2) > 0:
        fewer = replace(probe, patterns=pack(probe.patterns[:p]))
        if fewer.rows and not fewer.lost(settings | changes):
            cure = (*changes.items(), ("p", p))
            return found._replace(cure=cure, tried_with_cure=len(fewer.rows))
    return found


def _cause(key: str, settings: Settings, probe: Probe) -> str:
    """What is wrong with a setting, given that changing it has helped."""
    f, share = settings["f"], float(probe.patterns.mean())
    if key == "f":
        return f"A share of {share:.3g} of the patterns is active, but the model has f = {f:g}."
    if key == "theta":
        midway = 0.5 - _suitable_f(f, probe)
        side = "high" if settings["theta"] > midway else "low"
        return f"The threshold, theta = {settings['theta']:.3g}, is too {side}."
    if key == "baseline":
        return "The baseline does not centre the neurons' outputs."
    if key in ("g", "activity_control"):
        means = "Inhibition" if key == "g" else "Activity control"
        return f"{means} pulls the rate toward f, whatever a pattern's own share."
    if settings["learning"] == PROJECTION.name:
        return "The projection rule leaves the neurons in which patterns differ too little input."
    if _are_correlated(probe.patterns):
        return f"They are too correlated for the {settings['learning']} rule."
    return f"They are too many, or too unequal in activity, for the {settings['learning']} rule."


def _are_correlated(patterns: Patterns) -> bool:
    """Whether pairs of them correlate at least twice as much as independent ones would."""
    some = patterns[:: math.ceil(patterns.p / 100)]
    some = some[some.min(axis=1) < some.max(axis=1)]
    if len(some) < 2:
        return False
    correlations = np.corrcoef(some)[np.triu_indices(len(some), 1)]
    return bool(np.mean(correlations**2) * patterns.shape[1] > 2**2)
