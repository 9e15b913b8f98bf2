"""Put the paragraph together: the model, the settings, what was measured, and the software."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from synbasin.experiment import Experiment
from synbasin.methods import conditions, model
from synbasin.methods.formulas import in_plain_text
from synbasin.theory import coverage

LIBRARIES = {"python": "Python", "numpy": "NumPy", "numba": "Numba", "scipy": "SciPy"}
EQUATIONS = "its equations are in synbasin's manual, docs/theory.md"
THEORIES = {
    coverage.STEADY_STATE: "The steady-state theory is the mean field of Matsumoto and others at "
    "N → ∞, {form} the self-coupling term by which a neuron's own output returns to it.",
    coverage.DYNAMICS: "The dynamical theory is a time-dependent mean field at N → ∞, whose "
    f"averages were taken over a sample of single neurons ({EQUATIONS}).",
    coverage.FEW_PATTERNS: "The dynamical theory follows the overlaps in the limit N → ∞ at "
    f"fixed p ({EQUATIONS}).",
}
# What Markdown would take for markup. An underscore within a word is not.
MARKUP = re.compile(r"[\\`*\[\]<>&$~|]|(?<![^\W_])_|_(?![^\W_])")


def paragraph(experiment: Experiment, versions: Mapping[str, str]) -> str:
    """In plain text. `versions` are those of the software that made its tables."""
    if experiment.figure.math:
        experiment = _with_plain_labels(experiment)
    sentences = [
        *model.sentences(experiment.conditions),
        *(f"The software read {line}." for line in experiment.what_was_read),
        *conditions.sentences(experiment),
        *_runs(experiment),
        *_statistics(experiment),
        *_theories(experiment),
        _software(versions),
    ]
    return " ".join(" ".join(sentences).split())


def as_markdown(text: str) -> str:
    """So that a user's labels stay text."""
    return MARKUP.sub(r"\\\g<0>", text) + "\n"


def _with_plain_labels(experiment: Experiment) -> Experiment:
    plain = tuple(
        replace(one, label=in_plain_text(one.label), versus=in_plain_text(one.versus))
        for one in experiment.conditions
    )
    return replace(experiment, conditions=plain)


def _runs(experiment: Experiment) -> Iterator[str]:
    """Where a run starts, how long it lasts, and how it is judged."""
    everyone, record = experiment.conditions, experiment.record
    if everyone[0].patterns:
        yield (
            "The overlap m of a state with a pattern is the share of the pattern's active neurons "
            "that fire, less the share of its silent ones that do."
        )
    else:
        yield "The overlap of a state with a pattern is m = Σ_i (ξ_i − f) s_i / (N f (1 − f))."
    if all(one.target is None for one in everyone):
        yield "The target was the first pattern stored."
    elif any(one.target is None for one in everyone):
        yield "Where no target is named, it was the first pattern stored."
    cues = {m0 for one in everyone if not one.cue for m0 in one.m0}
    if cues == {1}:
        yield "At m(0) = 1 a run started in the target."
    elif cues or "m0_step" in record.options:
        yield (
            "A cue of overlap m(0) was the target pattern with some active neurons silenced at "
            "random, and as many silent ones activated."
        )
    if any(one.cue and one.cue.hide for one in everyone):
        yield "In a cue with a hidden side, the target's neurons on that side started silent."
    if any(one.stimulus for one in everyone):
        yield (
            "A stimulus began at t = 0. It gave I_i = strength × (ξ_i − f) if it showed a pattern, "
            "and I_i = strength if it was uniform."
        )
    yield f"Each run lasted {experiment.steps} steps."
    if record.judges_by_target:
        yield (
            "It counted as a recall if its last overlap with the target was at least "
            f"{experiment.success:g}."
        )
        if everyone[0].patterns:
            yield (
                "Its last state also had to differ from the target in fewer than half as many "
                "neurons as the nearest other stored pattern did."
            )
    options = {key: conditions.listed(_as_list(value)) for key, value in experiment.options.items()}
    yield record.method.format(**options)
    if any(view.quantity.column == "outcome" for view in experiment.views):
        yield (
            "A run's outcome says whether its last state recalled the target, another pattern, a "
            "mixture of patterns or a pattern's inverse. Any other run is an oscillation if its "
            "last two steps each changed the rate by more than f, in opposite directions. If not, "
            "it is silence if its rate is under f / 10, and otherwise spurious."
        )


def _as_list(value: object) -> list[object]:
    return list(value) if isinstance(value, tuple) else [value]


def _statistics(experiment: Experiment) -> Iterator[str]:
    if experiment.trials == 1:
        yield f"Each setting was run in one trial (seed {experiment.seed})."
    else:
        drawn = "order of the patterns" if experiment.conditions[0].patterns else "patterns"
        yield (
            f"Each setting was run in {experiment.trials} trials (seed {experiment.seed}), each "
            f"with its own {drawn}. They are summarised by the median and quartiles."
        )
    if len(experiment.conditions) > 1:
        yield "In a trial, the conditions with the same N and f used the same random numbers."
    if experiment.rivals:
        pairs = dict.fromkeys(
            (one.label, one.versus) for one in experiment.conditions if one.versus
        )
        compared = ", ".join(f"{f'“{a}” ' if a else ''}over “{b}”" for a, b in pairs)
        yield (
            f"Gains ({compared}) are means of the differences within trials, with 95% "
            "confidence intervals."
        )
    if any(len(rivals) > 1 for rivals in experiment.rivals.values()):
        yield (
            "Of several conditions to compare with, the best at each load was taken. It was chosen "
            "on the same trials, which favours it."
        )


def _theories(experiment: Experiment) -> Iterator[str]:
    form = " and ".join("with" if kept else "without" for kept in experiment.self_coupling)
    for theory in experiment.theories:
        if any(not condition.why_not(theory) for condition in experiment.conditions):
            yield THEORIES[theory].format(form=form)
    yield from experiment.theory_notes


def _software(versions: Mapping[str, str]) -> str:
    used = [f"{name} {versions[key]}" for key, name in LIBRARIES.items() if key in versions]
    return f"The results were computed with synbasin {versions['synbasin']} ({', '.join(used)})."
