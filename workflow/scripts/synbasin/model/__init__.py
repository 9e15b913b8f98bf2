"""The model: a value for each parameter of the table in `parameters`."""

import warnings
from collections.abc import Iterator
from dataclasses import InitVar, dataclass
from typing import Any, Literal, Self

from synbasin.model.completion import checked_parameters, completed, replaced, scales_theta
from synbasin.model.parameters import DEFAULTS, PARAMETERS

DENSE_F = 0.3  # from here on the paper's threshold leaves under half of the best capacity
REPLAYING = 0.5  # from this `sequence` on, the next pattern gets the larger input


@dataclass(frozen=True, init=False)
class Model:
    """Binary neurons with dynamic synapses and global inhibition.

    The defaults give equations (1), (8) and (9) of the paper. A model cannot be changed, but
    `replace` makes a new one. Its attributes hold numbers, also where a word was given.

    Parameters
    ----------
    f : float
        The share of a pattern's neurons that are active.
    theta : float, "optimal" or "midway"
        The threshold before scaling; 0.51 by default. "optimal" gives the largest capacity, and
        "midway" is 1/2 - f.
    theta_hat : float
        In place of `theta`, the threshold as the neurons use it. It is theta e*, where e* is the
        efficacy of a neuron that keeps firing: 1 / (1 + gamma) without facilitation. With a
        `synapse` of your own, `simulate` and its like scale theta by that law's e*.
    gamma, tau, U_SE : float
        The depth of depression, the resources' recovery time in steps, and the share of them that
        a spike spends. Any two give the third, by gamma = tau U_SE. `gamma` alone means
        tau = 1 + gamma. By default the synapses are static.
    g : float
        The strength of global inhibition.
    x0 : float
        The resources at t = 0.
    activity_control : bool
        Let the round(f N) neurons of largest input fire, whatever the threshold and g.
    tau_F : float
        The decay time of facilitation in steps: at least 1, or 0 for none.
    temperature : float
        At T > 0 a neuron fires with probability 1 / (1 + exp(-d_i / T)).
    baseline : float or "mean"
        It is taken off each neuron's output. "mean" is f e*.
    update : {"parallel", "sequential"}
        All neurons at once, or one at a time in a new order each step.
    sequence : float
        lambda, from 0 to 1: the share of the weights that leads from each pattern to the next, and
        from the last to the first. At 1 the target moves on by one pattern at each step.
    connectivity : float
        c, the chance that a connection exists. Those that do are 1 / c times as strong.
    reciprocal : bool
        Whether two neurons are connected in both directions or in neither.
    synapse_update : {"old_state", "new_state"}
        Whether x and u advance from s(t), as below, or from s(t+1). The second is what a program
        computes that updates the neurons first.

    Notes
    -----
    The right side of each equation is taken at time t::

        h_i      = sum_{j != i} J_ij (e_j s_j - baseline),    e_j = x_j u_j / U_SE
        s_i(t+1) = 1 if d_i = h_i - g (mean s - f) - theta_hat >= 0, else 0
        x_j(t+1) = x_j + (1 - x_j) / tau - u_j x_j s_j,                     x_j(0) = x0
        u_j(t+1) = u_j + (U_SE - u_j) / tau_F + U_SE (1 - u_j) s_j,         u_j(0) = U_SE

    Without facilitation, u stays U_SE.

    Examples
    --------
    >>> import synbasin as sb
    >>> model = sb.Model(tau=2, U_SE=0.25)
    >>> model.gamma, model.theta_hat
    (0.5, 0.34)
    """

    f: float
    theta: float
    theta_hat: float
    gamma: float
    tau: float
    U_SE: float
    g: float
    x0: float
    activity_control: bool
    tau_F: float
    temperature: float
    baseline: float
    update: str
    sequence: float
    connectivity: float
    reciprocal: bool
    synapse_update: str
    law_attenuation = 0.0  # only a ModelWithLaw has another
    # The arguments as they were given. `dataclasses.replace` hands them back with every field.
    _given: InitVar[Any] = None

    def __init__(
        self,
        *,
        f: float = DEFAULTS["f"],
        theta: float | Literal["optimal", "midway"] | None = None,
        theta_hat: float | None = None,
        gamma: float | None = None,
        tau: float | None = None,
        U_SE: float | None = None,
        g: float = DEFAULTS["g"],
        x0: float = DEFAULTS["x0"],
        activity_control: bool = DEFAULTS["activity_control"],
        tau_F: float = DEFAULTS["tau_F"],
        temperature: float = DEFAULTS["temperature"],
        baseline: float | Literal["mean"] = DEFAULTS["baseline"],
        update: Literal["parallel", "sequential"] = DEFAULTS["update"],
        sequence: float = DEFAULTS["sequence"],
        connectivity: float = DEFAULTS["connectivity"],
        reciprocal: bool = DEFAULTS["reciprocal"],
        synapse_update: Literal["old_state", "new_state"] = DEFAULTS["synapse_update"],
        _given: Any = None,
    ) -> None:
        arguments = {name: value for name, value in locals().items() if name in PARAMETERS}
        given = checked_parameters({k: v for k, v in arguments.items() if v is not None})
        if _given is not None:
            before = completed(_given)
            changes = {name: given.get(name) for name in before if given.get(name) != before[name]}
            given = replaced(_given, changes)
        vars(self).update(completed(given), _given=given)
        for warning in doubts_about(self):
            warnings.warn(warning, stacklevel=2)

    def replace(self, **changes: Any) -> Self:
        """A new model, from this one's arguments as they were given (`optimal` and `mean` too).

        Parameters
        ----------
        **changes
            New arguments. Those that they contradict are dropped: a new `theta_hat` drops `theta`,
            and a new `gamma` drops `tau` and `U_SE` unless it agrees with them.

        Returns
        -------
        Model

        Examples
        --------
        >>> import synbasin as sb
        >>> sb.Model(theta=0.5).replace(gamma=1).theta_hat
        0.25
        """
        return type(self)(**replaced(vars(self)["_given"], changes))

    __replace__ = replace

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle may be older than some of the parameters."""
        given = state.get("_given", state)
        vars(self).update(DEFAULTS | state, _given=given)


@dataclass(frozen=True, init=False)
class ModelWithLaw(Model):
    """A model whose threshold and baseline are scaled for a synapse of the user's own."""

    law_attenuation: float = 0.0  # 1 / e*


def from_values(values: dict[str, Any]) -> Model:
    """The model that has these values, which are neither checked nor completed."""
    model = object.__new__(ModelWithLaw if "law_attenuation" in values else Model)
    model.__setstate__(values)
    return model


def unwarned_model(**arguments: Any) -> Model:
    """The model of these arguments, which must have been checked. It gives no warning."""
    return from_values(completed(arguments) | {"_given": arguments})


def fitted(model: Model, exact_activity: bool, law_attenuation: float | None = None) -> Model:
    """The model for patterns of equal size or not, and for any synapse of the user's own.

    `theta: optimal` depends on the first, and all that scales with e* on the second.
    """
    given = vars(model)["_given"]
    if given.get("theta") != "optimal" and law_attenuation is None:
        return model
    return from_values(completed(given, exact_activity, law_attenuation) | {"_given": given})


def needs_steady_efficacy(model: Model) -> bool:
    """Whether e* enters its threshold, its baseline or its weights."""
    return scales_theta(vars(model)["_given"]) or model.baseline != 0


def has_inverse_memories(f: float | None) -> bool:
    """Whether random patterns of this f store their inverses too. The user's own have no f."""
    return f == 0.5


def has_moving_target(model: Model) -> bool:
    """Whether the target is, at step t, the pattern t places after the one that was cued."""
    return model.sequence == 1


def advances_from_new_state(model: Model) -> bool:
    """Whether a spike has already depressed the synapse that sends it."""
    return model.synapse_update == "new_state"


def dilution_of(model: Any) -> float:
    """(1 - c) / c: the variance that missing connections add to a weight, over the weight's own."""
    return float((1 - model.connectivity) / model.connectivity)


def replay_warning(model: Model, cure: str) -> str:
    """For whatever judges a run by a target that stays: a warning if the network will move on."""
    if not REPLAYING <= model.sequence < 1:
        return ""
    return (
        f"sequence = {model.sequence:g} drives the network on to the next pattern, but the target "
        f"moves only at sequence = 1, so a replay counts as failure. {cure}."
    )


def model_fields(model: Model) -> dict[str, Any]:
    """The value of every parameter, in the table's order."""
    return {name: getattr(model, name) for name in PARAMETERS}


def check_keeps_time(model: Model, cure: str) -> None:
    """For whatever judges a run by its target: raise a ValueError if it cannot keep up with it."""
    if has_moving_target(model) and model.update == "sequential":
        raise ValueError(
            "update = sequential cannot keep time with sequence = 1, whose target moves on by one "
            f"pattern at each step. Give parallel updates, or {cure}."
        )


def doubts_about(model: Model) -> Iterator[str]:
    """A warning for each setting that is allowed, but almost surely not meant."""
    given = vars(model)["_given"]
    if model.tau_F and not model.U_SE:
        yield f"tau_F = {model.tau_F:g} has no effect while U_SE = 0. Give tau and U_SE as well."
    if model.activity_control:
        return
    if model.theta_hat > 1 - model.f:
        if model.theta_hat > model.theta:
            cure = "Facilitation has scaled theta up: give a lower theta, or theta_hat itself."
        else:
            cure = 'Give a lower threshold, such as theta="optimal".'
        yield (
            f"theta_hat = {model.theta_hat:.4g} lies above 1 - f = {1 - model.f:g}, the input that "
            f"a whole pattern gives through fresh synapses, so these can recall nothing. {cure}"
        )
    elif model.f >= DENSE_F and not {"theta", "theta_hat"} & given.keys():
        yield (
            f"theta = {model.theta:g}, the default, suits f = {DEFAULTS['f']:g} and not "
            f'f = {model.f:g}. Give theta="optimal", or a number.'
        )
