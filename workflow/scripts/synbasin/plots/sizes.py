"""The simulated capacity against N: an extra panel when a capacity experiment sweeps N."""

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from synbasin.experiment import Experiment
from synbasin.plots import panels, style, wording
from synbasin.plots.sources import Tables, select

LEAST_SIZES = 3


def applies(experiment: Experiment) -> bool:
    sizes = {condition.N for condition in experiment.conditions}
    return experiment.measure == "capacity" and len(sizes) >= LEAST_SIZES


def draw_panel(axes: Axes, experiment: Experiment, tables: Tables) -> None:
    members = panels.members_of(experiment)
    series = panels.grouped(members, [key for key in panels.by_variety(members) if key != "N"])
    firsts = [group[0].condition for group in series]
    entries: list[tuple[Line2D, str]] = []
    for k, group in enumerate(series):
        rows = tables.summary[tables.summary["condition"].isin([m.number for m in group])]
        rows = rows.sort_values("N")
        look = style.marker_style(list(style.MARKERS)[k % 8], style.COLOURS[k % 8])
        N = rows["N"] * 1.06 ** (k - (len(series) - 1) / 2)
        axes.vlines(N, rows["capacity_q1"], rows["capacity_q3"], color=look["color"], lw=0.6)
        (line,) = axes.plot(N, rows["capacity"], linewidth=0.6, **look)
        entries.append((line, wording.name(firsts[k], firsts) or "simulation"))
    bar, spread = style.quartile_entry(experiment.trials)
    entries.append((bar, spread + (", set apart in $N$" if len(series) > 1 else "")))

    for self_coupling in experiment.self_coupling:
        dashes, word = style.MEAN_FIELD[self_coupling]
        look = {"color": style.GREY, "linewidth": 0.8, "linestyle": dashes}
        curves = select(tables.theory, self_coupling=self_coupling)
        alpha_C = curves.groupby("condition")["alpha_C"].first().round(3)
        if alpha_C.nunique() == 1:
            axes.axhline(alpha_C.iloc[0], **look)
            shown = f" = {alpha_C.iloc[0]:.3f}"
        else:
            for k, group in enumerate(series):
                axes.axhline(alpha_C[group[0].number], **look | {"color": style.COLOURS[k % 8]})
            shown = ", in each series' colour"
        entries.append(
            (Line2D([], [], **look), rf"mean field {word} $\Gamma/2$: $\alpha_C${shown}")
        )

    axes.set(xscale="log", xlabel="Neurons $N$", ylabel="Load of a network's first failure")
    sizes = panels.values_of(members, "N")
    axes.set_xticks(sizes, [f"{N:,}" for N in sizes])
    axes.minorticks_off()
    style.legend_below(axes, entries)
