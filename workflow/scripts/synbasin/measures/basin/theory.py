"""Beside a basin stands the steady overlap, which ends at the capacity."""

from synbasin.measures.branches import branches as curves

__all__ = ["curves"]
