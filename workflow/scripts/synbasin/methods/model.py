"""The sentences on the model. Each mechanism is described only if some condition uses it."""

from collections.abc import Iterator, Sequence

from synbasin.model import advances_from_new_state
from synbasin.sweeps.condition import Condition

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


def sentences(conditions: Sequence[Condition]) -> Iterator[str]:
    yield (
        "We simulated an associative memory of N binary neurons s_i ∈ {0, 1} in discrete time, "
        f"after {PAPER}."
    )
    yield from _patterns(conditions)
    yield from _weights(conditions)
    yield from _synapses(conditions)
    yield from _neurons(conditions)


def _patterns(conditions: Sequence[Condition]) -> Iterator[str]:
    if own := conditions[0].patterns:
        yield f"In the {own.p} given patterns ξ, a share f of the neurons was active on average."
        if all(one.p(alpha) == own.p for one in conditions for alpha in one.loads):
            yield "All of them were stored."
        else:
            yield "At the load α, each trial shuffled them and stored the first p = αN."
        return
    yield (
        "At the load α it stored p = αN random patterns ξ, in which each neuron was active with "
        "probability f."
    )
    if any(condition.exact_activity for condition in conditions):
        yield "With exact activity, each pattern had round(fN) active neurons instead."


def _weights(conditions: Sequence[Condition]) -> Iterator[str]:
    for rule in dict.fromkeys(condition.learning for condition in conditions):
        yield LEARNING.get(rule, f"The weights J followed the rule {rule}.")
    yield "No neuron was connected to itself."
    if any(condition.model.sequence for condition in conditions):
        yield (
            "A share λ of the weights led from each pattern to the next, and from the last to the "
            "first. At λ = 1 the target therefore moved on by one pattern at each step."
        )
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
    if not any(model.U_SE or model.x0 != 1 for model in models):
        yield "The synapses were static: their efficacy was e_j = 1."
        return
    if any(model.tau_F for model in models):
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
    if not all(model.U_SE for model in models):
        yield "At γ = 0 the synapses were static."
    if any(one.model.U_SE and not {"tau", "U_SE"} & set(one.given) for one in conditions):
        yield "Unless it is stated, τ = 1 + γ."


def _threshold(conditions: Sequence[Condition]) -> str:
    if all("theta_hat" in condition.given for condition in conditions):
        return "The threshold θ̂ was set directly."
    if any(condition.model.tau_F for condition in conditions):
        return "The threshold θ̂ is θ times the steady efficacy of a neuron that always fires."
    if any(condition.model.U_SE for condition in conditions):
        return "The threshold θ̂ is θ times the synapses' steady efficacy, 1 / (1 + γ)."
    return "With static synapses, the threshold θ̂ equals θ."


def _neurons(conditions: Sequence[Condition]) -> Iterator[str]:
    models = [condition.model for condition in conditions]
    if not all(model.activity_control for model in models):
        stimulus = " + I_i" if any(condition.stimulus for condition in conditions) else ""
        inhibition = " − g (r − f)" if any(model.g for model in models) else ""
        rate = ", where r is the share of the neurons that fire" if inhibition else ""
        yield f"A neuron fired at the next step if d_i = h_i{stimulus}{inhibition} − θ̂ ≥ 0{rate}."
        yield _threshold(conditions)
    if any(model.temperature for model in models):
        yield "At a temperature T above 0 a neuron fired with probability 1 / (1 + exp(−d_i / T))."
    if any(model.activity_control for model in models):
        yield "Under activity control, the round(fN) neurons with the largest input fired."
    if any(model.update == "sequential" for model in models):
        yield "Sequential updates visited each neuron once a step, in a new random order."
    if any(model.update == "parallel" for model in models):
        yield "Parallel updates changed all neurons at once."
