"""Small synthetic spreadsheets, and the reader's answer to them."""

import io

import openpyxl
import pytest

from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import preview
from tests.support import ROOT

CLEAN = """\
id,name,cost,safety,access
007,Päijänne bridge,120000,3.5,12
012,Ring road,85500.5,4,30
013,Café square,1450000,0,8
020,School crossing,9900,2.25,45
"""
ROWS = [
    ["id", "name", "cost", "safety", "access"],
    ["007", "Päijänne bridge", 120000, 3.5, 12],
    ["012", "Ring road", 85500.5, 4, 30],
    ["013", "Café square", 1450000, 0, 8],
    ["020", "School crossing", 9900, 2.25, 45],
]


def real_file(name):
    path = ROOT.parent / "shared" / "spreadsheets" / name
    if not path.is_file():
        pytest.skip("the real scoring sheets are not in ../shared/spreadsheets")
    return path


def workbook(rows, change=None) -> bytes:
    """`change` is given the sheet before it is saved."""
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def previewed(content, base=None, **plan):
    """With a budget for the guessed cost or else a pick, unless the plan or the base has one."""
    sheet = read_sheet(content.encode() if isinstance(content, str) else content)
    outcome = preview(sheet, ImportPlan(**plan), base)
    for trouble in outcome.troubles:
        if trouble.kind == "budget" and trouble.column:
            columns = plan.get("columns", {})
            budget = {"budget": 200_000} | columns.get(trouble.column, {})
            plan["columns"] = columns | {trouble.column: budget}
        elif trouble.kind == "budget":
            plan["pick"] = 2
    return preview(sheet, ImportPlan(**plan), base)


def imported(content, base=None, **plan):
    outcome = previewed(content, base, **plan)
    assert outcome.troubles == []
    return outcome.model


def troubled(outcome) -> dict[str, str]:
    """The kind of trouble at each address."""
    return {cell.address: each.kind for each in outcome.troubles for cell in each.cells}


def guessed(outcome, topic):
    (guess,) = (each for each in outcome.guesses if each.topic == topic)
    return guess


def chosen(offer, position=0) -> dict:
    """The plan of one of the choices of a guess or a trouble."""
    return offer.choices[position].plan


def scores(model, criterion) -> list:
    return [project.scores[criterion] for project in model.projects]


def column_of(*cells) -> str:
    """A sheet whose criterion `x`, in column B, has these cells."""
    rows = [f"P{number};{cell};{number};{number + 6}" for number, cell in enumerate(cells, start=1)]
    return "\n".join(["id;x;y;cost", *rows])
