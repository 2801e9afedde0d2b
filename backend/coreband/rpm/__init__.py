"""Robust Portfolio Modeling on arrays: weights, dominance, search and decision rules."""
