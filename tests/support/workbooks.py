"""One synthetic workbook in each format.

The XLS and the ODS in tests/sheets/files are `park_plan()` as LibreOffice saves it:
`soffice --headless --convert-to xls park-plan.xlsx`.
"""

import datetime
import io
import zipfile
from functools import cache

import xlsxwriter

from tests.support import ROOT

PABULIB = """\
META
key;value
description;Synthetic; for tests
num_projects;3
budget;1500,50
vote_type;approval
PROJECTS
project_id;cost;name
4;1.250;"Sun" dial
17;900;"Benches; bins"
23;700;"Unclosed gate
VOTES
voter_id;vote
1;4,17
2;17
3;17,4
"""


def park_plan() -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:

        def shown(code):
            return book.add_format({"num_format": code})

        book.add_worksheet("Read me").write("A1", "A synthetic plan")
        sheet = book.add_worksheet("Parks")
        sheet.write_row("A1", ["Id", "Name", "Ward", "Cost", "Shade", "Visits", "Draft", "Opens"])
        names = ["Pond", "Étang skate bowl", "Orchard", "Kiosk"]
        sheet.write_column("A2", [7, 12, 13, 20], shown("000"))
        sheet.write_column("B2", names)
        sheet.write("B5", names[3], book.add_format({"font_strikeout": True}))
        sheet.merge_range("C2:C4", "East", book.add_format())
        sheet.write("C5", "West")
        sheet.write_column("D2", [61000.25, 61000.25], shown("[$CHF] #,##0"))
        sheet.write_rich_string("D4", "7400", book.add_format({"font_script": 1}), "2")
        sheet.write_formula("D5", "=2*9000", shown("[$CHF] #,##0"), 18000)
        sheet.write_column("E2", [0.07, 0.5, 0.125, 1], shown("0%"))
        sheet.write_column("F2", [1500, 2500, 250, 4000], shown('#,##0,"k"'))
        sheet.write_column("G2", [1, 5, 2, 9])
        sheet.write_datetime("H2", datetime.date(2028, 3, 5), shown("d mmm yyyy"))
        sheet.set_column("G:G", options={"hidden": True})
        sheet.set_row(2, options={"hidden": True})
    return content.getvalue()


@cache
def saved_as(extension: str) -> bytes:
    if extension == "xlsx":
        return park_plan()
    if extension == "strict":
        return rewritten(park_plan(), _in_strict_namespaces)
    return (ROOT / "tests" / "sheets" / "files" / f"park-plan.{extension}").read_bytes()


def rewritten(content: bytes, change) -> bytes:
    """`change` is given the name and the bytes of each member of the archive."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(result, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return result.getvalue()


def replaced(content: bytes, old: str, new: str) -> bytes:
    """With a text replaced wherever the archive has it."""
    changed = rewritten(content, lambda _, part: part.replace(old.encode(), new.encode()))
    assert changed != rewritten(content, lambda _, part: part), f"there is no {old}"
    return changed


def ods_of(rows: str) -> bytes:
    """An ODS whose one sheet has these rows, in XML."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        table = f'<table:table table:name="Plan">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document {spaces}>{table}</office:document>")
    return content.getvalue()


def _in_strict_namespaces(_name: str, part: bytes) -> bytes:
    usual, strict = b"http://schemas.openxmlformats.org/", b"http://purl.oclc.org/ooxml/"
    for path in (b"spreadsheetml/2006/main", b"officeDocument/2006/relationships"):
        part = part.replace(usual + path, strict + path.replace(b"2006/", b""))
    return part
