"""The memories that a network visits over time."""
