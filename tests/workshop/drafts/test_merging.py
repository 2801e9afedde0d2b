import pytest

from coreband.model.changes import apply_changes, with_ids
from coreband.model.files import parse_model
from coreband.workshop.drafts.merging import carry_over
from coreband.workshop.errors import ClashError
from tests.support.sessions import parks


def edited(*edits):
    data = parks()
    for edit in edits:
        edit(data)
    return with_ids(parse_model(data))


def score(place, criterion, value):
    return lambda data: data["projects"][place]["scores"].update({criterion: value})


def rename(place, name):
    return lambda data: data["projects"][place].update(name=name)


def tag(place, key, value):
    return lambda data: data["projects"][place].setdefault("tags", {}).update({key: value})


def remove(place):
    return lambda data: data["projects"].pop(place)


def add(key):
    return lambda data: data["projects"].append(data["projects"][0] | {"id": key})


def budget(amount):
    return lambda data: data["resources"][0].update(budget=amount)


def reword(section, **fields):
    return lambda data: data[section][0].update(fields)


def floor(least):
    return lambda data: data.setdefault("weights", []).append({"kind": "floor", "min": least})


@pytest.mark.parametrize(
    ("theirs", "mine"),
    [
        (score(0, "people", 50), score(0, "nature", 50)),
        (score(0, "people", 50), score(0, "people", 50)),
        (rename(0, "Common"), score(0, "people", 50)),
        (score(0, "people", 50), rename(0, "Common")),
        (tag(0, "ward", "North"), tag(0, "kind", "Lawn")),
        (budget(150), rename(1, "Green")),
        (budget(150), reword("resources", name="Money")),
        (reword("criteria", best=200), reword("criteria", name="Users")),
        (reword("criteria", best=200), score(0, "nature", 50)),
        (add("E"), add("F")),
        (remove(3), score(0, "people", 50)),
        (floor(0.1), floor(0.2)),
    ],
)
def test_edits_of_different_things_are_both_kept(theirs, mine):
    current = edited(theirs)
    merged = apply_changes(current, carry_over(edited(), edited(mine), current))
    assert merged == edited(theirs, mine)


@pytest.mark.parametrize(
    ("theirs", "mine", "named"),
    [
        (score(0, "people", 50), score(0, "people", 60), "A / scores / people"),
        (rename(0, "Heath"), rename(0, "Common"), "A / name"),
        (score(3, "people", 50), remove(3), "D / scores / people"),
        (remove(3), score(3, "people", 50), "no project 'D'"),
        (remove(3), rename(3, "Verge"), "projects / D"),
        (budget(150), budget(250), "cost / budget"),
        (add("E"), reword("criteria", best=1000), "scored on another scale of people"),
        (reword("criteria", best=1000), score(0, "people", 50), "scored on another scale"),
        (reword("criteria", best=5), reword("criteria", worst=5), "criteria / people"),
    ],
)
def test_an_edit_that_would_undo_another_is_a_clash(theirs, mine, named):
    with pytest.raises(ClashError, match=named):
        carry_over(edited(), edited(mine), edited(theirs))


def test_a_new_order_keeps_a_late_project():
    current, draft = edited(add("E")), edited(lambda data: data["projects"].reverse())
    merged = apply_changes(current, carry_over(edited(), draft, current))
    assert [project.id for project in merged.projects] == list("DCBAE")
