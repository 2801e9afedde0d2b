"""The files that scripts/keep_release.py saves of each release."""

from pathlib import Path

RELEASES = Path(__file__).parent
DATABASE, ARCHIVE, READINGS = "coreband.db.gz", "session.coreband", "readings.json.gz"
PROGRAMME_READINGS = "programme-readings.json.gz"
"""From 0.2.0 on. Each session in it has an archive, NAME.coreband."""
