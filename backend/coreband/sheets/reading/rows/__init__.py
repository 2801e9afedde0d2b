"""Tells the projects from the totals, weights, scales, notes and filler among them."""
