"""Pattern files: a block of one network's random patterns, with a row group for each 64."""

from collections.abc import Iterator, Sequence

from synbasin import sizing
from synbasin.pipeline.outputs import store
from synbasin.simulation.draws import Draw
from synbasin.simulation.patterns import Words, draw_word
from synbasin.work.pieces import Block, Ensemble


def write_block(path: str, block: Block) -> None:
    """Draw a block's patterns and write them, 64 to a row group."""
    ensemble = block.ensemble
    draw = Draw(block.seed, block.trial, ensemble.N, ensemble.f)
    size = sizing.block_size(ensemble.N)
    words = range(block.block * size // 64, (block.block + 1) * size // 64)
    groups = ({"bits": draw_word(draw, w, ensemble.exact_activity)} for w in words)
    store.write_arrays(path, "patterns", block, groups)


def read_words(paths: Sequence[str], ensemble: Ensemble, seed: int, trial: int) -> Iterator[Words]:
    for k, path in enumerate(paths):
        block = Block(ensemble, seed, trial, k)
        yield from (group["bits"] for group in store.read_arrays(path, "patterns", block))
