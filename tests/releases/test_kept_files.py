"""Every release's database and archive open, and say what they said then."""

import gzip
import json
from importlib.metadata import version
from io import BytesIO

import pytest

from coreband.store.backups import restore
from coreband.store.database import sqlite_file_of
from tests.releases.kept import ARCHIVE, DATABASE, PROGRAMME_READINGS, READINGS, RELEASES
from tests.support.exports import on_sqlite
from tests.support.history import reopen_and_go_on
from tests.support.programme_history import IMPORT_CHOICES, SHEET
from tests.support.service import PASSWORD
from tests.support.sessions import PEOPLE_FIRST, Workshop, ok

KEPT = sorted(path.parent.name for path in RELEASES.glob(f"*/{DATABASE}"))
NOT_IN_AN_ARCHIVE = ("/draft/set-aside", "/phases/2/checks", "/rounds/1/compromise")


@pytest.fixture(params=KEPT)
def release(request):
    return RELEASES / request.param


def unpacked(path):
    return gzip.decompress(path.read_bytes())


def leaves(view, place=""):
    if isinstance(view, list):
        yield f"{place}.length", len(view)
        view = dict(enumerate(view))
    if isinstance(view, dict):
        for key, part in view.items():
            yield from leaves(part, f"{place}.{key}")
    else:
        yield place, view


def assert_reads_as_it_did(workshop, readings, unless=lambda _place: False):
    """A later release may add fields."""
    then = {place: leaf for place, leaf in leaves(readings) if not unless(place)}
    now = dict(leaves({path: workshop.read(path) for path in readings}))
    assert {place: now.get(place, "missing") for place in then} == then


def is_new_in_a_copy(place):
    fresh = place in ("..id", "..created_at", "..updated_at")
    of_devices = place.startswith("./participants") and place.endswith((".id", ".joined"))
    return fresh or of_devices or place.endswith(("revision", "join_code"))


def programmes_of(release):
    file = release / PROGRAMME_READINGS
    return json.loads(unpacked(file)) if release.name != "0.1.0" else {}


def assert_recalls_its_import(workshop):
    sheet = ok(workshop.client.post("/imports/sheet", content=SHEET))
    assert ok(workshop.post("/imports/recall", sheet=sheet))["plan"] == IMPORT_CHOICES


@pytest.fixture
def installed(release, database_url):
    """SQLite is upgraded in place. On PostgreSQL, the restore builds the old tables first."""
    if file := sqlite_file_of(database_url):
        file.write_bytes(unpacked(release / DATABASE))
    else:
        restore(BytesIO(unpacked(release / DATABASE)), database_url)


def test_this_release_is_kept():
    assert version("coreband") in KEPT, "run `python -m scripts.keep_release`"


@pytest.mark.own_database
def test_a_released_database_opens(release, installed, service):
    browser, readings = service.client(), json.loads(unpacked(release / READINGS))
    ok(browser.post("/sign-in", json={"username": "facilitator", "password": PASSWORD}))
    workshop = Workshop(browser, readings[""]["id"])
    assert_reads_as_it_did(workshop, readings)
    for name, then in programmes_of(release).items():
        assert_reads_as_it_did(session := Workshop(browser, then[""]["id"]), then)
        if name == "programme":
            assert_recalls_its_import(session)
    assert ok(workshop.post_keyed("kept", PEOPLE_FIRST, label="People first"))["number"] == 4
    service.start_worker()
    reopen_and_go_on(workshop)


@on_sqlite
def test_a_released_archive_opens(release, service, api):
    opened = ok(api.post("/archives", content=(release / ARCHIVE).read_bytes()))
    workshop, readings = Workshop(api, opened["id"]), json.loads(unpacked(release / READINGS))
    assert_reads_as_it_did(workshop, readings, unless=is_new_in_a_copy)
    for name, then in programmes_of(release).items():
        opened = ok(api.post("/archives", content=(release / f"{name}.coreband").read_bytes()))
        archived = {path: view for path, view in then.items() if path not in NOT_IN_AN_ARCHIVE}
        assert_reads_as_it_did(session := Workshop(api, opened["id"]), archived, is_new_in_a_copy)
        if name == "programme":
            assert_recalls_its_import(session)
    service.start_worker()
    reopen_and_go_on(workshop)
