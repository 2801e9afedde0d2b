"""Undo, Redo, and adopting a what-if."""

import pytest
from sqlalchemy import update

from coreband.store.tables import SessionRow
from tests.support.exports import downloaded, on_sqlite
from tests.support.sessions import (
    NATURE_FIRST,
    PEOPLE_FIRST,
    Workshop,
    force,
    ok,
    refused,
    set_budget,
    set_score,
)


def retrace(workshop, direction):
    """The phases that it passes, until it can go no further."""
    passed = []
    while (to := workshop.read()[f"{direction}_to"]) is not None:
        assert ok(workshop.post(f"/{direction}"))["current"] == to
        passed.append(to)
    refused(workshop.post(f"/{direction}"), 409, "wrong_state")
    return passed


def adopt(workshop, number):
    adoption = workshop.read(f"/phases/{number}/adoption")
    assert (adoption["direct"], adoption["obstacle"]) == (False, None)
    added = workshop.add(*adoption["changes"], parent=adoption["parent"], label=adoption["label"])
    return adoption, workshop.phase(added)


def test_undo_and_redo_retrace_every_move_in_a_session_and_its_archive(api, unsolved):
    unsolved.add(set_budget(100), what_if=True)
    unsolved.add(PEOPLE_FIRST)
    unsolved.add(force("B"))
    for number in (2, 2, 3):
        ok(unsolved.put("/current", number=number))

    assert retrace(unsolved, "undo") == [2, 4, 3, 1]
    copy = Workshop(api, ok(api.post("/archives", content=downloaded(unsolved, "/archive")))["id"])
    assert retrace(unsolved, "redo") == retrace(copy, "redo") == [3, 4, 2, 3]


@on_sqlite
def test_a_new_move_ends_redo_and_a_what_if_does_not(unsolved):
    unsolved.add(PEOPLE_FIRST)
    ok(unsolved.post("/undo"))
    unsolved.add(set_budget(100), what_if=True)
    assert unsolved.read()["redo_to"] == 2
    unsolved.add(NATURE_FIRST)
    assert (retrace(unsolved, "redo"), retrace(unsolved, "undo")) == ([], [1])


@on_sqlite
def test_of_two_facilitators_who_undo_at_once_only_one_does(unsolved):
    unsolved.add(PEOPLE_FIRST)
    unsolved.add(force("B"))
    seen = unsolved.read()["revision"]
    ok(unsolved.post("/undo", revision=seen))
    refused(unsolved.post("/undo", revision=seen), 409, "stale")
    assert unsolved.read()["current"] == 2


@on_sqlite
def test_a_session_with_no_stored_history_follows_its_tree(service, unsolved):
    for change in (PEOPLE_FIRST, force("B"), force("A")):
        unsolved.add(change)
    unsolved.add(set_budget(100), parent=2, what_if=True)
    with service.database.writing() as db:
        db.execute(update(SessionRow).values(undo_history=None, current=2))

    assert (retrace(unsolved, "redo"), retrace(unsolved, "undo")) == ([3, 4], [3, 2, 1])


@on_sqlite
def test_a_what_if_is_adopted_on_top_of_later_phases_and_only_once(unsolved):
    unsolved.add(set_budget(190), what_if=True)
    assert unsolved.read("/phases/2/adoption")["direct"]
    unsolved.add(PEOPLE_FIRST, force("A"), parent=2, what_if=True, label="Lean")
    unsolved.add(PEOPLE_FIRST)
    unsolved.add(force("B"))

    adoption, phase = adopt(unsolved, 3)

    model = phase["model"]
    assert (phase["parent"], phase["label"], adoption["replaced"]) == (5, "Lean", [])
    assert (model["resources"][0]["budget"], len(model["weights"])) == (190, 1)
    assert {rule["project"] for rule in model["rules"]} == {"A", "B"}
    again = unsolved.read("/phases/2/adoption")
    assert (again["changes"], again["obstacle"]) == ([], "Phase 6 has this change already.")
    assert retrace(unsolved, "undo") == [5, 4, 1]
    for number in (1, 4):
        refused(unsolved.get(f"/phases/{number}/adoption"), 409, "wrong_state")


@on_sqlite
def test_adopting_does_not_bring_back_a_phase_that_was_undone(unsolved):
    unsolved.add(PEOPLE_FIRST)
    unsolved.add(set_budget(100), what_if=True)
    ok(unsolved.post("/undo"))

    model = adopt(unsolved, 3)[1]["model"]

    assert (model["resources"][0]["budget"], model["weights"]) == (100, [])


@on_sqlite
def test_a_figure_that_was_set_since_is_named_and_then_replaced(unsolved):
    unsolved.add(set_budget(100), set_score("B", "people", 10), what_if=True)
    unsolved.add(set_budget(150), set_score("B", "people", 20), set_score("B", "nature", 30))

    adoption, phase = adopt(unsolved, 2)

    assert adoption["replaced"] == ["Budget cut from €200 to €150", "B scores 20 on people"]
    assert phase["label"].startswith("Budget cut from €150 to €100")
    assert phase["model"]["projects"][1]["scores"] == {"people": 10, "nature": 30}


FLOOR = {"kind": "add_weight", "statement": {"kind": "floor", "min": 0.1}}


@on_sqlite
@pytest.mark.parametrize(
    ("what_if", "later", "obstacle"),
    [
        (NATURE_FIRST, PEOPLE_FIRST, "would contradict each other"),
        (force("B"), {"kind": "remove_project", "id": "B"}, "has since changed or removed"),
    ],
)
def test_what_cannot_go_on_top_names_the_phases_that_it_would_lose(
    unsolved, what_if, later, obstacle
):
    unsolved.add(what_if, what_if=True)
    unsolved.add(later)
    unsolved.add(FLOOR)

    adoption = unsolved.read("/phases/2/adoption")

    assert obstacle in adoption["obstacle"]
    assert (adoption["changes"], adoption["left_out"]) == ([], [3, 4])
