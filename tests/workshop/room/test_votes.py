from tests.support.exports import Report, downloaded, on_sqlite, word_text
from tests.support.programmes import depot_plan
from tests.support.room import PEOPLE_TWICE, Room, Round
from tests.support.sessions import Workshop, fields, force, ok, refused, set_budget, statuses

FUND, DROP, ABSTAIN = ({"choice": choice} for choice in ("fund", "drop", "abstain"))


def tally(asked) -> dict:
    return {each["label"]: each["votes"] for each in asked.read("/disagreement")["tally"]}


def record(asked, outcome="fund", **more) -> dict:
    return {"kind": "record_vote", "round": asked.number, "outcome": outcome, "reason": "So"} | more


def test_votes_are_counted_once_each_and_hidden_until_the_reveal(room):
    asked = room.open("vote", project="B")
    ada, bo, cy = (room.join(name) for name in ("Ada", "Bo", "Cy"))
    (shown,) = ada.read("/seat")["open_rounds"][0]["question"]["projects"]
    assert (shown["id"], shown["cost"]) == ("B", "€90")
    ok(asked.answer(ada, vote=FUND, sequence=2))
    assert ok(asked.answer(ada, vote=DROP, sequence=1))["ignored"] == 1
    ok(asked.answer(bo, vote=FUND))
    ok(asked.answer(bo, vote=ABSTAIN))
    ok(asked.enter(bo, vote=DROP))
    ok(asked.enter(cy, vote=FUND))

    assert asked.answer_of(ada)["vote"] == FUND
    assert "vote" not in asked.read(f"/answers/{ada.participant}")
    coverage = asked.read("/coverage")
    assert (coverage["finished"], coverage["asked"], coverage["people"]) == (3, 3, None)
    for path in ("/disagreement", "/answers"):
        refused(asked.get(path), 409, "wrong_state")
    assert "tallies" not in ada.read("/seat")
    asked.then("reveal")
    assert ada.read("/seat")["tallies"] == {"1": asked.read("/disagreement")["tally"]}
    assert tally(asked.seen_by(ada)) == {"Fund": 2, "Drop": 0, "Abstain": 1}
    assert {(each["name"], each["entered"]) for each in asked.read("/answers")["votes"]} == {
        (None, False)
    }
    refused(asked.answer(cy, vote=DROP), 409, "wrong_state")


def test_only_those_who_may_weigh_vote_and_only_what_is_on_the_ballot(service, api):
    room = Room(service, Workshop.start(api, depot_plan()))
    asked, ada = room.open("vote", project="cyber", anonymous=False), room.join()
    scorer = room.open_link(room.invite("Bo", may_weigh=False, may_score=True))
    assert "right to vote" in refused(asked.answer(scorer, vote=DROP), 403, "forbidden")["detail"]
    for vote in (FUND, FUND | {"option": "tin"}, DROP | {"option": "gold"}):
        assert fields(refused(asked.answer(ada, vote=vote), 422, "invalid")) == ["vote.option"]
    assert fields(refused(asked.answer(ada, comments={"cyber": "Hm"}), 422, "invalid"))
    for kind in ("weights", "scores"):
        assert fields(refused(room.open(kind).answer(ada, vote=DROP), 422, "invalid")) == ["vote"]
    for body in ({}, {"project": "none"}, {"project": "cyber", "share_size": 1}):
        refused(room.workshop.post("/rounds", kind="vote", **body), 422, "invalid")

    ok(asked.answer(ada, vote=FUND | {"option": "gold"}))
    assert [each["done"] for each in asked.read("/coverage")["people"]] == [1]
    assert tally(asked.then("reveal")) == {"Bronze": 0, "Gold": 1, "Drop": 0, "Abstain": 0}
    assert [each["name"] for each in asked.read("/answers")["votes"]] == ["Ada"]


def test_one_vote_is_open_at_a_time_beside_any_other_round(room):
    def states():
        return [each["state"] for each in room.workshop.read("/room")["rounds"]]

    room.open("weights")
    first = room.open("vote", project="B")
    room.open("vote", project="C")
    assert states() == ["open", "closed", "open"]
    first.then("reopen")
    assert states() == ["open", "open", "closed"]
    refused(room.workshop.post("/rounds", kind="vote", project="B"), 409, "wrong_state")
    assert states() == ["open", "open", "closed"]


def test_an_outcome_is_a_phase_that_keeps_the_tally_and_can_be_undone(room, workshop):
    asked = room.ask("vote", FUND, FUND, DROP, project="B")
    refused(workshop.post("/phases", changes=[record(asked)]), 409, "wrong_state")
    asked.then("reveal")
    blank = workshop.post("/phases", changes=[record(asked, reason=" ")])
    refused(blank, 422, "invalid")
    phase = workshop.done(ok(workshop.post_keyed("once", record(asked)))["number"])
    assert ok(workshop.post_keyed("once", record(asked)))["number"] == phase["number"]

    assert phase["label"] == "Round 1: Fund B"
    assert statuses(phase) == {"A": "core", "B": "core", "C": "exterior", "D": "exterior"}
    (vote,), (rule,) = phase["votes"], phase["model"]["rules"]
    assert (rule["id"], rule["kind"], rule["reason"]) == (vote["rule"], "include", "So")
    assert [each["votes"] for each in vote["tally"]] == [2, 1, 0]
    motion = asked.read("/motion")
    assert (motion["phase"], motion["outcome"]) == (1, vote)
    refused(workshop.post("/phases", changes=[record(asked, "drop")]), 409, "wrong_state")
    refused(asked.post("/reopen"), 409, "wrong_state")

    late = room.join("Late")
    assert late.read("/seat")["outcomes"] == {"1": "Fund B"}
    assert workshop.read("")["standing_votes"] == [vote]

    ok(workshop.post("/undo"))
    assert asked.read("/motion")["outcome"] is None
    assert "outcomes" not in late.read("/seat")
    (rule,) = workshop.solve(record(asked, "drop"))["model"]["rules"]
    edited = {"kind": "add_rule", "rule": rule | {"project": "D"}}
    workshop.solve({"kind": "remove_rule", "id": rule["id"]}, edited)
    assert asked.read("/motion")["outcome"] is None
    assert workshop.read("")["standing_votes"] == []
    asked.then("reopen")


def test_phones_show_an_outcome_that_redo_brings_back_after_the_vote_was_reopened(room):
    asked = room.ask("vote", FUND, project="B").then("reveal")
    room.workshop.add(record(asked))
    ok(room.workshop.post("/undo"))
    asked.then("reopen", "reveal")
    ok(room.workshop.post("/redo"))

    assert room.join().read("/seat")["outcomes"] == {"1": "Fund B"}


def test_the_bands_say_how_far_the_room_has_come_through_the_agenda(room, workshop):
    def agenda():
        return [(each["project"], each["decided"]) for each in workshop.read("/bands")["agenda"]]

    assert workshop.read("/bands")["agenda"] == []
    settled = {"kind": "settled", "drop": ["D"], "discuss": ["C", "B"]}
    workshop.solve({"kind": "add_rule", "rule": settled})
    workshop.solve(record(room.ask("vote", FUND, project="B").then("reveal")))
    assert agenda() == [("C", False), ("B", True)]
    ok(workshop.post("/undo"))
    assert agenda() == [("C", False), ("B", False)]


def test_a_vote_that_no_longer_fits_says_so_and_is_not_recorded(room, workshop):
    asked = room.ask("vote", FUND, project="B").then("reveal")
    fund, _ = asked.read("/motion")["outcomes"]
    assert [each["project"] for each in fund["displaces"]] == ["C"]
    assert (fund["obstacle"], fund["money"][0]["left"]) == (None, 110)

    current = workshop.add(force("A"), set_budget(180))
    motion = asked.read("/motion")
    fund, drop = motion["outcomes"]
    assert fund["obstacle"] == "At best, “Budget of €180” is missed by €10."
    assert (motion["money"][0]["left"], drop["obstacle"]) == (80, None)
    refused(workshop.post("/phases", changes=[record(asked)]), 422, "conflict")
    assert workshop.read()["current"] == current


def test_a_vote_and_a_pooling_are_not_taken_for_each_other(room):
    vote = room.ask("vote", FUND, project="B").then("reveal")
    weights = room.ask("weights", [PEOPLE_TWICE]).then("reveal")
    for changes in ([vote.change()], [record(weights)], [record(vote), record(vote)]):
        refused(room.workshop.post("/phases", changes=changes), 422, "invalid")
    refused(weights.get("/motion"), 409, "wrong_state")
    room.workshop.add({"kind": "remove_project", "id": "B"})
    refused(room.workshop.post("/phases", changes=[record(vote)]), 409, "wrong_state")
    refused(vote.get("/motion"), 409, "wrong_state")


def test_votes_and_their_outcomes_move_in_an_archive(room, workshop, api):
    secret = room.ask("vote", FUND, DROP, FUND, project="B").then("reveal")
    named = room.ask("vote", ABSTAIN, project="D", anonymous=False).then("reveal")
    phase = workshop.solve(record(secret))
    moved = Workshop(api, ok(api.post("/archives", content=downloaded(workshop, "/archive")))["id"])
    assert moved.phase(phase["number"])["votes"] == phase["votes"]
    for asked in (secret, named):
        for path in ("/answers", "/disagreement", "/motion"):
            assert Round(api, moved.id, asked.number).read(path) == asked.read(path)
    assert moved.solve(record(named, "drop"))["votes"][0]["tally"][2]["votes"] == 1


@on_sqlite
def test_the_paper_has_the_tally_of_every_outcome_that_stands(service, api, workshop):
    workshop = Workshop.start(api, depot_plan())
    room, gold = Room(service, workshop), FUND | {"option": "gold"}
    stops = room.ask("vote", FUND, DROP, DROP, project="stops").then("reveal")
    cyber = room.ask("vote", gold, gold, ABSTAIN, project="cyber").then("reveal")
    workshop.solve(
        record(stops, "drop", reason="Later"), record(cyber, option="gold", reason="<b>")
    )

    report, tallied = Report(workshop), "Gold 2, Abstain 1"
    assert ["Drop Stops", "1", "2", "0", "Later"] in report.rows
    assert ["Fund Cyber (Gold)", "2", "0", "1", f"<b> ({tallied})"] in report.rows
    for text in (report.text, word_text(downloaded(workshop, "/report.docx"))):
        assert f"Decided by the room. “<b>” Votes: {tallied}." in text

    workshop.solve({"kind": "reopen_project", "project": "stops"})
    report = Report(workshop)
    assert not any(row[:1] == ["Drop Stops"] for row in report.rows)
    assert "Votes: Fund 1, Drop 2. “Later”" in report.text
