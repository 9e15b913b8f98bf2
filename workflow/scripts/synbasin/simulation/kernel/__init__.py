"""The compiled core. Numba reads these modules once; `runner` calls the machine code.

`plain` is the model, step by step. `shortcuts` gives the same states faster, wherever `exactness`
allows it. The kernel allocates nothing and raises nothing, so its code needs no Python to run.
"""

# An input this close to the threshold counts as equal to it, and the neuron fires. Exact ties do
# occur, since inputs lie on a lattice, and without a margin rounding would decide them.
TIE = 1e-9
