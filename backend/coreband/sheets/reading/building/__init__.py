"""Makes the parts of a model from the rows and columns, once their roles are settled."""
