"""A request's changes, which may apply a round, on their way to a phase or a preview."""
