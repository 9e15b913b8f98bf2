"""How results are named, written, read back and known to be current."""
