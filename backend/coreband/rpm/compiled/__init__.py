"""Building blocks for the kernels: vectors, bit sets, a tree and a small LP solver."""
