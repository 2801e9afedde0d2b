from fractions import Fraction

import numpy as np
import pytest

from coreband.model import parse_model
from coreband.model.group.cases import case_for
from coreband.model.group.questions import cost_in_words
from tests.support.brute_force_plans import all_plans, fits, valued_parts
from tests.support.exact_weights import weight_corners
from tests.support.programmes import depot_plan
from tests.support.random_programmes import MIXES, random_programme
from tests.support.sessions import parks


def named(affected):
    return [each.name for each in affected]


def projects_in(plan):
    return {choice[0] for choice in plan}


def worths(model):
    """Of every plan that fits, at the mean of the extreme weights and the mid scores."""
    centre = np.mean(np.array(sorted(weight_corners(model)), object), axis=0)
    parts = [(share, ranges.sum(axis=1) @ centre) for share, ranges in valued_parts(model)]
    plans = (plan for plan in all_plans(model) if fits(model, plan))
    return {plan: sum(Fraction(share(plan)) * mid for share, mid in parts) for plan in plans}


def best(plans, key):
    top = max(map(key, plans))
    return [plan for plan in plans if key(plan) == top]


@pytest.mark.parametrize("features", MIXES, ids="+".join)
@pytest.mark.parametrize("seed", range(2))
def test_what_fits_and_what_is_displaced_agree_with_brute_force(seed, features):
    model = random_programme(seed, features) | {"weights": []}
    worth, key = worths(model), model["projects"][seed]["id"]
    without = [plan for plan in worth if key not in projects_in(plan)]
    *funding, drop = case_for(parse_model(model), key).outcomes
    assert (drop.obstacle is None) == bool(without)
    for outcome in funding:
        holding = [plan for plan in worth if any(one[:2] == (key, outcome.option) for one in plan)]
        assert (outcome.obstacle is None) == bool(holding)
        if holding and without:
            possible = [
                (base - projects_in(plan), projects_in(plan) - base - {key})
                for base in map(projects_in, best(without, worth.get))
                for plan in best(
                    holding, lambda one, base=base: (-len(projects_in(one) - base), worth[one])
                )
            ]
            found = (outcome.displaces, outcome.brings)
            assert tuple({each.project for each in part} for part in found) in possible


def test_strengths_and_weaknesses_compare_value_for_money():
    case = case_for(parse_model(parks()), "B")
    ((strength,), (weakness,)) = case.strengths, case.weaknesses
    assert (strength.criterion, strength.score, strength.ahead_of) == ("people", "80", 2)
    assert (weakness.criterion, weakness.behind, weakness.others) == ("nature", 2, 3)


def test_a_range_in_a_case_has_its_unit_once():
    model = parks(resources=[{"id": "cost", "unit": "weeks", "budget": 200}])
    model["criteria"][0]["unit"] = "residents a week"
    model["projects"][1]["scores"]["people"] = [75, 85]
    model["projects"][1]["costs"]["cost"] = [80, 90]
    parsed = parse_model(model)
    assert case_for(parsed, "B").strengths[0].score == "75 to 85 residents a week"
    assert cost_in_words(parsed, parsed.projects[1]) == "80 to 90 weeks"


def test_scores_are_cut_to_what_a_room_can_read():
    model = parks()
    model["projects"][1]["scores"] = {"people": [78.0625, 81.9375], "nature": 0.012345}
    case = case_for(parse_model(model), "B")
    assert [each.score for each in case.strengths + case.weaknesses] == ["78.1 to 81.9", "0.0123"]


def test_a_mandatory_project_is_weighed_against_its_cheapest_option():
    case = case_for(parse_model(depot_plan()), "cyber")
    bronze, gold, drop = case.outcomes
    assert drop.obstacle == "It goes against “Cyber must be funded”."
    assert (named(bronze.displaces), named(gold.displaces)) == ([], ["Stops"])
    assert [each.money[0].left for each in (case, bronze, gold)] == [180, 180, 150]


def test_the_money_left_counts_what_a_project_needs():
    fund, _ = case_for(parse_model(depot_plan()), "buses").outcomes
    assert fund.money[0].left == 200 - 20 - 70 - 70


def test_a_lone_project_has_a_case():
    model = parks()
    case = case_for(parse_model(model | {"projects": model["projects"][:1]}), "A")
    assert (case.strengths, case.weaknesses, case.outcomes[0].displaces) == ([], [], [])
