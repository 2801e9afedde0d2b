"""Costs that differ by cents in millions, where HiGHS's tolerances decide its answers."""

import numpy as np
import pytest

from coreband.errors import ConflictError
from coreband.model import parse_model, solve
from coreband.model.formulation import formulate
from coreband.rpm.effort import Effort
from coreband.rpm.estimate.worst_case import greatest_regret
from coreband.rpm.feasibility import best_by_highs, feasible_portfolio, least_excess
from tests.support.agreement import assert_exact, assert_honest, assert_rules_solved, solvable_case
from tests.support.brute_force import brute_force
from tests.support.random_models import near_round_model

HARD = [73, 96, 151, 205, 246, 271, 273]
"""With presolve, HiGHS 1.16 loses the optimum of these, or every solution."""


@pytest.mark.parametrize("seed", [*range(50), *HARD])
def test_feasibility_optima_and_excesses_are_those_of_every_subset(seed):
    problem = formulate(parse_model(near_round_model(seed))).problem
    subsets = np.arange(2**problem.size)[:, None] >> np.arange(problem.size) & 1
    excesses = subsets @ problem.usage.T - problem.limits
    feasible = subsets[(excesses <= 0).all(axis=1)]
    assert (feasible_portfolio(problem, Effort()) is not None) == bool(len(feasible))
    if not len(feasible):
        least = excesses[excesses[:, 1] <= 0, 0].min()
        assert least_excess(problem, 0, np.array([False, True]), Effort()) == least
        return
    for values in problem.mid.T:
        portfolio, upper_bound = best_by_highs(problem, values, Effort())
        assert portfolio.tolist() in feasible.tolist()
        assert [values @ portfolio, upper_bound] == pytest.approx([max(feasible @ values)] * 2)


@pytest.mark.parametrize("seed", [*range(15), *HARD])
def test_both_methods_agree_with_the_brute_force(seed):
    data = near_round_model(seed)
    if (truth := brute_force(data)) is None:
        with pytest.raises(ConflictError):
            solve(parse_model(data))
        return
    assert_exact(solve(parse_model(data), method="exact"), truth)
    estimate = solve(parse_model(data), method="estimate")
    assert_honest(estimate, truth)
    assert_rules_solved(estimate.result, truth)


def test_a_false_infeasible_from_highs_does_not_lower_a_regret(monkeypatch):
    asked = []
    monkeypatch.setattr("coreband.rpm.estimate.worst_case._WORK", 64)
    monkeypatch.setattr(
        "coreband.rpm.estimate.worst_case.best_by_highs",
        lambda *question: asked.append(question) or (None, -np.inf),
    )
    for seed in range(30):
        _, model, truth = solvable_case(seed)
        chosen, regret = next(iter(truth.regret.items()))
        portfolio = np.array([project.id in chosen for project in model.projects])
        worst = greatest_regret(formulate(model).problem, portfolio, Effort())
        assert worst.at_least - 1e-9 <= regret <= worst.at_most + 1e-9
    assert asked
