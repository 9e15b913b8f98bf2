"""The checkable statements of the paper, each with a rule that decides it from the tables."""
