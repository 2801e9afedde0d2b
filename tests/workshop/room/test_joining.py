"""Getting into the room, and what a phone hears there."""

from concurrent.futures import ThreadPoolExecutor
from secrets import token_hex

from coreband.workshop.auth.access import lock_session
from tests.support.processes import wait_until
from tests.support.room import PEOPLE_TWICE
from tests.support.sessions import fields, ok, refused


def edit_room(workshop, **body):
    return ok(workshop.client.patch(f"{workshop.url}/room", json=body))


def set_rights(workshop, phone, **rights):
    ok(workshop.client.patch(f"{workshop.url}/participants/{phone.participant}", json=rights))


def test_two_hundred_people_get_in_from_one_address_however_they_type_the_code(room, unsolved):
    before = unsolved.read()
    code = before["join_code"]
    spellings = [code, code.lower(), code.replace("-", ""), f" {code.replace('-', ' ')} "] * 50
    with ThreadPoolExecutor(8) as pool:
        joined = list(pool.map(lambda typed: ok(room.knock(code=typed)), spellings))
    assert {each["session"] for each in joined} == {unsolved.id}
    assert len({each["token"] for each in joined}) == unsolved.read("/room")["participants"] == 200
    assert unsolved.read()["revision"] == before["revision"]


def test_joins_that_wait_for_their_session_share_one_connection(app, service, room, unsolved):
    code, open_requests = unsolved.read()["join_code"], app.state.services.metrics.open_requests
    with ThreadPoolExecutor(25) as pool, service.database.writing() as db:
        lock_session(db, unsolved.id)
        knocks = [pool.submit(room.knock, code=code) for _ in range(25)]
        wait_until(lambda: open_requests.collect()[0].samples[0].value == 25, "every request")
        assert unsolved.read("/room")["participants"] == 0
        assert service.database.engine.pool.checkedout() <= 2
    assert len({ok(each.result())["token"] for each in knocks}) == 25


def test_a_lock_or_a_new_code_keeps_newcomers_out_and_the_room_in(room, unsolved):
    ada, old = room.join(), unsolved.read("/room")
    assert old["join_url"] == f"http://testserver/join#{old['join_code']}"
    code = ok(unsolved.post("/room/code"))["join_code"]
    refused(room.knock(code=old["join_code"]), 404, "not_found")
    edit_room(unsolved, locked=True)
    assert "locked" in refused(room.knock(code=code), 403, "forbidden")["detail"]
    assert ada.read("/seat")["session_name"] == "Parks"
    assert room.open_link(room.invite("Bo")).read("/seat")["participant"]["name"] == "Bo"
    edit_room(unsolved, locked=False)
    ok(room.knock(code=code))
    ok(unsolved.patch(archived=True))
    refused(room.knock(code=code), 404, "not_found")


def test_scanning_the_code_again_keeps_ones_seat(room, unsolved):
    ada, code = room.join(), ok(unsolved.post("/room/code"))["join_code"]
    edit_room(unsolved, locked=True)
    again = ok(ada.client.post("/join", json={"code": code}))
    assert (again["token"], again["participant"]["id"]) == (ada.token, ada.participant)


def test_a_personal_link_is_one_person_on_every_device_until_it_is_renewed(room, unsolved):
    invited, asked = room.invite("Bo"), room.open("weights", anonymous=False)
    assert unsolved.read("/room")["participants"] == 0
    laptop, phone = room.open_link(invited), room.open_link(invited)
    ok(asked.answer(laptop, weights=[PEOPLE_TWICE]))
    assert asked.answer_of(phone)["weights"][0]["criterion"] == "people"
    assert unsolved.read("/room")["participants"] == 1
    renewed = ok(unsolved.post(f"/participants/{invited['id']}/link"))
    refused(room.knock(invitation=invited["invitation"]), 401, "not_signed_in")
    for device in (laptop, phone):
        refused(asked.answer(device, weights=[]), 401, "not_signed_in")
    new_phone = room.open_link(renewed)
    assert new_phone.participant == invited["id"]
    assert asked.answer_of(new_phone)["weights"][0]["criterion"] == "people"


def test_a_join_that_is_sent_again_or_twice_at_once_takes_one_seat(room, unsolved):
    by_code = {"code": unsolved.read()["join_code"], "name": "Ada", "token": token_hex(16)}
    by_link = {"invitation": room.invite("Bo")["invitation"], "token": token_hex(16)}
    for body in (by_code, by_link):
        with ThreadPoolExecutor(3) as pool:
            first, *others = pool.map(lambda each: ok(room.knock(**each)), [body] * 3)
        assert (others, first["token"]) == ([first, first], body["token"])
    edit_room(unsolved, locked=True)
    assert ok(room.knock(**by_code))["participant"]["name"] == "Ada"
    assert [each["name"] for each in unsolved.read("/participants")] == ["Ada", "Bo"]
    anothers = room.knock(**by_link | {"token": by_code["token"]})
    assert fields(refused(anothers, 422, "invalid")) == ["token"]
    assert fields(refused(room.knock(**by_code | {"token": "1"}), 422, "invalid")) == ["token"]


def test_the_links_of_a_removed_facilitator_work_until_they_are_renewed(service, room, unsolved):
    def marked():
        return [each["name"] for each in unsolved.read("/participants") if each["needs_new_link"]]

    room.invite("Ada")
    invited = ok(unsolved.seen_by(service.colleague(unsolved)).post("/participants", name="Bo"))
    assert marked() == []
    ok(unsolved.delete("/facilitators/kim"))
    assert marked() == ["Bo"]
    room.open_link(invited)
    ok(unsolved.post(f"/participants/{invited['id']}/link"))
    assert marked() == []


def test_rights_taken_from_all_come_back_to_all_but_observers(room, unsolved):
    none, both = (dict.fromkeys(("may_weigh", "may_score"), each) for each in (False, True))
    room.join("Ada")
    room.join("Bo", observer=True)
    set_rights(unsolved, room.join("Cy"), **none)
    edit_room(unsolved, everyone=none, newcomers=none)
    room.join("Di")
    room.invite("Ed")
    edit_room(unsolved, everyone=both)
    people = unsolved.read("/participants")
    assert [each["name"] for each in people if both.items() <= each.items()] == ["Ada", "Di", "Ed"]


def test_a_seat_can_be_narrowed_to_the_projects_that_are_put_to_it(room):
    def listed(seat):
        return [
            [each["id"] for each in asked["question"]["projects"]] for asked in seat["open_rounds"]
        ]

    ada, observer = room.join(), room.join(observer=True)
    room.open("scores")
    room.open("scores", share_size=2)
    narrowed = ada.read("/seat", only_share=True)
    assert listed(narrowed) == [list("ABCD"), sorted(ada.share())]
    assert listed(observer.read("/seat", only_share=True)) == [[], []]
    assert listed(ada.read("/seat")) == [list("ABCD")] * 2
    with ada.seats() as whole, ada.seats(only_share=True) as brief:
        assert (next(whole), next(brief)) == (ada.read("/seat"), narrowed)


def test_the_rights_to_weigh_and_to_score_are_given_separately(room, unsolved):
    manager, observer = room.join(), room.join(observer=True)
    only_scores = {"may_weigh": False, "may_score": True}
    edit_room(unsolved, newcomers=only_scores, everyone=only_scores)
    latecomer, chief = room.join(), room.join()
    set_rights(unsolved, chief, may_weigh=True, may_score=False)
    phones = (manager, latecomer, chief, observer)
    weights, scores = room.open("weights"), room.open("scores")
    assert [weights.answer(each).status_code for each in phones] == [403, 403, 200, 403]
    assert [scores.answer(each).status_code for each in phones] == [200, 200, 403, 403]
    assert [each["eligible"] for each in unsolved.read("/room")["turnout"]] == [1, 2]


def test_removing_someone_ends_their_access_and_withdraws_their_open_named_answers(room, unsolved):
    ada = room.join()
    closed, running = (room.open("weights", anonymous=False) for _ in range(2))
    for asked in (closed, running):
        ok(asked.answer(ada, weights=[PEOPLE_TWICE]))
    closed.then("reveal")
    ok(unsolved.delete(f"/participants/{ada.participant}"))
    refused(running.answer(ada, weights=[]), 401, "not_signed_in")
    assert [each["answered"] for each in unsolved.read("/room")["turnout"]] == [1, 0]
    assert closed.read("/answers")["views"][0]["name"] == "Ada"


def test_a_phone_hears_of_rounds_and_rights_but_of_no_answer_or_arrival(room, unsolved):
    ada = room.join()
    with ada.seats() as seats:
        assert next(seats)["rounds"] == []
        asked = room.open("weights")
        assert len(next(seats)["open_rounds"][0]["question"]["criteria"]) == 2
        with unsolved.events() as events:
            ok(asked.answer(room.join("Bo"), weights=[PEOPLE_TWICE]))
            counted = next(event for event in events if event["turnout"][0]["answered"])
            assert counted["participants"] == 2
        set_rights(unsolved, ada, may_weigh=False)
        assert not next(seats)["open_rounds"][0]["may_answer"]
        asked.then("close")
        assert next(seats)["rounds"][0]["state"] == "closed"
        ok(unsolved.delete(f"/participants/{ada.participant}"))
        assert list(seats) == []


def test_deleting_the_session_ends_the_phones_streams(room, unsolved):
    ada = room.join()
    room.ask("weights", [PEOPLE_TWICE]).then("reveal")
    with ada.seats() as seats:
        next(seats)
        ok(unsolved.delete())
        assert list(seats) == []
    refused(ada.get("/seat"), 401, "not_signed_in")


def test_people_of_one_name_are_told_apart(room, workshop):
    for name in ("Ada", "ada", "Ada"):
        room.join(name)
    room.invite("Ada")
    names = [person["name"] for person in workshop.read("/participants")]
    assert names == ["Ada", "ada (2)", "Ada (3)", "Ada (4)"]
