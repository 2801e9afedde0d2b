"""Audits against brute force. `AUDIT_SEEDS=200` makes a longer run."""

import os
import random
from dataclasses import replace

import numpy as np
import pytest

from coreband.model import audit, parse_model, solve
from tests.support.brute_force_audits import CLOSE, AuditTruth
from tests.support.brute_force_plans import all_plans, brute_force_plans, fits, plan_of
from tests.support.exact_weights import path_to
from tests.support.random_models import random_model, with_interactions
from tests.support.random_programmes import MIXES, random_programme

SEEDS = int(os.environ.get("AUDIT_SEEDS", "2"))


def models(features):
    if features == "plain":
        yield from (random_model(seed, (4, 7)) for seed in range(5 * SEEDS))
    elif features == "synergies":
        yield from (
            with_interactions(random_model(seed, (5, 7)), seed) for seed in range(4 * SEEDS)
        )
    else:
        yield from (random_programme(seed, features) for seed in range(SEEDS))


def stated(model, plan):
    periods = model.get("periods")
    return {
        key: ({} if option is None else {"option": option})
        | ({"start": periods[start]} if periods else {})
        for key, option, start in plan
    }


def cases(features):
    """A model, its solution, the truth, and a best plan, a feasible one and any one."""
    for number, model in enumerate(models(features)):
        if (known := brute_force_plans(model)) is None:
            continue
        draw, truth = random.Random(number), AuditTruth(model)
        best = [plan for plan in truth.feasible if plan in known.plans]
        plans = [draw.choice(each) for each in (best, truth.feasible, all_plans(model))]
        yield model, solve(parse_model(model)), truth, plans


def as_estimate(solution):
    """It knows one portfolio, so the audit must find every other rival for itself."""
    result = solution.result.model_copy(update={"exact": False})
    return replace(solution, method="estimate", result=result, portfolios=solution.portfolios[-1:])


def check_figures(model, truth, plan, found):
    assert found.exact
    assert found.feasible == fits(model, plan)
    assert found.dominated == truth.dominated(plan)
    assert found.regret == pytest.approx(truth.regret(plan), abs=CLOSE)
    assert found.least_shortfall == pytest.approx(truth.shortfall(plan), abs=CLOSE)
    weights = list(found.weights.values())
    assert truth.allows(weights)
    assert truth.shortfall(plan, weights) == pytest.approx(found.least_shortfall, abs=CLOSE)


def check_justification(model, truth, plan, found):
    assert found.proven
    weights = list(found.weights.values())
    assert truth.allows(weights)
    if found.justified:
        members = np.array(
            [
                [each.id in path_to(model, criterion["id"]) for criterion in model["criteria"]]
                for each in found.shifts
            ]
        )
        nearest = truth.nearest(plan, members, [each.reference for each in found.shifts])
        assert truth.shortfall(plan, weights) < CLOSE
        assert found.moved == pytest.approx(nearest, abs=1e-5)
    elif found.shortfall_share is None:
        assert truth.shortfall(plan) > CLOSE
    else:
        assert found.shortfall_share == pytest.approx(truth.least_share(plan), abs=1e-5)


def check_swaps(model, solution, truth, plan, found):
    held = {key: option for key, option, _ in plan}
    against = {
        each.id
        for each in solution.result.projects
        if each.status == ("exterior" if each.id in held else "core")
        or any(one.status == "exterior" and one.id == held.get(each.id) for one in each.options)
    }
    assert {each.project for each in found.overturned} == against
    for each in found.overturned:
        if (swap := each.swap) is None:
            assert not (found.feasible and solution.result.exact)
        else:
            assert each.project in [*swap.leaving, *swap.entering, *swap.changed]
    assert (found.improvement is not None) == found.dominated
    for swap in filter(None, [found.improvement, *(each.swap for each in found.overturned)]):
        kept = {key: entry for key, entry in found.plan.items() if key not in swap.leaving}
        after = plan_of(model, kept | swap.entering | swap.changed)
        assert fits(model, after) or not found.feasible
        least, most = truth.leads(after, plan)
        assert least > -CLOSE
        assert most > CLOSE
        assert (swap.gain_low, swap.gain_high) == pytest.approx((least, most), abs=CLOSE)


@pytest.mark.parametrize("features", ["plain", "synergies", *MIXES], ids=str)
def test_an_audit_agrees_with_brute_force(features):
    for model, solution, truth, plans in cases(features):
        anywhere = AuditTruth(model, np.eye(len(model["criteria"])))
        for plan in plans:
            entries = stated(model, plan)
            found = audit(solution, list(entries), entries, time_limit=600)
            assert found.plan == entries
            check_figures(model, truth, plan, found)
            check_justification(model, truth, plan, found.allowed_weights)
            check_swaps(model, solution, truth, plan, found)
            if found.any_weights:
                check_justification(model, anywhere, plan, found.any_weights)
            estimated = audit(as_estimate(solution), list(entries), entries, time_limit=600)
            check_figures(model, truth, plan, estimated)
            assert estimated.allowed_weights.justified == found.allowed_weights.justified


@pytest.mark.parametrize("features", ["plain", ("options", "pots", "periods")], ids=str)
def test_with_no_time_the_figures_are_still_bounds(features):
    for model, solution, truth, plans in cases(features):
        for plan in plans:
            entries = stated(model, plan)
            found = audit(as_estimate(solution), list(entries), entries, time_limit=0)
            assert found.regret >= truth.regret(plan) - CLOSE
            assert found.least_shortfall <= truth.shortfall(plan) + CLOSE
            assert truth.dominated(plan) or not found.dominated
            if found.allowed_weights.justified:
                assert truth.shortfall(plan) < CLOSE
            if found.exact:
                check_figures(model, truth, plan, found)


@pytest.mark.parametrize("features", [mix for mix in MIXES if len(mix) > 2], ids=str)
def test_options_and_starts_left_open_are_chosen_in_the_lists_favour(features):
    for model, solution, truth, plans in cases(features):
        centre = solution.formulation.problem.centre
        for plan in plans:
            keys = {key for key, _, _ in plan}
            ways = [each for each in truth.feasible if {key for key, _, _ in each} == keys]
            found = audit(solution, sorted(keys))
            assert found.feasible == bool(ways)
            if ways:
                best = max(truth.central_value(each, centre) for each in ways)
                chosen = plan_of(model, found.plan)
                assert truth.central_value(chosen, centre) == pytest.approx(best, abs=CLOSE)
