"""How a network is best held. No state of a run depends on these choices."""

import math

MATRIX_BYTES = 420e6  # the most a job spends on an N x N array: counts for N = 20,000
SLOT_BYTES = 95e6  # and on the solved states of a scan
BYTES_PER_SLOT_AND_NEURON = 37
BYTES_PER_CONNECTION = 12  # its weight, and the number of the neuron that it leads to
FEWEST_TO_MULTIPLY = 32  # patterns: about as many as the neurons that flip in a step


def count_bytes(N: int, p: int, f: float, runs: int, sequence: float = 0) -> int:
    """Bytes to store each co-occurrence count in, or 0 to work from the patterns alone.

    Building the counts takes as long as N / 200 runs without them that settle at once, or
    N / 10,000 that never do. Between the two, neither kind loses more than a factor of about 7.
    """
    mean = p * f * f
    likely_largest = min(p, mean + 7 * math.sqrt(mean))
    size = 1 if likely_largest < 2**8 else 2
    arrays = 2 if 0 < sequence < 1 else 1  # within each pattern, and from each to the next
    fits = likely_largest < 2**16 and arrays * size * N * N <= MATRIX_BYTES
    return size if fits and runs >= N / 1500 else 0


def connection_bytes(N: int, connectivity: float) -> float:
    """The memory of a diluted network's weights. A full one needs no list of connections."""
    return BYTES_PER_CONNECTION * connectivity * N * N if connectivity < 1 else 0.0


def is_worth_multiplying(N: int, p: int, runs: int) -> bool:
    """Whether two N x p factors of the weights should be multiplied out, for so many runs.

    A step then costs N for each neuron that flips, in place of N p. The product takes as long as
    about N / 20 runs.
    """
    return p >= FEWEST_TO_MULTIPLY and runs >= N / 20 and 8 * N * N <= MATRIX_BYTES


def slots_that_fit(N: int) -> int:
    return int(SLOT_BYTES / (BYTES_PER_SLOT_AND_NEURON * N))


def block_size(N: int) -> int:
    """Patterns to a file: enough for alpha = 0.5 in one, until that would be too large."""
    return min(64 * math.ceil(N / 128), 16_384)
