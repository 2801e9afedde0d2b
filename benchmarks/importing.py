"""How long a sheet at the limit of rows takes to read and preview: `./run bench importing`.

The sheet is synthetic: 10,000 rows of 15 columns, with a district kept so that a model comes of it.
Each figure is the processor time from the file's bytes to the preview's JSON.
"""

import csv
import gc
import io
import random
import time
from collections.abc import Callable
from html import escape

import xlsxwriter

from benchmarks._scorecard import Scorecard
from coreband.sheets.reading import limits
from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.plan import ColumnPlan, ImportPlan
from coreband.sheets.reading.preview import preview
from tests.support.workbooks import ods_of

Rows = list[list[str | float]]

TARGET_SECONDS = 3
PLAN = ImportPlan(columns={"C": ColumnPlan(keep=["District A"]), "E": ColumnPlan(budget=5e7)})


def synthetic_rows(count: int, seed: int) -> Rows:
    chance = random.Random(seed)
    rows: Rows = [["Id", "Name", "District", "Kind", "Cost", *(f"Score {c}" for c in "ABCDEFGHIJ")]]
    for number in range(1, count):
        labels = [f"P-{seed}-{number}", f"Works on road {chance.randrange(10**6)}"]
        tags = [f"District {chance.choice('ABCDEFGHIJ')}", chance.choice(["Road", "Rail", "Path"])]
        scores = [round(chance.uniform(0, 100), 2) for _ in range(10)]
        rows.append([*labels, *tags, chance.randrange(10**4, 10**7), *scores])
    return rows


def as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows: Rows) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.set_column("E:E", None, book.add_format({"num_format": "$#,##0"}))
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return content.getvalue()


def as_ods(rows: Rows) -> bytes:
    def cell(value: str | float) -> str:
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        shown = f"<text:p>{escape(str(value))}</text:p>"
        return f"<table:table-cell office:value-type={kind}>{shown}</table:table-cell>"

    lines = (f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    return ods_of("".join(lines))


FORMATS: dict[str, Callable[[Rows], bytes]] = {"CSV": as_csv, "XLSX": as_xlsx, "ODS": as_ods}


def seconds_for(content: bytes) -> tuple[float, float]:
    """To read the file, and to preview its sheet, each as its request does."""
    start = time.process_time()
    sent = read_sheet(content).model_dump_json()
    read = time.process_time()
    outcome = preview(Sheet.model_validate_json(sent), PLAN)
    outcome.model_dump_json()
    assert outcome.model, outcome.troubles
    return read - start, time.process_time() - read


def main() -> None:
    card, slowest = Scorecard(), 0.0
    gc.freeze()
    gc.set_threshold(2_000)  # As in a worker, which is where a sheet of this size is previewed.
    seconds_for(as_csv(synthetic_rows(200, 0)))  # Loads what is imported on first use.
    for seed, (name, write) in enumerate(FORMATS.items(), start=1):
        reading, previewing = seconds_for(write(synthetic_rows(limits.MOST_ROWS, seed)))
        card.section(name)
        card.note("Reading the file", f"{reading:.2f} s")
        card.note("Previewing the sheet", f"{previewing:.2f} s")
        card.at_most(f"{name}, both", reading + previewing, TARGET_SECONDS, " s")
        slowest = max(slowest, reading + previewing)
    card.finish(f"A sheet of {limits.MOST_ROWS:,} rows previews in at most {slowest:.1f} s.")


if __name__ == "__main__":
    main()
