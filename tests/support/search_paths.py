"""Sends small models down the paths that otherwise only large ones take."""

from zlib import crc32

import pytest


@pytest.fixture(autouse=True)
def search_path(request, monkeypatch):
    """A test's name decides how soon states are compared, and whether a survey comes first."""
    choice = crc32(request.node.name.encode())
    if (fewest := (0, 8, 8, None)[choice % 4]) is not None:
        monkeypatch.setattr("coreband.rpm.exact.search._FEWEST_TO_COMPARE", fewest)
    if choice // 4 % 2:
        monkeypatch.setattr("coreband.rpm.short_search._MOST_PROJECTS", -1)
