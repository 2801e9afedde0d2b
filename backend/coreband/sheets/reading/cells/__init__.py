"""Reads a column's cells as scores or costs, and reports those that cannot be trusted."""
