"""A sheet over a session's model, and an exported sheet back in."""

import csv
import io

import pytest

from coreband.model import apply_changes, parse_model
from coreband.sheets.layout import guarded, plain_number, project_table
from tests.support.spreadsheets import CLEAN, imported, previewed, scores, troubled, workbook

LEVELS = [{"name": "So-so, or | worse", "score": 1}, {"name": "Good", "score": 3}]
AWKWARD = {
    "criteria": [
        {"id": "a, b", "name": "Total [net]", "unit": "%", "worst": 24, "best": -1.5},
        {"id": "fit", "worst": 0, "best": 4, "levels": LEVELS},
        {
            "id": "reach",
            "worst": 0,
            "best": 10,
            "tolerance": {"kind": "percent", "amount": 10},
            "curve": [{"score": 2, "value": 0.5}],
        },
    ],
    "resources": [
        {"id": "cost", "name": "Money", "unit": "EUR", "budget": 1000.5},
        {"id": "staff", "budget": 3},
    ],
    "projects": [
        {
            "id": "007",
            "name": "=1+1",
            "description": "One line\nand another",
            "tags": {"region": "-North", "Name": "12"},
            "costs": {"cost": 1.234, "staff": 1},
            "scores": {"a, b": [-1.5, 1.125], "fit": "Good", "reach": 1.234},
        },
        {
            "id": "Total",
            "name": "'=quoted",
            "costs": {"cost": -20, "staff": 0},
            "scores": {"a, b": 1e-42, "fit": [LEVELS[0]["name"], "Good"], "reach": [2, 2]},
        },
        {
            "id": "@home",
            "costs": {"cost": 500, "staff": 2},
            "scores": {"a, b": 3, "fit": [0, "Good"], "reach": [1.125, 2.375]},
        },
    ],
}


def as_csv(rows):
    def text(cell):
        return guarded(cell or "") if isinstance(cell, str | None) else plain_number(cell)

    content = io.StringIO()
    csv.writer(content).writerows(map(text, row) for row in rows)
    return content.getvalue()


def as_xlsx(rows):
    def keep_text(sheet):
        sheet["B2"].data_type = "s"

    return workbook(rows, keep_text)


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
def test_the_project_sheet_imports_again_unchanged(write):
    model = parse_model(AWKWARD)
    content = write(project_table(model))
    assert imported(content) == model
    again = previewed(content, model)
    assert (again.troubles, again.differences, again.changes) == ([], [], [])


def test_projects_are_updated_by_id_on_the_same_scales():
    base = imported(CLEAN)
    content = "ID,Cost,SAFETY,Access,Extra\n012,85500.5,9,30,1\n007,120000,3.5,12,2\n099,5,1,2,4\n"
    outcome = previewed(content, base)
    assert [(each.kind, each.subject, each.before, each.after) for each in outcome.differences] == [
        ("changed", "Ring road", "4", "9"),
        ("added", "099", None, None),
    ]
    updated = apply_changes(base, outcome.changes)
    assert (updated.criteria, updated.resources) == (base.criteria, base.resources)
    assert scores(updated, "safety") == [3.5, 9, 0, 2.25, 1]
    only_these = imported(content, base, remove_missing=True, add_new=False)
    assert [project.id for project in only_these.projects] == ["007", "012"]


def test_a_project_that_the_sheet_removes_leaves_what_the_room_settled():
    rule = {"kind": "settled", "fund": ["007"], "drop": ["012"]}
    base = parse_model(imported(CLEAN).model_dump() | {"rules": [rule]})
    assert imported("id,safety\n007,1\n", base, remove_missing=True).chosen == {"007"}


def test_a_new_project_needs_what_the_sheet_has_no_column_for():
    base = imported(CLEAN)
    outcome = previewed("id,safety\n007,1\nNew,2\n", base)
    assert [trouble.kind for trouble in outcome.troubles] == ["table", "blank"]
    assert scores(imported("id,cost,safety\nNew,5,2\n", base, blank="unknown"), "access")[-1] == (
        0,
        45,
    )


def test_an_id_that_lost_its_zeros_is_not_taken_for_a_new_project():
    assert troubled(previewed(CLEAN.replace("007", "7"), imported(CLEAN))) == {"A2": "cell"}
