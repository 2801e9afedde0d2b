"""What cannot be read is refused, with the cause."""

import io
import zipfile

import pytest

from coreband.errors import InvalidInputError
from coreband.sheets.reading import limits
from coreband.sheets.reading.files import read_sheet
from tests.support.spreadsheets import CLEAN, ROWS, previewed, workbook


def with_cell(address):
    return workbook(ROWS, lambda sheet: sheet.__setitem__(address, 1))


def padded(member, size):
    content = io.BytesIO(workbook(ROWS))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(member, bytes(size))
    return content.getvalue()


REFUSED = {
    "limit of 16 MiB": lambda: b"x" * (limits.MOST_BYTES + 1),
    "limit of 64 MiB": lambda: padded("xl/worksheets/big.xml", limits.MOST_UNPACKED_BYTES),
    "text and formatting": lambda: padded("xl/big.xml", limits.MOST_BYTES_HELD),
    "10,000 rows": lambda: b"a,1\n" * (limits.MOST_ROWS + 1),
    "past the limit of 10,000 rows": lambda: with_cell("XFD1048576"),
    "256 columns": lambda: b"a," * 100_000,
    "past the limit of 256 columns": lambda: with_cell("ZZ1"),
    "500,000 cells": lambda: with_cell("CZ9000"),
    "is empty": lambda: b" \n",
    "not a workbook that can be read": lambda: b"\xd0\xcf\x11\xe0" + bytes(100),
    "not a workbook": lambda: workbook(ROWS)[:500],
    "not a spreadsheet": lambda: b"\x89PNG" + bytes(range(256)),
    "HTML": lambda: b"<html><table></table></html>",
    "line 3: a cell opens with a quote": lambda: CLEAN.replace("Ring", '"Ring').encode(),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_is_refused_with_the_cause(cause):
    with pytest.raises(InvalidInputError, match=cause):
        read_sheet(REFUSED[cause]())


def test_a_sheet_with_more_projects_than_a_model_takes_can_be_cut_down():
    content = "id,area,x\n" + "".join(f"P{row},{'NS'[row % 2]},{row}\n" for row in range(2_002))
    assert "Keep only some" in previewed(content).troubles[0].cause
    assert len(previewed(content, columns={"B": {"keep": ["N"]}}).model.projects) == 1_001
