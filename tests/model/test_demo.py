from itertools import pairwise

import pytest

from coreband.model import apply_changes, read_model, solve
from coreband.model.demo import EXAMPLES, LATER_PHASES, demo_model
from tests.support import ROOT


def test_the_demo_narrows_by_filtering_and_leaves_a_few_projects_to_discuss():
    solutions = [solve(demo_model(), method="exact")]
    for phase in LATER_PHASES:
        before = solutions[-1]
        solutions.append(solve(apply_changes(before.model, phase.changes(before.result)), before))
    results = [solution.result for solution in solutions]
    assert [solution.method for solution in solutions] == ["dp", "filter", "filter", "filter"]
    assert 200 <= results[0].portfolio_count <= 600
    for wider, narrower in pairwise(results):
        assert wider.portfolio_count > narrower.portfolio_count
        assert wider.sizes.borderline > narrower.sizes.borderline
    assert 2 <= results[-1].sizes.borderline <= 6


def test_the_demo_can_afford_60_percent_of_its_projects():
    model = demo_model()
    assert (
        model.resources[0].budget == sum(each.costs["cost"] for each in model.projects) * 60 / 100
    )


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_has_projects_to_fund_to_discuss_and_to_drop(key):
    statuses = {project.status for project in solve(EXAMPLES[key].model()).result.projects}
    assert statuses == {"core", "borderline", "exterior"}


def test_the_example_file_is_the_example_that_the_app_offers():
    assert read_model(ROOT / "examples" / "town.json") == EXAMPLES["town"].model()
