"""Mark a stimulus on a panel over time."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from synbasin.plots import style, wording
from synbasin.stimulus import Phase, timed

HEADROOM = 0.16  # of the panel's height, for the labels
MOST_LABELLED = 8


def mark(
    axes: Axes, phases: Sequence[Phase], names: Sequence[str], colours: Mapping[int, str]
) -> None:
    """Shade each phase that gives an input, in its pattern's colour, and say what it gives."""
    (left, right), (low, high) = axes.get_xlim(), axes.get_ylim()
    spans = [span for span in timed(phases) if span[0] < right]
    for k, (start, stop, phase) in enumerate(spans):
        colour = style.GREY if phase.pattern is None else colours.get(phase.pattern, style.GREY)
        alpha = 0.25 if phase.strength > 0 else 0.1
        axes.axvspan(start, stop, color=colour, alpha=alpha, linewidth=0, zorder=0)
        if len(spans) <= MOST_LABELLED:
            # In two rows, since short phases stand close together.
            place = start, 0.99 - HEADROOM / 2 * (k % 2)
            axes.annotate(
                _label(phase, names),
                place,
                (1, 0),
                axes.get_xaxis_transform(),
                "offset points",
                size=6,
                va="top",
            ).set_in_layout(False)
    if spans:
        axes.set(xlim=(left, right), ylim=(low, low + (high - low) / (1 - HEADROOM)))


def _label(phase: Phase, names: Sequence[str]) -> str:
    strength = f"{phase.strength:g}".replace("-", "−")
    if phase.pattern is None:
        return f"{strength} to all"
    name = wording.literal(names[phase.pattern]) if names else f"pattern {phase.pattern}"
    return f"{name} at {strength}"
