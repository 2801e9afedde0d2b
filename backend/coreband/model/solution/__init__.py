"""Solving a model, and what is read from its portfolios."""
