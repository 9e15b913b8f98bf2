"""The reference engine: the model in plain NumPy, with no shortcut and the kernel's own noise.

It checks every newly compiled kernel, and stands in where there is none.
"""
