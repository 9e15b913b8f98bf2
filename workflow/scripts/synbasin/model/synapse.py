"""The law of a dynamic synapse. The kernel compiles these functions, and the theory calls them.

x are its resources, u the share of them that a spike spends, and s is 1 if its neuron fires. They
may be numbers or arrays, and `model` anything with a Model's attributes. Equation numbers are those
of Matsumoto, Ide, Watanabe and Okada (arXiv cond-mat/0505749); facilitation is our addition.
"""

from typing import Any

VARIABLES = ("x", "u")


def at_start(model: Any) -> dict[str, float]:
    return {"x": model.x0, "u": model.U_SE}


def next_resource(model: Any, x: Any, u: Any, s: Any) -> Any:
    """x(t+1), by equation (8) with the utilisation u in place of U_SE."""
    return x + ((1 - x) / model.tau - u * x * s)


def facilitates(model: Any) -> bool:
    return bool(model.tau_F > 0 and model.U_SE > 0)


def next_utilisation(model: Any, u: Any, s: Any) -> Any:
    """u(t+1). Without facilitation u stays U_SE."""
    if facilitates(model):
        return u + ((model.U_SE - u) / model.tau_F + model.U_SE * (1 - u) * s)
    return u


def efficacy(model: Any, x: Any, u: Any) -> Any:
    """The factor e on the fixed weight, 1 for a fresh synapse. In equation (9) it is x."""
    if facilitates(model):
        return x * u / model.U_SE
    return x


def steady_utilisation(model: Any) -> float:
    """The u* at which a neuron that keeps firing ends."""
    return float(model.U_SE * (1 + model.tau_F) / (1 + model.U_SE * model.tau_F))


def steady_resource(model: Any) -> float:
    """The x* at which it ends, as in equation (11)."""
    return float(1 / (1 + model.tau * steady_utilisation(model)))


def attenuation(model: Any) -> float:
    """1 / e*, where e* is the efficacy of a neuron that keeps firing.

    The steady inputs shrink by it, and so the threshold is divided by it: equations (12) and (26).
    Without facilitation it is 1 + gamma. gamma is tau U_SE, but a user may have rounded those two.
    """
    if model.law_attenuation:
        return float(model.law_attenuation)
    if facilitates(model):
        return float(1 / efficacy(model, steady_resource(model), steady_utilisation(model)))
    return float(1 + model.gamma)
