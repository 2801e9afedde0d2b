"""A phase's portfolios."""
