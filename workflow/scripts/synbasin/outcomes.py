"""The words for what a run has ended in. `simulation/criterion.py` decides between them."""

# A trial's file holds a word's place in this list.
OUTCOMES = ("target", "other", "mixture", "inverse", "silence", "spurious", "oscillation")
NO_PATTERN = -1  # in place of a row
