"""Figures, methods and reports. They read tables, and compute no science."""
