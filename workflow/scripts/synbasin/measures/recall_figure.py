"""Filmstrips: the target, the cue and the later states, with the wrong neurons marked."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from synbasin.experiment.experiment import Experiment
from synbasin.experiment.measure import BY_CUE
from synbasin.experiment.slices import Point, points_of
from synbasin.figures import pictures, style, wording
from synbasin.figures.page import Page
from synbasin.figures.selection import Tables, select

KINDS = {  # of neuron, in the order of their numbers in a frame
    "silent": pictures.SILENT,
    "firing": pictures.ACTIVE,
    "wrongly silent": "#8CCBF0",
    "wrongly firing": style.VERMILION,
}
ROWS_WANTED, MOST_TARGETS = 6, 3
LEAST_FRAME_MM, MOST_IN_A_ROW = 14, 12


def draw(page: Page, experiment: Experiment, tables: Tables) -> None:
    """A strip for each condition, load and cue, with a row for each of the first trials."""
    strips = points_of(experiment, BY_CUE)
    shown = _trials_to_show(tables.trials, max(1, min(MOST_TARGETS, ROWS_WANTED // len(strips))))
    times, N = sorted({0, *experiment.times}), experiment.conditions[0].N
    size = pictures.picture_size(experiment.picture_shape, N, LEAST_FRAME_MM)
    frames = 1 + len(times)
    rows = iter(page.panels([frames] * len(shown) * len(strips), min(frames, MOST_IN_A_ROW), size))
    for point in strips:
        runs = select(tables.trials, **point.key)
        for trial in shown:
            row, run = next(rows), select(runs, trial=trial)
            _draw_run(row, run, times, experiment)
            ending = _ending(run.iloc[0], experiment)
            if trial == shown[0]:
                page.heading(row, _title(point, runs), _settings(point), ending)
            else:
                page.heading(row, note=ending, is_lettered=False)
    page.key((Patch(facecolor=c, edgecolor=style.GREY, lw=0.4), kind) for kind, c in KINDS.items())
    word = "match" if experiment.has_own_patterns else "overlap"
    page.key_title = f"Under each state is its {word} with the target."


def _title(point: Point, runs: pd.DataFrame) -> str:
    """Such as "static: 7 of 11 recalled (silence: 3, a spurious state: 1)"."""
    runs = runs.drop_duplicates("trial")
    title = f"{runs['retrieved'].sum()} of {len(runs)} recalled"
    if "outcome" in runs:  # old tables do not say how a run has ended
        if len(runs) == 1:
            return point.condition.label
        counts = runs.loc[~runs["retrieved"], "outcome"].value_counts()
        failures = [f"{name}: {counts[o]}" for o, name in wording.OUTCOMES.items() if o in counts]
        if failures:
            title += f" ({', '.join(failures)})"
    return ": ".join(filter(None, [point.condition.label, title]))


def _settings(point: Point) -> list[str]:
    keys = ("N", "f", "p") if point.condition.cue else ("N", "f", "p", "m0")
    settings = [wording.equation(key, point.value(key)) for key in keys]
    return settings + wording.shared([point.condition])


def _trials_to_show(trials: pd.DataFrame, count: int) -> list[int]:
    """The first that have different targets, whatever became of them."""
    one_frame = trials.iloc[0][["condition", "alpha", "m0", "t"]]
    by_trial = select(trials, **one_frame).groupby("trial")
    targets = by_trial["xi"].agg(lambda xi: xi.to_numpy().tobytes())
    return list(targets.drop_duplicates().index[:count])


def _draw_run(row: list[Axes], run: pd.DataFrame, times: list[int], experiment: Experiment) -> None:
    """One trial's target, and its state at each of the times."""
    xi = select(run, t=0)["xi"].to_numpy()
    _draw_frame(row[0], xi, xi, experiment.picture_shape)
    name = _pattern(run["target"].iloc[0]) if "target" in run else ""
    pictures.label_picture(row[0], f"target\n{name}".strip())
    for axes, t in zip(row[1:], times, strict=True):
        frame = select(run, t=t)
        _draw_frame(axes, frame["s"].to_numpy(), frame["xi"].to_numpy(), experiment.picture_shape)
        value = f"{frame['overlap'].iloc[0]:z.2f}".replace("-", "−")
        pictures.label_picture(axes, f"$t$ = {t}\n{value}" if t else f"cue\n{value}")


def _ending(run: pd.Series, experiment: Experiment) -> str:
    """What a run has come to at its last step, which need not be among the frames."""
    if "outcome" not in run:
        return ""
    text = f"This run ends in {wording.OUTCOMES[run['outcome']]}"
    if run["outcome"] in ("other", "inverse"):
        text += f" ({_pattern(run['found'])})"
    if experiment.steps not in experiment.times:
        text += f" at $t$ = {experiment.steps}"
    return f"{text}." if run["settled"] else f"{text}, and has not settled."


def _pattern(name_or_row: Any) -> str:
    if isinstance(name_or_row, str):
        return wording.short_name(name_or_row)
    return f"pattern {name_or_row}"


def _draw_frame(axes: Axes, s: np.ndarray, xi: np.ndarray, shape: tuple[int, ...]) -> None:
    """The state s, with the neurons in which it differs from the target xi marked."""
    pictures.draw_neurons(axes, np.where(s == xi, s, 2 + s), shape, list(KINDS.values()))
