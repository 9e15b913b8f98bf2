"""Where a gain is taken over the best of several rivals, draw that best in place of them all."""

from collections.abc import Sequence

from synbasin.experiment import Experiment
from synbasin.plots.sources import Tables
from synbasin.sweeps.slices import Point, Slice
from synbasin.sweeps.views import View


def with_envelopes(
    series: Sequence[Slice], experiment: Experiment, view: View, tables: Tables
) -> list[Slice]:
    """The same series, with each sweep of rivals as one that has the best of them at each point."""
    if not (experiment.rivals and view.quantity.gain and view.quantity.over):
        return list(series)
    best = tables.table.set_index(["condition", "alpha"])["versus"]
    envelopes: dict[object, Slice] = {}  # several series may have the same rivals
    replaced, kept = set(), set()
    for compared in series:
        rivals = {k for point in compared.points for k in experiment.rivals.get(point.number, ())}
        if not _has_envelope(compared, experiment, view):
            kept |= rivals
            continue
        replaced |= rivals
        points = {}
        for point in compared.points:
            number = int(best[point.number, point.within["alpha"]])
            rival = Point(number, experiment.conditions[number - 1], point.within)
            points[number, point.within["alpha"]] = rival
        best_of = tuple(experiment.conditions[number - 1] for number in sorted(rivals))
        envelope = Slice(list(points.values()), compared.fixed, best_of)
        envelopes[frozenset(rivals), frozenset(points)] = envelope

    hidden = replaced - kept
    others = [one for one in series if not {point.number for point in one.points} <= hidden]
    return sorted([*envelopes.values(), *others], key=lambda one: one.conditions[0].entry)


def _has_envelope(compared: Slice, experiment: Experiment, view: View) -> bool:
    """Whether its points have several rivals, which stand at one x and have no gains themselves."""
    has_several = False
    for point in compared.points:
        numbers = experiment.rivals.get(point.number, ())
        rivals = [Point(k, experiment.conditions[k - 1], point.within) for k in numbers]
        if len({rival.value(view.x) for rival in rivals}) != 1:
            return False
        if any(rival.condition.versus for rival in rivals):
            return False
        has_several = has_several or len(rivals) > 1
    return has_several
