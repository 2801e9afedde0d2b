"""From a round to a phase, and what the room learns of its own disagreement."""

from tests.support.large_models import scored
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, Room, rank
from tests.support.sessions import (
    PEOPLE_FIRST,
    Workshop,
    fields,
    ok,
    parks,
    refused,
    set_score,
    statuses,
)

RESCALED = {"kind": "put_criterion", "criterion": {"id": "nature", "worst": 0, "best": 10}}


def test_a_weights_round_replaces_the_one_before_and_says_that_it_widens(room, workshop):
    first = room.ask("weights", [PEOPLE_TWICE], [])
    phase = workshop.solve(first.change())
    assert statuses(phase)["B"] == "core"
    assert phase["label"] == "Round 1: The weights cover 1 view"
    assert (first.read()["state"], first.read()["pooled_phase"]) == ("revealed", 2)

    phase = workshop.solve(room.ask("weights", [PEOPLE_TWICE], [NATURE_TWICE]).change())
    assert [each["text"] for each in phase["statements"]] == ["The weights cover 2 views"]
    (record,) = phase["poolings"]
    assert (record["round"], record["widens"], record["narrows_nothing"]) == (2, True, True)
    assert phase["outline"]["settled"]["reopened"] == ["B", "C"]


def test_standing_statements_stay_and_the_result_counts_the_views_they_exclude(room, workshop):
    workshop.solve(PEOPLE_FIRST)
    asked = room.ask("weights", [NATURE_TWICE], [rank("people", "nature")], [NATURE_TWICE])
    for change in (asked.change(), asked.change("centre", amount=0.3)):
        phase = workshop.solve(change, parent=2)
        assert phase["result"]["excluded_views"] == phase["poolings"][0]["excluded_views"] == 2
        assert phase["statements"][-1]["text"].endswith("(2 excluded)")
        assert statuses(phase)["B"] == "core"
    outvoted = workshop.post("/phases", changes=[room.ask("weights", [NATURE_TWICE]).change()])
    assert "exclude every view" in refused(outvoted, 422, "conflict")["detail"]


def test_poolings_are_shown_side_by_side_and_store_nothing(room, workshop):
    asked = room.ask("weights", [PEOPLE_TWICE], [PEOPLE_TWICE], [NATURE_TWICE]).then("reveal")
    cover, common, centre = asked.read("/poolings", amount=0.9)["options"]
    assert "toward their centre" in cover["effect"]["notes"][0]
    assert {each["text"] for each in common["failure"]["culprits"]} == {
        "people is worth at least 2 times nature (2 views)",
        "nature is worth at least 2 times people (1 view)",
    }
    assert not centre["effect"]["narrows_nothing"]
    previews = [ok(workshop.post("/preview", changes=[each["change"]])) for each in (cover, centre)]
    assert [each["sizes"]["borderline"] for each in previews] == [2, 2]
    assert workshop.read()["phase_count"] == 1


def test_a_lone_favourite_among_sixteen_is_pooled_and_everyone_is_told_how(service, workshop):
    ids = [f"c{number}" for number in range(16)]
    wide = Workshop.start(workshop.client, scored([[60] * 16, [99] + [40] * 15], [1, 1]))
    room = Room(service, wide)
    asked, hasty = room.open("weights"), room.join()
    ok(asked.answer(hasty, weights=[rank(ids[0], ids[1:])]))
    ok(asked.answer(room.join(), weights=[rank(*ids[::-1])]))
    cover, common, centre = asked.then("close", "reveal").read("/poolings")["options"]
    assert [each["effect"]["loosened_views"] for each in (cover, common, centre)] == [1, 0, 1]
    assert cover["effect"]["notes"][0].startswith("1 of 2 views is too complex")

    phase = wide.solve(cover["change"])
    assert phase["label"] == "Round 1: The weights cover 2 views (1 loosened)"
    assert statuses(phase) == {"P0": "borderline", "P1": "borderline"}
    seen = asked.seen_by(hasty).consensus()
    assert (seen["left_out"], seen["core_in_every_view"], seen["unproven"]) == (1, ["P0"], ["P0"])
    assert "still counts" in seen["own_failure"]["detail"]


def test_no_refusal_quotes_answers_before_the_reveal(room, unsolved):
    asked = room.ask("weights", [PEOPLE_TWICE], [NATURE_TWICE])
    refusal = unsolved.post("/phases", changes=[asked.change("common_ground")])
    assert refused(refusal, 409, "wrong_state")["detail"].startswith("Reveal round 1")


def test_a_pooled_phase_with_no_result_is_not_passed_off_as_the_groups(room, unsolved):
    asked = room.ask("weights", [PEOPLE_TWICE])
    number = unsolved.add(asked.change())
    assert asked.read("/consensus")["pooled_phase"] == number
    ok(unsolved.post(f"/phases/{number}/cancel"))
    assert asked.read("/consensus")["pooled_phase"] is None


def test_a_scores_round_replaces_only_the_cells_that_were_answered(room, unsolved):
    answers = [{"B": {"people": 50, "nature": None}}, {"B": {"people": [60, 70]}}, {}]
    asked = room.ask("scores", *answers)
    phase = unsolved.phase(unsolved.add(set_score("B", "people", 1), asked.change()))
    assert phase["model"]["projects"][1]["scores"] == {"people": [50, 70], "nature": 20}
    assert (phase["poolings"][0]["answers"], phase["change_count"]) == (2, 2)
    phase = unsolved.phase(unsolved.add(asked.change("mean"), set_score("B", "nature", 3)))
    assert phase["model"]["projects"][1]["scores"] == {"people": [55, 60], "nature": 3}


def scores_in(workshop, number):
    return {each["id"]: each["scores"] for each in workshop.phase(number)["model"]["projects"]}


def test_applying_again_puts_back_the_scores_whose_answers_were_withdrawn(room, unsolved):
    ada, asked = room.join(), room.open("scores")
    start = scores_in(unsolved, 1)

    def answer_and_apply(**people):
        scores = {project: {"people": score} for project, score in people.items()}
        ok(asked.then("reopen").answer(ada, scores=scores))
        number = unsolved.add(asked.then("close").change())
        return [each["people"] for each in scores_in(unsolved, number).values()]

    assert answer_and_apply(A=[1, 2], B=3, C=4, D=5) == [[1, 2], 3, 4, 5]
    assert answer_and_apply(A=[6, 7]) == [[6, 7], 3, 4, 5]
    unsolved.add(set_score("C", "people", 4))
    assert answer_and_apply(A="", B=None, C="") == [90, 80, 4, 5]
    assert "puts back 2 earlier scores" in unsolved.phase(5)["poolings"][0]["notes"][-1]
    assert answer_and_apply(D="") == [90, 80, 4, start["D"]["people"]]
    assert unsolved.phase(6)["label"] == "Round 1: 1 score back as before this round"
    again = unsolved.post("/phases", changes=[asked.change()])
    assert "no answers" in refused(again, 409, "wrong_state")["detail"]


def test_a_withdrawn_score_that_cannot_be_told_from_other_changes_is_warned_of(room, unsolved):
    ada, asked = room.join(), room.open("scores")
    ok(asked.answer(ada, scores={"A": {"people": 1}, "B": {"people": 2}}))
    unsolved.add(asked.then("close").change(), PEOPLE_FIRST)
    ok(asked.then("reopen").answer(ada, scores={"A": {"people": ""}}))
    effect = asked.then("reveal").read("/poolings")["options"][0]["effect"]
    assert effect["notes"][-1].startswith("This keeps 1 score with no answer")


def test_the_groups_result_follows_undo_and_redo(room, workshop):
    ada, asked = room.join(), room.ask("weights", [PEOPLE_TWICE], [NATURE_TWICE])
    workshop.solve(asked.change())
    workshop.solve(asked.change("centre", amount=0.9))
    workshop.solve(set_score("A", "people", 85))
    with ada.seats() as seats:
        assert next(seats)["rounds"][0]["pooled_phase"] == 3
        for current, pooled in [(2, 2), (1, None), (4, 3)]:
            ok(workshop.put("/current", number=current))
            assert asked.read()["pooled_phase"] == pooled
            assert asked.seen_by(ada).read("/consensus")["pooled_phase"] == pooled
            assert any(seat["rounds"][0]["pooled_phase"] == pooled for seat in seats)
    assert asked.then("reopen", "reveal").read()["pooled_phase"] is None


def test_only_a_closed_round_with_answers_is_pooled_and_in_a_way_that_fits_it(room, unsolved):
    def applying(change):
        return unsolved.post("/phases", changes=[change])

    asked = room.open("scores")
    assert "still open" in refused(applying(asked.change()), 409, "wrong_state")["detail"]
    asked.then("close")
    assert "no answers" in refused(applying(asked.change()), 409, "wrong_state")["detail"]
    for change, field in [
        (asked.change("common_ground"), "changes[0].pooling"),
        (asked.change(round=9), "changes[0].round"),
        (asked.change("centre"), "changes[0]"),
    ]:
        assert fields(refused(applying(change), 422, "invalid")) == [field]
    assert asked.read()["state"] == "closed"


def test_scores_on_a_scale_that_has_changed_are_left_out(room, unsolved):
    ada, asked = room.join(), room.open("scores")
    unsolved.add(RESCALED, {"kind": "remove_project", "id": "D"})
    assert asked.read()["question"]["criteria"][1]["best"] == 100
    ok(asked.answer(ada, scores={"A": {"people": 5, "nature": 5}, "D": {"people": 5}}))
    phase = unsolved.phase(unsolved.add(asked.then("close").change()))
    assert phase["model"]["projects"][0]["scores"] == {"people": 5, "nature": 90}
    assert phase["poolings"][0]["skipped_cells"] == 2


def test_weights_are_not_applied_to_a_swing_that_has_changed(room, workshop):
    asked = room.ask("weights", [PEOPLE_TWICE])
    workshop.add(RESCALED)
    problem = refused(workshop.post("/phases", changes=[asked.change()]), 409, "wrong_state")
    assert "nature has been" in problem["detail"]
    assert asked.then("reveal").consensus()["phase"] == 1
    assert statuses(workshop.solve(asked.change(), parent=1))["B"] == "core"


def test_disputes_are_the_borderline_scores_that_differ_most(room, workshop):
    one = {"A": {"people": 0}, "B": {"people": 40, "nature": 5}, "C": {"people": 10}}
    other = {"A": {"people": 100}, "B": {"people": 50, "nature": 5}, "C": {"people": [60, 80]}}
    disputes = room.ask("scores", one, other).then("reveal").read("/disagreement")["disputes"]
    assert [(each["project"], each["spread"]) for each in disputes] == [("C", 0.3), ("B", 0.05)]
    assert disputes[0]["ranges"] == [[10, 10], [60, 80]]


def test_each_participant_sees_their_own_view_beside_the_groups_once_revealed(room, workshop):
    ada, bo, silent, asked = room.join(), room.join(), room.join(), room.open("weights")
    ok(asked.answer(ada, weights=[PEOPLE_TWICE]))
    ok(asked.answer(bo, weights=[NATURE_TWICE]))
    refused(asked.then("close").seen_by(ada).get("/consensus"), 409, "wrong_state")
    consensus = asked.then("reveal").consensus()
    assert (consensus["core_in_every_view"], consensus["own"]) == (["A"], None)
    assert consensus["pooled"]["borderline"] == ["B", "C"]
    own = [asked.seen_by(phone).consensus()["own"] for phone in (ada, bo, silent)]
    assert [each and each["core"] for each in own] == [["A", "B"], ["A", "C"], None]

    ok(asked.then("reopen").answer(bo, weights=[PEOPLE_TWICE]))
    assert asked.then("reveal").consensus()["core_in_every_view"] == ["A", "B"]


def test_a_project_can_be_core_in_every_view_and_not_under_their_cover(service, api):
    """Both views fund X with one specialist. Between them, the two specialists are best."""
    scores = {"X": (55, 55), "P": (100, 20), "N": (20, 100)}
    model = parks(
        projects=[
            {"id": key, "costs": {"cost": 100}, "scores": {"people": people, "nature": nature}}
            for key, (people, nature) in scores.items()
        ]
    )
    room = Room(service, Workshop.start(api, model))
    service.start_worker()
    asked = room.ask("weights", [PEOPLE_TWICE], [NATURE_TWICE])
    room.workshop.solve(asked.change())
    consensus = asked.consensus()
    assert (consensus["core_in_every_view"], consensus["pooled"]["core"]) == (["X"], [])
    assert consensus["pooled_phase"] == 2


def test_an_excluded_view_is_left_out_of_the_consensus_and_its_author_is_told(room, workshop):
    workshop.solve(PEOPLE_FIRST)
    ada, asked = room.join(), room.open("weights")
    ok(asked.answer(ada, weights=[NATURE_TWICE]))
    ok(asked.answer(room.join(), weights=[rank("people", "nature")]))
    consensus = asked.then("reveal").seen_by(ada).consensus()
    assert (consensus["left_out"], consensus["core_in_every_view"]) == (1, ["A", "B"])
    assert len(consensus["own_failure"]["culprits"]) == 2


def test_a_scores_round_tries_each_persons_scores(room, workshop):
    ada, asked = room.join(), room.open("scores")
    ok(asked.answer(ada, scores={"D": {"people": 85, "nature": 85}, "C": {"people": None}}))
    assert asked.then("reveal").seen_by(ada).consensus()["own"]["core"] == ["A", "D"]
