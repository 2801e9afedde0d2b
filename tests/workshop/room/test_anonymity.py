"""Nothing that a facilitator can read or do links an anonymous answer to a person."""

import gzip
import re
from io import BytesIO
from zipfile import ZipFile

import pytest

from tests.support.coreband import api_client
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, Room
from tests.support.sessions import Workshop, ok, parks, refused

TELLING = 37.125
ANSWERS = {
    "weights": [{"weights": [{**PEOPLE_TWICE, "min": TELLING}]}, {"weights": [NATURE_TWICE]}],
    "scores": [
        {"scores": {"B": {"people": TELLING}, "A": {"nature": 9}}, "comments": {"B": "Too far"}},
        {"scores": {"B": {"people": 80}}, "comments": {"B": "Close by"}},
    ],
}


def unpacked(content):
    if content.startswith(b"PK"):
        with ZipFile(BytesIO(content)) as document:
            return document.read("word/document.xml")
    return gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content


def everything_readable(app, workshop, participant):
    """The text of every GET of the session that succeeds, by operation. New routes join in."""
    values = {"session": workshop.id, "participant": participant, "table": "projects"}
    values["extension"] = "csv"
    texts = {}
    for path, operations in app.openapi()["paths"].items():
        if "get" in operations and "{session}" in path and not path.endswith("/events"):
            url = re.sub(r"{(\w+)}", lambda found: values.get(found[1], "1"), path)
            response = workshop.client.get(url.removeprefix("/api/v1"))
            if response.is_success:
                texts[operations["get"]["operationId"]] = unpacked(response.content).decode()
    return texts


@pytest.mark.parametrize("kind", ANSWERS)
def test_no_route_shows_an_answer_before_the_reveal_or_beside_a_name(app, room, workshop, kind):
    ada, asked = room.join("Adalberta"), room.open(kind)
    ok(asked.answer(ada, **ANSWERS[kind][0]))

    def holding(*words):
        texts = everything_readable(app, workshop, ada.participant)
        return {name for name, text in texts.items() if any(word in text for word in words)}

    assert holding(str(TELLING)) == set()
    asked.then("close")
    assert holding(str(TELLING)) == set()
    refused(workshop.post("/preview", changes=[asked.change()]), 409, "wrong_state")
    workshop.solve(asked.change())
    asked.consensus()
    assert {"list_answers", "save_archive"} <= holding(str(TELLING))
    assert holding("Adalberta", ada.participant) == {"list_participants", "save_archive"}
    archive = everything_readable(app, workshop, ada.participant)["save_archive"]
    for line in (line for line in archive.splitlines() if str(TELLING) in line):
        assert not re.search(r'Adalberta|"person": ?\d', line)
    asked.then("reopen")
    refused(asked.get("/answers"), 409, "wrong_state")


@pytest.mark.parametrize("kind", ANSWERS)
def test_what_is_shown_is_the_same_whoever_answered_what_and_when(service, api, kind):
    def shown(first, second):
        room = Room(service, Workshop.start(api, parks()))
        phones, asked = [room.join("Ada"), room.join("Bo")], room.open(kind)
        for who, what in (first, second):
            ok(asked.answer(phones[who], sequence=who, **ANSWERS[kind][what]))
        phase = room.workshop.phase(room.workshop.add(asked.then("close").change()))
        paths = ("/coverage", "/answers", "/disagreement", "/poolings")
        return [asked.get(path).text for path in paths], str(phase["model"]), str(phase["changes"])

    expected = shown((0, 0), (1, 1))
    assert shown((1, 1), (0, 0)) == shown((0, 1), (1, 0)) == shown((1, 0), (0, 1)) == expected


def test_nothing_that_a_facilitator_does_to_a_person_changes_the_answers_shown(room, unsolved):
    invited, asked = room.invite("Ada"), room.open("weights")
    ada = room.open_link(invited)
    ok(asked.answer(ada, weights=[PEOPLE_TWICE]))
    before = asked.then("reveal").read("/answers")
    asked.then("reopen")
    ok(asked.enter(ada, weights=[NATURE_TWICE]))
    refused(asked.answer(room.open_link(invited), weights=[NATURE_TWICE]), 409, "wrong_state")
    ok(unsolved.delete(f"/participants/{ada.participant}"))
    assert asked.then("reveal").read("/answers") == before


def test_a_personal_link_does_not_show_what_another_device_answered(room, workshop):
    invited, asked = room.invite("Ada"), room.open("weights")
    opened_earlier, ada = room.open_link(invited), room.open_link(invited)
    ok(asked.answer(ada, weights=[PEOPLE_TWICE]))
    asked.then("reveal").consensus()
    assert asked.seen_by(ada).read("/consensus")["own"]
    for device in (opened_earlier, room.open_link(invited)):
        saved = asked.answer_of(device)
        assert (saved["weights"], saved["elsewhere"]) == ([], True)
        assert asked.seen_by(device).read("/consensus")["own"] is None


def test_shares_and_progress_name_nobody(room):
    invited = room.invite("Ada")
    ada, asked = room.open_link(invited), room.open("scores", share_size=2)
    before = asked.read("/coverage")
    assert (len(ada.share()), room.open_link(invited).share()) == (2, [])
    assert asked.read("/coverage") == before
    assert before["people"] is None


def test_a_person_has_one_share_which_moves_between_devices_until_it_is_answered(room):
    invited, asked = room.invite("Ada"), room.open("scores", share_size=2)
    laptop, phone, bo = room.open_link(invited), room.open_link(invited), room.join("Bo")
    share = laptop.share()
    assert sorted(share + phone.share() + bo.share()) == list("ABCD")
    with laptop.seats() as seats:
        next(seats)
        for _ in range(2):
            ok(asked.seen_by(phone).post("/share"))
        assert (next(seats)["open_rounds"][0]["share"], phone.share()) == ([], share)
    ok(asked.answer(phone, scores={share[0]: {"people": 5}}))
    refused(asked.seen_by(laptop).post("/share"), 409, "wrong_state")
    assert (laptop.share(), phone.share()) == ([], share)


def test_a_share_is_dealt_to_the_newest_of_a_persons_devices(room):
    invited = room.invite("Ada")
    laptop, phone = room.open_link(invited), room.open_link(invited)
    room.open("scores", share_size=2)
    assert (laptop.share(), len(phone.share())) == ([], 2)


def test_entering_an_answer_fills_the_gaps_and_shows_nothing_of_the_persons_own(room):
    ada, bo, asked = room.join(), room.join("Bo"), room.open("scores")
    ok(asked.answer(ada, sequence=7, scores={"A": {"people": 1}}))
    entry = {"A": {"people": 2, "nature": 2}}
    assert asked.enter(ada, scores=entry).text == asked.enter(bo, scores=entry).text
    assert asked.answer_of(ada)["scores"] == {"A": {"people": 1, "nature": 2}}
    assert not any(each["entered"] for each in asked.then("reveal").read("/answers")["scores"])


def test_a_statements_id_is_not_kept(room):
    asked = room.ask("weights", [{**PEOPLE_TWICE, "id": "adas-phone"}]).then("reveal")
    assert "adas-phone" not in asked.get("/answers").text


def test_the_log_has_no_answer_and_no_person(local_server):
    with local_server.client() as client:
        workshop = Workshop.start(client, parks())
        ok(workshop.post("/rounds", kind="scores"))
        body = {"code": workshop.read()["join_code"], "name": "Adalberta"}
        joined = ok(client.post("/join", json=body))
        with api_client(local_server.url, joined["token"]) as phone:
            ok(workshop.seen_by(phone).put("/rounds/1/answer", **ANSWERS["scores"][0]))
    for secret in ("Adalberta", joined["token"], joined["participant"]["id"], "Too far", "/answer"):
        assert secret not in local_server.log
