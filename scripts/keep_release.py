"""Saves what every later release must keep: a database, session archives, and the interface.

Run `python -m scripts.keep_release` before a release. It writes tests/releases/VERSION and
tests/releases/surfaces/VERSION.txt, which never change once that version is out.
All the data is synthetic.
"""

import gzip
import json
from importlib.metadata import version
from pathlib import Path

from tests.browser.signing_in import sign_in_token
from tests.releases.kept import ARCHIVE, DATABASE, PROGRAMME_READINGS, READINGS, RELEASES
from tests.releases.surface import SURFACES, current_surface
from tests.support.coreband import Server, run_coreband
from tests.support.exports import downloaded
from tests.support.history import read_everything, with_a_history
from tests.support.programme_history import programme_sessions, read_programmes
from tests.support.room import Doors
from tests.support.service import PASSWORD
from tests.support.sessions import ok


def main() -> None:
    folder = RELEASES / version("coreband")
    folder.mkdir(exist_ok=True)
    (SURFACES / f"{folder.name}.txt").write_text("\n".join(sorted(current_surface())) + "\n")
    with Server() as server, Doors(server) as doors:
        browser = doors.client()
        ok(browser.post("/sign-in/link", json={"token": sign_in_token(server)}))
        ok(browser.put("/account/password", json={"password": PASSWORD}))
        workshop = with_a_history(doors, browser)
        _compress(json.dumps(read_everything(workshop)).encode(), folder / READINGS)
        (folder / ARCHIVE).write_bytes(downloaded(workshop, "/archive"))
        sessions = programme_sessions(doors, browser)
        _compress(json.dumps(read_programmes(sessions)).encode(), folder / PROGRAMME_READINGS)
        for name, session in sessions.items():
            (folder / f"{name}.coreband").write_bytes(downloaded(session, "/archive"))
        backup = server.folder / "backup.db"
        run_coreband("backup", backup, "--data", server.data).check_returncode()
        _compress(backup.read_bytes(), folder / DATABASE)
    print(f"Wrote {folder}")


def _compress(content: bytes, path: Path) -> None:
    path.write_bytes(gzip.compress(content, mtime=0))


if __name__ == "__main__":
    main()
