"""The figures in the manual's walk through the capital plan."""

import pytest

from coreband.model import apply_changes, assess, parse_changes, solve
from coreband.model.demo import EXAMPLES
from coreband.model.schema.official_weights import official_weights
from coreband.model.solution.costs import cost_by_status
from coreband.model.solution.results import is_level_open
from coreband.model.wording import format_amount, listed
from tests.support import ROOT

MANUAL = (ROOT / "docs" / "programmes.md").read_text("utf-8")


@pytest.fixture(scope="module")
def phases():
    def after(solution, change):
        return solve(apply_changes(solution.model, parse_changes([change])), solution)

    first = solve(EXAMPLES["utility"].model(), method="exact")
    official = official_weights(first.model.catalog, first.model.weights).model_dump()
    second = after(first, official | {"kind": "set_official_weights", "percent": 5})
    standings = second.result.projects
    undecided = [
        each.id for each in standings if each.status == "borderline" or is_level_open(each)
    ]
    return first, second, after(second, {"kind": "use_point_estimates", "projects": undecided})


def row(*cells):
    return f"| {' | '.join(map(str, cells))} |"


def euros(amount):
    return format_amount(amount, "EUR")


def test_each_phase_is_as_the_manual_says(phases):
    assert [each.method for each in phases] == ["dp", "filter", "filter"]
    for solution in phases:
        model, result, sizes = solution.model, solution.result, solution.result.sizes
        committed = euros(cost_by_status(model, result, model.resources[0])["core"].counted)
        figures = result.portfolio_count, sizes.core, sizes.borderline, sizes.exterior, committed
        assert row(*figures) in MANUAL


def test_the_open_level_is_as_the_manual_says(phases):
    cyber = phases[0].result.projects[1]
    basic, full = (f"{each.core_index * 100:.0f} %" for each in cyber.options)
    assert f"Basic is in {basic} of them and Full in {full}" in MANUAL


def test_the_recommendation_and_who_pays_are_as_the_manual_says(phases):
    last = phases[-1]
    plan, catalog = last.result.minimax_regret.plan, last.model.catalog
    (funding,) = assess(last, list(plan), plan).funding
    for balance in funding.periods:
        starting = [
            catalog.project_label(key, entry.get("option"))
            for key, entry in plan.items()
            if entry["start"] == balance.period
        ]
        assert row(balance.period, listed(starting, 20), euros(balance.spent)) in MANUAL
    for pot in funding.pots:
        assert row(pot.name, euros(pot.budget), euros(pot.left)) in MANUAL
        assert pot.binds


def test_the_changes_by_hand_are_as_the_manual_says(phases):
    plan = phases[-1].result.minimax_regret.plan
    sooner = plan | {"relining": {"start": "2028"}}
    (shortfall,) = assess(phases[-1], list(plan), sooner).broken
    assert shortfall in MANUAL
    smaller = sooner | {"lead": {"option": "schools-first", "start": "2027"}}
    (shortfall,) = assess(phases[-1], list(plan), smaller).broken
    assert f"leaves it short {shortfall.partition('short ')[2]}." in MANUAL
    smallest = smaller | {"leaks": {"option": "town-centre", "start": "2027"}}
    mended = assess(phases[-1], list(plan), smallest)
    assert mended.feasible
    assert mended.dominated_by
