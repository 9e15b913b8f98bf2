"""How a network is best held, and what that costs. No result depends on these choices."""

import math

MATRIX_BYTES = 256e6  # the most a job spends on the N x N counts


def count_bytes(N: int, p: int, f: float, runs: int) -> int:
    """Bytes to store each co-occurrence count in, or 0 to work from the patterns alone.

    Building the counts takes about as long as N / 100 runs without them.
    """
    mean = p * f * f
    likely_largest = min(p, mean + 7 * math.sqrt(mean))
    size = 1 if likely_largest < 2**8 else 2
    worthwhile = runs >= N / 100 and likely_largest < 2**16 and size * N * N <= MATRIX_BYTES
    return size if worthwhile else 0
