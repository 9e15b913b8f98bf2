"""The network at N = infinity. Independent of the simulation."""
