"""How large a source of patterns may be. Readers check these before they unpack anything."""

from synbasin.pattern_files.errors import Flaw
from synbasin.ranges import RANGES

MAX_BYTES = 500_000_000  # of a file, and of what it unpacks to
MAX_TEXT_BYTES = 64_000_000
MAX_LINES = 500_000
MAX_LINE_VALUES = int(RANGES["N"].high) + 100  # with room for labels
MAX_PATTERNS = 500_000
MAX_VALUES = 100_000_000  # p x N
MAX_COLUMNS = 100_000  # of Parquet, which takes long over each
MAX_FILES = 20_000
MAX_PIXELS = 80_000_000
MAX_TOTAL_PIXELS = 2_000_000_000


def at_most(count: int, limit: int, what: str, cure: str = "") -> None:
    """Refuse a count of `what` that is over the limit."""
    if count > limit:
        cure = cure or "Keep fewer or smaller patterns."
        raise Flaw(f"{count:,} {what}, over the limit of {limit:,}. {cure}")


def check_size(p: int, N: int) -> None:
    """Refuse p patterns of N neurons, if they are too few or too many."""
    if p == 0 or N == 0:
        raise Flaw("there are no patterns in it. Save at least one.")
    if RANGES["N"].low > N:
        raise Flaw("a pattern has only one neuron. Give each pattern a row of two or more values.")
    at_most(N, int(RANGES["N"].high), "neurons in a pattern", "Use smaller patterns.")
    at_most(p, MAX_PATTERNS, "patterns")
    at_most(p * N, MAX_VALUES, "values")
