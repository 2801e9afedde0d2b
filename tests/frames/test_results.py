"""Results as data frames, in both libraries."""

import subprocess
import sys
from dataclasses import replace

import narwhals as nw
import pytest

from coreband.errors import InvalidInputError
from coreband.frames import grouping_frame, portfolio_frame, result_frame, sweep_frame
from coreband.model import group_by, parse_model, solve, sweep
from tests.support.models import roads
from tests.support.programmes import depot_plan


def table(frame, *titles):
    """The rows of these columns, with None for every kind of null."""
    rows = nw.from_native(frame).select(titles).rows()
    return [tuple(None if cell != cell else cell for cell in row) for row in rows]


def too_early(solution):
    projects = [
        each.model_copy(update={"proven": each.id == "A"}) for each in solution.result.projects
    ]
    changed = {"exact": False, "too_early": True, "projects": projects}
    return replace(solution, result=solution.result.model_copy(update=changed))


def test_a_result_has_a_row_for_each_project(library):
    frame = result_frame(solve(parse_model(roads())), library=library)

    assert type(frame).__module__.startswith(library)
    assert table(frame, "id", "name", "verdict", "status", "core_index", "proven", "exact") == [
        ("A", "Ring road", "Fund", "core", 1.0, True, True),
        ("B", "Bridge", "Discuss", "borderline", 0.5, True, True),
        ("C", "Bypass", "Discuss", "borderline", 0.5, True, True),
    ]
    assert table(frame, "cost:cost", "tag:region")[1:] == [(1.4e6, "North"), (1.3e6, "South")]


def test_what_a_room_settled_is_marked_apart_from_what_is_recommended(library):
    decided = {"kind": "exclude", "project": "C", "decided": True}

    frame = result_frame(solve(parse_model(roads(rules=[decided]))), library=library)

    assert table(frame, "by_choice", "minimax_regret") == [(False, True)] * 2 + [(True, False)]


def test_the_recommended_rows_add_up_to_the_recommended_plan(library):
    solution = solve(parse_model(depot_plan()))
    titles = ("id", "option", "start", "minimax_regret", "cost:cost")
    others = [
        ("depot", None, "2027", True, 70),
        ("buses", None, "2029", True, 70),
        ("stops", None, None, False, 30),
    ]

    by_project = result_frame(solution, library=library)
    by_option = result_frame(solution, by_option=True, library=library)

    gold, bronze = ("cyber", "gold", "2027", True, 50), ("cyber", "bronze", None, False, 20)
    assert table(by_project, *titles) == [gold, *others]
    assert table(by_option, *titles) == [bronze, gold, *others]
    assert table(by_project, "verdict")[0] == ("Fund",)
    assert table(by_option, "verdict")[:2] == [("Discuss",), ("Discuss",)]


def test_an_estimate_that_is_too_early_shows_only_what_is_proven(library):
    solution = too_early(solve(parse_model(roads())))

    assert table(result_frame(solution, library=library), "verdict", "core_index", "exact") == [
        ("Fund", None, False),
        (None, None, False),
        (None, None, False),
    ]
    groups = grouping_frame(group_by(solution, "region"), library=library)
    assert set(table(groups, "sure_to_get", "may_get", "exact")) == {(None, None, False)}


def test_portfolios_have_their_figures_and_their_plans(library):
    frame = portfolio_frame(solve(parse_model(depot_plan())), library=library)

    titles = ("option:cyber", "holds:stops", "start:stops", "project_count", "minimax_regret")
    assert sorted(table(frame, *titles, "cost:cost", "total_low:safety", "total_high:safety")) == [
        ("bronze", True, "2027", 4, False, 190, 60, 60),
        ("gold", False, None, 3, True, 190, 100, 120),
    ]


def test_no_id_can_take_the_place_of_another_column(library):
    model = roads()
    model["projects"][0] |= {"id": "regret", "tags": {"verdict": "mine"}}
    solution = solve(parse_model(model))

    assert table(result_frame(solution, library=library), "verdict", "tag:verdict")[:2] == [
        ("Fund", "mine"),
        ("Discuss", None),
    ]
    rows = table(portfolio_frame(solution, library=library), "holds:regret", "regret")
    assert all(held is True and 0 < regret < 1 for held, regret in rows)


def test_a_sweep_keeps_the_budget_that_has_no_result(library):
    model = parse_model(roads(rules=[{"kind": "include", "project": "C"}]))

    frame = sweep_frame(sweep(model, "cost", [1e6, 1.3e6]), library=library)

    assert table(frame, "budget", "id", "verdict", "minimax_regret") == [
        (1e6, None, None, False),
        (1.3e6, "A", "Drop", False),
        (1.3e6, "B", "Drop", False),
        (1.3e6, "C", "Fund", True),
    ]
    assert [bool(conflict) for (conflict,) in table(frame, "conflict")] == [True, *[False] * 3]


def test_a_groupings_rows_add_up_to_its_total(library):
    saving = {"kind": "synergy", "projects": ["A", "C"], "costs": {"cost": -100_000}}
    solution = solve(parse_model(roads(rules=[saving])))
    grouping = group_by(solution, "region", listed=["A", "C"])

    assert table(grouping_frame(grouping, library=library), "group", "shared", "listed") == [
        ("North", False, 1_500_000),
        ("South", False, 1_300_000),
        (None, True, -100_000),
    ]
    assert grouping.total.listed == 2_700_000


def test_another_library_is_refused():
    with pytest.raises(InvalidInputError, match=r'library: must be "pandas" or "polars"'):
        result_frame(solve(parse_model(roads())), library="arrow")


def test_both_libraries_are_optional():
    script = """
import sys
sys.modules.update(pandas=None, polars=None)
from coreband.errors import CorebandError
from coreband.frames import sweep_frame
try:
    sweep_frame([])
except CorebandError as error:
    print(error)
del sys.modules["polars"]
print(type(sweep_frame([])).__module__)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()

    assert printed == [
        "A data frame needs its library. Run `pip install pandas` or `pip install polars`.",
        "polars.dataframe.frame",
    ]
