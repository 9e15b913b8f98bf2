"""A figure of an exact width. Its panels flow into rows, and its words are fitted in last."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from synbasin.experiment.conditions import grouped
from synbasin.experiment.views import USUAL_FIGURE, FigureSettings
from synbasin.figures import lettering, scales, style
from synbasin.figures.lettering import height_of, wrapped
from synbasin.figures.style import PrintFigure

MM = 1 / 25.4  # Matplotlib measures figures in inches, and type in points
POINTS = 72  # in an inch
ONE_PANEL, TWO_COLUMNS, PAGE_HEIGHT = 120 * MM, 180 * MM, 220 * MM  # in a journal
LABELS_WIDTH, LABELS_HEIGHT = 14 * MM, 26 * MM  # about what its words add to a panel
MOST_HEIGHT = 65 * MM  # of a panel's axes
MOST_COLUMNS = 3  # more make a figure wider than a journal's page, unless its width is given
PAD = 1.2 * MM


@dataclass(frozen=True)
class PanelSize:
    """What a kind of panel needs. The widths include its labels, in type of the usual size."""

    least_mm: float
    usual_mm: float
    aspect: float  # the height of its axes over their width
    least_height_mm: float = 26  # of its axes
    is_picture: bool = False  # its aspect must be exact
    ratios: tuple[float, ...] = ()  # of the columns' widths, if they differ


class Page:
    """Ask for `panels`, draw in them, say what they show, and `finish`."""

    figure: Figure
    columns: int
    given_axes = 0  # how many the user has given, if the figure is their own

    def __init__(self, settings: FigureSettings = USUAL_FIGURE) -> None:
        self._settings = settings
        self._panels: list[Axes] = []
        self._bars: list[Axes] = []
        self._headings: list[lettering.Heading] = []
        self._legends: dict[Axes, Sequence[style.Entry]] = {}
        self._key: dict[str, Any] = {}  # symbols, by their labels
        self.key_title = ""
        self._has_scales = False

    def panels(self, counts: Sequence[int], columns: int, size: PanelSize) -> list[list[Axes]]:
        """A group of axes for each count, each in new rows. A narrow page has fewer columns."""
        scale = mpl.rcParams["font.size"] / style.FONT_SIZE
        least = size.least_mm * MM * scale
        width = self._width(min(columns * size.usual_mm * MM * scale, TWO_COLUMNS))
        if columns > MOST_COLUMNS and not self._settings.width_mm:
            width = max(width, columns * least)
        self.columns = len(size.ratios) or max(1, min(columns, int(1.001 * width / least)))
        self._size, self._rows = size, sum(math.ceil(count / self.columns) for count in counts)
        ratios = size.ratios or (1,) * self.columns

        # Many rows are flattened, as far as they stay legible, to fit a page.
        usual = size.aspect * (width * ratios[0] / sum(ratios) - LABELS_WIDTH)
        on_page = PAGE_HEIGHT / self._rows - LABELS_HEIGHT
        self._height = max(size.least_height_mm * MM * scale, min(usual, on_page, MOST_HEIGHT))
        height = self._rows * (self._height + LABELS_HEIGHT * scale)
        layout = ConstrainedLayoutEngine(w_pad=PAD, h_pad=PAD, wspace=0, hspace=0)
        figure = PrintFigure(figsize=(width, height), dpi=self._settings.dpi, layout=layout)
        self.figure, figure.given_dpi = figure, self._settings.dpi
        FigureCanvasAgg(figure)  # it remembers the sizes of the texts that it has measured

        cells = figure.add_gridspec(self._rows, self.columns, width_ratios=ratios)
        groups, first = [], 0
        for count in counts:
            groups.append([figure.add_subplot(cells[first + k]) for k in range(count)])
            first += self.columns * math.ceil(count / self.columns)
        self._panels = [axes for group in groups for axes in group]
        return groups

    def heading(
        self,
        row: Sequence[Axes],
        title: str = "",
        settings: Iterable[str] | None = None,
        note: str = "",
        is_lettered: bool = True,
    ) -> None:
        """Write over these axes. The settings that all panels share are said once, at the foot."""
        if settings is not None:
            settings = [one for one in dict.fromkeys(settings) if one not in ("", title.lower())]
        last = row[: self.columns][-1]
        self._headings.append(lettering.Heading(row[0], last, title, settings, note, is_lettered))

    def legend(self, axes: Axes, entries: Sequence[style.Entry]) -> None:
        """Name a panel's series. If all panels have the same, they stand at the foot."""
        if entries:
            self._legends[axes] = entries

    def key(self, entries: Iterable[style.Entry]) -> None:
        """Explain symbols at the foot of the figure, each of them once."""
        for symbol, label in entries:
            self._key.setdefault(label, symbol)

    def colour_bar(
        self, colours: ScalarMappable, panels: Sequence[Axes], label: str, **options: Any
    ) -> None:
        """One for all these panels. Under a panel it takes no room from those beside it."""
        if len(panels) == 1 and len(self._panels) > 1 and self.columns > 1:
            options |= {"location": "bottom", "pad": 0.03}
        else:
            options |= {"shrink": 1 / math.ceil(len(panels) / self.columns), "pad": 0.02}
        self._bars.append(self.figure.colorbar(colours, ax=panels, label=label, **options).ax)

    def set_scales(self) -> None:
        """Those that `figure` gives, on the first panel's axes and on all that are named alike."""
        if self._has_scales:
            return
        horizontal = _like_first([axes.xaxis for axes in self._panels])
        scales.set_scale(horizontal, self._settings.xscale)
        scales.set_scale(_like_first([axes.yaxis for axes in self._panels]), self._settings.yscale)
        self._has_scales = True

    def finish(self) -> Figure:
        """Fit the words to the panels' width, and the figure's height to both."""
        figure = self.figure
        self._fit_axes()
        labels_height = (
            figure.get_figheight() - self._rows * self._panels[0].bbox.height / figure.dpi
        )
        if self._size.is_picture:
            self._height = self._size.aspect * self._panels[0].bbox.width / figure.dpi

        shared = lettering.shared_settings(self._headings)
        above = lettering.write(self._headings, left_out=shared)
        below = {axes: self._wrap_xlabel(axes) for axes in self._panels}
        key = [(symbol, label) for label, symbol in self._key.items()]
        if self._are_legends_alike():
            key = [*self._legends[self._panels[0]], *key]
        else:
            for axes, entries in self._legends.items():
                below[axes] += lettering.below(axes, entries, self._width_of(axes))
        title = "\n".join(filter(None, [", ".join(shared), self.key_title]))
        words = lettering.at_foot(figure, key, title) if key or title else 0
        for row in grouped(self._panels, lambda axes: round(axes.get_position(True).y0, 6)):
            words += max(above.get(axes, 0) for axes in row) + max(below[axes] for axes in row)

        self._fit_y_ticks()
        figure.set_figheight(self._rows * self._height + labels_height + words / POINTS)
        if self._size.is_picture:
            # The layout misjudges the room around axes that do not fill their cells.
            self._lay_out()
            for axes in self._panels:
                axes.set_box_aspect(self._size.aspect)
        return figure

    def _width(self, usual: float) -> float:
        """The one that `figure` gives, or the user's Matplotlib settings, or else the panels."""
        if self._settings.width_mm:
            return self._settings.width_mm * MM
        if not style.left_to_us({"figure.figsize": None}):
            return float(mpl.rcParams["figure.figsize"][0])
        return max(ONE_PANEL, usual)

    def _fit_axes(self) -> None:
        """Give the axes their labels and ticks, which decide how wide the panels are."""
        self.set_scales()
        _rename([axes.xaxis for axes in self._panels], self._settings.xlabel)
        _rename([axes.yaxis for axes in self._panels], self._settings.ylabel)
        all_axes = [*self._panels, *self._bars]
        for axes in all_axes:
            _wrap_label(axes.yaxis, (self._height + LABELS_HEIGHT / 4) * POINTS)
        self._lay_out()
        were_crowded = [scales.make_room(axes.xaxis) for axes in all_axes]
        if any(were_crowded):
            self._lay_out()
        for axes in self._bars:
            self._wrap_xlabel(axes)

    def _wrap_xlabel(self, axes: Axes) -> float:
        """Return the height in points that this adds."""
        before = height_of(axes.xaxis.label)
        _wrap_label(axes.xaxis, self._width_of(axes) + PAD * POINTS)
        return height_of(axes.xaxis.label) - before

    def _fit_y_ticks(self) -> None:
        """The figure is first stretched, so that its panels have the height that they will have."""
        stretch = self._height * self.figure.dpi / self._panels[0].bbox.height
        self.figure.set_figheight(stretch * self.figure.get_figheight())
        for axes in self._panels:
            scales.make_room(axes.yaxis)

    def _are_legends_alike(self) -> bool:
        labels = {tuple(label for _, label in entries) for entries in self._legends.values()}
        return len(labels) == 1 and len(self._legends) == len(self._headings)

    def _lay_out(self) -> None:
        if engine := self.figure.get_layout_engine():
            engine.execute(self.figure)

    def _width_of(self, axes: Axes) -> float:
        """In points."""
        return axes.bbox.width / self.figure.dpi * POINTS


class UsersAxes(Page):
    """Axes in a figure of the user's own, whose size and other panels stay as they are."""

    def __init__(self, settings: FigureSettings, given: Sequence[Axes]) -> None:
        super().__init__(settings)
        figure = given[0].get_figure(root=True)
        assert figure is not None
        self.figure, self.columns, self._panels = figure, 1, list(given)
        self.given_axes = len(given)
        self._height = given[0].bbox.height / figure.dpi

    def panels(self, counts: Sequence[int], columns: int, size: PanelSize) -> list[list[Axes]]:
        if sum(counts) != len(self._panels):
            raise ValueError(
                f"ax gives {len(self._panels)} axes, but this figure has {sum(counts)}. Give a "
                f"list of {sum(counts)}, or leave ax out."
            )
        given = iter(self._panels)
        return [[next(given) for _ in range(count)] for count in counts]

    def finish(self) -> Figure:
        """There is no foot, so the last panel's legend takes the key."""
        self._fit_axes()
        for axes in self._panels:
            self._wrap_xlabel(axes)
            scales.make_room(axes.yaxis)
        lettering.write(self._headings, left_out=())
        last, key = self._panels[-1], [(symbol, label) for label, symbol in self._key.items()]
        self.legend(last, [*self._legends.get(last, ()), *key])
        # Only a layout engine makes room for what stands outside the axes.
        for axes, entries in self._legends.items():
            if self.figure.get_layout_engine():
                lettering.below(axes, entries, self._width_of(axes))
            else:
                lettering.inside(axes, entries, self._width_of(axes))
        return self.figure


def _like_first(all_axis: Sequence[Axis]) -> list[Axis]:
    """The first panel's axis, and those that have its label up to a comma, or none."""
    names = [axis.get_label_text().partition(", ")[0] for axis in all_axis]
    return [axis for axis, name in zip(all_axis, names, strict=True) if name in (names[0], "")]


def _rename(all_axis: Sequence[Axis], label: str) -> None:
    """Give the user's label to the first panel's axis, and to all that are named like it."""
    for axis in _like_first(all_axis):
        if label and axis.get_label_text():
            axis.set_label_text(label)


def _wrap_label(axis: Axis, length: float) -> None:
    axis.set_label_text(wrapped(axis.get_label_text(), length, axis.label.get_fontsize()))
