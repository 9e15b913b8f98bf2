"""Conditions, the axes along which they differ, and how comparisons and figures follow those axes.

The Snakefile reads these modules, so NumPy stays out.
"""
