"""The choices of one import, carried over to the next version of the sheet."""

from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.remembering import recall, remember

FIRST = "Name;Area;Cost;x\nBridge;N;70;lots\nRoof;N;20;few\nLane;S;9;5\nPark;N;8;1\nPier;S;4;2\n"
PLAN = {
    "columns": {"B": {"keep": ["N"]}, "C": {"budget": 50}},
    "rows": {5: False},
    "edits": {"D2": "5", "D3": "1"},
    "blank": "zero",
    "remove_missing": True,
}


def recalled(first, plan, second):
    memory = remember(read_sheet(first.encode()), ImportPlan(**plan))
    return recall(read_sheet(second.encode()), memory)


def test_choices_follow_their_columns_and_rows_but_not_a_cell_that_has_changed():
    second = "Plan\nName;x;Cost;Area\nPark;2;8;N\nNew;3;1;N\nRoof;4;20;N\nBridge;lots;75;N\n"
    found = recalled(FIRST, PLAN, second)
    assert found.plan == {
        "columns": {"D": {"keep": ["N"]}},
        "rows": {3: False},
        "edits": {"B6": "5"},
        "blank": "zero",
    }
    assert found.lost == 1


def test_a_choice_goes_to_neither_of_two_rows_that_are_alike():
    assert "rows" not in recalled(FIRST, PLAN, f"{FIRST}Park;N;3;3\n").plan


def test_another_sheet_gets_no_choices():
    assert recalled(FIRST, PLAN, "Name;a;b\nBridge;1;2\nPark;2;1\n").plan == {}


def test_the_chosen_table_is_found_again():
    lower = "\nId;Name;y\n1;Meadow;9\n2;Pond;8\n"
    found = recalled(FIRST + lower, {"header_row": 8}, f"{FIRST}Quay;S;1;1\n{lower}")
    assert found.plan == {"header_row": 9}
