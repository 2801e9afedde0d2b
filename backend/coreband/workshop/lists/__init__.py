"""The list of projects that an organisation came with."""
