"""The dynamic programme of the paper's section 3, which lists every non-dominated portfolio."""
