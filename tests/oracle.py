"""The model written straight from its equations, dense and in float64."""

from typing import NamedTuple

import numpy as np

TIE = 1e-9


class Moment(NamedTuple):
    s: np.ndarray
    x: np.ndarray
    h: np.ndarray
    threshold: float
    u: np.ndarray


def weights(patterns, f):
    xi = np.asarray(patterns, float) - f
    J = xi.T @ xi / (xi.shape[1] * f * (1 - f))
    np.fill_diagonal(J, 0)
    return J


def wired_weights(patterns, model, seed=1, trial=0):
    xi, f, share = np.asarray(patterns, float) - model.f, model.f, model.sequence
    p, N = xi.shape
    receiving = np.array([(1 - share) * xi[mu] + share * xi[(mu + 1) % p] for mu in range(p)])
    J = receiving.T @ xi / (N * f * (1 - f))
    np.fill_diagonal(J, 0)
    return J * connections(model, N, seed, trial) / model.connectivity


def steady_efficacy(model):
    if not (model.tau_F and model.U_SE):
        return 1 / (1 + model.gamma)
    u = model.U_SE * (1 + model.tau_F) / (1 + model.U_SE * model.tau_F)
    return u / model.U_SE / (1 + model.tau * u)


def projection(patterns, model):
    xi = np.asarray(patterns, float)
    b = model.baseline / steady_efficacy(model)
    J = (xi - model.f).T @ np.linalg.pinv((xi - b).T, rtol=None)
    np.fill_diagonal(J, 0)
    return J


def least_squares(patterns, model):
    xi = np.asarray(patterns, float)
    b = model.baseline / steady_efficacy(model)
    J = (xi - model.f).T @ np.linalg.pinv((xi - b).T, rtol=None)
    for i, row in enumerate(J):
        d, row[i] = row[i], 0
        if 1 - d >= 1e-9:
            row /= 1 - d
    return J


def dense_run(model, patterns, cue, steps, J=None, seed=1, trial=0, stimulus=()):
    """Yield the network at t = 0..steps. `stimulus` has a row for each of the first steps."""
    J = weights(patterns, model.f) if J is None else J
    N, U, b = len(cue), model.U_SE, model.baseline
    s, x, u = np.asarray(cue, float), np.full(N, model.x0), np.full(N, U)
    noise_key, order_key = keys(seed, trial)
    for t in range(steps + 1):
        e = x * u / U if U and model.tau_F else x
        h = J @ (e * s - b)
        threshold = model.theta_hat + model.g * (s.mean() - model.f)
        r = uniforms(noise_key, t, N)
        given = stimulus[t] if t < len(stimulus) else np.zeros(N)
        if model.activity_control:
            after, threshold = largest(h + given, round(model.f * N))
        elif model.update == "parallel":
            after = fires(h + given - threshold, model.temperature, r)
        else:
            after = s.copy()
            for i in order(order_key, t, N):
                d = J[i] @ (e * after - b) - model.g * (after.sum() / N - model.f) - model.theta_hat
                after[i] = fires(d + given[i], model.temperature, r[i])
        yield Moment(s, x, h, threshold, u)
        spike = after if model.synapse_update == "new_state" else s
        x = x + (1 - x) / model.tau - u * x * spike
        u = u + (U - u) / model.tau_F + U * (1 - u) * spike if model.tau_F else u
        s = after.astype(float)


def stimulus_of(phases, patterns, f):
    rows = []
    for phase in phases:
        shape = patterns[phase["pattern"]] - f if "pattern" in phase else np.ones(len(patterns[0]))
        rows += phase["steps"] * [phase.get("strength", 0) * shape]
    return rows


def visits(overlaps, success, signed=False):
    """(pattern, sign, start, dwell, cut_short) for each, with an inverse as one more memory."""
    p, found, held = overlaps.shape[1], [], None
    memories = [(mu, sign) for mu in range(p) for sign in ((1, -1) if signed else (1,))]
    for t, row in enumerate(overlaps):
        m = {memory: round(memory[1] * row[memory[0]], 9) for memory in memories}
        best = max(memories, key=m.get)
        if held and (m[held] < success / 2 or m[held] < success <= m[best]):
            held = None
        if not held and m[best] >= success:
            held = best
            found.append([*held, t, 0, t == 0])
        if held:
            found[-1][3] += 1
    if held:
        found[-1][4] = True
    return [tuple(visit) for visit in found]


def fires(d, T, r):
    return r < (1 + np.tanh(d / (2 * T))) / 2 if T else d >= -TIE


def largest(h, k):
    if k in (0, len(h)):
        return np.full(len(h), k > 0), -np.inf if k else np.inf
    last_in, first_out = np.sort(h)[::-1][k - 1 : k + 1]
    order = np.argsort(-np.where(abs(h - last_in) <= TIE, last_in, h), kind="stable")
    return np.isin(np.arange(len(h)), order[:k]), (last_in + first_out) / 2


def overlap(patterns, s, f):
    return (patterns[0] - f) @ s / (len(s) * f * (1 - f))


def match(pattern, s):
    """The share of its active neurons that fire, less that of its silent ones."""
    is_active = np.asarray(pattern) == 1
    return s[is_active].mean() - s[~is_active].mean() if 0 < is_active.mean() < 1 else np.nan


def final_overlap(model, patterns, cue, steps, **options):
    *_, last = dense_run(model, patterns, cue, steps, **options)
    return overlap(patterns, last.s, model.f)


def final_match(model, patterns, cue, steps, **options):
    *_, last = dense_run(model, patterns, cue, steps, **options)
    return match(patterns[0], last.s)


def energy(model, J, s):
    out, surplus = s - model.baseline, s.mean() - model.f
    return -out @ J @ out / 2 + model.theta_hat * s.sum() + model.g * len(s) * surplus**2 / 2


# The random numbers, as docs/science/model.md defines them.


def keys(seed, trial):
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(trial, 2))).random_raw(2) >> 1


def connections(model, N, seed, trial):
    key = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(trial, N, 4))).random_raw(1) >> 1
    r = np.array([uniforms(key, j, N) for j in range(N)]).T  # r[i, j] is for j to i
    if model.reciprocal:
        r = np.tril(r) + np.tril(r, -1).T
    return r < model.connectivity


def splitmix(key, count):
    z = key + np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ z >> 30) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ z >> 27) * np.uint64(0x94D049BB133111EB)
    return z ^ z >> 31


def uniforms(key, t, N):
    return (splitmix(splitmix(key, t + 1)[t] >> 1, N) >> 11) / 2**53


def order(key, t, N):
    visits = []
    for k, r in enumerate(uniforms(key, t, N).tolist()):
        visits.append(k)
        place = int(r * (k + 1))
        visits[place], visits[k] = k, visits[place]
    return visits
