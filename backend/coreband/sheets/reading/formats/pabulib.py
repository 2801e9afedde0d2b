"""Pabulib, the format of participatory budgets: the sections META, PROJECTS and VOTES."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from coreband.model.wording import counted
from coreband.sheets.reading import limits
from coreband.sheets.reading.grid import InputCell, Sheet
from coreband.sheets.reading.limits import input_error

_SECTION = re.compile(r'^[ \t"]*(META|PROJECTS|VOTES)[ \t";]*$', re.IGNORECASE | re.MULTILINE)
_AMOUNTS = ("cost", "votes", "score")


def is_pabulib(text: str) -> bool:
    """Some files lack the line "key;value", so the first section's name must do."""
    return bool(re.match(r'\s*"?META[ \t";]*\n', text))


def read_pabulib(text: str) -> Sheet:
    """The projects as a table, with the budget that the file states."""
    parts = _SECTION.split(text, maxsplit=3)
    sections = dict(zip(map(str.upper, parts[1::2]), parts[2::2], strict=True))
    meta = {key.lower(): ";".join(rest) for key, *rest in _records(sections.get("META", ""))}
    rows = _projects(sections.get("PROJECTS", ""))
    notices = []
    if (stated := _amount(meta.get("num_projects", ""))) not in (None, len(rows) - 1):
        notices.append(f"The file says it has {stated:.0f} projects, but lists {len(rows) - 1}.")
    if not {"votes", "score"} & set(map(str, rows[0])) and (votes := _votes(sections)):
        limits.check_extent(len(rows), len(rows[0]) + 1)
        rows = [[*rows[0], "votes"], *([*row, float(votes[str(row[0])])] for row in rows[1:])]
        notices.append("“votes” counts the ballots that name a project, in any rank or strength.")
    return Sheet(rows=rows, notices=notices, budget=_amount(meta.get("budget", "")))


def _projects(section: str) -> list[list[InputCell]]:
    records = _records(section)
    header = next(records, [])
    if header[:1] != ["project_id"] or "cost" not in header:
        raise input_error("needs a header that starts with project_id and has cost", "PROJECTS")
    rows: list[list[InputCell]] = [list(header)]
    for record in records:
        limits.check_extent(len(rows) + 1, len(header))
        if len(record) != len(header):
            cause = f"has {counted(len(record), 'field')}, and the header has {len(header)}"
            raise input_error(cause, f"project {record[0][:40]}")
        rows.append([_cell(title, text) for title, text in zip(header, record, strict=True)])
    return rows


def _cell(title: str, text: str) -> InputCell:
    """The format's decimal mark is the point, so 1.250 needs no question."""
    amount = _amount(text) if title in _AMOUNTS and "," not in text else None
    return text if amount is None else amount


def _votes(sections: dict[str, str]) -> Counter[str]:
    records = _records(sections.get("VOTES", ""))
    header = next(records, [])
    at = header.index("vote") if "vote" in header else len(header)
    ballots = (record[at].split(",") for record in records if at < min(len(record), len(header)))
    return Counter(key for ballot in ballots for key in set(map(str.strip, ballot)))


def _amount(text: str) -> float | None:
    plain = re.fullmatch(r"\d{1,14}(\.\d+|,\d\d?)?", text, re.ASCII)
    return float(text.replace(",", ".")) if plain else None


def _records(section: str) -> Iterator[list[str]]:
    """A record is one line, since names often have a quote that nothing closes."""
    for line in filter(None, map(str.strip, io.StringIO(section))):
        try:
            fields = next(csv.reader([line], delimiter=";", strict=True))
        except csv.Error:
            fields = line.split(";", limits.MOST_COLUMNS)
        yield [field.strip()[: limits.LONGEST_CELL] for field in fields]
