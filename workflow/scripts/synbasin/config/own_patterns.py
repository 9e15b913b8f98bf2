"""An experiment's `patterns:`, and the settings that follow from the file."""

import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from synbasin.config.layers import Level, Setting
from synbasin.config.reading import ConfigError
from synbasin.experiment import Condition
from synbasin.work.pieces import PatternSet

FILE_KEYS = ("shape", "threshold", "invert", "variable")
MOST_TRIED = 8  # conditions


def read_own(where: str, own: Level) -> tuple[PatternSet | None, tuple[int, ...], Level]:
    """The patterns, their shape as pictures, and the settings that replace those of `defaults`."""
    options = {key: own[key].value for key in FILE_KEYS if key in own}
    if "patterns" not in own:
        return None, options.get("shape", ()), {}
    import numpy as np  # only now, as the Snakefile does without it

    from synbasin.pattern_files.reading import PatternError, read_pattern_file

    path, place = Path(own["patterns"].value).expanduser(), own["patterns"].place
    for level in (own, *(own["conditions"].value if "conditions" in own else ())):
        for key in sorted({"N", "f"} & level.keys()):
            raise ConfigError(
                f"{level[key].place}: {where}: {key} = {level[key].value[0]:g} cannot go with "
                f"patterns = {path}, which sets it. Delete {key}."
            )
    try:
        file = read_pattern_file(path, **options)
    except PatternError as error:
        raise ConfigError(f"{place}: {where}: {error}") from None
    if (file.bits == file.bits[:, :1]).all():
        raise ConfigError(
            f"{place}: {where}: patterns = {path} has no pattern with both active and silent "
            "neurons. Check the file, or give another threshold."
        )
    (p, N), packed = file.bits.shape, np.packbits(file.bits).tobytes()
    patterns = PatternSet(p, N, hashlib.sha256(packed).hexdigest(), packed)
    settings = {"N": N, "f": float(file.bits.mean()), "p": p, "theta": "midway", "baseline": "mean"}
    return patterns, file.shape or (), {key: Setting((v,), place) for key, v in settings.items()}


def holding_doubts(conditions: Sequence[Condition]) -> Iterator[str]:
    """One, if the covariance rule loses a file's patterns under every condition that uses it."""
    tried = [c for c in conditions if c.patterns and c.learning == "covariance"][:MOST_TRIED]
    if tried and tried[0].patterns:
        from synbasin.simulation.holding import covariance_doubt
        from synbasin.simulation.patterns import unpacked

        bits = unpacked(tried[0].patterns.bits, tried[0].patterns.p, tried[0].N)
        doubts = [covariance_doubt(c.model, bits[: c.p(c.loads[-1])]) for c in tried]
        if all(doubts):
            yield f"{doubts[0]} `learning: projection` can store them."
