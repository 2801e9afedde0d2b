"""Every format gives the same cells, and what a workbook shows is not lost."""

import io
import struct

import pytest
import xlsxwriter

from coreband.errors import InvalidInputError
from coreband.sheets.reading import limits
from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.formats.workbooks import SCALED
from coreband.sheets.reading.grid import text_of
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import preview
from tests.support.spreadsheets import CLEAN, ROWS, imported, previewed, scores, troubled, workbook
from tests.support.workbooks import PABULIB, ods_of, park_plan, replaced, saved_as


def texts(content):
    return [[text_of(cell) for cell in row] for row in read_sheet(content).rows]


def with_formats(column, *codes):
    def change(sheet):
        for row, code in enumerate(codes, start=2):
            sheet[f"{column}{row}"].number_format = code

    return workbook(ROWS, change)


def written(write):
    """The usual rows as XlsxWriter saves them, after `write(book, sheet)`."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(ROWS):
            sheet.write_row(number, 0, row)
        write(book, sheet)
    return content.getvalue()


@pytest.mark.parametrize("extension", ["xlsx", "strict", "xls", "ods"])
def test_a_workbook_reads_the_same_in_every_format(extension):
    sheet = read_sheet(saved_as(extension))
    assert (sheet.name, sheet.others) == ("Parks", ["Read me", "Parks"])
    assert (sheet.rows[1][7].kind, sheet.rows[1][7].text) == ("date", "2028-03-05")
    outcome = preview(sheet, ImportPlan(columns={"D": {"budget": 70_000}}))
    projects = outcome.model.projects
    assert [each.id for each in projects] == ["007", "012", "013", "020"]
    assert projects[1].name == "Étang skate bowl"
    assert [each.tags["Ward"] for each in projects] == ["East", "East", "East", "West"]
    assert [each.costs["Cost"] for each in projects] == [61000.25, 61000.25, 7400, 18000]
    assert outcome.model.resources[0].unit == "CHF"
    assert [(each.id, each.unit) for each in outcome.model.criteria] == [
        ("Shade", "%"),
        ("Visits", None),
    ]
    assert scores(outcome.model, "Shade") == [7, 50, 12.5, 100]
    assert scores(outcome.model, "Visits") == [1500, 2500, 250, 4000]
    assert set(outcome.notices) >= {
        "The sheet has 1 hidden row, read like the rest: 3.",
        "A raised mark beside a number is taken for a footnote, and left out: D4.",
        "What is struck through is read like the rest: B5.",
        f"{SCALED}: F2, F3, F4 and F5.",
        "Ignored, as hidden in the workbook: “Draft” (G).",
    }


def test_a_hidden_column_is_read_when_asked_for_or_when_most_are_hidden():
    model = imported(park_plan(), columns={"G": {"role": "criterion"}})
    assert scores(model, "Draft") == [1, 5, 2, 9]
    rows = [["name", "a", "b", "c"], ["P", 1, 8, 3], ["Q", 4, 2, 9]]
    folded = previewed(
        workbook(rows, lambda sheet: sheet.column_dimensions.group("B", "C", hidden=True))
    )
    assert len(folded.model.criteria) == 3
    assert "Read, though hidden in the workbook: “a” (B) and “b” (C)." in folded.notices


def test_an_odd_style_does_not_stop_the_reading():
    content = replaced(park_plan(), '<fill><patternFill patternType="none"/></fill>', "<fill/>")
    assert texts(content) == texts(park_plan())


@pytest.mark.parametrize(
    ("code", "unit"),
    [
        ("_-* #,##0\\ _€_-;\\-* #,##0\\ _€_-", None),
        ("[Red][>5]0.0E+00;(0)", None),
        ("[$-409]General", None),
        ("#,##0\\ [$€-407]", "€"),
        ('_("$"* #,##0_);_("$"* \\(#,##0\\)', "$"),
        ("#,##0\\ [$Ft-40E]", "Ft"),
        ('0 "days"', "days"),
        ('0"%"', "%"),
        ('"$"0.0"M"', "$M"),
        ('"$"0.0,,"M"', "$"),
    ],
)
def test_a_number_format_gives_the_unit_and_never_changes_the_number(code, unit):
    model = imported(with_formats("E", *[code] * 4))
    assert (model.criteria[1].unit, scores(model, "access")) == (unit, [12, 30, 8, 45])


@pytest.mark.parametrize(
    ("usual", "odd"), [("[$NOK] 0", "[$DKK] 0"), ('0 "lei"', '0 "Ft"'), ('0"k"', '0"M"')]
)
def test_a_cell_that_shows_another_unit_is_asked_about(usual, odd):
    assert troubled(previewed(with_formats("C", usual, odd, usual, usual))) == {"C3": "cell"}


@pytest.mark.parametrize("number", [15, 27, 31, 56, 58])
def test_a_built_in_date_of_any_locale_is_no_number(number):
    content = written(
        lambda book, sheet: sheet.write("E2", 46_086, book.add_format({"num_format": 14}))
    )
    content = replaced(content, 'numFmtId="14"', f'numFmtId="{number}"')
    (trouble,) = previewed(content).troubles
    assert [(cell.text, cell.suggestion) for cell in trouble.cells] == [("2026-03-05", "3..5")]


def test_zeros_that_stand_in_for_results_are_asked_about():
    content = written(lambda _, sheet: sheet.write_column("C2", ["=1+1", "=2+2", "=3+3", "=0*4"]))
    assert troubled(previewed(content)) == dict.fromkeys(["C2", "C3", "C4", "C5"], "cell")
    calculated = replaced(content, ' fullCalcOnLoad="1"', "")
    assert imported(calculated).projects[3].costs == {"cost": 0}


@pytest.mark.parametrize(
    "parts",
    [
        ["10", {"font_script": 1}, "3"],
        [{"font_strikeout": True}, "95", " 120"],
        ["1", {"font_script": 1}, "2", "5"],
    ],
)
def test_digits_in_different_fonts_never_make_one_number(parts):
    def write(book, sheet):
        fonts = [book.add_format(part) if isinstance(part, dict) else part for part in parts]
        sheet.write_rich_string("C2", *fonts)

    assert troubled(previewed(written(write))) == {"C2": "cell"}


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def ods_cell(text, repeats=1, more=""):
    start = f'<table:table-cell table:number-columns-repeated="{repeats}" {more}>'
    return f"{start}{text and f'<text:p>{text}</text:p>'}</table:table-cell>"


def test_an_ods_repeats_cells_and_leaves_out_comments_and_the_blank_rest():
    comment = "<office:annotation><text:p>12</text:p></office:annotation>"
    rows = [
        ods_row(ods_cell("a<text:s/>b", 2) + ods_cell("", 16_000), 2),
        ods_row(f"<table:table-cell>{comment}<text:p>3</text:p></table:table-cell>"),
        ods_row(ods_cell("", more='table:formula="of:=1+1"')),
        ods_row(ods_cell("", 16_384), 1_000_000),
    ]
    assert texts(ods_of("".join(rows))) == [["a b", "a b"], ["a b", "a b"], ["3"], ["=1+1"]]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (ods_row(ods_cell("x"), 10**12), "10,000 rows"),
        (ods_row(ods_cell("x", 10**12)), "256 columns"),
        (ods_row(ods_cell("x" * 30_000, 40), 9_000), "16 MiB of text"),
        ("<a>" * 100_000, "not a workbook"),
        ('</table:table><table:table table:name="More">' * 300, "250 sheets"),
    ],
    ids=lambda value: value[:12],
)
def test_a_small_ods_cannot_unfold_past_the_limits(rows, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read_sheet(ods_of(rows))


def test_a_workbook_may_define_no_entities():
    content = replaced(park_plan(), "<sst ", '<!DOCTYPE sst [<!ENTITY a "b">]><sst ')
    with pytest.raises(InvalidInputError, match="not a workbook"):
        read_sheet(content)


@pytest.mark.parametrize("extension", ["xlsx", "xls", "ods"])
def test_reading_stops_when_its_time_is_up(extension, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SECONDS", 0)
    with pytest.raises(InvalidInputError, match="too long"):
        read_sheet(saved_as(extension))


def test_an_xls_whose_sectors_run_in_a_circle_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_SECONDS", 4)
    monkeypatch.setattr(limits, "MOST_MEMORY", 128 * limits.MIB)
    content = bytearray(saved_as("xls"))
    (short_table,) = struct.unpack_from("<i", content, 60)
    (table,) = struct.unpack_from("<i", content, 76)
    struct.pack_into("<i", content, 512 * (table + 1) + 4 * short_table, short_table)
    with pytest.raises(InvalidInputError):
        read_sheet(bytes(content))


def test_pabulib_gives_its_projects_its_budget_and_the_count_of_votes():
    outcome = preview(read_sheet(PABULIB.encode()), ImportPlan())
    assert [(each.id, each.name, each.costs["cost"]) for each in outcome.model.projects] == [
        ("4", '"Sun" dial', 1.25),
        ("17", "Benches; bins", 900),
        ("23", '"Unclosed gate', 700),
    ]
    assert scores(outcome.model, "votes") == [2, 3, 0]
    assert outcome.model.resources[0].budget == 1500.5
    assert "The file states a budget of 1,500.5." in outcome.notices
    assert imported(PABULIB, columns={"B": {"budget": 800}}).resources[0].budget == 800


def test_pabulib_may_lack_the_header_of_its_first_section_and_have_stray_spaces():
    untidy = PABULIB.replace("key;value\n", "").replace("\n", " \r\n")
    assert imported(untidy) == imported(PABULIB)


def test_a_pabulib_file_that_disagrees_with_itself_says_so():
    short = PABULIB.replace("num_projects;3", "num_projects;4")
    assert "The file says it has 4 projects, but lists 3." in previewed(short).notices
    with pytest.raises(InvalidInputError, match="project 17: has 4 fields"):
        read_sheet(PABULIB.replace("17;900", "17;9;00").encode())


@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1)])
def test_ditto_marks_do_not_pair_up_as_quotes(order):
    rows = [["name", "ward", "x"], ["P", "East", "1"], ["Q", '"', "2"], ["R", '"', "3"]]
    outcome = previewed("\n".join(",".join(row[at] for at in order) for row in rows))
    assert [(each.id, each.tags["ward"]) for each in outcome.model.projects] == [
        (name, "East") for name in "PQR"
    ]
    assert scores(outcome.model, "x") == [1, 2, 3]
    assert any("ditto" in notice for notice in outcome.notices)


@pytest.mark.parametrize("cell", [",", "\nbelow", "above\n", "a,", ",b", "C:\\"])
def test_a_quoted_cell_is_not_taken_for_a_ditto_or_an_escape(cell):
    rows = read_sheet(f'name,x,note\nP,1,"{cell}"\nQ,2,z\n'.encode()).rows
    assert rows[1:] == [["P", "1", cell], ["Q", "2", "z"]]


def test_a_quote_after_a_backslash_is_read_with_a_notice():
    outcome = previewed(CLEAN.replace("Ring road", '"Ring road, 6\\" kerb"'))
    assert outcome.model.projects[1].name == 'Ring road, 6" kerb'
    assert any("backslash" in notice for notice in outcome.notices)
