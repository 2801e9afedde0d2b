"""Options, starts and profiles in the project sheet, and what a sheet must leave alone."""

import pytest

from coreband.model import apply_changes, parse_model
from coreband.model.demo import EXAMPLES
from coreband.sheets.layout import project_table
from tests.sheets.test_importing_again import as_csv
from tests.support.programmes import depot_plan
from tests.support.spreadsheets import imported, previewed, troubled, workbook

EMPHASIS = {"tag": "Area", "factors": {"urban": 2}}
SERVICE = {"id": "service", "members": ["speed", "comfort"], "emphasis": EMPHASIS}
BASE = parse_model(depot_plan(objectives=[SERVICE]))
COLUMNS = "ABCDEFGHIJK"


def sheet(model=BASE, without=(), **cells):
    """Rows 2 and 3 are Cyber's. D is the option, F the starts, G the area, H the cost."""
    rows = project_table(model)
    for address, text in cells.items():
        rows[int(address[1:]) - 1][COLUMNS.index(address[0])] = text
    return as_csv(row for number, row in enumerate(rows, start=1) if number not in without)


def differences(outcome):
    return [tuple(filter(None, each.model_dump().values())) for each in outcome.differences]


def awkward():
    fields = depot_plan(periods=["2027", "2028", "2029", "=Later, or | never"])
    cyber, depot, buses, _ = fields["projects"]
    cyber["options"][0] |= {"id": "007", "name": None, "costs": {"cost": {"profile": [0, 1.234]}}}
    cyber["options"][1] |= {"id": "50 %", "name": "=Half"}
    depot["costs"] = {"cost": {"profile": [[1.5, 2.25], 0, 1e9]}}
    buses["starts"] = ["=Later, or | never", "2028"]
    return parse_model(fields)


@pytest.mark.parametrize("write", [as_csv, workbook])
@pytest.mark.parametrize("model", [BASE, EXAMPLES["utility"].model(), awkward()])
def test_options_starts_and_profiles_import_again(model, write):
    rows = project_table(model)
    content = as_csv(rows) if write is as_csv else workbook(rows, formulas_as_text)
    first = previewed(content)
    assert first.troubles == []
    for field in ("projects", "periods", "delay_loss"):
        assert getattr(first.model, field) == getattr(model, field)
    assert first.project_count == len(model.projects)
    assert any("was paid from pots" in notice for notice in first.notices)
    again = previewed(content, model)
    assert (again.troubles, again.differences, again.changes) == ([], [], [])


def formulas_as_text(page):
    for cell in (cell for row in page for cell in row if cell.data_type == "f"):
        cell.data_type = "s"


def test_headers_are_known_in_capitals_too():
    header, *rows = project_table(BASE)
    outcome = previewed(as_csv([[title.upper() for title in header], *rows]), BASE)
    assert (outcome.troubles, outcome.changes) == ([], [])


def test_edited_cells_change_just_themselves():
    outcome = previewed(sheet(I2=35, E3="Platinum", F4="2027", H4="40 then 20 then 5"), BASE)
    assert differences(outcome) == [
        ("changed", "Cyber (Bronze)", "Safety", "30", "35"),
        ("changed", "Cyber (Gold)", "Name", "Gold", "Platinum"),
        ("changed", "Depot", "May start in", "2027, 2028", "2027"),
        ("changed", "Depot", "cost", "40 then 30", "40 then 20 then 5"),
    ]
    updated = apply_changes(BASE, outcome.changes)
    assert updated.projects == outcome.model.projects
    for field in ("resources", "criteria", "objectives", "periods", "delay_loss"):
        assert getattr(updated, field) == getattr(BASE, field)


def test_starts_and_profiles_may_be_typed_as_in_the_grid():
    _, depot, buses, stops = imported(sheet(H4="5; 6", F5="2027 - 2028", F6="Any"), BASE).projects
    assert depot.costs["cost"].profile == [5, 6]
    assert (buses.starts, stops.starts) == (["2027", "2028"], BASE.periods)


def test_an_option_comes_and_goes_only_as_a_project_does():
    content = sheet(D3="silver", E3="Silver")
    added, removed = ("added", "Cyber (Silver)", "Option"), ("removed", "Cyber (Gold)", "Option")
    assert differences(previewed(content, BASE)) == [added]
    assert differences(previewed(content, BASE, remove_missing=True)) == [added, removed]
    assert differences(previewed(content, BASE, add_new=False)) == []


def test_a_project_that_gains_options_shows_what_it_loses():
    outcome = previewed(sheet(D6="small"), BASE)
    assert ("changed", "Stops", "cost", "30") in differences(outcome)
    assert ("added", "Stops (small)", "Option") in differences(outcome)


def test_what_options_share_need_be_on_one_row_only():
    cyber = imported(sheet(B2=None, G2=None, F3="2028, 2029"), BASE).projects[0]
    assert (cyber.name, cyber.tags, cyber.starts) == ("Cyber", {"Area": "rural"}, ["2028", "2029"])


@pytest.mark.parametrize(
    ("address", "text", "cause"),
    [
        ("D2", None, "has options (bronze and gold)"),
        ("G3", "urban", "its options share this"),
        ("F4", "2027, 2031", "There are 2027, 2028 and 2029"),
        ("H4", "40 then", "blank"),
        ("H4", "40 then lots", "not a number"),
        ("H5", "1 then 2 then 3", "from 2028 it would pass 2029"),
    ],
)
def test_a_cell_that_cannot_be_placed_is_named(address, text, cause):
    (trouble,) = previewed(sheet(**{address: text}), BASE).troubles
    assert [cell.address for cell in trouble.cells] == [address]
    assert cause in trouble.cause


def test_an_option_is_on_one_row_and_no_row_of_its_project_lacks_one():
    assert troubled(previewed(sheet(D3="bronze"))) == {"D2": "cell", "D3": "cell"}
    assert troubled(previewed(sheet(D3=None))) == {"D3": "cell"}


def test_a_suggestion_for_a_part_of_a_profile_keeps_the_rest():
    (trouble,) = previewed(sheet(H4="40 then ca. 30"), BASE).troubles
    assert (trouble.cells[0].text, trouble.cells[0].suggestion) == ("40 then ca. 30", "40 then 30")


def test_a_plain_sheet_cannot_flatten_options_or_profiles():
    outcome = previewed("id,cost,safety\ncyber,20,5\ndepot,75,5\nstops,31,5\n", BASE)
    assert troubled(outcome) == {"A2": "cell", "B3": "cell"}
    same_total = previewed("id,cost,safety\ndepot,70,15\n", BASE)
    assert differences(same_total) == [("changed", "Depot", "Safety", "10", "15")]
    labels_only = previewed("id,name,Area\ncyber,Security,urban\n", BASE)
    assert labels_only.model.projects[0].options == BASE.projects[0].options


def test_a_new_budget_is_shared_among_the_pots():
    (money,) = imported(sheet(), BASE, columns={"H": {"budget": 100}}).resources
    assert [pot.budget for pot in money.pots] == [45, 40, 15]


def test_a_session_keeps_its_own_periods():
    longer = parse_model(depot_plan(periods=["2027", "2028", "2029", "2030"]))
    outcome = previewed(sheet(longer), BASE)
    assert outcome.changes == []
    assert any("other periods" in notice for notice in outcome.notices)
