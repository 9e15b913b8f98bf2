"""An experiment's methods, as a paragraph for a paper, in the symbols of docs/science/model.md.

It gives the model, the settings, what was measured, and the software.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from synbasin.experiment.conditions import Condition, shared_axes
from synbasin.experiment.experiment import Experiment
from synbasin.figures import stated_settings
from synbasin.figures.wording import in_plain_text
from synbasin.model import advances_from_new_state, has_inverse_memories
from synbasin.model.cue import EXTRA, MISSING, SWAP
from synbasin.model.pattern_names import ADVICE
from synbasin.model.stimulus import rows_shown
from synbasin.model.synapse import facilitates
from synbasin.theory import coverage

LIBRARIES = {"python": "Python", "numpy": "NumPy", "numba": "Numba"}
FIRST_BY_MATCH = 5  # the stored format from which random patterns are judged by their match
EQUATIONS = "its equations are in synbasin's manual, docs/science/theory.md"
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

PAPER = "Matsumoto, Ide, Watanabe and Okada (2005, arXiv cond-mat/0505749)"
PROJECTION = (
    "(ξ − f)ᵀ pinv((ξ − b′)ᵀ), where ξ has a pattern in each row, pinv is the pseudo-inverse, and "
    "b′ is any baseline divided by the steady efficacy"
)
LEARNING = {
    "covariance": "The covariance rule set J_ij = Σ_μ (ξ_i^μ − f)(ξ_j^μ − f) / (N f (1 − f)).",
    "projection": f"The projection rule set J = {PROJECTION}.",
    "least_squares": f"The least-squares rule set J_ij = P_ij / (1 − P_ii), with P = {PROJECTION}.",
}
DAMAGE = {
    SWAP: "some active neurons silenced at random, and as many silent ones activated",
    MISSING: "the share 1 − m(0) of its active neurons silenced at random",
    EXTRA: "the share 1 − m(0) of its silent neurons activated at random",
}


def paragraph(experiment: Experiment, about: Mapping[str, Any]) -> str:
    """In plain text. `about` is what its table says of itself: its format, and what made it."""
    if experiment.figure.math:
        experiment = _with_plain_labels(experiment)
    read = (re.sub(f"; {ADVICE}[^;]*", "", line) for line in experiment.what_was_read)
    sentences = [
        *_model(experiment.conditions),
        *(f"The software read {line}." for line in read),
        *stated_settings.sentences(experiment),
        *_runs(experiment, by_match=about["format"] >= FIRST_BY_MATCH),
        *_statistics(experiment),
        *_theories(experiment),
        _software(about),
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


def _runs(experiment: Experiment, by_match: bool) -> Iterator[str]:
    """Where a run starts, how long it lasts, and how it is judged."""
    everyone, measure = experiment.conditions, experiment.measure
    has_own = any(one.has_own_patterns for one in everyone)
    is_mixed = has_own and not experiment.has_own_patterns
    if not experiment.has_own_patterns:
        yield "The overlap of a state with a pattern is m = Σ_i (ξ_i − f) s_i / (N f (1 − f))."
    if has_own:
        start = "The overlap m of a state with a pattern"
        if is_mixed:
            start = "With a function's pattern it"
        yield (
            f"{start} is the share of the pattern's active neurons that fire, less the share of "
            "its silent ones that do."
        )
    is_match_named = by_match and not experiment.has_own_patterns
    if is_match_named:
        yield (
            "Its match with a pattern is the share of the pattern's active neurons that fire, less "
            "the share of its silent ones that do."
        )
    judged = "match" if is_match_named else "overlap"
    yield from _targets(everyone)
    cues = {m0 for one in everyone if not one.cue for m0 in one.m0}
    if cues == {1}:
        yield "At m(0) = 1 a run started in the target."
    elif cues or "m0_step" in measure.options:
        damages = dict.fromkeys(one.damage for one in everyone if not one.cue)
        for damage in damages:
            start = f"With the damage {damage}, a" if len(damages) > 1 else "A"
            yield f"{start} cue of overlap m(0) was the target pattern with {DAMAGE[damage]}."
    if any(one.cue and one.cue.hide for one in everyone):
        yield "In a cue with a hidden side, the target's neurons on that side started silent."
    if any(one.stimulus for one in everyone):
        yield (
            "A stimulus began at t = 0. It gave I_i = strength × (ξ_i − f) if it showed a pattern, "
            "and I_i = strength if it was uniform."
        )
    yield f"Each run lasted {experiment.steps} steps."
    if measure.judges_by_target:
        yield (
            f"It counted as a recall if its last {judged} with the target was at least "
            f"{experiment.success:g}."
        )
        if has_own:
            start = "With a function's patterns, its" if is_mixed else "Its"
            yield (
                f"{start} last state also had to differ from the target in fewer than half as many "
                "neurons as the nearest other stored pattern did. Where three or more different "
                "ones were stored, it also could not lie nearer to the majority of the three that "
                "were nearest to it than to the target."
            )
    elif any(has_inverse_memories(one.model.f) and not one.has_own_patterns for one in everyone):
        yield f"At f = 0.5 the {judged} counted by its size, so inverses were visited too."
    options = {
        key: stated_settings.listed(_as_list(value)) for key, value in experiment.options.items()
    }
    yield measure.method.format(**options, match=judged)
    if any(view.quantity.column == "outcome" for view in experiment.views):
        yield (
            "A run's outcome says whether its last state recalled the target, another pattern, a "
            "mixture of patterns or a pattern's inverse. Any other run is an oscillation if its "
            "last two steps each changed the rate by more than f, in opposite directions. If not, "
            "it is silence if its rate is under f / 10, and otherwise spurious."
        )


def _targets(conditions: Sequence[Condition]) -> Iterator[str]:
    """How those were chosen that the settings do not name."""
    unnamed = [one for one in conditions if "target" not in one.given]
    if any(one.target is not None for one in unnamed):
        yield (
            "Where no target is named, that of a cue from a file was the pattern of the same name, "
            "or else the one that it matched best."
        )
    if any(one.target is None for one in unnamed):
        is_general = all(one.target is None for one in conditions)
        subject = "The target" if is_general else "Any other target"
        if conditions[0].patterns:
            yield f"{subject} was drawn in each trial from the stored patterns that are not blank."
        else:
            yield f"{subject} was the first pattern stored."


def _as_list(value: object) -> list[object]:
    return list(value) if isinstance(value, tuple) else [value]


def _statistics(experiment: Experiment) -> Iterator[str]:
    if experiment.trials == 1:
        yield f"Each setting was run in one trial (seed {experiment.seed})."
    else:
        laws = [one.pattern_law for one in experiment.conditions if one.pattern_law]
        fixed = dict.fromkeys(law.name for law in laws if law.is_fixed)
        drawn = "random numbers" if fixed or experiment.conditions[0].patterns else "patterns"
        yield (
            f"Each setting was run in {experiment.trials} trials (seed {experiment.seed}), each "
            f"with its own {drawn}. They are summarised by the median and quartiles."
        )
        for name in fixed:
            yield (
                f"The function {name} gave every trial the same patterns, so its results and their "
                "scatter hold for that one set."
            )
    if len(experiment.conditions) > 1:
        has_others = len({one.pattern_law for one in experiment.conditions}) > 1
        yield (
            "In a trial, the conditions with the same N and f used the same random numbers"
            + (", though not all the same patterns." if has_others else ".")
        )
    if experiment.rivals:
        pairs = dict.fromkeys(
            (one.label, one.versus) for one in experiment.conditions if one.versus
        )
        compared = ", ".join(f"{f'“{a}” ' if a else ''}over “{b}”" for a, b in pairs)
        yield (
            f"Gains ({compared}) are means of the differences within trials, with 95% "
            "confidence intervals."
        )
    if any(shared_axes(experiment.conditions).values()):
        yield "Where both sides had the same list of values, equal values were compared."
    if any(len(rivals) > 1 for rivals in experiment.rivals.values()):
        yield (
            "Of several conditions to compare with, the best at each load was taken, and for the "
            "capacity the one with the largest median. It was chosen on the same trials, which "
            "favours it."
        )


def _theories(experiment: Experiment) -> Iterator[str]:
    form = " and ".join("with" if kept else "without" for kept in experiment.self_coupling)
    for theory in experiment.theories:
        if any(not experiment.why_not(theory, condition) for condition in experiment.conditions):
            yield THEORIES[theory].format(form=form)
    yield from experiment.theory_notes


def _software(about: Mapping[str, Any]) -> str:
    """Trials are kept from run to run, so they may be older than the libraries of their table."""
    origins, used = about.get("simulated_by") or [about["versions"]], []
    for key, name in LIBRARIES.items():
        if versions := dict.fromkeys(origin[key] for origin in origins if key in origin):
            used.append(f"{name} {' and '.join(versions)}")
    return f"The trials were run with synbasin {about['versions']['synbasin']} ({', '.join(used)})."


# The sentences on the model. Each mechanism is described only if some condition uses it.


def _model(conditions: Sequence[Condition]) -> Iterator[str]:
    yield (
        "We simulated an associative memory of N binary neurons s_i ∈ {0, 1} in discrete time, "
        f"after {PAPER}."
    )
    yield from _patterns(conditions)
    yield from _weights(conditions)
    yield from _synapses(conditions)
    yield from _neurons(conditions)
    yield from _files(conditions)


def _files(conditions: Sequence[Condition]) -> Iterator[str]:
    """Where the user's own laws are written."""
    laws = [law for condition in conditions for law in condition.laws.values()]
    for file, digest in dict.fromkeys((law.file, law.digest) for law in laws):
        names = ", ".join(dict.fromkeys(law.name for law in laws if law.file == file))
        source = f"is in the file {file} (SHA-256 {digest})" if file else "was given from Python"
        yield f"The code of {names} {source}."
    for file, digest in dict.fromkeys(read for law in laws for read in law.reads):
        yield f"That code also read {file} (SHA-256 {digest})."


def _patterns(conditions: Sequence[Condition]) -> Iterator[str]:
    if own := conditions[0].patterns:
        yield f"In the {own.p} given patterns ξ, a share f of the neurons was active on average."
        if all(one.p(alpha) == own.p for one in conditions for alpha in one.loads):
            yield "All of them were stored."
        else:
            yield "At the load α, each trial stored p = round(αN) of them, drawn at random."
            if any(one.target is not None or rows_shown(one.stimulus) for one in conditions):
                yield "A pattern that was set as a target or stimulus was always among them."
        return
    has_random = not all(condition.pattern_law for condition in conditions)
    if has_random:
        yield (
            "At the load α it stored p = round(αN) random patterns ξ, in which each neuron was "
            "active with probability f."
        )
    if any(condition.pattern_law for condition in conditions):
        start = "Where a function is named, it" if has_random else "A function"
        yield f"{start} was given N, f and p = round(αN), and drew the patterns ξ at each load α."
    if any(condition.exact_activity for condition in conditions):
        yield "With exact activity, each pattern had round(fN) active neurons instead."


def _weights(conditions: Sequence[Condition]) -> Iterator[str]:
    rules = dict.fromkeys(one.learning for one in conditions if not one.learning_law)
    for rule in rules:
        yield LEARNING.get(rule, f"The weights J followed the rule {rule}.")
    if rules:
        yield "No neuron was connected to itself."
    if any(condition.learning_law for condition in conditions):
        start = "Where learning names a function, that" if rules else "A function"
        yield f"{start} made J of the patterns, and J was used as given, with its diagonal."
    if any(condition.model.sequence for condition in conditions):
        yield (
            "A share λ of the weights led from each pattern to the next, and from the last to the "
            "first. At λ = 1 the target therefore moved on by one pattern at each step."
        )
        if conditions[0].patterns:
            yield "The stored patterns followed each other in the file's order."
    if any(condition.model.connectivity < 1 for condition in conditions):
        yield (
            "Each connection existed with probability c, and its weight was divided by c. Its two "
            "directions were drawn independently, unless the connections are called reciprocal."
        )


def _synapses(conditions: Sequence[Condition]) -> Iterator[str]:
    models = [condition.model for condition in conditions]
    if any(model.baseline for model in models):
        yield "Neuron i received the input h_i = Σ_j J_ij (e_j s_j − b), with the baseline b."
    else:
        yield "Neuron i received the input h_i = Σ_j J_ij e_j s_j."
    if any(condition.synapse for condition in conditions):
        models = [condition.model for condition in conditions if not condition.synapse]
        yield from _own_synapses(conditions, has_others=bool(models))
        if not models:
            return
    if not any(model.U_SE or model.x0 != 1 for model in models):
        yield "The synapses were static: their efficacy was e_j = 1."
        return
    if any(map(facilitates, models)):
        yield (
            "The synapses' efficacy was e_j = x_j u_j / U_SE. Their resources followed "
            "x(t+1) = x + (1 − x) / τ − u x s, and their utilisation "
            "u(t+1) = u + (U_SE − u) / τ_F + U_SE (1 − u) s from u(0) = U_SE. At τ_F = 0, u stayed "
            "at U_SE."
        )
    else:
        yield (
            "The synapses' efficacy e_j was their resources x_j, which followed "
            "x(t+1) = x + (1 − x) / τ − U_SE x s."
        )
    orders = {advances_from_new_state(model) for model in models if model.U_SE}
    if True in orders:
        which = "With synapse_update = new_state, the" if False in orders else "The"
        yield (
            f"{which} synapses advanced after the neurons, so s there is s(t+1), where the paper "
            "prints s(t)."
        )
    yield (
        "Here τ is the recovery time in steps, and U_SE the share of its resources that a rested "
        "synapse spends on a spike. The depth of depression is γ = τ U_SE."
    )
    if any(not model.U_SE and model.x0 != 1 for model in models):
        yield "At γ = 0 no resources were spent, and they only recovered from x(0)."
    elif not all(model.U_SE for model in models):
        yield "At γ = 0 the synapses were static."
    if any(one.model.U_SE and not {"tau", "U_SE"} & set(one.given) for one in conditions):
        yield "Unless it is stated, τ = 1 + γ."


def _own_synapses(conditions: Sequence[Condition], has_others: bool) -> Iterator[str]:
    start = "Where a synapse is named, its law" if has_others else "The synapse's law"
    yield f"{start} gave the efficacies e_j, and any shift of each neuron's threshold θ̂."
    orders = {advances_from_new_state(one.model) for one in conditions if one.synapse}
    if orders == {False, True}:
        yield "It advanced from s(t), or with synapse_update = new_state from s(t+1)."
    else:
        yield f"It advanced from {'s(t+1)' if True in orders else 's(t)'}."
    if has_others:
        yield "The other conditions had the built-in synapses."


def _threshold(conditions: Sequence[Condition]) -> str:
    if all("theta_hat" in condition.given for condition in conditions):
        return "The threshold θ̂ was set directly."
    if any(facilitates(one.model) or one.model.law_attenuation for one in conditions):
        return "The threshold θ̂ is θ times the steady efficacy of a neuron that always fires."
    if any(condition.model.U_SE for condition in conditions):
        return "The threshold θ̂ is θ times the synapses' steady efficacy, 1 / (1 + γ)."
    if any(condition.synapse for condition in conditions):
        return "The threshold θ̂ equals θ."
    return "Without depression, the threshold θ̂ equals θ."


def _neurons(conditions: Sequence[Condition]) -> Iterator[str]:
    models = [condition.model for condition in conditions]
    stimulus = " + I_i" if any(condition.stimulus for condition in conditions) else ""
    if not all(model.activity_control for model in models):
        inhibition = " − g (r − f)" if any(model.g for model in models) else ""
        rate = ", where r is the share of the neurons that fire" if inhibition else ""
        yield f"A neuron fired at the next step if d_i = h_i{stimulus}{inhibition} − θ̂ ≥ 0{rate}."
        with_threshold = [one for one in conditions if not one.model.activity_control]
        yield _threshold(with_threshold)
        scaled = [one for one in with_threshold if "theta_hat" not in one.given]
        by_law = [one.model.law_attenuation for one in scaled if one.synapse]
        if any(by_law):
            yield "A law's steady efficacy was found by letting its neurons fire at every step."
        elif by_law and any(one.model.U_SE for one in scaled):  # as stored in format 4
            yield "Under a named synapse, θ̂ equals θ."
    if any(model.temperature for model in models):
        yield "At a temperature T above 0 a neuron fired with probability 1 / (1 + exp(−d_i / T))."
    if any(model.activity_control for model in models):
        yield f"Under activity control, the round(fN) neurons with the largest h_i{stimulus} fired."
    if any(model.update == "sequential" for model in models):
        yield "Sequential updates visited each neuron once a step, in a new random order."
    if any(model.update == "parallel" for model in models):
        yield "Parallel updates changed all neurons at once."
