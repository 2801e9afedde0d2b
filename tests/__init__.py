"""Every test of the Python code, and of the app in a browser."""
