"""Warnings of settings that are allowed, but that do less than their writer will expect."""

from collections.abc import Iterator, Sequence

from synbasin.config.layers import Level, keys_given, value_of
from synbasin.config.own_patterns import FILE_KEYS
from synbasin.experiment import Experiment, Override
from synbasin.measures.registry import MEASURES
from synbasin.model import replay_warning
from synbasin.sweeps.names import as_typed


def unused_keys(own: Level, measure: str) -> Iterator[str]:
    """Settings in `defaults` may be there for other experiments; those on this one are not."""
    given = keys_given(own)
    unused = {key for record in MEASURES.values() for key in record.settings}
    unused -= MEASURES[measure].settings
    if not value_of(own, "predict"):
        unused.discard("predict")
    if "figure" in own:
        unused.discard("against")  # it is then the figure's x
    for key in sorted(given & unused):
        cure = "Write `figure: {x: ...}` for that" if key == "against" else "Delete it"
        yield f"`{key}` has no effect on the measure `{measure}`. {cure}."
    if "patterns" not in own:
        for key in sorted(given & set(FILE_KEYS) - {"shape"}):
            yield f"`{key}` is for reading `patterns`, and has no effect without. Delete it."
    elif "exact_activity" in given:
        yield "`exact_activity` has no effect on patterns from a file. Delete it."


def of_wiring(experiment: Experiment, own: Level) -> Iterator[str]:
    """A replay that the measure takes for failure, and `reciprocal` where nothing is missing."""
    models = [condition.model for condition in experiment.conditions]
    warnings = [replay_warning(model, "Use `measure: itinerary`") for model in models]
    if experiment.record.judges_by_target and any(warnings):
        yield next(warning for warning in warnings if warning)
    if "reciprocal" in keys_given(own) and all(model.connectivity == 1 for model in models):
        yield "`reciprocal` has no effect while no connection is missing. Give a `connectivity`."


def dropped_synapse(
    defaults: Level, own: Level, entries: Sequence[Level], overrides: Sequence[Override]
) -> Iterator[str]:
    """A nearer `gamma` drops an inherited tau or U_SE, and then stands for a synapse of its own."""
    reported = {override.key for override in overrides}  # these reach no condition at all
    for entry in entries:
        gamma = entry.get("gamma")
        if gamma is None or not any(gamma.value) or "tau" in entry or "U_SE" in entry:
            continue
        # The paper's figures give their own gamma, whatever a user's file has in its `defaults`.
        beside = {key: one for key, one in defaults.items() if one.source == gamma.source}
        for key, dropped in (beside | own).items():
            if key in {"tau", "U_SE"} - reported:
                yield (
                    f"{key} = {', '.join(map(as_typed, dropped.value))} ({dropped.place}) is "
                    "dropped where `gamma` is given alone, which means tau = 1 + gamma. "
                    f"To keep it, write {key} beside that gamma."
                )
