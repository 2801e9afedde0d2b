"""Gives each row its id, name, description and tags."""

from collections import Counter, defaultdict
from itertools import groupby
from typing import Any

from coreband.model.schema.model import Model
from coreband.model.wording import counted
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import Row

_LONGEST = {
    "id": 200,
    "option": 200,
    "name": 1_000,
    "option_name": 1_000,
    "tag": 1_000,
    "description": 20_000,
}


def read_ids(
    rows: list[Row],
    columns: list[Column],
    plan: ImportPlan,
    base: Model | None,
    diagnostics: Diagnostics,
    *,
    pooled: bool = False,
) -> list[str]:
    """With no column of ids, the names serve if they differ, and otherwise the rows' order."""
    source = with_role(columns, "id") or _distinct_names(rows, columns)
    several = pooled or with_role(columns, "option") is not None
    if base and (by_name := _matched_by_name(rows, columns, base, diagnostics, several=several)):
        return by_name
    if source is None:
        if base or with_role(columns, "option"):
            diagnostics.report("table", "Choose the column of ids to match the projects by.")
        diagnostics.notices.append("No column holds ids, so the projects are numbered in order.")
        return [str(number) for number in range(1, len(rows) + 1)]
    if source.role == "name":
        source.reason = "Also the ids, as the names all differ"
    ids = _joined(rows, source.letter, plan.id_prefix)
    if pooled:
        spellings = {source.key_of(key): key for key in reversed(ids)}
        ids = [spellings[source.key_of(key)] for key in ids]
        if source.is_links and not plan.column(source.letter).role:
            ids = _ends_of_links(ids, source)
    known = {tidy(project.id): project.id for project in base.projects} if base else {}
    unpadded = {key.lstrip("0"): key for key in known if key.isdigit()}
    option, present = with_role(columns, "option"), set(ids)
    pairs = _with_options(rows, ids, columns)
    counts, seen = Counter(pairs), Counter[tuple[str, str]]()
    for row, key, pair in zip(rows, ids, pairs, strict=True):
        entry = row.entries[source.letter]
        seen[pair] += 1
        if not entry.text:
            cell = entry.troubled(f"Row {row.number}")
            diagnostics.report("cell", "This project has no id.", source.place, cell)
        elif counts[pair] > 1 and option and pair[1]:
            cell = row.entries[option.letter].troubled()
            diagnostics.report("cell", "The project has this option twice.", option.place, cell)
        elif counts[pair] > 1 and not pooled:
            cell = entry.troubled(f"{entry.text}-{seen[pair]}" if seen[pair] > 1 else None)
            diagnostics.report("repeated_id", "This id is used more than once.", source.place, cell)
        elif key not in known and key in unpadded and unpadded[key] not in present:
            cause = "The session has this id with leading zeros, which a spreadsheet may drop."
            diagnostics.report("cell", cause, source.place, entry.troubled(unpadded[key]))
    return [known.get(key, key) for key in ids]


def _ends_of_links(links: list[str], source: Column) -> list[str]:
    """The last part of a link is a shorter id, if it tells the projects apart as well."""
    ends = [link.rstrip("/").rpartition("/")[2] for link in links]
    if len(set(ends)) < len(set(links)):
        return links
    source.reason = "The end of each link names the project of its row"
    return ends


def _matched_by_name(
    rows: list[Row], columns: list[Column], base: Model, diagnostics: Diagnostics, *, several: bool
) -> list[str] | None:
    """The session's ids, for a sheet that has its projects' names and not their ids.

    With `several`, a project has a row for each review or option.
    """
    ids, names = with_role(columns, "id"), with_role(columns, "name")
    source = names or ids
    if source is None:
        return None
    own = _joined(rows, (ids or source).letter, None)
    known = {tidy(project.id) for project in base.projects}
    if ids and names and known.intersection(own):
        return None
    namesakes = defaultdict(list)
    for project in base.projects:
        namesakes[folded(project.label)].append(project.id)
    cells = [row.entries[source.letter] for row in rows]
    found = [
        [] if key in known else namesakes.get(folded(cell.text), [])
        for key, cell in zip(own, cells, strict=True)
    ]
    if not any(found):
        return None
    matched = [keys[0] if keys else key for keys, key in zip(found, own, strict=True)]
    owners = Counter(
        dict(zip(map(folded, own), matched, strict=True)).values() if several else matched
    )
    for cell, keys, key in zip(cells, found, matched, strict=True):
        if not key:
            diagnostics.report("cell", "This project has no name.", source.place, cell.troubled())
        elif len(keys) > 1 or owners[key] > 1:
            cause = "Several projects have this name, so it matches none. Rename one, or give ids."
            diagnostics.report("cell", cause, source.place, cell.troubled())
    count = counted(len({keys[0] for keys in found if keys}), "project")
    text = f"Matched by “{source.label}”: {count} whose id the sheet does not have."
    diagnostics.guess("ids", text)
    return matched


def prefix_that_tells_apart(rows: list[Row], columns: list[Column]) -> str | None:
    """A column such as the programme, within each value of which the ids do not repeat."""
    source = with_role(columns, "id")
    if source is None:
        return None

    def distinct(prefix: str | None) -> int:
        return len(set(_with_options(rows, _joined(rows, source.letter, prefix), columns)))

    if distinct(None) > len(rows) - 2:
        return None
    groups = [each for each in columns if not each.numeric and 0 < each.variety <= 0.5]
    groups.sort(key=lambda column: len(list(groupby(column.texts))))  # Rows come in blocks.
    letters = (column.letter for column in groups if column is not source)
    return next((key for key in letters if distinct(key) == len(rows)), None)


def read_labels(
    row: Row, columns: list[Column], tags: dict[str, str], diagnostics: Diagnostics
) -> dict[str, Any]:
    """The fields that the sheet has a column for. `tags` gives a tag's id by its letter."""
    fields: dict[str, Any] = {"tags": {}}
    for column in columns:
        if column.role not in _LONGEST:
            continue
        entry = row.entries[column.letter]
        text = entry.text if column.role == "description" else tidy(entry.text)
        if len(text) > (longest := _LONGEST[column.role]):
            cause = f"This is longer than {longest:,} characters."
            diagnostics.report("cell", cause, column.place, entry.troubled(text[:longest]))
        elif column.role == "tag":
            fields["tags"][tags[column.letter]] = text
        elif column.role not in ("id", "option"):
            fields[column.role] = text or None
    return fields


def note_spellings(projects: list[dict[str, Any]], diagnostics: Diagnostics) -> None:
    """A rule about "North" would pass over a project in "north"."""
    first: dict[tuple[str, str], str] = {}
    tagged = (pair for project in projects for pair in project["tags"].items())
    for tag, text in dict.fromkeys(tagged):
        if (earlier := first.setdefault((tag, folded(text)), text)) != text:
            diagnostics.notices.append(f"“{tag}” has both “{earlier}” and “{text}”, as two tags.")


def _distinct_names(rows: list[Row], columns: list[Column]) -> Column | None:
    column = with_role(columns, "name")
    names = {tidy(row.entries[column.letter].text) for row in rows} if column else set()
    usable = [name for name in names if 0 < len(name) <= _LONGEST["id"]]
    return column if len(usable) == len(rows) else None


def _with_options(rows: list[Row], ids: list[str], columns: list[Column]) -> list[tuple[str, str]]:
    """What no two rows may share."""
    column = with_role(columns, "option")
    options = _joined(rows, column.letter, None) if column else [""] * len(rows)
    return list(zip(ids, options, strict=True))


def _joined(rows: list[Row], letter: str, prefix: str | None) -> list[str]:
    letters = [key for key in (prefix, letter) if key]
    return [
        "-".join(tidy(row.entries[key].text) for key in letters if key in row.entries)
        for row in rows
    ]
