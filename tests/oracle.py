"""The model written straight from its equations, dense and in float64."""

import numpy as np

TIE = 1e-9


def weights(patterns, f):
    xi = np.asarray(patterns, float) - f
    J = xi.T @ xi / (xi.shape[1] * f * (1 - f))
    np.fill_diagonal(J, 0)
    return J


def dense_run(model, patterns, cue, steps):
    """Yield (s, x, h, threshold) at t = 0..steps."""
    J, s, x = weights(patterns, model.f), np.asarray(cue, float), np.full(len(cue), model.x0)
    for _ in range(steps + 1):
        h = J @ (x * s)
        if model.activity_control:
            fires, threshold = largest(h, round(model.f * len(s)))
        else:
            threshold = model.theta_hat + model.g * (s.mean() - model.f)
            fires = h >= threshold - TIE
        yield s, x, h, threshold
        s, x = fires.astype(float), x + (1 - x) / model.tau - model.U_SE * x * s


def largest(h, k):
    if k in (0, len(h)):
        return np.full(len(h), k > 0), -np.inf if k else np.inf
    last_in, first_out = np.sort(h)[::-1][k - 1 : k + 1]
    order = np.argsort(-np.where(abs(h - last_in) <= TIE, last_in, h), kind="stable")
    return np.isin(np.arange(len(h)), order[:k]), (last_in + first_out) / 2


def overlap(patterns, s, f):
    return (patterns[0] - f) @ s / (len(s) * f * (1 - f))


def final_overlap(model, patterns, cue, steps):
    *_, (s, _, _, _) = dense_run(model, patterns, cue, steps)
    return overlap(patterns, s, model.f)
