"""A file as people save it gives the same model as a clean one."""

import pytest

from coreband.sheets.reading.files import read_sheet
from tests.support.spreadsheets import CLEAN, ROWS, imported, previewed, scores, workbook

EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER, *LINES = CLEAN.splitlines(keepends=True)
TEXTS = {
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "bars": CLEAN.replace(",", "|"),
    "declared separator": "sep=;\n" + EUROPEAN,
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "quoted decimal commas": CLEAN.replace("3.5", '"3,5"').replace("2.25", '"2,25"'),
    "thousands": CLEAN.replace("120000", '"120,000"').replace("1450000", '"1,450,000"'),
    "points in thousands": EUROPEAN.replace("120000", "120.000").replace("85500", "85.500"),
    "spaces in thousands": EUROPEAN.replace("1450000", "1\u00a0450\u202f000"),
    "apostrophes": CLEAN.replace("1450000", "1'450'000"),
    "currency": CLEAN.replace("120000", '"$120,000.00"').replace("9900", "9900 USD"),
    "percent": CLEAN.replace(",12\n", ",12%\n").replace(",45\n", ",45 %\n"),
    "dash": CLEAN.replace(",0,", ", -   ,"),
    "title": "Plan for 2027,,,,\nPrinted:,2026-11-02,,,\n,,,,\n" + CLEAN,
    "captions": ",,,Scores,\n" + CLEAN,
    "total": CLEAN + "Total,,1665400.5,9.75,95\n",
    "total under names": CLEAN + ",Grand total,1665400.5,,\n",
    "unlabelled total": CLEAN + ",,1665400.5,9.75,95\n",
    "subtotal": "".join([HEADER, *LINES[:2], "North total,,205500.5,7.5,42\n", *LINES[2:]]),
    "units": "".join([HEADER, ",,EUR,-,km\n", *LINES]),
    "a million empty rows": CLEAN + ",,,,\n" * 1_000_000,
    "markdown": "".join(["```\n", HEADER, "---,---,---,---,---\n", *LINES, "```"]).replace(
        ",", "|"
    ),
    "footnote": CLEAN + "\nSource: synthetic\n",
    "empty rows": CLEAN.replace("\n", "\n,,,,\n\n"),
    "empty columns": "".join(f",{line.replace(',', ',,')},\n" for line in CLEAN.splitlines()),
    "stray spaces": CLEAN.replace(",", " , "),
    "letter case": CLEAN.replace("id,name", " ID,NAME "),
    "line break": CLEAN.replace("Ring road", '"Ring\r\nroad"'),
}
ENCODINGS = ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"]


def same_as_clean(content):
    return imported(content, units_from_signs=False) == imported(CLEAN)


def test_the_clean_file_gives_what_it_says():
    model = imported(CLEAN)
    assert [(each.id, each.worst, each.best) for each in model.criteria] == [
        ("safety", 0, 4),
        ("access", 0, 45),
    ]
    assert [project.id for project in model.projects] == ["007", "012", "013", "020"]
    assert model.projects[0].name == "Päijänne bridge"
    assert model.projects[1].costs == {"cost": 85500.5}
    assert scores(model, "safety") == [3.5, 4, 0, 2.25]


@pytest.mark.parametrize("form", TEXTS)
def test_a_text_file_reads_the_same_however_it_is_written(form):
    assert same_as_clean(TEXTS[form])


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_text_file_reads_the_same_however_it_is_encoded(encoding):
    assert same_as_clean(CLEAN.encode(encoding))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Töölö", "Hääyö", "Määäö", "Tšekki", "“Äö”", "ÄÄNEKOSKI"]),
        ("cp1252", ["Cœur d\u2019été", "«Éé»", "L'HAŸ", "n°5 à 20 m²"]),
        ("cp1252", ["Große Brücke", "„Süd“", "\u2039Süd\u203a", "Steigung 5‰", "100 m³a"]),
        ("mac_roman", ["Päijänne", "Café d\u2019été", "Große Straße"]),
        ("cp850", ["Päijänne", "Café", "Brücke"]),
        ("cp1250", ["Łódź", "Příliš žluťoučký"]),
        ("cp1251", ["Мост через реку"]),
        ("cp932", ["橋の建設"]),
        ("gb18030", ["桥梁建设"]),
    ],
)
def test_a_few_letters_are_enough_to_guess_the_encoding(encoding, names):
    for name in names:
        assert read_sheet(f"id;name\n1;{name}\n".encode(encoding)).rows[1][1] == name


def test_a_guessed_encoding_and_a_dropped_total_are_told():
    notices = " ".join(previewed(TEXTS["total"].encode("cp1252")).notices)
    assert "read as cp1252, which gives “Päijänne”" in notices
    assert "row 6 (“Total”)" in notices


def test_a_project_may_have_total_in_its_name():
    model = imported(CLEAN.replace("Ring road", "Total station"))
    assert model.projects[1].name == "Total station"


def test_a_workbook_reads_as_its_cells_are_shown():
    def formatted(sheet):
        sheet["A2"], sheet["A2"].number_format = 7, "000"
        sheet["E2"], sheet["E2"].number_format = 0.12, "0%"
        sheet["C2"].number_format = '#,##0 "€"'
        sheet["XFD1048576"].number_format = "0.00"

    assert same_as_clean(workbook(ROWS, formatted))
    model = imported(workbook(ROWS, formatted))
    assert (model.resources[0].unit, model.criteria[1].unit) == ("€", "%")


def test_the_table_is_found_behind_a_cover_sheet():
    def covered(sheet):
        sheet.parent.create_sheet("Read me", 0).append(["Version", 2])

    assert same_as_clean(workbook([["Plan"], [], *ROWS], covered))


def test_text_merged_down_several_rows_holds_for_each():
    def merged(sheet):
        sheet["F1"], sheet["F2"], sheet["F4"] = "area", "North", "South"
        sheet.merge_cells("F2:F3")
        sheet.merge_cells("F4:F5")

    model = imported(workbook(ROWS, merged))
    assert [each.tags["area"] for each in model.projects] == ["North", "North", "South", "South"]


def test_rows_with_no_header_are_all_projects():
    assert len(imported("Bridge,3,5\nRoad,4,1\nSquare,2,2\n").projects) == 3
