"""Tells the projects from the totals, weights, scales, notes and filler among them.

`leaving_out` has the order of the tests, and `shape` what they all compare a row with.
"""
