from copy import deepcopy

import pytest

from coreband.errors import ConflictError
from coreband.model import parse_model, solve
from coreband.model.advice.cuts import cut_budget
from tests.support.brute_force_plans import brute_force_plans, plan_of, spending
from tests.support.random_programmes import MIXES, random_programme


def halved(model):
    poorer = deepcopy(model)
    resource = poorer["resources"][0]
    for holder in resource.get("pots") or [resource]:
        holder["budget"] /= 2
    return poorer


def is_part_of(model, part, whole):
    planned = {choice[0]: choice for choice in whole}

    def cost(choice):
        return spending(model, {choice}, model["resources"][0], {choice[0]})

    return all(
        (old := planned.get(new[0])) and cost(new) <= cost(old) and new[2] >= old[2] for new in part
    )


@pytest.mark.parametrize("features", MIXES, ids="+".join)
def test_a_cut_keeps_the_most_valuable_part_that_fits(features):
    compared = 0
    for seed in range(5):
        model = random_programme(seed, features)
        # With the weights fixed, the middle of a plan's range is its value at the middle scores.
        equal = dict.fromkeys((each["id"] for each in model["criteria"]), 1)
        model["weights"] = [{"kind": "near", "weights": equal, "percent": 0}]
        try:
            solution = solve(parse_model(model), threads=1)
        except ConflictError:
            continue
        stated = solution.result.minimax_regret.plan
        plan, truth = plan_of(model, stated), brute_force_plans(halved(model))
        ranges = truth.value_range if truth else {}
        parts = {each: sum(ranges[each]) for each in ranges if is_part_of(model, each, plan)}

        cut = cut_budget(solution, stated, 50, time_limit=60)

        compared += 1
        if not parts:
            assert cut.plan is None
            continue
        kept = parts[plan_of(model, cut.plan)]
        assert float(kept) == pytest.approx(float(max(parts.values())), rel=1e-4, abs=1e-9)
        whole = sum(brute_force_plans(model).value_range[plan])
        if whole > 0:
            assert cut.loss == pytest.approx(float(1 - kept / whole), abs=1e-9)
    assert compared
