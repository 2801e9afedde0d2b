import gzip
from contextlib import ExitStack, closing

import pytest
from sqlalchemy import select

from coreband.store.columns import now
from coreband.store.migrations import open_database
from coreband.store.tables import SessionRow
from coreband.workshop.installation.service import prepare_installation
from coreband.workshop.sessions.service import ABANDONED_AFTER, unowned_session
from tests.support.exports import archive_lines, decide, downloaded, on_sqlite
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, Room, Round
from tests.support.service import ADMIN_KEY, Service
from tests.support.sessions import (
    NATURE_FIRST,
    PEOPLE_FIRST,
    Workshop,
    force,
    ok,
    refused,
    set_budget,
)


def opened(client, archive) -> Workshop:
    return Workshop(client, ok(client.post("/archives", content=archive))["id"])


def moved(workshop) -> Workshop:
    return opened(workshop.client, downloaded(workshop, "/archive"))


def without_revisions(view):
    if isinstance(view, dict):
        return {key: without_revisions(each) for key, each in view.items() if "revision" not in key}
    return view


def test_a_session_opens_on_another_installation_as_it_was(
    service, workshop, app, app_url, database_url, postgres, tmp_path
):
    room = Room(service, workshop)
    asked = room.ask("weights", [PEOPLE_TWICE], [NATURE_TWICE], anonymous=False).then("reveal")
    asked.consensus()
    workshop.solve(asked.change())
    workshop.ended(workshop.add(force("A"), set_budget(50), what_if=True))
    workshop.solve(PEOPLE_FIRST, label="People first")
    ok(workshop.put("/draft", model={"projects": "half typed"}, base=4, revision=0))
    ok(workshop.post("/decision/reopen", revision=decide(workshop)["revision"], reason="Again"))
    decide(workshop, ["A"], reasons={"B": "Not yet"})
    paths = [f"/phases/{number}" for number in (1, 2, 3, 4)]
    paths += ["/phases/1/portfolios", "/decision", "/draft", "/rounds/1"]
    paths += [f"/rounds/1/{part}" for part in ("answers", "disagreement", "consensus", "coverage")]
    before = {path: without_revisions(workshop.read(path)) for path in paths}
    archive = downloaded(workshop, "/archive")

    on_postgres = database_url.startswith("postgres")
    other_url = f"sqlite:///{tmp_path / 'other.db'}" if on_postgres else postgres.new_database()
    with closing(open_database(other_url)) as database, ExitStack() as stack:
        other = Service(app, app_url, database, stack)
        other.start_worker()
        copy = opened(other.client(ADMIN_KEY), archive)

        after = {path: without_revisions(copy.read(path)) for path in paths}
        for coverage in (before[paths[-1]], after[paths[-1]]):
            coverage["people"] = [(each["name"], each["done"]) for each in coverage["people"]]
        assert after == before
        assert (copy.read()["name"], copy.read()["current"]) == ("Parks", 4)
        refused(copy.post("/phases", changes=[]), 409, "signed_off")
        ok(
            copy.post(
                "/decision/reopen", revision=copy.read("/decision")["revision"], reason="Go on"
            )
        )
        next_phase = copy.solve(NATURE_FIRST, parent=1)
        assert (next_phase["number"], next_phase["method"]) == (5, "filter")


@on_sqlite
def test_a_phase_that_was_unfinished_is_computed_where_it_opens(service, unsolved):
    copy = moved(unsolved)
    service.start_worker()

    assert copy.done(1)["result"]["portfolio_count"] == 2


@on_sqlite
def test_a_blank_session_moves_too(api):
    assert moved(Workshop.start(api, name="Next year")).read()["phases"] == []


@on_sqlite
def test_an_archive_opens_after_being_unpacked_or_given_other_line_ends(workshop):
    text = gzip.decompress(downloaded(workshop, "/archive"))

    copy = opened(workshop.client, b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n") + b"\r\n")

    assert copy.phase(1)["result"] == workshop.phase(1)["result"]


@on_sqlite
def test_an_archive_holds_no_secret(service, workshop):
    room = Room(service, workshop)
    phone, invited = room.join(), room.invite("Bo")
    ok(room.open("weights").answer(phone, weights=[PEOPLE_TWICE]))
    ok(workshop.post("/rounds/1/reveal"))
    session = workshop.read()
    secrets = [session["join_code"], session["id"], ADMIN_KEY, phone.token, phone.participant]
    secrets += [invited["invitation"], ok(workshop.post("/invitations"))["token"]]

    archive = downloaded(workshop, "/archive")
    text, copy = gzip.decompress(archive).decode(), opened(workshop.client, archive)

    assert [secret for secret in secrets if secret in text] == []
    assert copy.read()["join_code"] != session["join_code"]
    refused(copy.seen_by(phone.client).get("/seat"), 404, "not_found")
    refused(workshop.seen_by(phone.client).get("/archive"), 403, "forbidden")


@on_sqlite
@pytest.mark.parametrize("anonymous", [True, False])
def test_no_answer_leaves_before_its_reveal(service, workshop, anonymous):
    room = Room(service, workshop)
    asked, phone = room.open("scores", anonymous=anonymous), room.join()
    ok(asked.answer(phone, scores={"B": {"people": 61.25}}, comments={"B": "Too muddy"}))

    for _ in ("open", "closed"):
        text = gzip.decompress(downloaded(workshop, "/archive")).decode()
        assert "61.25" not in text
        assert "muddy" not in text
        asked.then("close")
    assert moved(workshop).read("/rounds/1")["state"] == "closed"


@on_sqlite
def test_an_archive_is_the_same_whoever_gave_which_anonymous_score(service, workshop):
    room = Room(service, workshop)
    ada, bo = room.join("Ada"), room.join("Bo")

    def ask(*sheets):
        asked = room.open("scores", anonymous=True)
        for phone, (on_b, on_c, comments) in zip((ada, bo), sheets, strict=True):
            scores = {"B": {"people": on_b}, "C": {"people": on_c}}
            ok(asked.answer(phone, scores=scores, comments=comments))
        return asked.then("reveal")

    first = ask((10, 20, {"B": "I live there"}), (70, None, {}))
    ask((70, 20, {}), (10, None, {"B": "I live there"}))
    rounds = [
        line for line in archive_lines(downloaded(workshop, "/archive")) if "findings" in line
    ]

    assert rounds[0]["findings"]["answers"] == rounds[1]["findings"]["answers"]
    assert "Ada" not in str(rounds)
    again = Round(workshop.client, moved(workshop).id, 1)
    for path in ("/answers", "/poolings", "/disagreement"):
        assert again.read(path) == first.read(path)
    assert "Open a new round" in refused(again.post("/reopen"), 409, "wrong_state")["detail"]


@on_sqlite
def test_a_named_round_deals_new_shares_when_it_reopens_after_a_move(service, workshop):
    room = Room(service, workshop)
    asked = room.open("scores", anonymous=False, share_size=2)
    ok(asked.answer(room.join("Ada"), scores={"B": {"people": 61}}))
    asked.then("reveal")
    copy = moved(workshop)
    again = Round(copy.client, copy.id, 1).then("reopen")
    (ada,) = copy.read("/participants")

    phone = Room(service, copy).open_link(ok(copy.post(f"/participants/{ada['id']}/link")))

    assert len(phone.share()) == 2
    assert again.answer_of(phone)["scores"] == {"B": {"people": 61}}


def test_what_a_killed_server_left_half_opened_is_removed(service, unsolved):
    long_ago = now() - 2 * ABANDONED_AFTER
    with service.database.writing() as db:
        unowned_session(db, "Abandoned").updated_at = long_ago
        unowned_session(db, "Being opened")
        db.get_one(SessionRow, unsolved.id).updated_at = long_ago

    prepare_installation(service.database, "http://testserver", demo=False)

    with service.database.reading() as db:
        assert set(db.scalars(select(SessionRow.name))) == {"Parks", "Being opened"}
