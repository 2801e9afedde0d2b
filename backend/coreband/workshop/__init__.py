"""The use cases, in a folder for each feature."""
