"""Spreadsheets, model files and the report."""
