"""How a network is best held, and what that costs. No result depends on these choices."""

import math

MATRIX_BYTES = 256e6  # the most a job spends on the N x N counts
PROCESS_MB = 200  # Python with its libraries
COMPILER_MB = 400  # reached by the one job that compiles the kernel
ROW_BYTES = 300


def count_bytes(N: int, p: int, f: float, runs: int) -> int:
    """Bytes to store each co-occurrence count in, or 0 to work from the patterns alone.

    Building the counts takes about as long as N / 100 runs without them.
    """
    mean = p * f * f
    likely_largest = min(p, mean + 7 * math.sqrt(mean))
    size = 1 if likely_largest < 2**8 else 2
    worthwhile = runs >= N / 100 and likely_largest < 2**16 and size * N * N <= MATRIX_BYTES
    return size if worthwhile else 0


def block_size(N: int) -> int:
    """Patterns to a file: enough for alpha = 0.5 in one, until that would be too large."""
    return min(64 * math.ceil(N / 128), 16_384)


def patterns_mb(N: int) -> int:
    return math.ceil(PROCESS_MB + 200 * N / 1e6)


def patterns_minutes(N: int) -> int:
    return _minutes(6e-9 * N * block_size(N))


def trial_mb(N: int, p: int, f: float, runs: int, cues: int = 1, rows: int = 1) -> int:
    """An upper bound on a trial job's memory, for `cues` cues held at once and `rows` results."""
    network = N * p / 8 + count_bytes(N, p, f, runs) * N * N
    data_mb = 1.1 * (network + N * (400 + cues) + ROW_BYTES * rows) / 1e6
    return math.ceil(max(PROCESS_MB + data_mb, COMPILER_MB))


def trial_minutes(N: int, p: int, f: float, runs: int, full_runs: int, steps: int) -> int:
    """A generous time for `runs` runs, of which `full_runs` may never settle."""
    if count_bytes(N, p, f, runs):
        set_up, step = 4e-12 * N * N * p, 1e-10 * N * N
    else:
        set_up, step = 0.0, 1e-10 * N * p + 1e-8 * N
    return _minutes(set_up + step * (full_runs * steps + runs * min(steps, 10)))


def table_mb(rows: int, files: int) -> int:
    return math.ceil(2 * PROCESS_MB + (3 * ROW_BYTES * rows + 20_000 * files) / 1e6)


def _minutes(seconds: float) -> int:
    """With room for a slower processor and for the first job's compilation."""
    return math.ceil((2 * seconds + 45) / 60)


def prediction_minutes(runs: int, steps: int) -> int:
    return _minutes(runs * (0.1 + 5e-5 * steps * steps))


def prediction_mb(steps: int) -> int:
    return PROCESS_MB + 2 * steps
