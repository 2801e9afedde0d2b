"""A whole session as one file. docs/exporting.md describes the format."""
