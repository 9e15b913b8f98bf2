"""Pattern files: a block of one network's patterns, with a row group for each 64."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from synbasin import sizing
from synbasin.pipeline import store
from synbasin.pipeline.work import Block
from synbasin.simulation.patterns import Draw, PackedPatterns, draw_word, first_patterns


def write_block(path: str, block: Block) -> None:
    draw = Draw(block.seed, block.trial, block.N, block.f)
    size = sizing.block_size(block.N) // 64
    words = range(block.block * size, (block.block + 1) * size)
    store.write_arrays(path, "patterns", block, ({"bits": draw_word(draw, w)} for w in words))


def read_patterns(paths: Sequence[str], draw: Draw, p: int) -> PackedPatterns:
    groups = chain.from_iterable(
        store.read_arrays(path, "patterns", Block(draw.N, draw.f, draw.seed, draw.trial, k))
        for k, path in enumerate(paths)
    )
    words = np.empty((-(-p // 64), draw.N), np.uint64)
    for word in words:
        word[:] = next(groups)["bits"]
    return first_patterns(words, p, draw.f)
