"""The check that a newly compiled kernel must pass before it is kept or used.

A compiler can turn right source into wrong machine code, for one processor and no other.
"""
