"""A decision in the user's terms, and the functions that solve it."""
