"""The model file: its parts, what each means, and how they must fit together."""
