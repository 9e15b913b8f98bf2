"""From the parameters that were given to all of them."""

import math
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from synbasin.model import synapse
from synbasin.model.parameters import (
    DEFAULTS,
    DEPRESSION,
    PARAMETERS,
    REFUSED_BY_CONTROL,
    THRESHOLDS,
)

GAMMA_TOLERANCE = 0.01  # the paper prints U_SE to three digits


def completed(
    given: Mapping[str, Any], exact_activity: bool = False, law_attenuation: float | None = None
) -> dict[str, Any]:
    """Every parameter's value, with words such as `optimal` turned into numbers.

    `law_attenuation` is 1 / e* for a synapse of the user's own, or 0 if that has no e*.
    """
    model = SimpleNamespace(**DEFAULTS | dict(given), law_attenuation=law_attenuation or 0.0)
    model.gamma, model.tau, model.U_SE = _complete_depression(given)
    if 0 < model.tau_F < 1:
        raise ValueError(f"tau_F = {model.tau_F:g} is under one step. Give at least 1, or 0.")
    for key in REFUSED_BY_CONTROL:
        if model.activity_control and (value := getattr(model, key)) != DEFAULTS[key]:
            raise ValueError(
                f"{key} = {value} cannot go with activity_control, which picks all the firing "
                f"neurons at once and without noise. Give {key} = {DEFAULTS[key]}, or no control."
            )
    attenuation = synapse.attenuation(model)
    if law_attenuation == 0:
        _refuse_scaling(given, "this synapse has none, as its mean keeps drifting or is 0")
    if model.sequence == 1 and attenuation != 1:
        _refuse_scaling(given, "at sequence = 1 a neuron fires only now and then")
    if model.baseline == "mean":
        model.baseline = _tidy(model.f / attenuation)
    if model.theta == "midway":
        model.theta = _tidy(0.5 - model.f)
    elif model.theta == "optimal":
        # The theory builds on the model, so it is imported only here.
        search = import_module("synbasin.theory.mean_field").optimal_theta
        model.theta = search(model, _tidy(model.baseline * attenuation), exact_activity)

    if model.theta_hat is None:
        model.theta_hat = _tidy(model.theta / attenuation)
    elif "theta" not in given:
        model.theta = _tidy(model.theta_hat * attenuation)
    elif not math.isclose(model.theta, model.theta_hat * attenuation, rel_tol=1e-12):
        raise ValueError(
            f"theta = {given['theta']} and theta_hat = {model.theta_hat} are both given, and "
            f"disagree. Keep one: here theta_hat = theta / {attenuation:g}."
        )
    if not law_attenuation:
        del model.law_attenuation
    return dict(vars(model))


def scales_theta(given: Mapping[str, Any]) -> bool:
    """Whether the neurons use a threshold that comes from theta, and so from e*."""
    return "theta_hat" not in given and not given.get("activity_control")


def _refuse_scaling(given: Mapping[str, Any], reason: str) -> None:
    """Raise a ValueError if any of these arguments stands for a multiple of e*."""
    scaled = "is scaled by the efficacy of a neuron that keeps firing"
    if scales_theta(given):
        raise ValueError(
            f"theta = {given.get('theta', DEFAULTS['theta'])} {scaled}, but {reason}. "
            "Give theta_hat, the threshold as the neurons use it."
        )
    if given.get("baseline") == "mean":
        raise ValueError(f"baseline = mean {scaled}, but {reason}. Give a number.")


def replaced(given: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """`given` with `changes`, less whatever they contradict. A change to None drops its key."""
    stale = THRESHOLDS if any(changes.get(key) is not None for key in THRESHOLDS) else ()

    def without(*keys: str) -> dict[str, Any]:
        """The changed arguments, less these old ones."""
        kept = {key: value for key, value in given.items() if key not in (*stale, *keys)}
        return {key: value for key, value in (kept | dict(changes)).items() if value is not None}

    # Drop as little of the old depression as leaves it consistent. Of the three, gamma gives way
    # first, as it is the product of the other two.
    for dropped in ((), ("gamma",), DEPRESSION):
        with suppress(ValueError):
            _complete_depression(checked_parameters(without(*dropped)))
            return without(*dropped)
    return without()


def checked_parameters(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The same arguments as Python's own values, or an error that names the first bad one."""
    for name in arguments:
        if name not in PARAMETERS:
            raise TypeError(f"A Model has no parameter {name!r}. Use: {', '.join(PARAMETERS)}.")
    return {name: PARAMETERS[name].check(value) for name, value in arguments.items()}


def _tidy(value: float) -> float:
    """Drop the last bits of a derived value, so that 3 x 0.1 and 0.3 name the same model."""
    return float(f"{value:.15g}")


def _complete_depression(given: Mapping[str, Any]) -> tuple[float, float, float]:
    """gamma, tau and U_SE, from any two of them, from gamma alone, or from none."""
    gamma, tau, U_SE = map(given.get, DEPRESSION)
    if tau is not None and U_SE is not None:
        product = _tidy(tau * U_SE)
        if gamma is not None and abs(gamma - product) > GAMMA_TOLERANCE * max(gamma, product):
            raise ValueError(
                f"gamma = {gamma:g} contradicts tau = {tau:g} and U_SE = {U_SE:g}, whose product "
                f"is {product:g}. Give only two of the three."
            )
        return (product if gamma is None else gamma), tau, U_SE

    if gamma is None and (tau is not None or U_SE is not None):
        alone = f"tau = {tau:g}" if tau is not None else f"U_SE = {U_SE:g}"
        raise ValueError(
            f"{alone} alone does not fix the depression. "
            "Give two of gamma, tau and U_SE together, or gamma alone."
        )
    gamma = gamma or 0.0

    if U_SE is not None and (gamma or U_SE):
        tau = _tidy(gamma / U_SE) if U_SE else float("inf")
        allowed: Any = PARAMETERS["tau"].allowed
        if tau not in allowed:
            raise ValueError(
                f"gamma = {gamma:g} and U_SE = {U_SE:g} mean tau = {tau:g}, which must be "
                f"{allowed}. Give a U_SE above 0 and no larger than gamma."
            )
        return gamma, tau, U_SE

    tau = tau or _tidy(1 + gamma)
    if gamma > tau:
        raise ValueError(
            f"gamma = {gamma:g} and tau = {tau:g} mean U_SE = {gamma / tau:g}, above 1. "
            "Give a tau no smaller than gamma."
        )
    return gamma, tau, _tidy(gamma / tau)
