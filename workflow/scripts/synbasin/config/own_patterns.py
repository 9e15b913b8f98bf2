"""An experiment's `patterns:`, and the settings that follow from the file."""

import hashlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from synbasin.config.layers import Level, Setting
from synbasin.config.reading import ConfigError
from synbasin.learning_rules import LEARNING_RULES, RULE_FOR_CORRELATED
from synbasin.sweeps.condition import Condition
from synbasin.work.pieces import PatternSet

FILE_KEYS = ("shape", "threshold", "invert", "variable")
MOST_CONDITIONS_TRIED = 8


def read_own(where: str, own: Level) -> tuple[PatternSet | None, tuple[int, ...], Level]:
    """Read the `patterns` of the experiment that has the settings `own`, and is called `where`.

    It returns the patterns, their shape as pictures, and the settings that follow from the file and
    replace those of `defaults`. Without a file there are none.
    """
    options = {key: own[key].value for key in FILE_KEYS if key in own}
    if "patterns" not in own:
        return None, options.get("shape", ()), {}
    import numpy as np  # only now, as the Snakefile does without it

    from synbasin.pattern_files.reading import PatternError, read_pattern_file

    path, place = Path(own["patterns"].value).expanduser(), own["patterns"].place
    for level in (own, *(own["conditions"].value if "conditions" in own else ())):
        for key in ("N", "f"):
            if key in level:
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
    # The paper's threshold suits only random patterns with f = 0.1. These two suit any share.
    settings = {"N": N, "f": float(file.bits.mean()), "p": p, "theta": "midway", "baseline": "mean"}
    return patterns, file.shape or (), {key: Setting((v,), place) for key, v in settings.items()}


def stability_warnings(conditions: Sequence[Condition]) -> Iterator[str]:
    """One warning, if a file's patterns are unstable under every condition that is tried.

    Only rules that are not made for correlated patterns are tried.
    """
    own = conditions[0].patterns
    tried = [one for one in conditions if not LEARNING_RULES[one.learning].stores_correlated]
    if own is None or not tried:
        return
    from synbasin.simulation.patterns import unpacked
    from synbasin.simulation.stability import instability_warning

    bits, found = unpacked(own.bits, own.p, own.N), []
    for condition in tried[:MOST_CONDITIONS_TRIED]:
        stored = bits[: condition.p(condition.loads[-1])]
        rule = LEARNING_RULES[condition.learning]
        found.append(instability_warning(condition.model, rule, stored))
    if all(found):
        yield f"{found[0]} `learning: {RULE_FOR_CORRELATED.name}` can store them."
