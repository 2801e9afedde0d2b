"""Spreadsheets in and out. These names are public, and every other here may change."""

from coreband.sheets.library import ImportNotice, read_spreadsheet

__all__ = ["ImportNotice", "read_spreadsheet"]
