"""Pooling, against brute force and against its definitions."""

import random

import numpy as np
import pytest

from coreband.errors import ConflictError
from coreband.model import apply_changes, parse_model, solve
from coreband.model.formulation import formulate
from coreband.model.group.disagreement import rank_spreads
from coreband.model.group.schemas import Answer, AskedProject, Question
from coreband.model.group.score_pooling import pool_scores, pooled_range
from coreband.model.group.validation import Checker, why_views_do_not_fit
from coreband.model.group.views import outranking, runs_in_a_circle, weight_bounds
from coreband.model.group.weight_pooling import pool_weights
from coreband.model.schema.criteria import Criterion
from tests.support import brute_force as oracle
from tests.support.exact_weights import weight_corners
from tests.support.models import roads
from tests.support.random_models import random_model, random_statement
from tests.support.room import rank, ratio


def parsed(views):
    return [Answer(weights=view).weights for view in views]


def pooled(model, views, pooling="cover", amount=None):
    before = parse_model(model)
    changes, effect = pool_weights(before, parsed(views), pooling, amount)
    return apply_changes(before, changes), effect


def question_on(model):
    projects = [
        AskedProject(id=each.id, name=each.label, description=None, tags={})
        for each in model.projects
    ]
    return Question(criteria=model.criteria, projects=projects)


def random_room(seed):
    """A model, some views, and the corners that the model's statements leave of each."""
    for attempt in range(seed * 100, seed * 100 + 100):
        model, draw = random_model(attempt, rules=False), random.Random(attempt)
        model["weights"] = [random_statement(draw, model, plain=True)][: draw.randint(0, 1)]
        views = [
            [random_statement(draw, model, plain=True) for _ in range(draw.randint(1, 2))]
            for _ in range(draw.randint(2, 4))
        ]
        corners = [weight_corners(model | {"weights": model["weights"] + view}) for view in views]
        if len(model["criteria"]) > 1 and any(corners):
            return model, views, corners
    raise AssertionError("no view is ever admitted")


@pytest.mark.parametrize("seed", range(60))
def test_covering_drops_only_what_every_persons_view_drops(seed, monkeypatch):
    model, views, corners = random_room(seed)
    after, effect = pooled(model, views)
    covered = {frozenset(ids) for ids in solve(after, method="exact").project_ids()}
    assert effect.excluded_views == sum(not each for each in corners)
    for view in views:
        # A view on the cover's border may also keep portfolios that merely tie there.
        if own := oracle.brute_force(model | {"weights": model["weights"] + view}):
            assert own.portfolios & covered
            lows = {own.value_range[portfolio][0] for portfolio in covered}
            assert max(lows) == own.maximin
    everyones = [corner for each in corners for corner in each]
    monkeypatch.setattr(oracle, "weight_corners", lambda _: everyones)
    assert covered == oracle.brute_force(model).portfolios


@pytest.mark.parametrize("seed", range(60))
def test_tightening_shrinks_the_cover_about_the_mean_of_the_views(seed):
    model, views, corners = random_room(seed)
    regions = [np.array(list(each), float) for each in corners if each]
    centre = np.mean([each.mean(axis=0) for each in regions], axis=0)
    amount = (0.25, 0.5, 0.99, 1 / 3)[seed % 4]
    expected = amount * centre + (1 - amount) * np.vstack(regions)
    points = formulate(pooled(model, views, "centre", amount)[0]).weights.points
    directions = np.random.default_rng(seed).normal(size=(len(centre), 200))
    reach = (points @ directions).max(axis=0)
    assert reach == pytest.approx((expected @ directions).max(axis=0), abs=1e-4)


@pytest.mark.parametrize("seed", range(30))
def test_common_ground_is_where_every_view_holds(seed):
    model, views, _ = random_room(seed)
    statements = model["weights"] + [statement for view in views for statement in view]
    if corners := weight_corners(model | {"weights": statements}):
        points = formulate(pooled(model, views, "common_ground")[0]).weights.points
        assert sorted(points.tolist()) == sorted(np.array(list(corners), float).tolist())
    else:
        with pytest.raises(ConflictError, match="no common ground"):
            pooled(model, views, "common_ground")


def test_covering_narrows_nothing_once_each_criterion_is_somebodys_first():
    views = [[rank("damage", "delay", "safety")], [rank("delay", "damage", "safety")]]
    assert not pooled(roads(), views)[1].narrows_nothing
    assert pooled(roads(), [*views, [rank("safety", "delay", "damage")]])[1].narrows_nothing


def test_opposite_rankings_meet_only_at_a_tie_and_that_is_said():
    views = [[rank("damage", "delay")], [rank("delay", "damage")]]
    assert "exactly equal: Damage = Delay" in pooled(roads(), views, "common_ground")[1].notes[0]


def test_a_widening_is_seen_even_where_each_weight_keeps_its_range():
    earlier, _ = pooled(roads(), [[ratio("damage", "delay", min=1, max=1)]])
    inside = [{"kind": "range", "criterion": key, "max": 0.5} for key in ("damage", "delay")]
    assert pooled(earlier, [inside])[1].widens
    assert not pooled(earlier, [[*inside, ratio("damage", "delay", min=1, max=1)]])[1].widens


@pytest.mark.parametrize(
    ("pooling", "expected"),
    [("cover", (0, 100)), ("without_outliers", (40, 60)), ("mean", (45.5, 54.375))],
)
def test_scores_are_pooled_by_their_ends(pooling, expected):
    ranges = [(0, 10), (40, 50), (42, 52), (44, 54), (44, 54), (45, 55), (49, 60), (100, 100)]
    assert pooled_range(ranges, pooling) == expected


def test_a_mean_is_that_of_the_decimals_as_written():
    assert pooled_range([(0.1, 0.1), (0.1, 0.2), (0.1, 0.3)], "mean") == (0.1, 0.2)


def test_nobody_is_an_outlier_among_three():
    assert pooled_range([(1, 1), (1, 1), (99, 99)], "without_outliers") == (1, 99)


def test_levels_are_read_as_scores_and_a_tolerance_applies_once():
    model = roads()
    model["criteria"][0]["tolerance"] = {"kind": "absolute", "amount": 2}
    before = parse_model(model)
    sheets = [{"C": {"safety": "Good", "damage": 20}}, {"C": {"safety": 30.0}}]
    changes, effect = pool_scores(before, question_on(before), sheets, "cover")
    assert [change.score for change in changes] == [(18, 22), (30, 80)]
    assert (effect.widened_cells, effect.narrows_nothing) == (1, True)


def test_a_new_criterion_spoils_shares_of_the_whole_but_not_comparisons():
    model = parse_model(roads())
    question = Question(criteria=model.criteria[:2], projects=[])
    assert why_views_do_not_fit(question, model, parsed([[rank("damage", "delay")]])) is None
    share = {"kind": "range", "criterion": "damage", "min": 0.5}
    assert "Safety has been added" in why_views_do_not_fit(question, model, parsed([[share]]))


def test_a_circle_is_a_contradiction_even_where_zero_weights_would_meet_it():
    checker = Checker("weights", question_on(parse_model(roads())))
    circle = [rank("safety", "damage", "delay"), ratio("delay", "damage", min=2)]
    with pytest.raises(ConflictError) as refusal:
        checker.check(Answer(weights=circle))
    assert len(refusal.value.culprits) == 2


@pytest.mark.parametrize("seed", range(40))
def test_what_a_view_implies_is_what_its_corners_show(seed):
    draw, ids = random.Random(seed), list("abcd")
    criteria = [Criterion(id=key, worst=0, best=1) for key in ids]
    bounds = ({"min": 2}, {"max": 3}, {"min": 0.5, "max": 0.5}, {"min": 0.1}, {"max": 0.3})
    ratios = [ratio(*draw.sample(ids, 2), **draw.choice(bounds)) for _ in range(2)]
    share = [{"kind": "range", "criterion": "a", "max": 0.3}] if seed % 3 == 0 else []
    stated = [rank(*draw.sample(ids, 3)), *ratios, *share]
    (view,) = parsed([stated])
    corners = weight_corners({"criteria": [{"id": key} for key in ids], "weights": stated})
    weights = np.array(corners or [[0] * 4], float).T
    if not share:
        assert runs_in_a_circle(view, criteria) == (not weights.any(axis=1).all())
    if corners:
        expected = [(weight >= weights).all(axis=1) for weight in weights]
        assert (outranking(view, criteria) == expected).all()
        bounds = np.array([weights.min(axis=1), weights.max(axis=1)])
        assert weight_bounds(view, criteria) == pytest.approx(bounds)


def test_a_partial_ranking_counts_evenly_toward_the_places_it_leaves_open():
    views = parsed([[rank("damage", "delay", "safety")], [rank("safety", ["damage", "delay"])]])
    damage, delay, safety = rank_spreads(question_on(parse_model(roads())), views)
    assert (damage.places, damage.mean) == ([1, 0.5, 0.5], 1.75)
    assert (delay.best, delay.worst) == (2, 3)
    assert safety.places == [1, 0, 1]
