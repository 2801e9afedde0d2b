"""Pooling on one part of a tree of objectives, against corners that are found another way."""

import random
from itertools import permutations, product

import numpy as np
import pytest

from coreband.errors import ConflictError, InvalidInputError
from coreband.model import apply_changes, parse_model
from coreband.model.formulation import WeightInformation
from coreband.model.group import siblings as siblings_module
from coreband.model.group import weight_pooling
from coreband.model.group.in_force import with_view
from coreband.model.group.questions import weights_question
from coreband.model.group.schemas import Answer
from coreband.model.group.siblings import Siblings
from coreband.model.group.validation import Checker, why_views_do_not_fit
from coreband.rpm import api as rpm
from tests.support.exact_weights import weight_corners
from tests.support.room import rank, ratio

MEMBERS = {None: ["X", "Y", "z"], "X": ["x1", "x2", "x3"], "Y": ["y1", "y2"]}


def tree(members=MEMBERS, weights=()):
    ids = [key for keys in members.values() for key in keys if key not in members]
    return {
        "criteria": [{"id": key, "worst": 0, "best": 1} for key in ids],
        "objectives": [{"id": key, "members": keys} for key, keys in members.items() if key],
        "projects": [{"id": "P", "scores": dict.fromkeys(ids, 1)}],
        "weights": list(weights),
    }


def parsed(views):
    return [Answer(weights=view).weights for view in views]


def pooled(model, parent, views, pooling="cover", amount=None):
    siblings = Siblings(model.catalog, parent)
    changes, effect = weight_pooling.pool_weights(model, parsed(views), pooling, amount, siblings)
    return apply_changes(model, changes), effect


def random_statement(draw, parent):
    keys = draw.sample(MEMBERS[parent], len(MEMBERS[parent]))
    low = draw.choice([0.1, 0.25, 0.4])
    return draw.choice(
        [
            rank(*keys),
            rank(keys[0], keys[1:]),
            ratio(*keys[:2], min=draw.choice([1, 1.5, 2]), max=draw.choice([3, 5])),
            {"kind": "range", "criterion": keys[0], "min": low, "max": 0.7, "within": parent},
            {"kind": "near", "weights": {key: draw.randint(2, 5) for key in keys}, "percent": 40},
        ]
    )


def share_corners(parent, statements):
    """Of a flat model with the members for its criteria."""
    flat = [{key: each[key] for key in each if key != "within"} for each in statements]
    corners = weight_corners(tree({None: MEMBERS[parent]}, flat))
    return np.array(corners, float).reshape(-1, len(MEMBERS[parent]))


def expected_shares(parent, in_force, views, pooling, amount):
    if pooling == "common_ground":
        return share_corners(parent, [*in_force, *(each for view in views for each in view)])
    own = [share_corners(parent, [*in_force, *view]) for view in views]
    if pooling == "cover" or not any(map(len, own)):
        return np.vstack(own)
    centre = np.mean([each.mean(axis=0) for each in own if len(each)], axis=0)
    return amount * centre + (1 - amount) * np.vstack(own)


def multiplied_out(shares):
    """A criterion's weight is the product of the shares on the way down to it."""
    corners = product(shares[None], shares["X"], shares["Y"])
    return np.array([[top[2], *top[0] * x, *top[1] * y] for top, x, y in corners])


def assert_same_hull(found, expected, seed):
    directions = np.random.default_rng(seed).normal(size=(found.shape[1], 3_000))
    reach = [(points @ directions).max(axis=0) for points in (found, expected)]
    assert reach[0] == pytest.approx(reach[1], abs=1e-5)


@pytest.mark.parametrize("as_hulls", [False, True])
@pytest.mark.parametrize("seed", range(25))
def test_each_round_sets_the_shares_of_its_own_part_and_no_others(seed, as_hulls, monkeypatch):
    monkeypatch.setattr(weight_pooling, "_MOST_COMBINED_VIEWS", 0 if as_hulls else 1_000)
    draw = random.Random(seed)
    in_force = {key: [random_statement(draw, key)][: draw.randint(0, 1)] for key in MEMBERS}
    model = parse_model(tree(weights=[each for part in in_force.values() for each in part]))
    shares = {key: share_corners(key, in_force[key]) for key in MEMBERS}
    for parent in draw.choices(list(MEMBERS), k=5):
        views = [[random_statement(draw, parent)] for _ in range(draw.randint(2, 3))]
        pooling = draw.choice(["cover", "centre", "common_ground"])
        amount = draw.choice([0.25, 0.5]) if pooling == "centre" else None
        expected = expected_shares(parent, in_force[parent], views, pooling, amount)
        if not len(expected):
            with pytest.raises(ConflictError):
                pooled(model, parent, views, pooling, amount)
            continue
        if parent is None and not expected[:, :2].any(axis=0).all():
            continue  # It would leave an objective nothing for a later round to share out.
        model, effect = pooled(model, parent, views, pooling, amount)
        shares[parent] = expected
        assert_same_hull(WeightInformation.of(model).points, multiplied_out(shares), seed)
        assert [each.criterion for each in effect.weights] == MEMBERS[parent]
        assert [each.min for each in effect.weights] == pytest.approx(expected.min(0), abs=1e-5)
        assert [each.max for each in effect.weights] == pytest.approx(expected.max(0), abs=1e-5)


@pytest.mark.parametrize("seed", range(15))
def test_a_cover_is_cut_by_statements_that_reach_across_the_tree(seed):
    draw = random.Random(seed)
    parent = draw.choice(list(MEMBERS))
    across = [ratio("x1", "y1", min=2), {"kind": "range", "criterion": "y1", "min": 0.1}]
    views = [[rank(*draw.sample(MEMBERS[parent], 2))], [random_statement(draw, parent)]]
    model, _ = pooled(parse_model(tree(weights=across)), parent, views)
    expected = weight_corners(tree(weights=[*across, {"kind": "any_of", "views": views}]))
    assert_same_hull(WeightInformation.of(model).points, np.array(expected, float), seed)


@pytest.mark.parametrize("seed", range(20))
def test_a_hull_holds_the_mixtures_of_its_points_and_nothing_else(seed):
    draw = np.random.default_rng(seed)
    rays = draw.integers(0, 6, (draw.integers(1, 9), 4)) + np.eye(4, dtype=int)[seed % 4]
    facets = [
        {"kind": "linear", "terms": dict(zip("abcd", facet, strict=True)), "min": 0}
        for facet in rpm.hull_of(rays, rpm.Allowance()).inequalities
    ]
    corners = np.array(weight_corners(tree({None: "abcd"}, facets)), float)
    assert_same_hull(corners, rays / rays.sum(axis=1, keepdims=True), seed)


def test_a_full_room_can_be_asked_about_every_part_in_turn():
    sizes = dict(zip("ABCDEF", (2, 2, 3, 2, 3, 1), strict=True))
    members = {key: [f"{key}{each}" for each in range(size)] for key, size in sizes.items()}
    model, draw = parse_model(tree({None: list(sizes), **members})), random.Random(1)
    for parent in ("C", "E", None, "A", "B"):
        orders = list(permutations(members.get(parent, sizes)))
        views = [[rank(*order)] for order in draw.choices(orders, k=30)]
        model, effect = pooled(model, parent, views, "centre", 0.5)
        assert (effect.loosened_views, effect.widens, effect.narrows_nothing) == (0, False, False)
    assert len(model.weights) == 5


def test_a_view_that_holds_only_where_its_objective_has_no_weight_is_excluded():
    model = parse_model(
        tree(weights=[{"kind": "near", "weights": {"y1": 3, "y2": 1}, "percent": 0}])
    )
    against = [rank("y2", "y1")]
    assert pooled(model, "Y", [against, [rank("y1", "y2")]])[1].excluded_views == 1
    for pooling in ("cover", "common_ground"):
        with pytest.raises(ConflictError, match="fixed at y1 75"):
            pooled(model, "Y", [against], pooling)
    with pytest.raises(ConflictError, match="y2 matters at least as much as y1"):
        with_view(model, Siblings(model.catalog, "Y"), *parsed([against]))


def test_an_objective_with_no_weight_has_nothing_to_pool():
    model = parse_model(tree(weights=[{"kind": "range", "criterion": "Y", "max": 0}]))
    with pytest.raises(ConflictError, match="leave Y no weight to share out: Y carries at most"):
        pooled(model, "Y", [[rank("y1", "y2")]])


def test_bounds_stand_in_for_shares_in_force_whose_hull_is_too_much_work(monkeypatch):
    monkeypatch.setattr(siblings_module, "FOR_A_HULL", (1, 1))
    model = parse_model(tree(weights=[ratio("y1", "y2", min=1, max=3)]))
    _, effect = pooled(model, "Y", [[rank("y1", "y2")]], "centre", 0.5)
    assert (effect.weights[0].min, effect.weights[0].max) == pytest.approx((0.5625, 0.6875))


def test_a_tree_too_wide_to_pool_is_refused_with_a_remedy_that_works():
    inner = {key: [f"{key}{place}" for place in range(4)] for key in "ABCDEF"}
    members = {None: list(inner), **inner}

    def alike(keys, percent):
        return {"kind": "near", "weights": dict.fromkeys(keys, 1), "percent": percent}

    views = [[alike(inner, 30)]]
    with pytest.raises(rpm.TooWideError, match="Narrow the shares inside the larger objectives"):
        pooled(parse_model(tree(members)), None, views)
    narrowed = parse_model(tree(members, [alike(keys, 0) for keys in inner.values()]))
    _, effect = pooled(narrowed, None, views)
    assert [each.max for each in effect.weights] == pytest.approx([1.3 / 6] * 6)


def test_a_round_replaces_the_one_on_the_same_members_after_the_objective_gets_a_new_id():
    model, _ = pooled(parse_model(tree()), "Y", [[rank("y1", "y2")]])
    renamed = {None: ["X", "W", "z"], "X": MEMBERS["X"], "W": MEMBERS["Y"]}
    model = parse_model(tree(renamed, [each.model_dump() for each in model.weights]))
    model, _ = pooled(model, "W", [[rank("y2", "y1")]])
    assert [each.id for each in model.weights] == ["pooled:W"]


@pytest.mark.parametrize(
    ("parent", "statement", "field"),
    [
        (None, rank("X", "y1"), "order[1]"),
        (None, {"kind": "floor", "min": 0.1}, "kind"),
        ("X", rank("x1", "y1"), "order[1]"),
        ("X", ratio("x1", "X", min=0.5), "to"),
        ("X", {"kind": "range", "criterion": "x1", "min": 0.5}, "within"),
        ("X", {"kind": "linear", "terms": {"x1": 1}, "max": 0.5}, "max"),
    ],
)
def test_an_answer_keeps_to_the_part_that_was_asked_about(parent, statement, field):
    checker = Checker("weights", weights_question(parse_model(tree()), parent))
    with pytest.raises(InvalidInputError) as refusal:
        checker.check(Answer(weights=[statement]))
    assert [each.field for each in refusal.value.flaws] == [f"weights[0].{field}"]


def test_an_objectives_swing_changes_with_its_members():
    before = parse_model(tree())
    moved = parse_model(tree(MEMBERS | {"X": ["x1", "x2"], "Y": ["y1", "y2", "x3"]}))

    def reason(parent, statement):
        return why_views_do_not_fit(weights_question(before, parent), moved, parsed([[statement]]))

    assert reason(None, rank("X", "z")).startswith("X has been")
    assert reason("X", rank("x1", "x3")).startswith("x3 has been")
    assert reason("Y", rank("y1", "y2")) is None
    share = {"kind": "range", "criterion": "y1", "within": "Y", "min": 0.5}
    assert reason("Y", share).startswith("x3 has been")
