"""Made-up tables for the paper's figures, in which the paper is right."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from project import CONFIG
from synbasin import paper
from synbasin.config.resolve import load_study
from synbasin.paper.evidence import FigureTables
from synbasin.paper.judge import CLAIMS

EXPERIMENTS = paper.judged(load_study([CONFIG]).experiments)


def ideal(name):
    return replace(one := _ideal(name), trials=one.trials.copy(), theory=one.theory.copy())


@cache
def _ideal(name):
    """Trials and theory, with the columns theta, gamma, g and control to pick rows by."""
    experiment, trials, theory = EXPERIMENTS[name], [], []
    for number, condition in enumerate(experiment.conditions, 1):
        model = condition.model
        axes = {"trial": range(11), "alpha": condition.loads}
        axes |= {"m0": condition.m0, "t": range(12)} if name == "fig7" else {}
        rows = pd.MultiIndex.from_product(axes.values(), names=axes).to_frame(index=False)
        if name == "fig7":
            rows["retrieved"] = rows["m0"] > (0.15 if model.activity_control else 0.35)
            rows["overlap"], rows["threshold"] = 1.0 * (rows["t"] >= 4), 0.5 * (rows["t"] >= 5)
        else:
            rows["retrieved"] = rows["alpha"] < 0.43 - abs(0.51 - model.theta)
            rows["m"] = 1.0
            m_C = model.theta_hat / 0.9 + 0.005 - model.g * (0.01 + 0.2 * rows["alpha"])
            m_C += np.random.default_rng(number).normal(0, 0.0005, len(rows))
            m_C += 0.1 * (name == paper.CONTROL)
            rows["m_C"] = m_C.where(rows["retrieved"], np.inf)
        own = {"condition": number, "theta": model.theta, "gamma": model.gamma, "g": model.g}
        trials.append(rows.assign(**own, control=model.activity_control))
        curves = {"self_coupling": False, "alpha_C": 0.44, "best_theta": 0.51, "t": range(12)}
        curves |= {"alpha": np.arange(12) / 25, "m": 1.0}
        theory.append(pd.DataFrame(own | curves | {"x": 1.0 * (np.arange(12) < 5)}))
    tables = (pd.concat(t, ignore_index=True) for t in (trials, theory))
    return FigureTables(experiment, *tables, pd.DataFrame({"condition": []}))


def claim_named(start):
    (claim,) = [claim for claim in CLAIMS if claim.claim.startswith(start)]
    return claim
