"""The files that scripts/keep_release.py saves of each release."""

from pathlib import Path

RELEASES = Path(__file__).parent
DATABASE, ARCHIVE, READINGS = "coreband.db.gz", "session.coreband", "readings.json.gz"
