"""Opening a round once, deleting an empty one, and counting who has finished."""

from concurrent.futures import ThreadPoolExecutor

from tests.support.room import PEOPLE_TWICE
from tests.support.sessions import Workshop, fields, ok, refused

WHOLE = {"people": 1, "nature": None}


def counts(asked):
    coverage = asked.read("/coverage")
    return coverage["finished"], coverage["answered"], coverage["asked"]


def reopened(api, workshop):
    archive = workshop.get("/archive").content
    return Workshop(api, ok(api.post("/archives", content=archive))["id"])


def test_a_round_that_is_asked_for_again_under_its_key_opens_once(api, unsolved):
    def open_round(kind):
        headers = {"Idempotency-Key": "once"}
        return api.post(f"{unsolved.url}/rounds", json={"kind": kind}, headers=headers)

    with ThreadPoolExecutor(3) as pool:
        assert [ok(each)["id"] for each in pool.map(open_round, ["weights"] * 3)] == [1, 1, 1]
    assert fields(refused(open_round("scores"), 422, "invalid")) == ["Idempotency-Key"]
    assert len(unsolved.read("/room")["rounds"]) == 1


def test_an_empty_round_can_be_deleted_and_its_number_is_not_used_again(api, room, unsolved):
    ada, asked = room.join(), room.open("scores", share_size=2)
    ok(asked.answer(ada, comments={"A": "Too far"}))
    refused(asked.delete(), 409, "wrong_state")
    ok(asked.answer(ada, comments={"A": ""}))
    ok(asked.delete())
    assert ada.read("/seat")["rounds"] == []
    assert room.open("scores").number == 2
    refused(asked.answer(ada, scores={"A": WHOLE}), 404, "not_found")
    copy = reopened(api, unsolved)
    assert ok(copy.post("/rounds", kind="weights"))["id"] == 3


def test_a_round_that_a_phase_applied_stays(room, unsolved):
    ada, asked = room.join(), room.open("weights")
    ok(asked.answer(ada, weights=[PEOPLE_TWICE]))
    unsolved.add(asked.then("close").change())
    ok(asked.then("reopen").answer(ada, weights=[]))
    assert "Phase 2" in refused(asked.delete(), 409, "wrong_state")["detail"]


def test_someone_who_answered_and_left_still_counts_among_those_asked(room, unsolved):
    ada, bo, cy, asked = room.join(), room.join(), room.join(), room.open("weights")
    for phone in (ada, bo):
        ok(asked.answer(phone, weights=[PEOPLE_TWICE]))
    ok(unsolved.delete(f"/participants/{ada.participant}"))
    assert counts(asked) == (2, 2, 3)
    ok(unsolved.delete(f"/participants/{cy.participant}"))
    assert counts(asked) == (2, 2, 2)


def test_a_person_has_finished_when_every_cell_of_their_share_is_answered(api, room, unsolved):
    ada, _, asked = room.join(), room.join(), room.open("scores", share_size=2)
    first, second = ada.share()
    ok(asked.answer(ada, scores={first: WHOLE, second: {"people": 1}}))
    assert counts(asked) == (0, 1, 2)
    ok(asked.answer(ada, scores={second: WHOLE}))
    assert counts(asked.then("reveal")) == (1, 1, 2)
    (turnout,) = reopened(api, unsolved).read("/room")["turnout"]
    assert (turnout["finished"], turnout["answered"], turnout["asked"]) == (None, 1, 2)


def test_in_a_named_round_entered_cells_finish_an_answer_and_count_once(room):
    ada, asked = room.join(), room.open("scores", projects=["A"], anonymous=False)
    ok(asked.answer(ada, scores={"A": {"people": 1}}))
    ok(asked.enter(ada, scores={"A": {"people": 2}}))
    assert counts(asked) == (0, 1, 1)
    ok(asked.enter(ada, scores={"A": {"people": "", "nature": 2}}))
    assert counts(asked) == (1, 1, 1)
