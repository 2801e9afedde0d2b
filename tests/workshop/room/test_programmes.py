"""Rounds on a model with objectives and options."""

import pytest

from tests.support.programmes import depot_plan
from tests.support.room import Room, Round, rank, ratio
from tests.support.sessions import Workshop, fields, ok, refused

BY_AREA = {
    "kind": "set_official_weights",
    "tag": "Area",
    "percent": 50,
    "columns": [
        {"value": "urban", "weights": {"service": 70, "safety": 30}},
        {"value": "rural", "weights": {"service": 40, "safety": 60}},
    ],
}


@pytest.fixture
def plan(api) -> Workshop:
    return Workshop.start(api, depot_plan())


@pytest.fixture
def solved(workshop, plan) -> Workshop:
    plan.done(1)
    return plan


@pytest.fixture
def room(service, plan) -> Room:
    return Room(service, plan)


def safety_of_cyber(plan, number):
    cyber = plan.phase(number)["model"]["projects"][0]
    return {each["id"]: each["scores"]["safety"] for each in cyber["options"]}


def safety(**scores):
    return {key.replace("_", "/"): {"safety": score} for key, score in scores.items()}


def put_cyber(**fields):
    cyber = {"id": "cyber", "tags": {"Area": "rural"}, **fields}
    return {"kind": "put_project", "project": cyber}


def test_rounds_on_the_top_and_inside_an_objective_stand_side_by_side(room, solved):
    top = room.ask("weights", [ratio("service", "safety", min=3)])
    inside = room.open("weights", objective="service")
    ada = room.join()
    assert inside.read()["title"] == "What matters most within Service?"
    assert [each["id"] for each in inside.read()["question"]["criteria"]] == ["speed", "comfort"]
    ok(inside.enter(ada, weights=[rank("comfort", "speed")]))
    solved.solve(top.change())
    phase = solved.solve(inside.then("close").change())
    assert [(each["id"], each["text"]) for each in phase["statements"]] == [
        ("pooled", "The weights cover 1 view"),
        ("pooled:service", "The weights cover 1 view within Service"),
    ]
    assert phase["poolings"][0]["weights"] == [
        {"criterion": "speed", "min": 0, "max": 0.5},
        {"criterion": "comfort", "min": 0.5, "max": 1},
    ]
    ranks = top.read("/disagreement")["ranks"]
    assert {each["criterion"]: each["mean"] for each in ranks} == {"service": 1, "safety": 2}
    assert inside.read("/answers")["views"][0]["texts"] == ["Comfort matters most"]
    core = [each["id"] for each in phase["result"]["projects"] if each["status"] == "core"]
    assert inside.seen_by(ada).consensus()["own"]["core"] == core
    assert [each["criterion"] for each in inside.read("/poolings")["weights"]] == [
        "speed",
        "comfort",
    ]

    again = solved.solve(room.ask("weights", [rank("safety", "service")]).change())
    assert [each["id"] for each in again["statements"]] == ["pooled:service", "pooled"]


def test_a_question_says_that_weights_differ_by_a_tag_and_holds_no_factor(room, plan):
    plan.add(BY_AREA)
    top, inside = room.open("weights"), room.open("weights", objective="service")
    assert top.read()["question"]["differs_by"] == ["Area"]
    assert "differs_by" not in inside.read()["question"]
    room.open("scores")
    assert "factors" not in room.join().get("/seat").text


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"kind": "weights", "objective": "safety"}, "objective"),
        ({"kind": "scores", "options": {"cyber": ["tin"]}}, "options.cyber[0]"),
        ({"kind": "scores", "options": {"depot": ["gold"]}}, "options.depot[0]"),
        (
            {"kind": "scores", "projects": ["depot"], "options": {"cyber": ["gold"]}},
            "options.cyber",
        ),
    ],
)
def test_a_part_that_the_model_lacks_is_named(plan, body, field):
    assert fields(refused(plan.post("/rounds", **body), 422, "invalid")) == [field]


def test_a_lone_member_cannot_be_weighed(plan):
    everything = {"id": "all", "members": ["service", "safety"]}
    plan.add({"kind": "put_objective", "objective": everything})
    refusal = refused(plan.post("/rounds", kind="weights"), 409, "wrong_state")
    assert refusal["detail"].startswith("all is alone at the top")


def test_each_option_is_scored_pooled_and_taken_back_by_itself(room, plan):
    asked, ada, ben = room.open("scores", criteria=["safety"]), room.join(), room.join()
    cyber, depot, *_ = asked.read()["question"]["projects"]
    assert [(each["key"], each["cost"]) for each in cyber["options"]] == [
        ("cyber/bronze", "€20"),
        ("cyber/gold", "€50"),
    ]
    assert depot["cost"] == "€70, over 2 periods"
    assert "scored under 'cyber/bronze'" in asked.answer(ada, scores=safety(cyber=1)).text
    ok(asked.answer(ada, scores=safety(cyber_gold=60, cyber_bronze=5), comments={"cyber": "Hm"}))
    ok(asked.answer(ben, scores=safety(cyber_gold=80)))
    assert asked.read("/coverage")["projects"][0]["answered"] == 2
    number = plan.add(asked.then("close").change())
    assert safety_of_cyber(plan, number) == {"bronze": 5, "gold": [60, 80]}
    (dispute,) = asked.read("/disagreement")["disputes"]
    assert (dispute["project"], dispute["option"]) == ("cyber", "gold")
    assert [each["option"] for each in asked.read("/answers")["scores"]] == [
        "bronze",
        "gold",
        "gold",
    ]

    ok(asked.then("reopen").answer(ada, scores=safety(cyber_bronze="")))
    number = plan.add(asked.then("close").change())
    assert safety_of_cyber(plan, number) == {"bronze": 30, "gold": [60, 80]}


def test_options_that_come_or_go_before_the_pooling_are_left_alone(room, plan):
    asked = room.ask("scores", safety(cyber_gold=1, cyber_bronze=2, stops=3))
    bronze, gold = depot_plan()["projects"][0]["options"]
    number = plan.add(put_cyber(options=[gold, bronze | {"id": "tin"}]), asked.change())
    assert safety_of_cyber(plan, number) == {"gold": 1, "tin": 30}
    assert "1 score whose option has gone" in plan.phase(number)["poolings"][0]["notes"][-1]

    plain = put_cyber(costs=gold["costs"], scores=gold["scores"])
    stops = {"kind": "put_project", "project": {"id": "stops", "options": [gold]}}
    refusal = plan.post("/phases", parent=1, changes=[plain, stops, asked.change()])
    assert "have all changed" in refused(refusal, 409, "wrong_state")["detail"]


def test_an_options_key_is_never_a_projects_id(room, plan):
    stops = depot_plan()["projects"][3]
    plan.add({"kind": "put_project", "project": stops | {"id": "cyber/gold"}})
    asked = room.ask("scores", {"cyber/gold": {"safety": 1}, "cyber/gold 2": {"safety": 2}})
    phase = plan.phase(plan.add(asked.change()))
    assert [(each["project"], each.get("option"), each["score"]) for each in phase["changes"]] == [
        ("cyber", "gold", 2),
        ("cyber/gold", None, 1),
    ]


@pytest.mark.parametrize("anonymous", [True, False])
def test_a_share_is_finished_when_every_option_of_its_projects_is(room, anonymous):
    phones = [room.join(), room.join()]
    options = {"projects": ["cyber", "stops"], "criteria": ["safety"], "share_size": 1}
    asked = room.open("scores", anonymous=anonymous, **options)
    on_cyber, on_stops = sorted(phones, key=lambda phone: phone.share())

    def finished_after(response):
        ok(response)
        return asked.read("/coverage")["finished"]

    assert finished_after(asked.answer(on_cyber, scores=safety(cyber_gold=1))) == 0
    assert finished_after(asked.answer(on_stops, scores=safety(stops=None))) == 1
    entered = asked.enter(on_cyber, scores=safety(cyber_bronze=1))
    assert finished_after(entered) == (1 if anonymous else 2)
    assert set(asked.read(f"/answers/{on_cyber.participant}")["share"]) <= {"cyber", "stops"}
    assert finished_after(asked.answer(on_cyber, scores=safety(cyber_bronze=2))) == 2


def test_a_mandatory_project_is_still_to_discuss_while_its_option_is_open(room, solved):
    cyber = solved.phase(1)["result"]["projects"][0]
    assert (cyber["status"], cyber["options"][0]["status"]) == ("core", "borderline")
    asked = room.open("scores", projects="borderline")
    assert asked.read()["question"]["projects"][0]["id"] == "cyber"


def test_each_person_sees_which_option_their_own_scores_would_fund(room, solved):
    asked, ada, ben = room.open("scores"), room.join(), room.join()
    best = dict.fromkeys(("safety", "speed", "comfort"), 1_000)
    ok(asked.answer(ada, scores={"cyber/gold": best}))
    ok(asked.answer(ben, scores={"cyber/bronze": best}))
    hers, his = (asked.then("reveal").seen_by(phone).consensus() for phone in (ada, ben))
    assert [each["own"]["options"]["cyber"] for each in (hers, his)] == ["gold", "bronze"]
    assert hers["option_names"] == {"cyber": {"bronze": "Bronze", "gold": "Gold"}}


@pytest.mark.parametrize("anonymous", [True, False])
def test_an_archive_keeps_rounds_on_objectives_and_options(room, solved, anonymous):
    solved.solve(BY_AREA)
    gold = {"anonymous": anonymous, "options": {"cyber": ["gold"]}}
    rounds = [
        room.ask("weights", [rank("safety", "service")], anonymous=anonymous),
        room.ask("weights", [rank("speed", "comfort")], objective="service", anonymous=anonymous),
        room.ask("scores", safety(cyber_gold=1, stops=2), safety(cyber_gold=3), **gold),
    ]
    for asked in rounds:
        asked.then("reveal")
    copy = ok(solved.client.post("/archives", content=solved.get("/archive").content))["id"]
    for asked in rounds:
        opened = Round(solved.client, copy, asked.number)
        assert opened.read()["question"] == asked.read()["question"]
        for path in ("/answers", "/disagreement", "/poolings"):
            assert opened.read(path) == asked.read(path)
