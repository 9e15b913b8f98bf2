"""What `versus` adds to a figure: a sweep's best at each load, and the gains over it."""

from dataclasses import replace
from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from synbasin.experiment import Experiment
from synbasin.plots import panels, style, wording
from synbasin.plots.load_axis import LoadAxis
from synbasin.plots.panels import Member
from synbasin.plots.quantity import Quantity
from synbasin.plots.sources import Tables, select

LINES = ("-", "--", ":", "-.")


def with_envelopes(experiment: Experiment, tables: Tables) -> tuple[list[Member], Tables]:
    """The series to draw. A sweep that is compared with becomes one, under its first number."""
    members = dict(panels.members_of(experiment))
    for number, condition in panels.members_of(experiment):
        first, *rest = experiment.references(condition) or [0]
        if rest and rest[0] in members and number in members:
            best = select(tables.table, condition=number)[["versus", "alpha"]]
            best = best.rename(columns={"versus": "condition"}).astype({"condition": int})

            def enveloped(
                table: pd.DataFrame, best: pd.DataFrame = best, first: int = first
            ) -> pd.DataFrame:
                own = best.merge(table).assign(condition=first)
                return pd.concat([table[table["condition"] != first], own])

            theory = tables.theory[tables.theory["condition"] != first]
            tables = tables._replace(table=enveloped(tables.table), theory=theory)
            tables = tables._replace(prediction=enveloped(tables.prediction))
            members = {k: one for k, one in members.items() if k not in rest}
            members[first] = replace(members[first], swept=())
    return [Member(*pair) for pair in members.items()], tables


def title(members: list[Member]) -> str:
    shared = _shared_reference(members)
    return f"Gain over {shared}" if shared else "Difference"


def _shared_reference(members: list[Member]) -> str | None:
    """What they are all compared with, if it is one and the same."""
    first, *others = {member.condition.versus for member in members if member.condition.versus}
    return None if others else first


def draw_panel(
    axes: Axes,
    tables: Tables,
    quantity: Quantity,
    parts: list[list[Member]],
    looks: list[list[style.Look]],
) -> None:
    """A series keeps the marker of its own panel, and the panels differ in their lines."""
    compared: dict[int, tuple[str, style.Look]] = {}
    everyone = [member for members in parts for member in members]
    shared = _shared_reference(everyone)
    for members, own, line in zip(parts, looks, cycle(LINES)):
        for (number, condition), look in zip(members, own, strict=True):
            if condition.versus:
                name = wording.name(condition, [member.condition for member in members])
                label = name if shared else f"{name} vs {wording.literal(condition.versus)}"
                compared.setdefault(number, (label, look | {"linewidth": 0.7, "linestyle": line}))
    load_axis = LoadAxis([member.condition for member in everyone])
    for k, (number, (_, look)) in enumerate(compared.items()):
        rows = select(tables.table, condition=number)
        alpha = load_axis.apart(rows["alpha"].to_numpy(), k, len(compared))
        axes.errorbar(alpha, rows["gain"], rows["gain_margin"], **look)
    axes.axhline(0, color=style.GREY, linewidth=0.6, zorder=0)
    axes.set_ylabel(quantity.gain)
    load_axis.draw(axes)
    entries = [(Line2D([], [], **look), label) for label, look in compared.values()]
    style.legend_below(axes, entries, handle=3)
