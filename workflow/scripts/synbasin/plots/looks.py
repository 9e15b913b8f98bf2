"""Give each series a marker and a colour, which it keeps throughout a figure."""

from collections import Counter
from collections.abc import Hashable, Sequence
from itertools import count

from synbasin.plots import style, wording
from synbasin.sweeps.slices import Slice


class Looks:
    """One for each figure. Series of the same name look the same, also in different panels."""

    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}  # for `style.numbered_look`, by a series' identity

    def choose(self, panels: Sequence[list[Slice]]) -> list[list[style.Look]]:
        """The looks of these panels' series. While there are colours enough, each has its own."""
        identities = _identities(panels)
        new = {one for in_panel in identities for one in in_panel} - self._numbers.keys()
        are_enough = len(new) + len(set(self._numbers.values())) <= len(style.COLOURS)
        for in_panel in identities:
            for one in in_panel:
                if one not in self._numbers:
                    neighbours = [other for own in identities if one in own for other in own]
                    rivals = self._numbers if are_enough else neighbours
                    taken = {self._numbers.get(other) for other in rivals}
                    self._numbers[one] = next(k for k in count() if k not in taken)
        return [
            [
                style.numbered_look(self._numbers[identity], one.condition.marker)
                for one, identity in zip(series, in_panel, strict=True)
            ]
            for series, in_panel in zip(panels, identities, strict=True)
        ]


def _identities(panels: Sequence[list[Slice]]) -> list[list[Hashable]]:
    """A series is known by its name. One that is in several panels may have another in each.

    If the names' first parts tell a panel's series apart, those count: so "static, noisy" looks
    like the "static" of another panel. Before all that, a marker that the config gives to one
    series of a panel stands for it in every panel.
    """

    def content(one: Slice) -> Hashable:
        return tuple(point.number for point in one.points), tuple(one.fixed.items())

    appearances = Counter(content(one) for series in panels for one in series)
    identities = []
    for series in panels:
        names = wording.series_names(series)
        first_parts = [name.partition(", ")[0] for name in names]
        if len(set(first_parts)) == len(names):
            names = first_parts
        in_panel: list[Hashable] = []
        markers = [one.condition.marker for one in series]
        for one, name, marker in zip(series, names, markers, strict=True):
            is_name_enough = appearances[content(one)] == 1 and names.count(name) == 1
            if marker and markers.count(marker) == 1:
                in_panel.append(marker)
            else:
                in_panel.append((name, marker) if is_name_enough else content(one))
        identities.append(in_panel)
    return identities
