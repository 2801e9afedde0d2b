"""Each view's losses and their compromise, against every plan of small programmes."""

from random import Random

import pytest

from coreband.errors import ConflictError, InvalidInputError
from coreband.model import find_compromise, parse_model
from coreband.model.group import compromise
from tests.support.brute_force_audits import AuditTruth
from tests.support.brute_force_plans import all_plans, plan_of
from tests.support.exact_weights import weight_corners
from tests.support.large_models import scored
from tests.support.random_models import random_statement
from tests.support.random_programmes import random_programme
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, rank
from tests.support.sessions import parks

FEATURES = [(), ("options",), ("pots",), ("periods",), ("objectives", "options", "pots", "periods")]
CLOSE = 1e-7


def case(seed):
    """A model and views of it, with each view's truth, or None where nothing is left of it."""
    draw = Random(seed)
    while True:
        model = random_programme(draw.randrange(10**6), FEATURES[seed % len(FEATURES)])
        views = [[random_statement(draw, model, plain=True)] for _ in range(draw.randint(2, 4))]
        cut = (model | {"weights": [*model.get("weights", []), *view]} for view in views)
        corners = [list(weight_corners(each)) for each in cut]
        if any(corners) and AuditTruth(model, next(filter(None, corners))).feasible:
            return model, views, [AuditTruth(model, each) if each else None for each in corners]


def stated(model, plan):
    """A plan of the brute force, as the library takes it."""
    entries = {}
    for key, option, start in plan:
        entries[key] = {} if option is None else {"option": option}
        if model.get("periods"):
            entries[key]["start"] = model["periods"][start]
    return entries


@pytest.mark.parametrize("seed", range(30))
def test_the_losses_and_the_compromise_are_those_of_brute_force(seed):
    model, views, truths = case(seed)
    counted = [truth for truth in truths if truth]
    proposed = Random(seed).choice(list(all_plans(model)))
    found = find_compromise(parse_model(model), views, stated(model, proposed), time_limit=60)
    plan = plan_of(model, found.plan)
    least = min(max(truth.regret(each) for truth in counted) for each in counted[0].feasible)
    assert plan in counted[0].feasible
    assert (found.gap, found.under_compromise.at_most) == (0, pytest.approx(least, abs=CLOSE))
    assert [outcome == "excluded" for outcome in found.views] == [not truth for truth in truths]
    outcomes = [each for each in found.views if each != "excluded"]
    for outcome, truth in zip(outcomes, counted, strict=True):
        for loss, under in ((outcome.under_compromise, plan), (outcome.under_proposal, proposed)):
            assert loss.at_least == loss.at_most == pytest.approx(truth.regret(under), abs=CLOSE)


@pytest.mark.parametrize("seed", range(10))
def test_with_no_time_the_bounds_still_hold(seed, monkeypatch):
    monkeypatch.setattr(compromise, "_SECONDS_FOR_A_STEP", 0)
    model, views, truths = case(seed)
    counted = [truth for truth in truths if truth]
    proposed = stated(model, Random(seed).choice(counted[0].feasible))
    found = find_compromise(parse_model(model), views, proposed, time_limit=0)
    assert found.under_compromise.at_most <= found.under_proposal.at_most
    plan = plan_of(model, found.plan)
    least = min(max(truth.regret(each) for truth in counted) for each in counted[0].feasible)
    assert plan in counted[0].feasible
    assert found.under_compromise.at_most - found.gap <= least + CLOSE
    outcomes = [each for each in found.views if each != "excluded"]
    for outcome, truth in zip(outcomes, counted, strict=True):
        loss = outcome.under_compromise
        assert loss.at_least - CLOSE <= truth.regret(plan) <= loss.at_most + CLOSE


def test_the_contested_projects_are_where_the_views_own_portfolios_differ():
    found = find_compromise(parse_model(parks()), [[PEOPLE_TWICE], [NATURE_TWICE]], ["A", "B"])
    assert (list(found.plan), found.contested) == (["A", "C"], ["B", "C"])
    assert [list(each.funds) for each in found.views] == [["B"], ["C"]]
    assert [each.under_proposal.at_most for each in found.views] == pytest.approx([0, 0.5])
    assert [each.under_compromise.at_most for each in found.views] == pytest.approx([0.4, 0])


def test_a_view_with_too_many_extreme_points_is_left_out_and_stops_nobody(monkeypatch):
    monkeypatch.setattr(compromise, "_MOST_POINTS", 20)
    model = parse_model(scored([[[1, 2]] * 6] * 2, [1, 1]))
    first, *rest = (each.id for each in model.criteria)
    found = find_compromise(model, [[rank(first, rest)], [rank(*rest, first)]])
    assert [each == "too_wide" for each in found.views] == [True, False]


def test_the_views_share_one_limit_on_steps_and_the_easy_ones_come_first(monkeypatch):
    model = parse_model(scored([[[1, 2]] * 6] * 2, [1, 1]))
    ids = [each.id for each in model.criteria]
    hard = [[{"kind": "range", "criterion": key, "max": cap} for key in ids] for cap in (0.3, 0.4)]

    def counted(steps):
        monkeypatch.setattr(compromise, "_MOST_STEPS", steps)
        found = find_compromise(model, [*hard, [rank(*ids)], [rank(*ids[::-1])]])
        return [each != "too_wide" for each in found.views]

    # A hard view takes about 1,400,000 steps, and an easy one 30,000.
    assert counted(1_000_000) == [False, False, True, True]
    assert sorted(counted(4_000_000)[:2]) == [False, True]
    assert counted(8_000_000) == [True] * 4


def test_views_that_cannot_be_compared_are_refused_with_the_cause():
    model = parse_model(parks(weights=[PEOPLE_TWICE]))
    with pytest.raises(ConflictError, match="exclude every view: people is worth at least 2"):
        find_compromise(model, [[NATURE_TWICE]])
    for views, place in (([], "views"), ([[rank("people", "cats")]], r"views\[0\]\[0\]\.order")):
        with pytest.raises(InvalidInputError, match=place):
            find_compromise(model, views)
