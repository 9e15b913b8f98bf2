"""The model's parameters, and the rules that complete them."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

from synbasin.ranges import RANGES, checked

PAPER_THETA = 0.51
GAMMA_TOLERANCE = 0.01  # the paper prints U_SE to three digits


@dataclass(frozen=True, init=False)
class Model:
    """Binary neurons with depressing synapses and global inhibition, all updated together:

        s_i(t+1) = 1 if sum_{j != i} J_ij x_j(t) s_j(t) - g (mean s(t) - f) >= theta_hat, else 0
        x_j(t+1) = x_j(t) + (1 - x_j(t)) / tau - U_SE x_j(t) s_j(t),    x_j(0) = x0

    Give `theta` (0.51 by default, or "optimal" for this f) or `theta_hat = theta / (1 + gamma)`.
    Any two of `gamma = tau U_SE`, `tau` and `U_SE` give the third; `gamma` alone means
    tau = 1 + gamma. With `activity_control` the round(fN) neurons of largest input fire, whatever
    the threshold and g.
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

    def __init__(
        self,
        *,
        f: float = 0.1,
        theta: float | Literal["optimal"] | None = None,
        theta_hat: float | None = None,
        gamma: float | None = None,
        tau: float | None = None,
        U_SE: float | None = None,
        g: float = 0.0,
        x0: float = 1.0,
        activity_control: bool = False,
    ) -> None:
        if not isinstance(activity_control, bool):
            raise ValueError(f"activity_control = {activity_control!r}. Give True or False.")
        f = checked("f", f)
        gamma, tau, U_SE = _complete_depression(gamma, tau, U_SE)
        theta, theta_hat = _complete_threshold(theta, theta_hat, gamma, f)
        vars(self).update(f=f, theta=theta, theta_hat=theta_hat, gamma=gamma, tau=tau, U_SE=U_SE)
        vars(self).update(g=checked("g", g), x0=checked("x0", x0))
        vars(self).update(activity_control=activity_control)


def model_fields(model: Model) -> dict[str, Any]:
    """All nine resolved parameters, as plain values."""
    return asdict(model)


def scan_overlaps(m0_step: float) -> list[float]:
    """The cues of a basin scan, simulated or predicted: 1, 1 - m0_step, ... down to zero."""
    return [round(1 - k * m0_step, 9) + 0.0 for k in range(int(1 / m0_step + 1e-9) + 1)]


def _tidy(value: float) -> float:
    """Drop the last bits of a derived value, so that 3 x 0.1 and 0.3 name the same model."""
    return float(f"{value:.15g}")


def _complete_depression(
    gamma: float | None, tau: float | None, U_SE: float | None
) -> tuple[float, float, float]:
    gamma = None if gamma is None else checked("gamma", gamma)
    tau = None if tau is None else checked("tau", tau)
    U_SE = None if U_SE is None else checked("U_SE", U_SE)

    if tau is not None and U_SE is not None:
        product = _tidy(tau * U_SE)
        if gamma is not None and abs(gamma - product) > GAMMA_TOLERANCE * max(gamma, product):
            raise ValueError(
                f"gamma = {gamma:g} contradicts tau = {tau:g} and U_SE = {U_SE:g}, whose product "
                f"is {product:g}. Give only two of the three."
            )
        return (product if gamma is None else gamma), tau, U_SE

    if gamma is None and (tau is not None or U_SE is not None):
        given = f"tau = {tau:g}" if tau is not None else f"U_SE = {U_SE:g}"
        raise ValueError(
            f"{given} alone does not fix the depression. "
            "Give two of gamma, tau and U_SE together, or gamma alone."
        )
    gamma = gamma or 0.0

    if U_SE is not None and (gamma or U_SE):
        tau = _tidy(gamma / U_SE) if U_SE else float("inf")
        if tau not in RANGES["tau"]:
            raise ValueError(
                f"gamma = {gamma:g} and U_SE = {U_SE:g} mean tau = {tau:g}, which must be "
                f"{RANGES['tau']}. Give a U_SE above 0 and no larger than gamma."
            )
        return gamma, tau, U_SE

    tau = tau or _tidy(1 + gamma)
    if gamma > tau:
        raise ValueError(
            f"gamma = {gamma:g} and tau = {tau:g} mean U_SE = {gamma / tau:g}, above 1. "
            "Give a tau no smaller than gamma."
        )
    return gamma, tau, _tidy(gamma / tau)


def _complete_threshold(
    theta: float | str | None, theta_hat: float | None, gamma: float, f: float
) -> tuple[float, float]:
    if theta_hat is not None:
        if theta is not None:
            raise ValueError(
                f"theta = {theta} and theta_hat = {theta_hat} are both given. "
                "Keep one: theta_hat = theta / (1 + gamma)."
            )
        theta_hat = checked("theta_hat", theta_hat)
        return _tidy(theta_hat * (1 + gamma)), theta_hat

    if isinstance(theta, str) and theta == "optimal":
        from synbasin.theory.thresholds import best_threshold  # loads SciPy, so only on demand

        theta = best_threshold(f, self_coupling=False).theta
    theta = PAPER_THETA if theta is None else checked("theta", theta)
    return theta, _tidy(theta / (1 + gamma))
