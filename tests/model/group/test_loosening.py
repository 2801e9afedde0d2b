"""No answer, and no number of answers, makes a round impossible to pool."""

import random

import numpy as np
import pytest

from coreband.model import apply_changes, parse_model
from coreband.model.formulation import formulate
from coreband.model.group.disagreement import rank_spreads
from coreband.model.group.schemas import Answer, Question
from coreband.model.group.validation import Checker
from coreband.model.group.weight_pooling import pool_weights
from tests.support.exact_weights import weight_corners
from tests.support.large_models import scored
from tests.support.random_models import random_statement
from tests.support.room import rank, ratio


def ids(count):
    return [f"c{number}" for number in range(count)]


def pooled(criteria, views, pooling="cover", in_force=()):
    model = parse_model(scored([[1] * criteria], weights=list(in_force)))
    views = [Answer(weights=view).weights for view in views]
    changes, effect = pool_weights(model, views, pooling, 0.5 if pooling == "centre" else None)
    return formulate(apply_changes(model, changes)).weights, effect


def favourite(criteria):
    first, *rest = ids(criteria)
    return [rank(first, rest)]


def best_in_tiers(tiers, directions):
    """The most that a ranking gives in each direction: some mean of its top, from the best down."""
    ordered = np.vstack([-np.sort(-directions[tier], axis=0) for tier in tiers])
    return (ordered.cumsum(axis=0) / np.arange(1, len(ordered) + 1)[:, None]).max(axis=0)


@pytest.mark.parametrize("pooling", ["cover", "centre"])
def test_a_lone_favourite_is_loosened_and_the_other_views_are_not(pooling):
    weights, effect = pooled(16, [[rank(*ids(16))], favourite(16), favourite(16)], pooling)
    assert (effect.answers, effect.loosened_views) == (3, 2)
    assert effect.text.endswith("(2 loosened)")
    assert effect.notes[0].startswith("2 of 3 views are too complex")
    assert ("centre is an estimate" in effect.notes[0]) == (pooling == "centre")
    assert not effect.narrows_nothing
    assert len(weights.statements[0].views) == 2


@pytest.mark.parametrize("pooling", ["cover", "common_ground"])
@pytest.mark.parametrize("criteria", [16, 30])
def test_a_loosened_favourite_keeps_the_range_of_each_weight(criteria, pooling):
    weights, effect = pooled(criteria, [favourite(criteria)], pooling)
    first, *rest = ((each.min, each.max) for each in effect.weights)
    assert effect.loosened_views == 1
    assert first == pytest.approx((1 / criteria, 1), abs=2e-4)
    assert np.array(rest) == pytest.approx(np.tile([0, 0.5], (criteria - 1, 1)), abs=2e-4)
    directions = np.random.default_rng(0).normal(size=(criteria, 300))
    own = best_in_tiers([[0], list(range(1, criteria))], directions)
    assert ((weights.points @ directions).max(axis=0) >= own - 1e-12).all()


def test_a_view_that_fits_is_never_loosened():
    weights, effect = pooled(15, [favourite(15)])
    assert (effect.loosened_views, effect.notes, len(weights.points)) == (0, [], 2**14)


def test_many_views_that_each_fit_are_all_held_when_together_they_do_not():
    draw = random.Random(1)
    orders = [[0, *draw.sample(range(1, 30), 29)] for _ in range(8)]
    tiered = [[*([place] for place in order[:18]), order[18:]] for order in orders]
    views = [[rank(*([f"c{place}" for place in tier] for tier in tiers))] for tiers in tiered]
    weights, effect = pooled(30, views)
    assert 0 < effect.loosened_views < 8
    assert effect.weights[0].min == pytest.approx(1 / 30, abs=2e-4)
    directions = np.random.default_rng(1).normal(size=(30, 100))
    reach = (weights.points @ directions).max(axis=0)
    for tiers in tiered:
        assert (reach >= best_in_tiers(tiers, directions) - 1e-12).all()


def test_thirty_rankings_of_thirteen_bounded_criteria_are_covered():
    draw = random.Random(3)
    bounds = [{"kind": "range", "criterion": key, "min": 0.03, "max": 0.15} for key in ids(13)]
    orders = [draw.sample(range(13), 13) for _ in range(30)]
    views = [[rank(*(f"c{place}" for place in order))] for order in orders]
    weights, effect = pooled(13, views, in_force=bounds)
    assert (effect.answers, effect.excluded_views, effect.loosened_views) == (30, 0, 0)
    assert (weights.points.min(), weights.points.max()) == pytest.approx((0.03, 0.15))
    for order in orders:
        assert weights.points[:, order[:5]].sum(axis=1).max() == pytest.approx(0.75)


def test_a_wide_view_that_the_statements_exclude_is_counted_and_loosens_nothing():
    cap = {"kind": "range", "criterion": "c0", "max": 0.05}
    weights, effect = pooled(16, [favourite(16), [rank(*ids(16)[::-1])]], in_force=[cap])
    assert (effect.loosened_views, effect.excluded_views, weights.excluded_views) == (0, 1, 1)


@pytest.mark.parametrize("seed", range(40))
def test_the_looser_view_holds_every_corner_of_any_views(seed, monkeypatch):
    draw, model = random.Random(seed), scored([[1] * 4])
    in_force = [random_statement(draw, model, plain=True)][: seed % 2]
    views = [[random_statement(draw, model, plain=True)] for _ in range(2)] + [[rank(*ids(4))]]
    corners = [weight_corners(model | {"weights": in_force + view}) for view in views]
    if not any(corners):
        in_force, corners = [], [weight_corners(model | {"weights": view}) for view in views]
    monkeypatch.setattr("coreband.model.group.loosening._narrowest", lambda *_: ())
    weights, effect = pooled(4, views, in_force=in_force)
    assert effect.loosened_views == sum(map(bool, corners)) == 3 - effect.excluded_views
    (piece,) = weights.weight_set.pieces
    for corner in (corner for each in corners for corner in each):
        assert all(np.dot(corner, inequality) >= 0 for inequality in piece.inequalities)


def test_the_estimated_centre_keeps_to_the_standing_statements():
    cap = {"kind": "range", "criterion": "c0", "max": 0.1}
    _, effect = pooled(18, [favourite(18)], "centre", [cap])
    assert effect.loosened_views == 1
    assert effect.weights[0].max == pytest.approx(0.1, abs=1e-3)
    assert effect.weights[0].min == pytest.approx((0.1 + 1 / 18) / 2, abs=1e-3)


def test_an_answer_with_too_many_points_is_taken_and_shows_in_the_disagreement():
    criteria = parse_model(scored([[1] * 16])).criteria
    question = Question(criteria=criteria, projects=[])
    share = {"kind": "range", "criterion": "c1", "min": 0.01}
    answer = Answer(weights=[*favourite(16), ratio("c1", "c2", min=2), share])
    Checker("weights", question).check(answer)
    first, second, third, *_ = rank_spreads(question, [answer.weights])
    assert [(each.best, each.worst) for each in (first, second, third)] == [
        (1, 1),
        (2, 15),
        (3, 16),
    ]
