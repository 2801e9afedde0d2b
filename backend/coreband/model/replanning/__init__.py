"""Planning again: what is left of an approved plan, and how a new plan departs from it."""
