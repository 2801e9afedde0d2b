"""Extreme points, and the conflicts among statements and among rules."""

import random
from fractions import Fraction
from functools import partial
from itertools import chain, combinations, pairwise, repeat
from math import comb

import numpy as np
import pytest

from coreband.errors import CancelledError, ConflictError, LimitError
from coreband.model import parse_model, solve
from coreband.model.formulation import formulate
from coreband.rpm import api as rpm
from coreband.rpm.weights.optimum import best_ray
from tests.support.brute_force import feasible_portfolios
from tests.support.exact_weights import weight_corners
from tests.support.random_models import random_model, random_rule, random_statement


def weighed(count, weights):
    ids = [f"c{number}" for number in range(count)]
    return {
        "criteria": [{"id": key, "worst": 0, "best": 1} for key in ids],
        "projects": [{"id": "P", "scores": dict.fromkeys(ids, 1)}],
        "weights": weights(ids),
    }


def points_of(data):
    return formulate(parse_model(data)).weights.points


def random_statements(seed, count, *, plain):
    draw = random.Random(seed)
    data = weighed(draw.randint(2, 4), lambda _: [])
    data["weights"] = [random_statement(draw, data, plain=plain) for _ in range(count)]
    return data


def test_the_extreme_points_are_those_of_the_definition():
    flat = 0
    for seed in range(200):
        data = random_statements(seed, 1 + seed % 3, plain=True)
        if corners := weight_corners(data):
            assert sorted(map(tuple, points_of(data))) == [tuple(map(float, c)) for c in corners]
            flat += np.linalg.matrix_rank(points_of(data)) < len(data["criteria"])
    assert flat > 20


def test_views_are_covered_by_their_hull_without_its_inner_points():
    views = [
        [{"kind": "rank", "order": order}] for order in (["c0", "c1", "c2"], ["c1", "c0", "c2"])
    ]
    points = points_of(weighed(3, lambda _: [{"kind": "any_of", "views": views}]))
    assert sorted(map(tuple, points)) == [(0, 1, 0), (1 / 3, 1 / 3, 1 / 3), (1, 0, 0)]


@pytest.mark.parametrize(
    ("statement", "count"),
    [
        (lambda ids: {"kind": "rank", "order": ids}, 13),
        (lambda ids: {"kind": "rank", "order": [ids[0], ids[1:]]}, 2**12),
        (lambda _: {"kind": "floor", "min": 0.02}, 13),
    ],
)
def test_thirteen_criteria_have_the_known_number_of_extreme_points(statement, count):
    assert len(points_of(weighed(13, lambda ids: [statement(ids)]))) == count


def comparisons(draw, ids):
    """Tiers, which may run in circles, with ratios, floors and caps. Most are degenerate."""
    cut = draw.randint(1, len(ids) - 1)
    order = draw.sample(ids, len(ids))
    ratios = [
        {"min": 2},
        {"min": 0.5, "max": 3},
        {"max": 1},
        {"min": 1.0000000000001},
        {"max": 1e14},
    ]
    more = [
        {"kind": "floor", "min": draw.choice([0.01, 0.1, 0.2, 0.1234567890123456])},
        {"kind": "rank", "order": draw.sample(ids, 3)},
        {"kind": "range", "criterion": draw.choice(ids), "max": draw.choice([0.2, 0.25, 0.5])},
        *(
            {"kind": "ratio", "criterion": more, "to": less, **draw.choice(ratios)}
            for more, less in (draw.sample(ids, 2) for _ in range(3))
        ),
    ]
    return [{"kind": "rank", "order": [order[:cut], order[cut:]]}, *draw.sample(more, cut)]


@pytest.mark.parametrize("seed", range(40))
def test_rankings_with_other_statements_have_the_points_of_the_definition(seed):
    data = weighed(4 + (seed % 4 == 0), partial(comparisons, random.Random(seed)))
    corners, weights = weight_corners(data), formulate(parse_model(data)).weights
    assert weights.admits([]) == bool(corners)
    if corners:
        assert sorted(map(tuple, weights.points)) == sorted(tuple(map(float, c)) for c in corners)


def test_the_simplex_method_finds_the_best_corner_or_that_there_is_none():
    empty = 0
    for seed in range(120):
        data = random_statements(seed, 1 + seed % 3, plain=True)
        weights, corners = formulate(parse_model(data)).weights, weight_corners(data)
        objective = [
            random.Random(seed + place).randint(-2, 2) for place in range(len(data["criteria"]))
        ]
        ray = best_ray(objective, weights.inequalities(weights.statements), rpm.Allowance())
        if corners:
            best = max(corners, key=lambda corner, by=objective: (np.dot(by, corner), corner))
            assert tuple(Fraction(entry, sum(ray)) for entry in ray) == best
        else:
            assert ray is None
            empty += 1
    assert empty > 10


def test_two_tiers_of_thirteen_have_a_point_for_each_of_the_top_and_each_set_of_the_rest():
    floor = {"kind": "floor", "min": 0.01}
    points = points_of(
        weighed(26, lambda ids: [floor, {"kind": "rank", "order": [ids[:13], ids[13:]]}])
    )
    assert len(np.unique(points, axis=0)) == 13 + 2**13 - 1
    assert (points[:, :13].min(axis=1) >= points[:, 13:].max(axis=1)).all()
    assert points.min() == 0.01


def test_a_centroid_on_fourteen_criteria_reaches_each_weights_bounds():
    points = points_of(weighed(14, lambda ids: [{"kind": "centroid", "order": ids, "percent": 10}]))
    centroid = np.cumsum(1 / np.arange(14, 0, -1))[::-1] / 14
    assert points.min(axis=0) == pytest.approx(0.9 * centroid)
    assert points.max(axis=0) == pytest.approx(1.1 * centroid)


def test_ratios_that_others_imply_change_nothing():
    def ratios(ids):
        links = [(more, less, 2) for more, less in pairwise(ids)]
        weaker = [(*pair, times / 8) for pair in combinations(ids, 2) for times in range(1, 15)]
        return [
            {"kind": "ratio", "criterion": more, "to": less, "min": times}
            for more, less, times in links + weaker
        ]

    halves = np.tril(np.ones((12, 1)) * 0.5 ** np.arange(12))
    expected = halves / halves.sum(axis=1, keepdims=True)
    assert points_of(weighed(12, ratios)) == pytest.approx(expected[::-1])


def test_a_contradiction_is_named_even_where_its_parts_have_too_many_points():
    def statements(ids):
        cap = {"kind": "range", "criterion": ids[0], "max": 0.03}
        return [{"kind": "rank", "order": [ids[0], ids[1:]]}, {"kind": "floor", "min": 0.01}, cap]

    with pytest.raises(ConflictError) as conflict:
        points_of(weighed(30, statements))
    assert [each.field for each in conflict.value.culprits] == ["weights[0]", "weights[2]"]


def test_the_work_on_a_weight_set_is_bounded():
    weights = formulate(
        parse_model(weighed(6, lambda ids: [{"kind": "centroid", "order": ids, "percent": 5}]))
    ).weights
    with pytest.raises(LimitError, match="more work than is allowed"):
        weights.pieces_of([], rpm.Regions(6, rpm.Allowance(steps=500_000)))


@pytest.mark.parametrize(("criteria", "count"), [(5, 6), (7, 60), (12, 30)])
def test_leaving_out_inner_points_changes_no_maximum(criteria, count):
    draw = random.Random(count)
    orders = [draw.sample(range(criteria), criteria) for _ in range(count)]
    orders = [sorted(order, key=lambda place: place == 0) for order in orders]
    views = [[{"kind": "rank", "order": [f"c{place}" for place in order]}] for order in orders]
    points = points_of(weighed(criteria, lambda _: [{"kind": "any_of", "views": views}]))
    shares = np.tril(np.ones((criteria, criteria))) / np.arange(1, criteria + 1)[:, None]
    every = np.vstack([shares[:, np.argsort(order)] for order in orders])
    directions = np.random.default_rng(count).normal(size=(criteria, 500))
    assert (points @ directions).max(axis=0) == pytest.approx((every @ directions).max(axis=0))
    assert len(points) < len(np.unique(every, axis=0))


def test_a_degenerate_set_has_no_extra_points():
    caps = weighed(8, lambda ids: [{"kind": "range", "criterion": key, "max": 0.25} for key in ids])
    assert len(points_of(caps)) == comb(8, 4)


def test_too_many_extreme_points_are_refused_with_advice():
    with pytest.raises(LimitError, match=r"20,000 extreme points.*Rank the criteria"):
        points_of(weighed(20, lambda ids: [{"kind": "rank", "order": [ids[0], ids[1:]]}]))


def test_work_on_a_weight_set_ends_at_the_deadline():
    with pytest.raises(rpm.OutOfTimeError), rpm.Effort().within(0).applied():
        points_of(weighed(3, lambda ids: [{"kind": "rank", "order": ids}]))


def test_an_attempt_that_is_stopped_at_any_step_leaves_nothing_false_behind():
    pairs = [("c0", "c1"), ("c1", "c0")]
    twice = [{"kind": "ratio", "criterion": more, "to": less, "min": 2} for more, less in pairs]
    model = parse_model(weighed(3, lambda _: twice))
    for steps in range(1_000):
        weights, answers = formulate(model).weights, chain(repeat(False, steps), repeat(True))
        try:
            with rpm.Effort(cancelled=answers.__next__).applied():
                assert len(weights.opposed) == 2
            break
        except CancelledError:
            assert len(weights.opposed) == 2
            assert weights.points.tolist() == [[0, 0, 1]]
    assert 3 < steps < 999


def smallest_size(demands, satisfiable):
    sizes = range(1, len(demands) + 1)
    return next(n for n in sizes if not all(map(satisfiable, combinations(demands, n))))


def test_contradictory_statements_give_a_smallest_conflicting_set():
    sizes = []
    for seed in range(40):
        data = random_statements(seed, 4, plain=seed % 4 > 0)

        def satisfiable(statements, data=data):
            return bool(weight_corners({**data, "weights": statements}))

        if not satisfiable(data["weights"]):
            with pytest.raises(ConflictError) as conflict:
                points_of(data)
            named = [data["weights"][int(c.field[8:-1])] for c in conflict.value.culprits]
            assert not satisfiable(named)
            assert len(named) == smallest_size(data["weights"], satisfiable)
            sizes.append(len(named))
    assert len(sizes) > 10


def test_the_smallest_conflict_is_named_even_when_a_larger_one_comes_first():
    def at_least(key, bound):
        return {"kind": "range", "criterion": key, "min": bound}

    cap = {"kind": "range", "criterion": "c3", "max": 0.01}
    three = [at_least(f"c{number}", 0.4) for number in range(3)]
    for statements in ([*three, at_least("c3", 0.1), cap], [cap, at_least("c3", 0.1), *three]):
        with pytest.raises(ConflictError) as conflict:
            points_of(weighed(4, lambda _, statements=statements: statements))
        assert len(conflict.value.culprits) == 2


def test_rules_that_cannot_be_met_give_a_smallest_conflicting_set():
    sizes = []
    for seed in range(60):
        data = {**random_model(seed, projects=(4, 6), rules=False), "weights": []}
        draw = random.Random(seed)
        data["rules"] = [random_rule(draw, data) for _ in range(5)]
        fields = [f"{key}[{n}]" for key in ("resources", "rules") for n in range(len(data[key]))]

        def satisfiable(kept, data=data):
            resources = [
                resource if f"resources[{n}]" in kept else {**resource, "budget": 1000}
                for n, resource in enumerate(data["resources"])
            ]
            rules = [rule for n, rule in enumerate(data["rules"]) if f"rules[{n}]" in kept]
            return bool(feasible_portfolios({**data, "resources": resources, "rules": rules}))

        if not satisfiable(fields):
            with pytest.raises(ConflictError) as conflict:
                solve(parse_model(data))
            named = [culprit.field for culprit in conflict.value.culprits]
            assert not satisfiable(named)
            assert len(named) == smallest_size(fields, satisfiable)
            sizes.append(len(named))
    assert {1, 2, 3} <= set(sizes)


def test_a_conflict_with_the_budget_says_how_much_is_short():
    data = weighed(1, lambda _: [])
    data["resources"] = [{"id": "cost", "unit": "EUR", "budget": 100_000}]
    data["projects"] = [
        {"id": key, "costs": {"cost": cost}, "scores": {"c0": 1}}
        for key, cost in (("A", 70_000), ("B", 45_000), ("C", 90_000))
    ]
    data["rules"] = [{"kind": "count", "min": 2}, {"kind": "exclude", "project": "C"}]
    with pytest.raises(ConflictError) as conflict:
        solve(parse_model(data))
    assert [culprit.field for culprit in conflict.value.culprits] == ["resources[0]", "rules[0]"]
    assert "€15,000" in conflict.value.shortfall
