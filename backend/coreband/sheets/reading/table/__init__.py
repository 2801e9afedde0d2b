"""Finds the table in a sheet: which way it runs, its header, and where it ends."""
