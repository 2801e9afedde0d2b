"""The reference cases that are quick to solve. `./run bench engine` checks the slow ones."""

import pytest

from coreband.model import read_model, solve
from tests.support.known_answers import mismatches

PATTERNS = ["edge/*", "published/*", "pavement/50-*", "knapsack/3D-50_1", "knapsack/4D-40_1"]


@pytest.mark.parametrize(
    "pattern", [*PATTERNS, "pavement/150-*", "knapsack/two-*", "knapsack/2D-*"]
)
def test_known_answers_are_reproduced(shared_cases, pattern):
    paths = [path for path in shared_cases.glob(f"{pattern}.json") if len(path.suffixes) == 1]
    assert paths
    for path in paths:
        assert mismatches(path, solve(read_model(path), method="exact")) == [], path.name


def test_the_papers_later_phases_come_by_filtering(shared_cases):
    solution, methods = None, []
    for phase in range(1, 5):
        path = shared_cases / f"pavement/50-phase{phase}.json"
        solution = solve(read_model(path), solution)
        assert mismatches(path, solution) == []
        methods.append(solution.method)
    assert methods == ["dp", "filter", "filter", "filter"]
