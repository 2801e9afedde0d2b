"""The spreadsheet reader as a program calls it."""

import re
from io import BytesIO

import pytest

from coreband.cli.import_flags import WORDING
from coreband.errors import InvalidInputError
from coreband.sheets import ImportNotice, read_spreadsheet
from coreband.sheets.library import KEYWORDS
from coreband.sheets.unattended import messages
from tests.support.spreadsheets import workbook

BIDS = """\
Code,Project,Ward,Cost,Safety,Speed,Comfort
A,Bridge,North,€900,8,3,Low
B,Tunnel,North,€500,2,7,High
C,Ferry,South,€300,5,lots,High
D,Path,South,€250,4,1,Low
""".encode()
OPTIONS = {"id": "Code", "name": "Project", "criteria": ["Safety"], "budgets": {"Cost": "50%"}}


def test_a_path_bytes_and_a_stream_are_read_alike(tmp_path):
    (path := tmp_path / "bids.csv").write_bytes(BIDS)

    model, *others = (
        read_spreadsheet(one, **OPTIONS) for one in (path, str(path), BIDS, BytesIO(BIDS))
    )

    assert others == [model] * 3
    assert [each.label for each in model.projects] == ["Bridge", "Tunnel", "Ferry", "Path"]
    assert (model.resources[0].budget, model.resources[0].unit) == (975, "€")


def test_a_whole_programme_can_be_said():
    with pytest.warns(ImportNotice):
        model = read_spreadsheet(
            BIDS,
            **OPTIONS | {"criteria": ["Speed", "Comfort", "Safety"], "budgets": {"Cost": 1000}},
            title="Crossings",
            levels={"Comfort": {"Low": 1, "High": 3}},
            unknown="lots",
            pots={"Ward": {"North": 500, "South": 300}},
            objectives=[{"id": "Service", "members": ["Speed", "Comfort"]}],
            weights=[{"kind": "rank", "order": ["Safety", "Service"]}],
            rules=[{"kind": "include", "project": "D"}],
        )

    assert [each.id for each in model.criteria] == ["Speed", "Comfort", "Safety"]
    assert model.projects[2].scores == {"Speed": (0, 7), "Comfort": "High", "Safety": 5}
    assert [(pot.budget, pot.tags) for pot in model.resources[0].pots] == [
        (500, {"Ward": "North"}),
        (300, {"Ward": "South"}),
        (200, None),
    ]
    assert (model.name, model.objectives[0].id) == ("Crossings", "Service")
    assert [each.kind for each in (*model.weights, *model.rules)] == ["rank", "include"]


def test_a_guessed_sheet_is_a_warning_and_a_named_one_is_not():
    rows = [line.split(",") for line in BIDS.decode().splitlines()]
    book = workbook(rows, lambda sheet: sheet.parent.create_sheet("Notes"))

    with pytest.warns(ImportNotice, match="Choose another with sheet=NAME"):
        assert read_spreadsheet(book, **OPTIONS) == read_spreadsheet(book, sheet=1, **OPTIONS)


def test_a_trouble_names_its_cell_and_the_keyword_that_settles_it():
    options = OPTIONS | {"criteria": ["Speed"]}

    with pytest.raises(InvalidInputError, match=r"(?s)Add edits=.*F4 \(row 4\): 'lots'"):
        read_spreadsheet(BIDS, **options)
    for answer in ({"edits": {"f4": 6}}, {"replace": {"Speed": {"lots": 6}}}):
        assert read_spreadsheet(BIDS, **options | answer).projects[2].scores == {"Speed": 6}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"budget": 5}, "budget: there is no such option; is it budgets?"),
        ({"budgets": 5}, "budgets: must be a dict by column of costs"),
        ({"budgets": {"Cost": [5]}}, "budgets: must be a dict by column of costs"),
        ({"budgets": {"Cost": -5}}, "budgets: must not be negative"),
        ({"budgets": {"Price": 5}}, "budgets: there is no column 'Price'; the sheet has 'Code'"),
        ({"scales": {"Speed": (0, 9)}}, "scales: 'Speed' is not named as a criterion"),
        ({"blank": "skip"}, "blank: must be"),
        (
            {"pots": {"Ward": {"West": 5}}},
            "Ward (column C): No project has “West” here. The column has “North” and “South”.",
        ),
        ({"rules": [{"kind": "include", "project": "E"}]}, "rules[0].project: there is no project"),
    ],
)
def test_a_bad_option_is_named(change, message):
    with pytest.raises(InvalidInputError, match=f"^{re.escape(message)}"):
        read_spreadsheet(BIDS, **OPTIONS | change)


@pytest.mark.parametrize(
    ("source", "message"),
    [("none.csv", "none.csv: cannot be read"), ([], "source: must be a path")],
)
def test_a_bad_source_is_named(source, message):
    with pytest.raises(InvalidInputError, match=message):
        read_spreadsheet(source, **OPTIONS)


def test_the_command_and_the_library_can_write_every_option_that_a_message_offers():
    texts = [*messages._ANSWERS.values(), *messages._OVERRULINGS.values()]
    offered = {option for text in texts for option in re.findall(r"{(\w+)}", text)}

    assert len(offered) > 20
    assert offered - KEYWORDS.keys() == offered - WORDING.usages.keys() == set()
