"""A damaged file is read or refused with a cause, and never ends in another error.

`./run test tests/sheets/test_fuzz.py -m slow` tries 30 times as many.
"""

import csv
import io
import random
import re

import pytest

from coreband.errors import InvalidInputError
from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import preview
from tests.support.spreadsheets import CLEAN
from tests.support.workbooks import PABULIB, rewritten, saved_as

TRIES = {"csv": 100, "words": 100, "pb": 100, "xlsx": 50, "ods": 25, "xls": 2}
TEXTS = {
    "csv": CLEAN,
    "words": 'Name;Cost;Air;Noise\nP;$1.2M;Low;High\nQ;"9,500";High;TBD\nR;80k;";Low-High',
    "pb": PABULIB,
}
PIECES = [
    *'";,\t\n\r\\\0%$€-=?(.²٣〃\ufeff',
    *["", "0", "-1", "1e308", "1e999", "nan", "9" * 30, "1048577", "XFD9", "A0", "TBD", "Low"],
    *["_xD800_", "_x0000_", "true", "sep=\n", "VOTES\n", "PROJECTS\n", "1,234", "3-5", "x" * 1_100],
]
# A ditto mark, or a cell whose two quotes each stand alone on a line as ditto marks do.
DITTOS = re.compile(r'\s*"\s*|(?=.*\n)[,\n](.*[,\n])?', re.DOTALL)
PLAN = ImportPlan(pick=1, blank="unknown", levels={"Low": 1, "High": 2})


def damaged(content: bytes, chance: random.Random) -> bytes:
    """Changes whole words as a rule, so that most of the file still parses."""
    words = re.split(rb"([\w.]+)", content)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(words))
        piece = chance.choice([chance.choice(PIECES).encode(), chance.choice(words)])
        words[at] = chance.choice([piece, piece, words[at] + piece, chance.randbytes(1)])
    return b"".join(words)


def damaged_xml(content: bytes, chance: random.Random) -> bytes:
    """Changes values and texts, and drops empty elements. The XML stays well formed."""
    parts = re.split(rb'((?<==")(?!http|urn)[^"]*(?=")|(?<=>)[^<>\n]+(?=<)|<[\w:]+/>)', content)
    for _ in range(chance.randint(0, 1 + len(parts) // 150) if len(parts) > 1 else 0):
        pieces = [chance.choice(PIECES).strip('"\0').encode(), chance.choice(parts[1::2])]
        parts[chance.randrange(1, len(parts), 2)] = chance.choice(pieces)
    return b"".join(parts)


def sample(kind: str, chance: random.Random) -> bytes:
    if kind in TEXTS:
        return damaged(TEXTS[kind].encode(), chance)
    if kind != "xls" and chance.random() < 0.9:
        return rewritten(
            saved_as(kind),
            lambda name, part: damaged_xml(part, chance) if name.endswith(".xml") else part,
        )
    content = bytearray(saved_as(kind))
    for _ in range(chance.randint(1, 6)):
        content[chance.randrange(len(content))] = chance.randrange(256)
    return bytes(content)


@pytest.mark.parametrize("times", [1, pytest.param(30, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", TRIES)
def test_a_damaged_file_is_previewed_or_refused(kind, times):
    read = 0
    for seed in range(TRIES[kind] * times):
        try:
            sheet = read_sheet(sample(kind, random.Random(seed)))
            # The API sends the sheet to the browser, and takes it back.
            preview(Sheet.model_validate_json(sheet.model_dump_json()), PLAN).model_dump_json()
            read += 1
        except InvalidInputError:
            continue
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    assert read > TRIES[kind] * times / 5


@pytest.mark.parametrize("tries", [300, pytest.param(10_000, marks=pytest.mark.slow)])
def test_well_formed_csv_keeps_every_cell_whatever_its_quotes(tries):
    chance = random.Random(1)
    for _ in range(tries):
        cells = ["".join(chance.choices('",;\\\nab', k=chance.randint(0, 3))) for _ in range(6)]
        cells = ["a" if DITTOS.fullmatch(cell) else cell for cell in cells]
        rows = [["a", "b", "c"], [*cells[:2], "1"], ["2", *cells[2:4]], [cells[4], "3", cells[5]]]
        text = io.StringIO()
        csv.writer(text, quoting=chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])).writerows(rows)
        assert read_sheet(f"sep=,\n{text.getvalue()}".encode()).rows == rows
