"""Work on a flag for each neuron, `scratch.flags`, 64 at a time."""

import numpy as np

from synbasin.simulation.kernel.interface import Scratch
from synbasin.simulation.kernel.jit import jit, lowest_bit

# Times this, eight bytes of 0 or 1 give those eight bits in the product's top byte.
GATHER = np.uint64(0x0102040810204080)


@jit
def pack_flags(scratch: Scratch) -> None:
    """Write them into `scratch.packed_words`, as a bit each."""
    by_eight, packed = scratch.flags_by_eight, scratch.packed
    for k in range(len(by_eight)):
        packed[k] = by_eight[k] * GATHER >> np.uint64(56)


@jit
def list_flagged(scratch: Scratch) -> int:
    """Write the neurons whose flag is set into `scratch.neurons`, and return their number."""
    pack_flags(scratch)
    n, words, neurons = 0, scratch.packed_words, scratch.neurons
    for w in range(len(words)):
        word = words[w]
        while word:
            neurons[n] = 64 * w + lowest_bit(word)
            n += 1
            word &= word - np.uint64(1)
    return n
