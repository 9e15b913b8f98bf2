"""What a figure shows: which quantity, over which axes."""

from collections.abc import Sequence
from dataclasses import dataclass

from synbasin.experiment.conditions import LOAD_AXES, Condition, axes_of, axes_that_move, is_setting
from synbasin.experiment.measure import BY_LOAD, Measure, Quantity

MOST_CURVES = 36  # a larger sweep is drawn as a map, unless `figure` says otherwise
MOST_ON_SECOND_AXIS = 6  # of a sweep that `for_sweeps` draws as lines
LEAST_SIZES = 3  # from so many values of N on, capacities are also drawn against N


@dataclass(frozen=True)
class FigureSettings:
    """An experiment's `figure`. What is empty is left to `choose_views`."""

    kind: str = ""
    x: str = ""
    y: str = ""
    value: str = ""
    xlabel: str = ""
    ylabel: str = ""
    width_mm: float | None = None
    dpi: float | None = None
    math: bool = False
    xscale: str = ""
    yscale: str = ""

    @property
    def content(self) -> tuple[str, ...]:
        """The keys that say what is drawn, and not how it looks."""
        return self.kind, self.x, self.y, self.value


USUAL_FIGURE = FigureSettings()


@dataclass(frozen=True)
class View:
    """A quantity as lines against x, or as a map over x and y."""

    quantity: Quantity
    x: str
    y: str = ""

    @property
    def is_map(self) -> bool:
        return bool(self.y)

    @property
    def shows_prediction(self) -> bool:
        """Whether the dynamical theory has a line for it."""
        return bool(self.quantity.predicted) and not self.is_map

    @property
    def shows_steady_theory(self) -> bool:
        """It gives capacities and steady overlaps. Over the load, these stand beside m_C too."""
        quantity = self.quantity
        is_over_loads = self.shows_prediction and self.x == "alpha" and quantity.over == BY_LOAD
        has_line = quantity.is_capacity or quantity.is_steady_overlap or is_over_loads
        return has_line and not self.is_map

    @property
    def along(self) -> tuple[str, ...]:
        """Its one or two axes."""
        return (self.x, self.y) if self.y else (self.x,)


def choose_views(
    figure: FigureSettings, measure: Measure, conditions: Sequence[Condition]
) -> list[View]:
    """The parts of an experiment's figure. There are none if the measure draws its own."""
    says_nothing = not (figure.x or figure.y or figure.value)
    if measure.for_sweeps:
        return _sweep_views(figure, measure, conditions)
    if measure.has_own_figure and says_nothing and figure.kind != "map":
        return []
    is_large = len(conditions) > MOST_CURVES
    if figure.kind == "map" or figure.y or (is_large and not (figure.kind or figure.x)):
        x, y = _map_axes(figure, measure, conditions)
        return [View(_quantity(figure, measure, conditions, (x, y)), x, y)]
    return _line_views(figure, measure, conditions)


def can_be_drawn_along(quantity: Quantity, axis: str) -> bool:
    """Every quantity changes between conditions, but only some with the load, the cue or time."""
    if axis in LOAD_AXES:
        return "alpha" in quantity.over
    return is_setting(axis) or axis in ("condition", *quantity.over)


def _sweep_views(
    figure: FigureSettings, measure: Measure, conditions: Sequence[Condition]
) -> list[View]:
    """For a measure whose own figure, over time, suits only conditions that no list has made."""
    lengths = {axis.name: len(axis.coordinates) for axis in axes_of(conditions)}
    lengths[conditions[0].load_axis] = max(len(condition.loads) for condition in conditions)
    lengths["m0"] = max(condition.cue_count for condition in conditions)
    longest, second, *_ = sorted(lengths, key=lambda name: lengths[name], reverse=True)
    is_swept = any(condition.axes or condition.cue_count > 1 for condition in conditions)
    asks_for_time = figure.content == FigureSettings(x="t").content
    if asks_for_time or not (any(figure.content) or is_swept):
        return []

    quantities = [measure.quantity(name) for name in measure.for_sweeps]
    if figure.value:
        quantities = [measure.quantity(figure.value)]
    elif not any(condition.model.sequence for condition in conditions):
        quantities = [quantity for quantity in quantities if not quantity.is_about_sequences]
    is_grid = lengths[second] > MOST_ON_SECOND_AXIS and not (figure.kind or figure.x)
    if figure.kind == "map" or figure.y or is_grid:
        x, y = _map_axes(figure, measure, conditions)
        return [View(quantity, x, y) for quantity in quantities]
    x = figure.x or (longest if lengths[longest] > 1 else "condition")
    return [View(quantity, x) for quantity in quantities]


def _line_views(
    figure: FigureSettings, measure: Measure, conditions: Sequence[Condition]
) -> list[View]:
    if figure.value or measure.has_own_figure:
        quantity = _quantity(figure, measure, conditions, (figure.x or "alpha",))
        return [View(quantity, figure.x or _usual_x(quantity, conditions))]

    by_load, capacity = measure.quantity("median"), measure.quantity("capacity")
    if not figure.x:
        sizes = {condition.N for condition in conditions}
        if by_load.is_steady_overlap and len(sizes) >= LEAST_SIZES:
            return [View(by_load, "alpha"), View(capacity, "N")]
        is_over_cues = measure.cued and not _has_several_loads(conditions)
        return [View(by_load, "m0" if is_over_cues else "alpha")]
    if is_setting(figure.x) and _has_several_loads(conditions) and not measure.cued:
        return [View(by_load, "alpha"), View(capacity, figure.x)]
    return [View(by_load, figure.x)]


def _usual_x(quantity: Quantity, conditions: Sequence[Condition]) -> str:
    """Time or the load, if the quantity has them. Otherwise the longest axis."""
    if "t" in quantity.over:
        return "t"
    if "alpha" in quantity.over:
        return "alpha"
    axes = axes_of(conditions)
    return axes[0].name if axes else "condition"


def _map_axes(
    figure: FigureSettings, measure: Measure, conditions: Sequence[Condition]
) -> tuple[str, str]:
    """Those that `figure` gives, and otherwise the longest. The load fills in for a missing one."""
    chosen = [name for name in (figure.x, figure.y) if name]
    taken = set(chosen).union(*axes_that_move(chosen, conditions).values())
    free = [axis.name for axis in axes_of(conditions) if axis.name not in taken]
    noisy = [condition for condition in conditions if not condition.cue]
    if len({m0 for condition in noisy for m0 in condition.m0}) > 1 and "m0" not in taken:
        free.append("m0")
    has_loads = not figure.value or "alpha" in measure.quantity(figure.value).over
    if len(chosen) + len(free) < 2 and has_loads and taken.isdisjoint(LOAD_AXES):
        free.insert(0, conditions[0].load_axis)
    free += ["condition", "N"]  # where nothing else is left
    return figure.x or free.pop(0), figure.y or free.pop(0)


def _quantity(
    figure: FigureSettings, measure: Measure, conditions: Sequence[Condition], along: Sequence[str]
) -> Quantity:
    """The one that `figure` names, or the first of the measure's usual ones that has these axes."""
    if figure.value:
        return measure.quantity(figure.value)
    summed_up, detailed = (measure.quantity(column) for column in measure.usual_quantities)
    has_values = "alpha" in summed_up.over or _has_several_loads(conditions)
    if has_values and all(can_be_drawn_along(summed_up, axis) for axis in along):
        return summed_up
    return detailed


def _has_several_loads(conditions: Sequence[Condition]) -> bool:
    return any(len(condition.loads) > 1 for condition in conditions)
