"""The layout of the project sheet, which export writes and import recognises.

A header says in brackets what its column is: `Delay [score, id=delay, worst=24, best=0]`. A project
with options has a row for each, and a profile is one cell: `600 then 400`.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import unquote

from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Project, TimedCost, by_period
from coreband.model.schema.resources import Resource

ProjectCell = str | float | None

THEN = " then "
"""Separates a profile's costs. It is not a CSV delimiter, and looks like no formula or date."""

_KINDS = "score|cost|tag|option|option_name|starts|ignored"
_HEADING = re.compile(rf"(.*?)\s*\[({_KINDS})((?:, *\w+=[^,\[\]]*)*)\]", re.DOTALL | re.IGNORECASE)
# Spreadsheets may trim white space, the invisible kinds too, before they look for a formula.
_FORMULA_START = re.compile(r"'*(?:[\t\r\n]|[\s\u200b-\u200d\u2060\ufeff]*[=+\-@])")
_NEEDS_ESCAPE = re.compile(r"[,|:\[\]\t\r\n]|%(?=[0-9A-Fa-f]{2})|^ | $")


class Heading(NamedTuple):
    """What a header declares. `fields` are those of a criterion or a resource, unchecked."""

    label: str
    kind: str
    fields: dict[str, Any]


def project_table(model: Model) -> list[list[ProjectCell]]:
    """The header, then a row for each of `project_rows`."""
    with_options = any(project.options for project in model.projects)
    tags = list(dict.fromkeys(tag for project in model.projects for tag in project.tags))
    header: list[ProjectCell] = [
        "Id",
        "Name",
        "Description",
        *(["Option [option]", "Option name [option_name]"] if with_options else []),
        *([_starts_heading(model)] if model.periods else []),
        *(f"{tag} [tag]" for tag in tags),
        *(_heading("cost", resource) for resource in model.resources),
        *(_heading("score", criterion) for criterion in model.criteria),
    ]

    def row(project: Project, option: str | None) -> list[ProjectCell]:
        own = project.alternatives[option]
        return [
            project.id,
            project.name,
            project.description,
            *([option, own.name if option else None] if with_options else []),
            *([", ".join(map(_escaped, project.starts or [])) or None] if model.periods else []),
            *(project.tags.get(tag) for tag in tags),
            *(cost_cell(own.costs[resource.id]) for resource in model.resources),
            *(_score_cell(own.scores[criterion.id]) for criterion in model.criteria),
        ]

    return [header, *(row(*each) for each in project_rows(model))]


def project_rows(model: Model) -> list[tuple[Project, str | None]]:
    """Each project with each of its options, or with None if it has none."""
    return [(project, option) for project in model.projects for option in project.alternatives]


def cost_cell(cost: TimedCost) -> ProjectCell:
    cells = list(map(_score_cell, by_period(cost)))
    if len(cells) == 1:
        return cells[0]
    return THEN.join(cell if isinstance(cell, str) else plain_number(cell) for cell in cells)


def guarded(text: str) -> str:
    """Text for a CSV file, which a spreadsheet will not take for a formula."""
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def plain_number(number: float) -> str:
    """Every digit, and no ".0"."""
    return repr(float(number) + 0.0).removesuffix(".0")


def read_heading(title: str) -> Heading | None:
    """None where the header declares nothing. Raises ValueError for a misshapen number."""
    if not (match := _HEADING.fullmatch(title)):
        return None
    pairs = (setting.strip().split("=", 1) for setting in match[3].split(",")[1:])
    fields = {key.lower(): _field(key.lower(), text) for key, text in pairs}
    return Heading(match[1], match[2].lower(), fields)


def _score_cell(score: Score) -> str | float:
    if not isinstance(score, tuple):
        return score
    return "..".join(end if isinstance(end, str) else plain_number(end) for end in score)


def _starts_heading(model: Model) -> str:
    loss = f", delay_loss={plain_number(model.delay_loss)}" if model.delay_loss else ""
    return f"May start in [starts, periods={'|'.join(map(_escaped, model.periods))}{loss}]"


def _heading(kind: str, part: Criterion | Resource) -> str:
    settings = "".join(f", {key}={text}" for key, text in _settings(part))
    return f"{part.label} [{kind}{settings}]"


def _settings(part: Criterion | Resource) -> Iterator[tuple[str, str]]:
    if part.name:
        yield "id", _escaped(part.id)
    if part.unit:
        yield "unit", _escaped(part.unit)
    if isinstance(part, Resource):
        yield "budget", plain_number(part.budget)
        if part.pots:
            yield "pots", str(len(part.pots))
        if part.fit:
            yield "fit", part.fit
        return
    yield "worst", plain_number(part.worst)
    yield "best", plain_number(part.best)
    if part.tolerance:
        sign = "%" if part.tolerance.kind == "percent" else ""
        yield "tolerance", plain_number(part.tolerance.amount) + sign
    if levels := [f"{_escaped(each.name)}:{plain_number(each.score)}" for each in part.levels]:
        yield "levels", "|".join(levels)
    if bends := [f"{plain_number(each.score)}:{plain_number(each.value)}" for each in part.curve]:
        yield "curve", "|".join(bends)


def _field(key: str, text: str) -> object:
    pairs = [entry.partition(":") for entry in text.split("|")]
    match key:
        case "budget" | "worst" | "best" | "delay_loss":
            return float(text)
        case "periods":
            return list(map(unquote, text.split("|")))
        case "tolerance":
            kind = "percent" if text.endswith("%") else "absolute"
            return {"kind": kind, "amount": float(text.removesuffix("%"))}
        case "levels":
            return [{"name": unquote(name), "score": float(score)} for name, _, score in pairs]
        case "curve":
            return [{"score": float(score), "value": float(value)} for score, _, value in pairs]
    return unquote(text)


def _escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"%{ord(match[0]):02X}", text)
