"""The mathematics behind advice: forcing a project, and the scenarios that favour it."""
