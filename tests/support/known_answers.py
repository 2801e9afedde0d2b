"""Compares a solution with the answer that lies beside a reference case."""

import json
import math

import numpy as np


def expected_of(path):
    answer = path.with_suffix(".expected.json")
    return json.loads(answer.read_text()) if answer.exists() else None


def true_indexes(model, expected):
    holding = expected["portfolios_containing"]
    return (
        np.array([holding[project.id] for project in model.projects]) / expected["portfolio_count"]
    )


def front_of(path):
    lines = path.with_suffix(".front.txt").read_text().splitlines()
    return {tuple(map(float, line.split())) for line in lines}


def mismatches(path, solution):
    """The names of whatever differs."""
    result, membership = solution.result, solution.membership()
    if (expected := expected_of(path)) is None:
        totals = membership @ solution.formulation.items.scores[..., 0]
        return [] if result.exact and set(map(tuple, totals)) == front_of(path) else ["front"]
    listed = {"".join("01"[held] for held in row) for row in membership.tolist()}
    indexes = [project.core_index for project in result.projects]
    agreement = {
        "exact": result.exact,
        "count": result.portfolio_count == expected["portfolio_count"],
        "indexes": indexes == true_indexes(solution.model, expected).tolist(),
        "statuses": (result.sizes.core, result.sizes.exterior)
        == (expected["core"], expected["exterior"]),
        "portfolios": listed == set(expected.get("portfolios", listed)),
        "maximin": math.isclose(result.maximin.value, expected["maximin_value"], abs_tol=1e-8),
        "regret": math.isclose(
            result.minimax_regret.regret, expected["minimax_regret"], abs_tol=1e-8
        ),
    }
    return [name for name, agrees in agreement.items() if not agrees]
