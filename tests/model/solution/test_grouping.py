"""Who gets what, against a brute force over plans."""

import random

import pytest

from coreband.errors import InvalidInputError
from coreband.model import group_by, parse_model, solve
from coreband.model.solution.grouping import default_tag
from tests.support.brute_force_plans import (
    all_plans,
    brute_force_plans,
    outlays,
    plan_of,
    spending,
)
from tests.support.programmes import depot_plan
from tests.support.random_programmes import FEATURES, random_programme

MIXES = [(), ("options",), ("pots",), ("options", "periods"), FEATURES]


def zoned(seed, features):
    """A programme with a tag that some projects lack, and a synergy that may cross its groups."""
    draw, data = random.Random(seed), random_programme(seed, features)
    for project in data["projects"][1:]:
        project.setdefault("tags", {})["zone"] = draw.choice("ab")
    costs = {each["id"]: draw.choice([-1.5, 2]) for each in data["resources"] if "pots" not in each}
    pair = [each["id"] for each in draw.sample(data["projects"], 2)]
    data["rules"].append({"kind": "synergy", "projects": pair, "costs": costs})
    return data


def members(data, tag, value):
    return {each["id"] for each in data["projects"] if each.get("tags", {}).get(tag) == value}


@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_every_figure_agrees_with_brute_force(features):
    ranges = 0
    for seed in range(6):
        data = zoned(seed, features)
        if not (truth := brute_force_plans(data)):
            continue
        solution, resource = solve(parse_model(data)), data["resources"][-1]
        best = plan_of(data, solution.result.minimax_regret.plan)
        own = random.Random(seed).choice(plans := all_plans(data))
        picks = {key: {"option": option} if option else {} for key, option, _ in own}
        for tag in ("zone", "side"):
            found = group_by(solution, tag, resource["id"], listed=picks)
            rows = [(each, members(data, tag, each.value)) for each in found.groups]
            everyone = {each["id"] for each in data["projects"]}
            assert sorted(key for _, group in rows for key in group) == sorted(everyone)
            for row, group in [*rows, (found.total, everyone)]:
                gets = {plan: spending(data, plan, resource, group) for plan in (*truth.plans, own)}
                assert row.sure_to_get == min(gets[plan] for plan in truth.plans)
                assert row.may_get == max(gets[plan] for plan in truth.plans)
                assert (row.recommended, row.listed) == (gets[best], gets[own])
                assert row.change == gets[best] - gets[own]
                alone = [plan for plan in plans if len(plan) == 1]
                assert row.requested == sum(
                    max(
                        sum(amount for *_, amount in outlays(data, plan, resource))
                        for plan in alone
                        if next(iter(plan))[0] == key
                    )
                    for key in group
                )
                ranges += row.sure_to_get < row.may_get
            for row, group in rows:
                feasible = [spending(data, plan, resource, group) for plan in truth.value_range]
                assert row.limit.floor is None or row.limit.floor <= min(feasible)
                assert row.limit.ceiling is None or row.limit.ceiling >= max(feasible)
                assert row.recommended_count == sum(key in group for key, *_ in best)
            parts = [*found.groups, *filter(None, [found.shared])]
            assert sum(each.recommended for each in parts) == found.total.recommended
    assert ranges


def test_a_limit_comes_from_the_groups_own_rules_and_pots():
    rules = [
        {"kind": "spend", "resource": "cost", "tags": {"Area": "rural"}, "min": 20, "max": 180},
        {"kind": "spend", "resource": "cost", "projects": ["stops", "depot", "cyber"], "min": 50},
        {"kind": "spend", "resource": "cost", "projects": ["depot"], "max": 75},
        {"kind": "count", "tags": {"Area": "urban"}, "max": 1},
    ]
    found = group_by(solve(parse_model(depot_plan(rules=rules))), "Area")
    limits = {each.value: each.limit for each in found.groups}
    # Buses start too late for the money of 2027, and the grant is for them alone.
    assert {key: (one.floor, one.ceiling, one.earmarked) for key, one in limits.items()} == {
        "rural": (50, 170, 90),
        "urban": (None, 110, 30),
    }
    assert limits["urban"].texts == [
        "At most 1 project with Area urban",
        "Green grant: €30 for projects with Area urban",
        "The pots that may pay for it hold €110 in all",
    ]


def flat(**fields):
    projects = [("a", "N", 0.1, 9), ("b", "N", 0.2, 8), ("c", "S", 0.3, 1)]
    return {
        "criteria": [{"id": "v", "worst": 0, "best": 10}],
        "resources": [{"id": "cost", "budget": 0.3}],
        "projects": [
            {"id": key, "tags": {"Area": area}, "costs": {"cost": cost}, "scores": {"v": score}}
            for key, area, cost, score in projects
        ],
    } | fields


def test_any_portfolio_can_stand_as_the_recommendation_and_sums_are_exact():
    found = group_by(solve(parse_model(flat())), "Area", recommended=["c"], listed=[])
    assert [(one.value, one.sure_to_get, one.recommended, one.change) for one in found.groups] == [
        ("N", 0.3, 0, 0),
        ("S", 0, 0.3, 0.3),
    ]


def test_without_a_resource_projects_are_counted():
    data = flat(resources=[], rules=[{"kind": "count", "tags": {"Area": "N"}, "max": 1}])
    data["projects"] = [each | {"costs": {}} for each in data["projects"]]
    found = group_by(solve(parse_model(data)), "Area")
    assert found.resource is None
    assert [(one.requested, one.may_get, one.limit.ceiling) for one in found.groups] == [
        (2, 1, 1),
        (1, 1, None),
    ]


def test_the_default_tag_divides_the_projects_into_more_than_two_groups_if_one_does():
    def default(**tags):
        data = flat()
        for place, project in enumerate(data["projects"]):
            project["tags"] = {tag: values[place] for tag, values in tags.items()}
        return default_tag(parse_model(data))

    assert default(year="777", green="yyn", area="nsw") == "area"
    assert default(year="777", green="yyn") == "green"
    assert default(year="777") is None


def test_the_default_tag_is_the_one_by_which_pots_or_rules_share_the_money():
    def default(values, part):
        data = flat()
        for project, area, side in zip(data["projects"], "abc", "nns", strict=True):
            project["tags"] = {"area": area, "side": side}
        parts = [{"tags": {"side": value}, "id": value} for value in values]
        if part == "pots":
            pots = [each | {"budget": 50} for each in parts]
            data["resources"] = [{"id": data["resources"][0]["id"], "pots": pots}]
        else:
            data["rules"] = [each | {"kind": "count", "max": 1} for each in parts]
        return default_tag(parse_model(data))

    assert default("ns", "pots") == default("ns", "rules") == "side"
    assert default("n", "pots") == "area"


def test_an_estimate_says_so():
    solution = solve(parse_model(depot_plan()), method="estimate", time_limit=0.2)
    assert not group_by(solution, "Area").exact


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"tag": "area"}, "tag: no project has the tag 'area'; the model has Area"),
        ({"resource": "staff"}, "resource: there is no resource 'staff'"),
        ({"listed": ["z"]}, "there is no project 'z'"),
    ],
)
def test_what_the_model_lacks_is_refused_by_name(arguments, message):
    with pytest.raises(InvalidInputError, match=message):
        group_by(solve(parse_model(flat())), **{"tag": "Area"} | arguments)
