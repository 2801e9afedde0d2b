"""Theorem 2: filtering an earlier set always gives what a new search gives."""

import copy
import random

import pytest

from coreband.model import parse_model, solve
from tests.support.agreement import assert_exact, assert_honest, assert_rules_solved, solvable_case
from tests.support.brute_force import brute_force
from tests.support.random_models import random_rule, random_statement


def changed(data, draw):
    """Mostly narrower, often on the border, and sometimes wider or with other rules."""
    data = copy.deepcopy(data)
    match draw.choice(["state"] * 4 + ["score"] * 4 + ["withdraw", "rule", "budget"]):
        case "state":
            data["weights"].append(random_statement(draw, data))
        case "withdraw":
            data["weights"] = data["weights"][1:]
        case "rule":
            data["rules"].append(random_rule(draw, data))
        case "budget":
            data["resources"] = [
                {**r, "budget": round(r["budget"] + 0.3, 1)} for r in data["resources"]
            ]
        case "score":
            for project in draw.sample(data["projects"], 2):
                score = project["scores"]["c0"]
                low, high = score if isinstance(score, list) else (score, score)
                middle = (low + high) / 2
                choices = [low, high, middle, middle, [low, middle], [low - 1, middle]]
                project["scores"] = {**project["scores"], "c0": draw.choice(choices)}
    return data


def test_a_later_phase_is_right_whether_it_is_filtered_or_searched():
    methods = []
    for seed in range(250):
        data, model, _ = solvable_case(seed)
        later = changed(data, random.Random(seed))
        if truth := brute_force(later):
            solution = solve(parse_model(later), solve(model))
            assert_exact(solution, truth)
            methods.append(solution.method)
    assert min(methods.count("filter"), methods.count("dp")) > 50


def test_an_estimate_inherits_only_what_is_true_of_the_later_phase():
    inherited = 0
    for seed in range(40):
        data, model, _ = solvable_case(seed)
        later = changed(data, random.Random(seed))
        if truth := brute_force(later):
            earlier = solve(model, method="estimate" if seed % 4 else "exact")
            resumed, fresh = (
                solve(parse_model(later), start, method="estimate", time_limit=0)
                for start in (earlier, None)
            )
            assert_honest(resumed, truth)
            assert_exact(solve(parse_model(later), earlier), truth)
            inherited += len(proven_in(resumed) - proven_in(fresh))
    assert inherited > 10


@pytest.mark.parametrize("seed", range(20))
def test_an_estimate_from_a_sample_of_an_exact_set_keeps_every_status(seed, monkeypatch):
    monkeypatch.setattr("coreband.rpm.estimate.explorer.MOST_LISTED", 1)
    _, model, truth = solvable_case(seed)
    exact = solve(model)
    later = solve(model, exact, method="estimate", time_limit=0)
    assert_honest(later, truth)
    assert proven_in(later) == proven_in(exact)


def proven_in(solution):
    return {(each.id, each.status) for each in solution.result.projects if each.proven}


@pytest.mark.parametrize("seed", range(20))
def test_an_estimate_that_is_continued_loses_nothing(seed):
    _, model, truth = solvable_case(seed, interactions=True)
    earlier = solve(model, method="estimate")
    later = solve(model, earlier, method="estimate", time_limit=0)
    assert_honest(later, truth)
    assert_rules_solved(later.result, truth)
    assert proven_in(later) == proven_in(earlier)
    assert set(map(bytes, later.portfolios)) >= set(map(bytes, earlier.portfolios))


def two_projects(weights, first=(5, 5)):
    return parse_model(
        {
            "criteria": [{"id": key, "worst": 0, "best": 10} for key in "ab"],
            "projects": [
                {"id": "even", "scores": dict(zip("ab", first, strict=True))},
                {"id": "lopsided", "scores": {"a": 10, "b": 0}},
            ],
            "weights": weights,
            "rules": [{"kind": "count", "max": 1}],
        }
    )


def share(low, high):
    return {"kind": "range", "criterion": "a", "min": low, "max": high}


def either(*statements):
    return {"kind": "any_of", "views": [[statement] for statement in statements]}


@pytest.mark.parametrize(
    ("before", "after", "method", "count"),
    [
        (share(0, 0.5), share(0.2, 0.5), "filter", 1),
        (share(0, 0.5), share(0.5, 0.5), "dp", 2),
        (share(0, 0.5), share(0.4, 0.6), "dp", 2),
        (share(0.5, 0.5), share(0.5, 0.5), "filter", 2),
        (either(share(0, 0.1), share(0.5, 0.5)), share(0.3, 0.3), "filter", 1),
        (either(share(0, 0.1), share(0.5, 0.5)), share(0.5, 0.5), "dp", 2),
        (either(share(0, 0.1), share(0.5, 0.5)), share(0.3, 0.500001), "dp", 2),
    ],
)
def test_weights_are_filtered_only_if_they_lie_within_and_meet_the_interior(
    before, after, method, count
):
    solution = solve(two_projects([after]), solve(two_projects([before])))
    assert (solution.method, solution.result.portfolio_count) == (method, count)


def test_a_score_narrowed_to_its_end_brings_a_tie_back():
    earlier = solve(two_projects([share(0.5, 0.5)], first=(5, [5, 7])))
    solution = solve(two_projects([share(0.5, 0.5)]), earlier)
    assert (earlier.result.portfolio_count, solution.result.portfolio_count) == (1, 2)


def test_an_estimate_is_never_filtered():
    earlier = solve(two_projects([]), method="estimate")
    assert solve(two_projects([share(0.2, 0.4)]), earlier).method == "dp"
