"""Parameters and labels as they appear in figures."""

import math
import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from synbasin.experiment.conditions import (
    STORAGE,
    Condition,
    as_typed,
    differing_parameters,
    named_by,
)
from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import Quantity
from synbasin.experiment.slices import Slice
from synbasin.model import advances_from_new_state
from synbasin.model.laws import LAW_KEYS, LAW_PREFIXES
from synbasin.model.parameters import DEFAULTS, DEPRESSION, PARAMETERS, part_of
from synbasin.model.pattern_names import printable
from synbasin.model.stimulus import key_of

SYMBOLS = {name: one.symbol for name, one in PARAMETERS.items() if one.symbol} | {
    "N": "N",
    "alpha": r"\alpha",
    "alpha_C": r"\alpha_C",
    "p": "p",
    "m0": "m(0)",
    "t": "t",
    "xi": r"\xi_i",
}
AXIS_NAMES = {name: one.title for name, one in PARAMETERS.items() if one.title}
AXIS_NAMES |= {"N": "Neurons", "p": "Patterns", "m0": "Cue", "t": "Step"}
SWITCHES = {  # when off, and when on
    "activity_control": ("fixed threshold", "activity control"),
    "reciprocal": ("not reciprocal", "reciprocal"),
    "exact_activity": ("patterns of about $fN$ neurons", "patterns of exactly $fN$ neurons"),
}
WORDS = {  # for values that the config spells as a word
    ("baseline", "mean"): "baseline at the mean output",
    ("theta", "optimal"): r"$\theta$ of largest capacity",
    ("theta", "midway"): r"$\theta = 1/2 - f$",
    ("learning", "covariance"): "covariance rule",
    ("learning", "projection"): "projection rule",
    ("learning", "least_squares"): "least-squares rule",
    ("damage", "swap"): "cues with swapped neurons",
    ("damage", "missing"): "cues with missing neurons",
    ("damage", "extra"): "cues with extra neurons",
    ("update", "parallel"): "parallel updates",
    ("update", "sequential"): "sequential updates",
    ("synapse_update", "old_state"): "synapses from the old state",
    ("synapse_update", "new_state"): "synapses from the new state",
}
PHASE_AXES = {"steps": "Steps", "strength": "Stimulus strength", "pattern": "Pattern shown"}
OUTCOMES = {
    "target": "the target",
    "other": "another pattern",
    "mixture": "a mixture",
    "inverse": "an inverse",
    "silence": "silence",
    "spurious": "a spurious state",
    "oscillation": "an oscillation",
}
DYNAMICS = r"dynamical theory ($N \to \infty$)"
NAME_WIDTH, MOST_NAME_LINES = 16, 3  # of a pattern's name, or another word, at a tick

FORMULA = re.compile(r"(?<!\\)\$(.+?)(?<!\\)\$")
COMMAND = re.compile(r"\\([A-Za-z]+)")
FONTS = ("mathrm", "mathit", "mathbf", "text")


def literal(text: str) -> str:
    """A user's text, with no dollar sign taken for mathematics."""
    return printable(" ".join(text.split())).replace("$", r"\$")


def short_name(text: str) -> str:
    """A pattern's name, cut short if it would crowd out the panel."""
    most = NAME_WIDTH * MOST_NAME_LINES
    return literal(text if len(text) <= most else f"{text[: most - 1]}…")


def tick_label(column: str, value: float | str) -> str:
    """A value of a column, where it stands at a tick of its own."""
    if isinstance(value, float):
        return f"{value:.5g}".replace("-", "−")
    text = _law_name(str(value)) if column in LAW_KEYS else as_typed(value)
    lines = textwrap.wrap(text, NAME_WIDTH, max_lines=MOST_NAME_LINES, placeholder="…")
    return "\n".join(map(literal, lines))


def _law_name(use: str) -> str:
    """Without the folders of its file."""
    return "least squares" if use == "least_squares" else use.rpartition("/")[2]


def symbol(key: str) -> str:
    """The key's symbol, or else its name."""
    if key in SYMBOLS:
        return f"${SYMBOLS[key]}$"
    # An argument keeps the name that its law has for it.
    return literal(key.replace("_", " ", 1 if key.startswith(LAW_PREFIXES) else -1))


def axis_label(key: str) -> str:
    if key == "alpha":
        return r"Load $\alpha = p/N$"
    if (phase_key := key_of(key)) and not key.startswith(LAW_PREFIXES):
        return f"{PHASE_AXES[phase_key]} in the phase “{literal(key.rpartition('_')[0])}”"
    return f"{AXIS_NAMES[key]} {symbol(key)}" if key in AXIS_NAMES else _capitalised(symbol(key))


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def quantity_label(quantity: Quantity, experiment: Experiment) -> str:
    """With the user's patterns, an overlap is centred on the target's own share: it is a match."""
    label = quantity.label.replace("STEPS", str(experiment.steps)) or axis_label(quantity.column)
    if quantity.column == "threshold" and any(one.synapse for one in experiment.conditions):
        return f"{label},\nbefore any shift by the law"
    if experiment.has_own_patterns and not quantity.missing:
        return label.replace("Overlap", "Match").replace("overlap", "match")
    return label


def equation(key: str, value: float | str) -> str:
    """One setting, such as "g = 2", "activity control" or "sequential updates"."""
    if isinstance(value, bool) and key.startswith(LAW_PREFIXES):
        return f"{symbol(key)}: {as_typed(value)}"
    if isinstance(value, bool):
        off, on = SWITCHES.get(key, (f"no {symbol(key)}", symbol(key)))
        return on if value else off
    if key in ("target", "cue") or key_of(key) == "pattern":
        return f"{symbol(key)}: {short_name(str(value))}"
    if isinstance(value, str):
        text = _law_name(value) if key in LAW_KEYS else value
        return WORDS.get((key, value), f"{symbol(key)}: {short_name(text)}")
    is_short = len(f"{value:.7g}") < 8 or key in ("N", "p")  # a long one was not typed
    return f"{symbol(key)} = {value:.{7 if is_short else 3}g}".replace("-", "−")


def name(condition: Condition, siblings: Sequence[Condition], more: Iterable[str] = ()) -> str:
    """What sets a condition apart in a legend, followed by `more`."""
    keys = named_by(condition, differing_parameters(siblings))
    is_controlled = {other.model.activity_control for other in siblings}
    if not (keys or condition.label) and True in is_controlled and len(siblings) > 1:
        keys = ["activity_control"]
    equations = [equation(key, condition.parameters[key]) for key in keys]
    return ", ".join(filter(None, [condition.label, *equations, *more]))


def series_names(series: Sequence[Slice]) -> list[str]:
    """What sets each series apart: its condition, and its load, cue or time.

    Two that would get the same name are given every parameter in which they differ.
    """
    conditions = [one.condition for one in series]
    fixed = [_differing_fixed(one, series) for one in series]
    names = [name(one, conditions, more) for one, more in zip(conditions, fixed, strict=True)]
    for text, times in Counter(names).items():
        if times == 1:
            continue
        places = [k for k, other in enumerate(names) if other == text]
        keys = differing_parameters([conditions[k] for k in places])
        for k in places:
            names[k] = name(
                conditions[k], conditions, [*in_common([conditions[k]], keys), *fixed[k]]
            )
    return names


def _differing_fixed(one: Slice, siblings: Sequence[Slice]) -> list[str]:
    """Its load, cue and time, where a sibling has another."""
    return [
        equation(key, value)
        for key, value in one.fixed.items()
        if any(other.fixed.get(key) != value for other in siblings)
    ]


def shared_by(slices: Sequence[Slice]) -> list[str]:
    """All the settings that these lines or maps have in common, for a panel's heading."""
    conditions = [condition for one in slices for condition in one.conditions]
    details = in_common(conditions, ("N", "f")) + shared(conditions)
    # A list's value is stated even where it is the default, as other panels have the others.
    details += in_common(conditions, conditions[0].swept)
    for key, value in slices[0].fixed.items():
        if all(other.fixed.get(key) == value for other in slices):
            details.append(equation(key, value))
    return list(dict.fromkeys(details))


def shared(conditions: Sequence[Condition]) -> list[str]:
    """The parameters but N and f that these conditions have in common, and that have an effect."""
    models = [condition.model for condition in conditions]
    if all(model.activity_control for model in models):
        keys = ["activity_control"]
    else:
        keys = _threshold_keys(conditions)
    if any(model.gamma for model in models):
        is_gamma_enough = all(math.isclose(model.tau, 1 + model.gamma) for model in models)
        keys += ["gamma"] if is_gamma_enough else DEPRESSION
        if advances_from_new_state(models[0]):
            keys.append("synapse_update")
    if conditions[0].model.x0 != DEFAULTS["x0"]:
        keys.append("x0")
    done = {"f", "activity_control", "gamma", *part_of("threshold"), *part_of("depression")}
    for key, default in (DEFAULTS | STORAGE).items():
        if key not in done and conditions[0].parameters[key] != default:
            keys.append(key)
    keys += [key for key, _ in conditions[0].protocol if key in conditions[0].given]
    return in_common(conditions, keys) + _scaling(conditions)


def _scaling(conditions: Sequence[Condition]) -> list[str]:
    """A shared theta would otherwise suggest that all the neurons had the same threshold."""
    models = [condition.model for condition in conditions]
    if len({model.theta for model in models}) > 1 or len({m.theta_hat for m in models}) == 1:
        return []
    if any(model.activity_control for model in models):
        return []
    if any(one.model.tau_F or one.synapse for one in conditions):
        return [r"$\hat\theta = \theta \times$ steady efficacy"]
    return [r"$\hat\theta = \theta / (1 + \gamma)$"]


def _threshold_keys(conditions: Sequence[Condition]) -> list[str]:
    """With depression, theta_hat says more than theta, if all the conditions have the same."""
    models = [condition.model for condition in conditions]
    is_dynamic = any(one.model.gamma or one.synapse for one in conditions)
    is_scaled_alike = is_dynamic and len({m.theta_hat for m in models}) == 1
    keys = ["theta_hat" if is_scaled_alike else "theta"]
    if any(model.g for model in models):
        keys.append("g")
    return keys


def in_common(conditions: Sequence[Condition], keys: Iterable[str]) -> list[str]:
    """An equation for each key that has one value, or was given as one word, such as `optimal`."""
    equations = []
    for key in keys:
        values = {condition.parameters[key] for condition in conditions}
        if len(values) > 1 or key == "baseline":  # whose word says more than its number
            values = {condition.coordinate(key) for condition in conditions}
        if len(values) == 1 and None not in values:
            equations.append(equation(key, values.pop()))
    return equations


def count(number: int, noun: str) -> str:
    """Such as "1 trial" and "2 trials"."""
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def trials_behind(experiment: Experiment, quantities: Iterable[Quantity]) -> str:
    """Such as "11 trials", or "up to 11 trials" if a trial may lack one of these quantities."""
    may_lack = experiment.trials > 1 and any(one.is_of_some_trials for one in quantities)
    return f"{'up to ' if may_lack else ''}{count(experiment.trials, 'trial')}"


def spread(experiment: Experiment) -> str:
    """What a marker with a bar between the quartiles stands for."""
    trials = trials_behind(experiment, (view.quantity for view in experiment.views))
    return f"median and quartiles of {trials}" if experiment.trials > 1 else "a single trial"


def interval(trials: int) -> str:
    """What a marker with a bar for its interval stands for."""
    return f"mean and 95% interval of {trials} trials" if trials > 1 else "a single trial"


# A label's formulas in plain text, for a paragraph that is not typeset.


def in_plain_text(label: str) -> str:
    r"""`$\gamma = 1$` becomes γ = 1. One with more than Greek letters and fonts is kept."""
    return FORMULA.sub(_formula, label).replace(r"\$", "$")


def _formula(match: re.Match[str]) -> str:
    text = COMMAND.sub(_letter, match[1])
    return match[0] if "\\" in text else text.replace("{", "").replace("}", "")


def _letter(match: re.Match[str]) -> str:
    if match[1] in FONTS:
        return ""
    size = "CAPITAL" if match[1][0].isupper() else "SMALL"
    name = match[1].upper().replace("LAMBDA", "LAMDA")  # as Unicode spells it
    try:
        return unicodedata.lookup(f"GREEK {size} LETTER {name}")
    except KeyError:
        return match[0]
