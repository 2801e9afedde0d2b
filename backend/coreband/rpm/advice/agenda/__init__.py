"""Which projects to discuss, and what settling the others can lose."""
