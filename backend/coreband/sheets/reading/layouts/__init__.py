"""Recognises tables whose rows are reviews, options or voters, and not projects."""
