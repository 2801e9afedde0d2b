"""Guesses what each column is for. `roles` has the order of the guesses."""
