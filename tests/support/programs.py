"""Finds the programs that tests need."""

import os
import shutil
from pathlib import Path
from typing import NoReturn

import pytest


def missing(what: str, how_to_install: str) -> NoReturn:
    """Skips the test. Under CI it fails, since a skip there would pass unseen."""
    message = f"{what} is not installed. Install it with: {how_to_install}"
    if os.environ.get("CI"):
        pytest.fail(message, pytrace=False)
    pytest.skip(message)


def find_postgres() -> Path:
    """The folder with PostgreSQL's server programs, which Debian keeps off the path."""
    on_path = shutil.which("initdb")
    if on_path:
        return Path(on_path).resolve().parent
    installed = list(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if not installed:
        missing("PostgreSQL", "apt-get install postgresql, or brew install postgresql")
    return max(installed, key=lambda initdb: float(initdb.parts[-3])).parent


def find_redis() -> str:
    return shutil.which("redis-server") or missing(
        "Redis", "apt-get install redis-server, or brew install redis"
    )


def find_chromium() -> str:
    names = [
        # The shell opens no browser window for each page, which halves the tests' work.
        os.environ.get("CHROMIUM", "chromium-headless-shell"),
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ]
    found = next(filter(None, map(shutil.which, names)), None)
    return found or missing("Chromium", "apt-get install chromium, or set CHROMIUM to its path")
