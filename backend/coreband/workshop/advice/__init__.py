"""Advice on a phase."""
