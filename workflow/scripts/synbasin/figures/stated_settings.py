"""The sentences that give the value of every setting, for all conditions or for each."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from synbasin.experiment.conditions import STORAGE, Condition, argument_columns, as_typed, grouped
from synbasin.experiment.experiment import Experiment
from synbasin.figures import wording
from synbasin.model.parameters import DEFAULTS, DEPRESSION, THRESHOLDS
from synbasin.model.stimulus import key_of

SYMBOLS = {key: wording.in_plain_text(wording.symbol(key)) for key in wording.SYMBOLS}
SYMBOLS |= {"theta_hat": "θ̂", "baseline": "b"}
WORDS = {
    "optimal": "that of the largest mean-field capacity",
    "midway": "1/2 − f",
    "mean": "f times the steady efficacy",
}
# How the values of a setting that is no number are said, with {} for them.
PHRASES = {
    "update": "{} updates",
    "learning": "the {} rule",
    "synapse_update": "the {} order of update",
    "damage": "the damage {}",
    "synapse": "the {} synapse",
    "patterns": "{} patterns",
}
SWITCHES = {  # when off, and when on
    "activity_control": ("a threshold", "activity control"),
    "reciprocal": ("independent connections", "reciprocal connections"),
    "exact_activity": ("random activity", "exact activity"),
}
ALWAYS_STATED = ("N", "f")
LEAST_FOR_A_GRID = 5  # evenly spaced values


def sentences(experiment: Experiment) -> Iterator[str]:
    """An entry of the config's `conditions` is described at once, with its lists."""
    entries = grouped(experiment.conditions, lambda condition: condition.entry)
    described = [_settings(entry, experiment) for entry in entries]
    shared = [one for one in described[0] if all(one in other for other in described)]
    if len(entries) == 1:
        yield f"The settings were {'; '.join(shared)}."
    else:
        if shared:
            yield f"All conditions had {'; '.join(shared)}."
        for number, (entry, settings) in enumerate(zip(entries, described, strict=True), 1):
            name = f"Condition “{entry[0].label}”" if entry[0].label else f"Group {number}"
            own = [one for one in settings if one not in shared]
            yield f"{name} had {'; '.join(own) or 'no other settings'}."
    if any(len(condition.axes) > 1 for condition in experiment.conditions):
        yield "Where several settings have lists of values, every combination was run."


def _settings(entry: Sequence[Condition], experiment: Experiment) -> list[str]:
    """What the conditions of one entry were given, and what they all come to."""
    first, settings = entry[0], []
    arguments = argument_columns(experiment.conditions)
    for key in first.parameters:
        if key in first.laws:
            settings.append(_law(key, entry))
            continue
        if key in arguments or key_of(key) or not _is_stated(key, entry, experiment.conditions):
            continue
        values = _distinct([condition.coordinate(key) for condition in entry])
        if values == ["mean"] and first.synapse and not first.model.law_attenuation:  # in format 4
            values = [None]
        if None in values:  # it follows from others, so a list of it would mislead
            values = _distinct([condition.parameters[key] for condition in entry])
            if len(values) > 1 or None in values:
                continue
        settings.append(_setting(key, values))
        numbers = _distinct([condition.parameters[key] for condition in entry])
        if key not in ("target", "cue") and values[0] in WORDS and len(numbers) == 1:
            settings[-1] += f" ({listed(numbers)})"

    if first.load_axis == "p":
        loads: list[Any] = [first.p(alpha) for alpha in first.loads]
    else:
        loads = list(first.loads)
    settings.append(_setting(first.load_axis, loads))
    if first.m0 and not first.cue:
        settings.append(_setting("m0", first.m0))
    if first.stimulus:
        settings.append(_stimulus(entry, experiment.pattern_names))
    return settings


def _is_stated(key: str, entry: Sequence[Condition], everyone: Sequence[Condition]) -> bool:
    """Whether the setting has an effect that the sentences on the model leave open."""
    if key in (*THRESHOLDS, "g") and all(one.model.activity_control for one in entry):
        return False
    if key in (*DEPRESSION, "x0") and entry[0].synapse:
        return False
    is_dynamic = any(one.model.U_SE or one.synapse for one in entry)
    if key in THRESHOLDS:
        return key in entry[0].given or (is_dynamic and key == "theta_hat")
    if key in (*DEPRESSION, "x0") and any(one.model.U_SE for one in everyone):
        return is_dynamic or key in ("gamma", "x0")
    default = (DEFAULTS | STORAGE).get(key)
    if key in ("tau", "U_SE"):
        return any(one.model.x0 != 1 for one in entry)  # the resources then only recover
    return key in ALWAYS_STATED or any(one.parameters[key] != default for one in everyone)


def _setting(key: str, values: Sequence[Any]) -> str:
    if isinstance(values[0], bool):
        off, on = SWITCHES.get(key, (f"no {key}", key))
        return " or ".join(on if value else off for value in values)
    if key in PHRASES:
        return PHRASES[key].format(" or ".join(value.replace("_", "-") for value in values))
    if key in ("target", "cue"):
        return f"the {key} {' or '.join(f'“{value}”' for value in values)}"
    return f"{SYMBOLS.get(key, key)} = {listed(values)}"


def _law(key: str, entry: Sequence[Condition]) -> str:
    laws, arguments = [condition.laws[key] for condition in entry], []
    for name, _ in laws[0].arguments:
        values = _distinct([dict(law.arguments)[name] for law in laws])
        are_numbers = not any(isinstance(value, str | bool) for value in values)
        arguments.append(
            f"{name} = {listed(values) if are_numbers else ', '.join(map(as_typed, values))}"
        )
    return f"the {key} “{laws[0]}”" + (f" with {' and '.join(arguments)}" if arguments else "")


def _stimulus(entry: Sequence[Condition], names: Sequence[str]) -> str:
    phases = []
    for alike in zip(*(condition.stimulus for condition in entry), strict=True):
        steps = f"{listed(_distinct([phase.steps for phase in alike]))} steps"
        strengths = _distinct([phase.strength for phase in alike])
        rows = _distinct([phase.pattern for phase in alike if phase.pattern is not None])
        shown = " or ".join(f"“{names[row]}”" if names else f"pattern {row}" for row in rows)
        if not any(strengths):
            phases.append(f"{steps} without input")
        else:
            phases.append(f"{steps} of {shown or 'uniform input'} at strength {listed(strengths)}")
    return f"a stimulus of {', then '.join(phases)}"


def listed(values: Sequence[Any]) -> str:
    """Such as "0.01, 0.02 to 0.5 in steps of 0.02"."""
    parts, rest = [], list(values)
    while rest:
        length = _length_of_grid(rest)
        if length >= LEAST_FOR_A_GRID:
            first, last, step = rest[0], rest[length - 1], round(rest[1] - rest[0], 12)
            parts.append(f"{_number(first)} to {_number(last)} in steps of {_number(abs(step))}")
            rest = rest[length:]
        else:
            parts.append(_number(rest.pop(0)))
    return ", ".join(parts)


def _length_of_grid(values: Sequence[Any]) -> int:
    """How many of the first values are evenly spaced."""
    if any(isinstance(value, str) for value in values):
        return 1
    steps = [round(second - first, 12) for first, second in pairwise(values)]
    return 1 + next((k for k, step in enumerate(steps) if step != steps[0]), len(steps))


def _number(value: float | str) -> str:
    if isinstance(value, str):
        return WORDS.get(value, value)
    return (str(value) if isinstance(value, int) else f"{value:.6g}").replace("-", "−")


def _distinct(values: Sequence[Any]) -> list[Any]:
    return list(dict.fromkeys(values))
