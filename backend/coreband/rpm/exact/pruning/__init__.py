"""Lemma 2 and its refinements: what known portfolios rule out before and during the search."""
