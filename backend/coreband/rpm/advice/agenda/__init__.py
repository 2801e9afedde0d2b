"""Which projects to discuss, and what settling the others can lose.

`settling` defines the terms, `losses` and `cells` bound the loss, `ordering` chooses the projects,
and `drawing` shares the time among them.
"""
