"""Rounds whose answers add to those of earlier rounds."""

import pytest

from tests.support.exports import archive_lines, archive_of, downloaded
from tests.support.programmes import depot_plan
from tests.support.room import Room, rank, ratio
from tests.support.sessions import Workshop, fields, ok, refused

PAIR = {"first": "speed", "second": "comfort", "ratio": 2}
ABOVE, BELOW = [ratio("speed", "comfort", min=2)], [ratio("speed", "comfort", max=2)]


@pytest.fixture
def plan(api) -> Workshop:
    return Workshop.start(api, depot_plan())


@pytest.fixture
def room(service, plan) -> Room:
    return Room(service, plan)


def texts(workshop, *changes):
    return [each["text"] for each in workshop.phase(workshop.add(*changes))["statements"]]


def test_a_pair_adds_to_earlier_rounds_and_replaces_only_itself(room, plan):
    first = room.ask("weights", [rank("speed", "comfort")], objective="service")
    pair = room.ask("weights", ABOVE, ABOVE, BELOW, pair=PAIR).then("reveal")
    assert pair.read()["title"] == "Does Speed matter more than twice as much as Comfort?"
    assert pair.read("/disagreement")["sides"] == {"above": 2, "below": 1}
    earlier = "The weights cover 1 view within Service"
    assert texts(plan, first.change(), pair.change()) == [
        earlier,
        "The weights cover 3 views on Speed and Comfort",
    ]
    drawn = "3 views on Speed and Comfort, drawn 50 % of the way to their centre"
    assert texts(plan, pair.change("centre", amount=0.5)) == [earlier, drawn]
    again = room.ask("weights", ABOVE, objective="service", adds=True)
    assert texts(plan, again.change()) == [earlier, drawn, earlier]
    replacing = room.ask("weights", ABOVE, ABOVE, objective="service")
    assert texts(plan, replacing.change())[:2] == [drawn, earlier]


def test_a_pair_takes_only_two_siblings_and_only_comparisons_of_them(room, plan):
    for pair, field in (
        ({"first": "speed", "second": "none"}, "pair.second"),
        ({"first": "speed", "second": "speed"}, "pair.second"),
        ({"first": "speed", "second": "service"}, "pair"),
        (PAIR | {"ratio": 0.5}, "pair.ratio"),
    ):
        response = plan.post("/rounds", kind="weights", pair=pair)
        assert fields(refused(response, 422, "invalid")) == [field]
    refused(plan.post("/rounds", kind="scores", pair=PAIR), 422, "invalid")
    refused(plan.post("/rounds", kind="weights", adds=True), 422, "invalid")
    asked, ada = room.open("weights", pair={"first": "safety", "second": "service"}), room.join()
    share = {"kind": "range", "criterion": "safety", "min": 0.5}
    for wrong in (rank("speed", "safety"), share, ratio("safety", "service", max=0)):
        refused(asked.answer(ada, weights=[wrong]), 422, "invalid")
    ok(asked.answer(ada, weights=[rank("service", "safety")]))


def test_a_pair_survives_an_archive(room, plan, api):
    pair = room.ask("weights", ABOVE, pair=PAIR)
    plan.add(pair.change())
    lines = archive_lines(downloaded(plan, "/archive"))
    opened = Workshop(api, ok(api.post("/archives", content=archive_of(lines)))["id"])
    assert opened.read("/rounds/1")["question"] == pair.read()["question"]
    assert len(texts(opened, pair.change("common_ground"))) == 1
    next(each for each in lines if each["kind"] == "round")["question"]["pair"]["first"] = "safety"
    refused(api.post("/archives", content=archive_of(lines)), 422, "invalid")
