"""Pooling the views of one pair of weights."""

from random import Random

import pytest

from coreband.errors import ConflictError
from coreband.model import apply_changes, parse_model
from coreband.model.group.questions import weights_question
from coreband.model.group.schemas import Answer, Pair
from coreband.model.group.weight_pooling import pool_weights
from tests.support.exact_weights import weight_corners
from tests.support.large_models import scored
from tests.support.room import rank, ratio

PLAIN = scored([[[1, 2]] * 3] * 2, [1, 1])
A, B, C = (each["id"] for each in PLAIN["criteria"])
FLOOR = {"kind": "floor", "min": 0.01}


def pooled(statements, views, pooling="cover", amount=None):
    model = parse_model(PLAIN | {"weights": statements})
    pair = weights_question(model, None, Pair(first=A, second=B), "it").siblings_in(model.catalog)
    given = [Answer(weights=view).weights for view in views]
    changes, effect = pool_weights(model, given, pooling, amount, pair)
    return apply_changes(model, changes), effect


def shares(statements):
    corners = weight_corners(PLAIN | {"weights": statements})
    return [float(a / (a + b)) for a, b, _ in corners]


@pytest.mark.parametrize("seed", range(25))
def test_the_cover_is_the_span_of_what_earlier_rounds_leave_of_each_view(seed):
    draw = Random(seed)
    earlier = [[rank(*draw.sample([A, B, C], 3))] for _ in range(draw.randint(1, 2))]
    in_force = [FLOOR, {"kind": "any_of", "id": "pooled", "views": earlier}]
    views = [[ratio(A, B, min=0.5, max=2)]]
    for _ in range(draw.randint(0, 4)):
        low = draw.choice([0.3, 1.5, 7, 500])
        ends = draw.choice([{"min": low}, {"max": low}, {"min": low, "max": 2 * low}])
        views.append([ratio(*draw.sample([A, B], 2), **ends)])
    left = [shares([*in_force, *view]) for view in views]
    model, effect = pooled(in_force, views)
    every = [share for each in left for share in each]
    assert (effect.weights[0].min, effect.weights[0].max) == pytest.approx((min(every), max(every)))
    assert effect.excluded_views == left.count([])
    assert [each.id for each in model.weights[1:]] == ["pooled", "it"]
    assert not effect.widens


@pytest.mark.parametrize("statements", [[], [FLOOR], [ratio(A, B, min=1, max=3)]])
@pytest.mark.parametrize("end", [1e-300, 1 / 3, 1e12])
def test_no_one_answer_keeps_the_others_from_being_pooled(statements, end):
    for odd in ({"min": end}, {"max": end}, {"min": end, "max": end}):
        for how in (("cover", None), ("centre", 0.5)):
            _, effect = pooled(statements, [[rank(A, B)], [ratio(A, B, **odd)]], *how)
            assert effect.answers == 2
            assert effect.excluded_views < 2


def test_the_centre_leans_to_the_larger_side():
    _, effect = pooled([], [[rank(A, B)]] * 3 + [[rank(B, A)]], "centre", 0.5)
    assert (effect.weights[0].min, effect.weights[0].max) == pytest.approx((0.3125, 0.8125))


def test_the_statement_keeps_nothing_of_what_was_in_force():
    model, _ = pooled([ratio(A, B, max=3)], [[rank(A, B)]])
    assert max(shares([model.weights[-1].model_dump(exclude_none=True), FLOOR])) > 0.98


def test_a_view_that_holds_only_where_the_pair_has_no_weight_is_excluded():
    with pytest.raises(ConflictError, match="exclude every view"):
        pooled([ratio(A, B, min=2)], [[rank(B, A)]])


def test_a_split_room_is_told_that_its_common_ground_is_one_ratio():
    _, effect = pooled([], [[ratio(A, B, min=2)], [ratio(A, B, max=2)]], "common_ground")
    assert effect.notes == ["The views meet only at exactly one ratio."]
