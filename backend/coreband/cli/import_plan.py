"""Turns the options of `coreband import` into a plan, and its troubles into one message."""

import re
import sys
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from coreband.cli.import_columns import Wishes, column_choices, find_column, split_pair
from coreband.errors import CorebandError, InvalidInputError
from coreband.model.schema.model import Model
from coreband.model.schema.validation import flaws_of
from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.findings import Findings, Trouble
from coreband.sheets.reading.grid import tidy
from coreband.sheets.reading.identities import prefix_that_tells_apart
from coreband.sheets.reading.limits import MOST_BYTES, refusal
from coreband.sheets.reading.plan import Plan
from coreband.sheets.reading.preview import preview, survey

_MOST_CELLS_LISTED = 12
_ADVICE = {
    "second_table": "Add --more-tables join or --more-tables leave, or pick one with --header-row.",
    "odd_row": "Add --skip-row N or --keep-row N.",
    "repeated_id": "Mend it, or add --id-prefix COL, --keep COL=TEXT or --skip-row N.",
    "ambiguous": "Add --decimal-mark point or --decimal-mark comma.",
    "cell": "Mend it, or add --edit CELL=TEXT or --skip-row N.",
    "blank": "Add --blank zero or --blank unknown.",
    "scale": "Add --scale COL=WORST:BEST.",
    "budget": "Add --cost COL with --budget AMOUNT, or --pick K.",
}


def import_model(
    file: Path, name: str | None, encoding: str | None, wishes: Wishes, settings: dict[str, Any]
) -> tuple[Model, list[str]]:
    """The model, and what the user should know about how it was read."""
    titles = [*wishes.criteria, *wishes.costs, *filter(None, wishes.labels.values())]
    titles = [title for title in titles if not re.fullmatch("[A-Z]{1,2}", title)]
    sheet = read_sheet(_content(file), name, encoding, titles)
    edits = (split_pair(edit, "--edit", "CELL=TEXT") for edit in wishes.edits)
    settings = settings | {"edits": {address.upper(): text for address, text in edits}}
    table, columns = survey(sheet, _plan(settings), Findings(), titles=titles)
    notices = []
    if len(sheet.others) > 1 and not name:
        notices.append(f"Read the sheet {sheet.name!r}. Choose another with --sheet.")
    choices = column_choices(wishes, columns)
    settings |= {"header_row": table.header_row, "columns": choices}
    if wishes.id_prefix:
        settings["id_prefix"] = find_column(wishes.id_prefix, columns, "--id-prefix").letter
    elif not wishes.labels["id"]:
        table, columns = survey(sheet, _plan(settings), Findings())
        if prefix := prefix_that_tells_apart(table.projects, columns):
            settings["id_prefix"] = prefix
            notices.append(f"The ids repeat, so each starts with its {table.titles[prefix]!r}.")
    outcome = preview(sheet, _plan(settings))
    if outcome.model is None:
        raise CorebandError("\n".join([*map(_explained, outcome.troubles), *notices]))
    return _in_order(outcome.model, wishes.criteria), notices + outcome.notices


def _in_order(model: Model, names: list[str]) -> Model:
    """The criteria as the options list them, wherever the sheet has them."""
    ranks = {tidy(name): rank for rank, name in enumerate(names)}
    criteria = sorted(model.criteria, key=lambda criterion: ranks.get(criterion.id, len(ranks)))
    projects = [
        each.model_copy(update={"scores": {part.id: each.scores[part.id] for part in criteria}})
        for each in model.projects
    ]
    return model.model_copy(update={"criteria": criteria, "projects": projects})


def _content(file: Path) -> bytes:
    if str(file) == "-":
        return sys.stdin.buffer.read(MOST_BYTES + 1)
    try:
        with file.open("rb") as opened:
            return opened.read(MOST_BYTES + 1)
    except OSError as error:
        raise refusal(f"cannot be read: {error.strerror}", str(file)) from None


def _plan(settings: dict[str, Any]) -> Plan:
    try:
        return Plan.model_validate(settings)
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None


def _explained(trouble: Trouble) -> str:
    column = f"{trouble.title} (column {trouble.column}): " if trouble.column else ""
    lines = [f"{column}{trouble.cause} {_ADVICE.get(trouble.kind, '')}".rstrip()]
    # Cells that one option settles need not all be listed.
    most = _MOST_CELLS_LISTED if trouble.kind in ("blank", "ambiguous") else 200
    for cell in trouble.cells[:most]:
        text = f": {tidy(cell.text)[:60]!r}" if cell.text else ""
        perhaps = f", perhaps {cell.suggestion[:60]}" if cell.suggestion else ""
        lines.append(f"  {cell.address} (row {cell.row}){text}{perhaps}")
    if len(trouble.cells) > most:
        lines.append(f"  and {len(trouble.cells) - most:,} more")
    return "\n".join(lines)
