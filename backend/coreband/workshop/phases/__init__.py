"""A session's tree of phases, and what is read from it."""
