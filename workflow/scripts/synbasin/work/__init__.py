"""An experiment as pieces of work: what they are, what they cost, and how they are computed."""
