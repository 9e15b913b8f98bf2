"""Mark a stimulus on a panel over time."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from synbasin.plots import style, wording
from synbasin.stimulus import Phase, timed

MOST_NAMED = 8  # phases in a legend


def mark(
    axes: Axes, phases: Sequence[Phase], names: Sequence[str], colours: Mapping[int, str]
) -> list[style.Entry]:
    """Shade each phase that gives an input, in its pattern's colour. Return a legend for them."""
    left, right = axes.get_xlim()
    entries = []
    for start, stop, phase in timed(phases):
        if start >= right:
            break
        colour = style.GREY if phase.pattern is None else colours.get(phase.pattern, style.GREY)
        colour = style.pale(colour, 0.25 if phase.strength > 0 else 0.1)
        shade = axes.axvspan(start, stop, color=colour, linewidth=0, zorder=0)
        entries.append((shade, f"$t$ = {start} to {stop}: {_input(phase, names)}"))
    axes.set_xlim(left, right)
    return entries if len(entries) <= MOST_NAMED else [(entries[0][0], "stimulus")]


def _input(phase: Phase, names: Sequence[str]) -> str:
    strength = f"{phase.strength:g}".replace("-", "−")
    if phase.pattern is None:
        return f"input {strength} to all neurons"
    name = wording.short_name(names[phase.pattern]) if names else f"pattern {phase.pattern}"
    return f"{name} shown at strength {strength}"
