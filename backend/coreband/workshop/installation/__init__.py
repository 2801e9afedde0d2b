"""The installation as a whole: its first account and its demo."""
