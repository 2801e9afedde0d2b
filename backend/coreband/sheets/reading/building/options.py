"""A project with options has a row for each. This reads them, and makes one project of them."""

from collections import Counter
from collections.abc import Sequence

from coreband.model.schema.model import Model
from coreband.model.schema.projects import MOST_OPTIONS
from coreband.model.wording import listed
from coreband.sheets.reading.building.matching import Fields
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import tidy
from coreband.sheets.reading.table.cutting import Row

_OF_THE_PROJECT = ("name", "description", "tag", "starts")
_OF_THE_OPTION = ("costs", "scores")


def read_options(
    rows: list[Row], ids: list[str], columns: list[Column], base: Model | None
) -> list[str | None]:
    """Each row's option, as the session spells it."""
    if (column := with_role(columns, "option")) is None:
        return [None] * len(rows)
    projects = base.projects if base else []
    known = {(each.id, tidy(one.id)): one.id for each in projects for one in each.options}
    texts = (tidy(row.entries[column.letter].text) for row in rows)
    return [known.get((key, text), text) or None for key, text in zip(ids, texts, strict=True)]


def check_options(
    rows: list[Row],
    lines: list[Fields],
    columns: list[Column],
    base: Model | None,
    diagnostics: Diagnostics,
) -> None:
    """Refuses costs and scores that could belong to any of a project's options."""
    column = with_role(columns, "option") or with_role(columns, "id") or with_role(columns, "name")
    if column is None:
        return
    offered = {each.id: each.options for each in base.projects} if base else {}
    split = {line["id"] for line in lines if line["option"]}
    has_figures = any(each.role in ("cost", "criterion") for each in columns)
    seen = Counter[str]()
    for row, line in zip(rows, lines, strict=True):
        key, cause = line["id"], None
        seen[key] += 1
        if line["option"]:
            if seen[key] > MOST_OPTIONS:
                cause = f"A project has at most {MOST_OPTIONS} options."
        elif has_figures and (options := offered.get(key)):
            cause = (
                f"This project has options ({listed([each.id for each in options])}), and the row"
                " names none. Leave it out, or start from the Projects table under Downloads,"
                " which has a row for each."
            )
        elif key in split:
            cause = "The project’s other rows name an option, so this one needs one too."
        if cause:
            diagnostics.report("cell", cause, column.place, row.entries[column.letter].troubled())
    if split:
        _check_agreement(rows, lines, columns, diagnostics)


def gathered(lines: Sequence[Fields]) -> list[Fields]:
    """One project for each id. What its rows have in common need be on only one of them."""
    projects: dict[str, Fields] = {}
    for line in lines:
        project = projects.setdefault(line["id"], {"id": line["id"], "tags": {}})
        for field in line.keys() & {"name", "description", "starts"}:
            project[field] = project.get(field) or line[field]
        for tag, text in line["tags"].items():
            project["tags"][tag] = project["tags"].get(tag) or text
        figures = {field: line[field] for field in _OF_THE_OPTION}
        if line["option"]:
            name = {"name": line["option_name"]} if "option_name" in line else {}
            project.setdefault("options", []).append({"id": line["option"], **name, **figures})
        else:
            project |= figures
    return list(projects.values())


def _check_agreement(
    rows: list[Row], lines: list[Fields], columns: list[Column], diagnostics: Diagnostics
) -> None:
    cause = "An earlier row of this project differs, and its options share this. Make them agree."
    for column in (each for each in columns if each.role in _OF_THE_PROJECT):
        first: dict[str, str] = {}
        for row, line in zip(rows, lines, strict=True):
            entry = row.entries[column.letter]
            if entry.text and tidy(first.setdefault(line["id"], entry.text)) != tidy(entry.text):
                diagnostics.report("cell", cause, column.place, entry.troubled(first[line["id"]]))
