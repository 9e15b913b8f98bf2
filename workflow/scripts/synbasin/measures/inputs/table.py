"""Histograms of the input h, split by the target's bit and pooled over trials."""

import numpy as np
import pandas as pd

from synbasin.experiment.statistics import recalls_by_cue as summary

__all__ = ["main_table", "summary"]

BINS = 60
LEAST_SPAN = 1.5  # of the inputs that so many bins cover
MOMENT = ["condition", "alpha", "m0", "t"]


def main_table(neurons: pd.DataFrame) -> pd.DataFrame:
    """A row per moment, bit and bin. `wrong` is the part of `density` whose next state is wrong."""
    parts = []
    for key, moment in neurons.groupby(MOMENT):
        runs = moment.groupby("trial").first()
        shared = dict(zip(MOMENT, key, strict=True))
        shared |= runs[["overlap", "rate", "threshold", "m"]].median().to_dict()
        shared |= {"trials": len(runs), "retrieved": runs["retrieved"].sum()}
        edges = _edges(moment["h"], shared["threshold"])
        for xi, group in moment.groupby("xi"):
            scale = 1 / (len(group) * np.diff(edges))
            wrong = group.loc[group["fires"] != xi, "h"]
            bins = {"xi": int(xi), "left": edges[:-1], "right": edges[1:]}
            bins["density"] = np.histogram(group["h"], edges)[0] * scale
            bins["wrong"] = np.histogram(wrong, edges)[0] * scale
            parts.append(pd.DataFrame(shared | bins | {"wrong_share": len(wrong) / len(group)}))
    return pd.concat(parts, ignore_index=True)


def _edges(h: pd.Series, threshold: float) -> np.ndarray:
    """Equal bins with an edge on the threshold, so that none mixes firing and silent neurons."""
    width = max(h.max() - h.min(), LEAST_SPAN) / BINS
    anchor = threshold if np.isfinite(threshold) else 0.0
    first, last = np.floor((np.array([h.min(), h.max()]) - anchor) / width)
    return np.asarray(anchor + width * np.arange(first - 1, last + 3))
