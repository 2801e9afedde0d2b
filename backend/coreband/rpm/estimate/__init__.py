"""Answers without a complete list: good portfolios, and proofs of single statuses."""
