"""Finding a weight set can take seconds, so advice must be able to stop while it does."""

from dataclasses import replace

import pytest

from coreband.errors import CancelledError
from coreband.model import (
    advise,
    audit,
    check_zero,
    compare_cost_fits,
    draw_agenda,
    explain,
    parse_model,
    solve,
    sweep,
)
from coreband.model.advice.cuts import cut_budget
from tests.support.sessions import parks

ADVICE = {
    "questions": advise,
    "explanation": lambda solution, **stop: explain(solution, "A", **stop),
    "agenda": lambda solution, **stop: draw_agenda(solution, 1, **stop),
    "audit": lambda solution, **stop: audit(solution, ["A"], **stop),
    "cut": lambda solution, **stop: cut_budget(solution, {"A": {}}, 90, time_limit=5, **stop),
    "zero": check_zero,
    "sweep": lambda solution, **stop: sweep(solution.model, "cost", [100], **stop),
    "cost fits": lambda solution, **stop: compare_cost_fits(solution.model, **stop),
}


@pytest.fixture
def solution(monkeypatch):
    """A solved model. From then on, a search for a weight set fails the test."""
    model = parks(weights=[{"kind": "floor", "min": 0.1}])
    model["criteria"][0]["worst"] = -1
    solved = solve(parse_model(model))
    monkeypatch.setattr("coreband.rpm.api.weight_set", lambda *_: pytest.fail("It searched."))
    return solved


@pytest.mark.parametrize("kind", ADVICE)
def test_advice_on_a_stored_solution_is_cancelled_before_its_weight_set_is_found(kind, solution):
    stored = replace(solution)  # A copy has yet to formulate its model.
    with pytest.raises(CancelledError):
        ADVICE[kind](stored, cancelled=lambda: True)


def test_questions_are_cancelled_before_the_weight_set_of_an_answer_is_found(solution):
    with pytest.raises(CancelledError):
        advise(solution, cancelled=lambda: True)


def test_the_zero_check_uses_the_solutions_weight_set(solution):
    assert check_zero(solution).exact


def test_a_zero_check_with_no_time_for_the_weight_set_proves_nothing(solution):
    found = check_zero(replace(solution), time_limit=0)
    assert (found.exact, found.dependent) == (False, [])
