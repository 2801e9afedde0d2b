"""A session that plans again: its approved plan, the work done, and what changes."""
