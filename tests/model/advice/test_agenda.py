"""Agendas against brute force. `AGENDA_SEEDS=50` makes a longer run."""

import os
from dataclasses import replace

import numpy as np
import pytest

from coreband.errors import CancelledError, InvalidInputError
from coreband.model import (
    apply_changes,
    changes_between,
    draw_agenda,
    parse_changes,
    parse_model,
    solve,
)
from coreband.model.solution.results import describe_verdict
from coreband.rpm.advice.agenda.cells import _simplices
from tests.support.brute_force_audits import CLOSE, AuditTruth
from tests.support.brute_force_plans import brute_force_plans, plan_of
from tests.support.large_models import scored
from tests.support.programmes import depot_plan
from tests.support.random_models import random_model, with_interactions
from tests.support.random_programmes import FEATURES, random_programme
from tests.support.sessions import parks

SEEDS = int(os.environ.get("AGENDA_SEEDS", "2"))


def contested(seed):
    """Nine projects and no statements, so that most are borderline."""
    random = np.random.default_rng(seed)
    lows = random.integers(5, 80, (9, 3))
    highs = lows + random.integers(0, 20, lows.shape) * (seed % 2)
    return scored(np.stack([lows, highs], axis=2).tolist(), random.integers(3, 9, 9).tolist())


MODELS = {
    "contested": contested,
    "rules": lambda seed: random_model(seed, (6, 8)),
    "synergies": lambda seed: with_interactions(random_model(seed, (5, 7)), seed),
    **{each: lambda seed, each=each: random_programme(seed, (each,)) for each in FEATURES},
    "everything": lambda seed: random_programme(seed, FEATURES),
}


def as_estimate(solution):
    """It knows one portfolio, has proven nothing, and has only a loose bound on its regret."""
    result = solution.result.model_copy(deep=True)
    result.exact = False
    result.minimax_regret.regret = 2 * result.minimax_regret.regret + 1
    for project in result.projects:
        project.proven = False
    return replace(solution, result=result, portfolios=solution.portfolios[:1])


@pytest.mark.parametrize("kind", MODELS)
def test_the_true_loss_lies_between_the_bounds_at_every_size(kind):
    checked = 0
    for seed in range(2 * SEEDS):
        if brute_force_plans(model := MODELS[kind](seed)) is None:
            continue
        solution, truth = solve(parse_model(model)), AuditTruth(model)
        anchor = solution.result.minimax_regret.projects
        for known, seconds in (
            (solution, 60),
            (as_estimate(solution), 60),
            (as_estimate(solution), 0),
        ):
            agenda = draw_agenda(known, 1 + seed % 3, time_limit=seconds)
            assert len(agenda.discuss) == agenda.size <= 1 + seed % 3
            ids = [each["id"] for each in model["projects"]]
            assert sorted(agenda.discuss + agenda.fund + agenda.drop) == sorted(ids)
            loss = truth.settling_loss(agenda.fund, agenda.drop)
            assert agenda.loss_found - CLOSE <= loss <= agenda.loss_at_most + CLOSE
            # With starts, the bound from above lets each start have scores of its own.
            assert agenda.exact or known is not solution or model.get("delay_loss")
            none_open = truth.settling_loss(anchor, set(ids) - set(anchor))
            assert agenda.curve[0].loss_found - CLOSE <= none_open
            assert none_open <= agenda.curve[0].loss_at_most + CLOSE
            checked += 1
    assert checked


def test_with_nothing_to_discuss_the_loss_is_the_portfolios_greatest_regret():
    model = contested(1)
    solution = solve(parse_model(model))
    regret = AuditTruth(model).regret(plan_of(model, solution.result.minimax_regret.plan))
    for known in solution, as_estimate(solution):
        agenda = draw_agenda(known, 0)
        assert (agenda.discuss, agenda.fund) == ([], solution.result.minimax_regret.projects)
        assert agenda.loss_found == pytest.approx(regret)


def test_the_ceiling_falls_without_a_list_of_rivals():
    solution = solve(parse_model(contested(2)))
    agenda = draw_agenda(as_estimate(solution), 5)
    assert agenda.loss_at_most < 0.9 * solution.result.minimax_regret.regret


def test_the_loss_falls_with_the_size_and_is_nothing_once_all_is_open():
    solution = solve(parse_model(contested(3)))
    short, whole = draw_agenda(solution, 2), draw_agenda(solution, 99)
    assert (whole.size, whole.loss_at_most) == (solution.result.sizes.borderline, 0)
    assert (whole.change.rule.fund, whole.change.rule.drop) == ([], [])
    for bound in "loss_found", "loss_at_most":
        losses = [getattr(each, bound) for each in short.curve]
        assert losses == sorted(losses, reverse=True)


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_the_simplices_cover_the_weights(dimension):
    random = np.random.default_rng(dimension)
    cube = np.indices([2] * dimension).reshape(dimension, -1).T
    points = np.vstack([cube, random.random((2, dimension))]) @ random.random((dimension, 5))
    points += random.random(5)
    simplices = _simplices(points)
    assert simplices.shape[1] == dimension + 1
    for inside in random.dirichlet(np.full(len(points), 0.3), 100) @ points:
        assert any(np.linalg.lstsq(each.T, inside)[0].min() > -1e-9 for each in simplices)


def settled_parks():
    model = parse_model(parks(rules=[{"kind": "exclude", "project": "D"}]))
    return apply_changes(model, [draw_agenda(solve(model), 0).change])


def test_settling_marks_the_rooms_choices_and_leaves_other_rules_their_projects():
    model = settled_parks()
    assert (model.rules[1].fund, model.rules[1].drop) == (["A", "C"], ["B"])
    assert model.rules[1].loss_at_most == pytest.approx(0.4 / 1.45)
    assert [each.chosen for each in solve(model).result.projects] == [True, True, True, False]


@pytest.mark.parametrize(
    ("rule", "verdicts"),
    [
        ({"kind": "settled", "drop": ["cyber"]}, ["Drop by choice", "Drop by choice"]),
        ({"kind": "include", "option": "gold"}, ["Drop by choice", "Fund by choice"]),
        ({"kind": "exclude", "option": "gold"}, [None, "Drop by choice"]),
        ({"kind": "include"}, [None, None]),
    ],
)
def test_an_option_that_the_room_fixed_is_its_choice_too(rule, verdicts):
    decided = {} if rule["kind"] == "settled" else {"project": "cyber", "decided": True}
    result = solve(parse_model(depot_plan(rules=[rule | decided]))).result
    (options,) = (each.options for each in result.projects if each.id == "cyber")
    assert [describe_verdict(each) if each.chosen else None for each in options] == verdicts


def test_a_reopened_project_joins_the_agenda_once():
    decide = {"kind": "add_rule", "rule": {"kind": "exclude", "project": "B", "decided": True}}
    reopen = {"kind": "reopen_project", "project": "B"}
    model = apply_changes(settled_parks(), parse_changes([reopen, decide, reopen]))
    assert (model.agenda, model.chosen, len(model.rules)) == (["B"], {"A", "C"}, 2)
    with pytest.raises(InvalidInputError, match="B was not settled by the room"):
        apply_changes(model, parse_changes([reopen]))


def test_a_removed_project_leaves_the_settlement():
    before = settled_parks()
    after = apply_changes(before, parse_changes([{"kind": "remove_project", "id": "C"}]))
    assert after.chosen == {"A", "B"}
    assert [each.kind for each in changes_between(before, after)] == ["remove_project"]


def test_a_negative_size_is_refused_and_the_work_can_be_cancelled():
    solution = solve(parse_model(parks()))
    with pytest.raises(InvalidInputError, match="size: must be 0 or more"):
        draw_agenda(solution, -1)
    with pytest.raises(CancelledError):
        draw_agenda(solution, 1, cancelled=lambda: True)
