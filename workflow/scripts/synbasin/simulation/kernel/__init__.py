"""The compiled core. Numba reads these modules once; `native` keeps and calls the machine code.

The kernel allocates nothing and raises nothing, so its code needs no Python to run.
"""

# An input this close to the threshold counts as equal to it, and the neuron fires. Exact ties do
# occur, since inputs lie on a lattice, and without a margin rounding would decide them.
TIE = 1e-9

# The first steps of a run each keep a slot for the next cue to start from; later ones share two.
OWN_SLOTS = 8
SLOTS = OWN_SLOTS + 2
