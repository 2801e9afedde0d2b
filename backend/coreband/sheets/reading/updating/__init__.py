"""Imports a sheet again, over a model that a session already has."""
