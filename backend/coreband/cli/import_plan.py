"""Turns the options of `coreband import` into a plan, and its troubles into one message."""

import re
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from coreband.cli.import_answers import Bulk, answered, explained, notices_of, summary_of
from coreband.errors import CorebandError, InvalidInputError
from coreband.model.schema.model import Model
from coreband.model.schema.validation import flaws_of
from coreband.model.wording import listed
from coreband.sheets.reading.columns import Column, with_role
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.files import read_sheet
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.headers import names_of
from coreband.sheets.reading.identities import prefix_that_tells_apart
from coreband.sheets.reading.limits import MOST_BYTES, input_error
from coreband.sheets.reading.numbers import readings
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import preview, survey
from coreband.sheets.reading.tables import Table
from coreband.sheets.reading.years import years_of

_Choices = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Wishes:
    """The options that name columns, as typed."""

    criteria: list[str]
    costs: list[str]
    budgets: list[str]
    scales: list[str]
    labels: dict[str, str | None]
    id_prefix: str | None
    tags: list[str]
    keeps: list[str]
    edits: list[str]
    pots: list[str]
    bulk: Bulk
    levels: list[str]


def column_choices(wishes: Wishes, columns: list[Column]) -> _Choices:
    """Only ids and names are guessed. An exported sheet's headers speak for themselves."""
    choices: _Choices = defaultdict(dict)

    def claim(name: str, option: str, **choice: Any) -> str:
        column = find_column(name, columns, option)
        if choices[column.letter].get("role", choice["role"]) != choice["role"]:
            raise input_error(f"{name!r} is named for two different things", option)
        if column.declared is None and folded(name) in names_of(column.label):
            choice["id"] = tidy(name)
        choices[column.letter] |= choice
        return column.letter

    for name in wishes.criteria:
        low, dots, high = name.partition("..")
        if dots and not any(folded(name) in names_of(column.title) for column in columns):
            claim(high, "--criterion", role="high", of=claim(low, "--criterion", role="criterion"))
        else:
            claim(name, "--criterion", role="criterion")
    if len(wishes.budgets) > len(wishes.costs):
        raise input_error("needs a --cost to go with it", "--budget")
    budgets = [*map(_budget, wishes.budgets), *[{}] * len(wishes.costs)]
    for name, budget in zip(wishes.costs, budgets, strict=False):
        first, *later = _cost_columns(name, columns)
        letter = claim(first, "--cost", role="cost", **budget)
        choices |= {each: {"role": "later_cost", "of": letter} for each in later}
    for role, label in wishes.labels.items():
        if label and (role == "id" or label != wishes.labels["id"]):
            claim(label, f"--{role}", role=role)
    for name in wishes.tags:
        claim(name, "--tag", role="tag")
    for pot in wishes.pots:
        name, text, amount = _split_triple(pot, "--pot", "COL:TEXT=AMOUNT")
        claim(name, "--pot", role="tag", pot=text, budget=_number(amount, "--pot"))
    _add_scales_and_filters(wishes, columns, choices)
    _ignore_the_rest(wishes, columns, choices)
    return choices


def _cost_columns(name: str, columns: list[Column]) -> list[str]:
    """What to call a cost's first column, and the letters of its later periods."""
    first, dots, last = name.partition("..")
    if dots and not any(folded(name) in names_of(column.title) for column in columns):
        start, end = (columns.index(find_column(each, columns, "--cost")) for each in (first, last))
        if end <= start:
            raise input_error(f"{last!r} does not come after {first!r}", "--cost")
        return [column.letter for column in columns[start : end + 1]]
    column = find_column(name, columns, "--cost")
    whole = folded(name) == folded(column.label) != folded(column.title)
    return [name, *(each.letter for each in years_of(column, columns)[1:] if whole)]


def _add_scales_and_filters(wishes: Wishes, columns: list[Column], choices: _Choices) -> None:
    for scale in wishes.scales:
        name, _, ends = scale.rpartition("=")
        if not name or ends.count(":") != 1:
            raise input_error(f"{scale!r} is not COL=WORST:BEST", "--scale")
        column = find_column(name, columns, "--scale")
        if choices[column.letter].get("role", column.declared and column.role) != "criterion":
            raise input_error(f"{name!r} is not a --criterion", "--scale")
        worst, best = (_number(end, "--scale") for end in ends.split(":"))
        choices[column.letter] |= {"worst": worst, "best": best}
    for keep in wishes.keeps:
        name, text = split_pair(keep, "--keep", "COL=TEXT")
        column = find_column(name, columns, "--keep")
        if folded(text) not in (found := dict.fromkeys(map(folded, column.texts))):
            raise input_error(f"no row has {text!r}; there are {listed(list(found), 12)}", "--keep")
        choices[column.letter].setdefault("keep", []).append(text)


def _add_levels(levels: list[str], columns: list[Column], choices: _Choices) -> dict[str, float]:
    """Gives a column its own, and returns those for every column. A word may hold a colon."""
    written = {folded(text) for column in columns for text in set(column.written)} if levels else ()
    common: dict[str, float] = {}
    for level in levels:
        word, _, score = level.rpartition("=")
        if not word:
            raise input_error(f"{level!r} is not WORD=SCORE", "--level")
        values = common
        if ":" in word and folded(word) not in written:
            name, _, word = word.partition(":")
            values = choices[find_column(name, columns, "--level").letter].setdefault("levels", {})
        values[tidy(word)] = _number(score, "--level")
    return common


def _ignore_the_rest(wishes: Wishes, columns: list[Column], choices: _Choices) -> None:
    exported = any(column.declared and column.role == "criterion" for column in columns)
    if not (wishes.criteria or exported):
        likely = [repr(column.label) for column in columns if column.role == "criterion"]
        hint = f", such as {listed(likely, 30)}" if likely else ""
        if cost := with_role(columns, "cost"):
            hint += f". The --cost may be {cost.label!r}"
        raise input_error(f"name each column of scores{hint}", "--criterion")
    named = {role for role, label in wishes.labels.items() if label}
    kept = {"id", "name", "high", "option", "option_name", "starts"} - named
    if exported and not wishes.criteria:
        kept |= {"description", "tag", "criterion"} | (set() if wishes.costs else {"cost"})
    for column in columns:
        if column.role not in kept:
            choices[column.letter].setdefault("role", "ignored")


def find_column(name: str, columns: list[Column], option: str) -> Column:
    tests = (
        lambda column: folded(name) in (folded(column.title), folded(column.label)),
        lambda column: folded(name) in names_of(column.title),
        lambda column: name == column.letter,
        # A repeated title may be told apart by its letter, even where a heading does that.
        lambda column: (
            (title := name.removesuffix(f" ({column.letter})")) != name
            and folded(column.title).endswith(folded(title))
        ),
    )
    for test in tests:
        found = list(filter(test, columns))
        if len(found) > 1:
            letters = listed([column.letter for column in found])
            raise input_error(f"{name!r} heads columns {letters}; give the letter of one", option)
        if found:
            return found[0]
    titles = listed([repr(column.label) for column in columns], 40)
    raise input_error(f"there is no column {name!r}; the sheet has {titles}", option)


def split_pair(text: str, option: str, shape: str) -> tuple[str, str]:
    left, equals, right = text.partition("=")
    if not (left and equals):
        raise input_error(f"{text!r} is not {shape}", option)
    return left, right


def _split_triple(text: str, option: str, shape: str) -> tuple[str, str, str]:
    left, equals, right = text.rpartition("=")
    name, colon, middle = left.partition(":")
    if not (name and colon and equals):
        raise input_error(f"{text!r} is not {shape}", option)
    return name, middle, right


def _replaced(replacements: list[str], table: Table, columns: list[Column]) -> dict[str, str]:
    """The new texts, by address."""
    edits: dict[str, str] = {}
    for replacement in replacements:
        name, old, new = _split_triple(replacement, "--replace", "COL:OLD=NEW")
        letter = find_column(name, columns, "--replace").letter
        cells = (row.entries[letter] for row in table.projects)
        if not (found := [cell for cell in cells if folded(cell.original) == folded(old)]):
            raise input_error(f"no cell of {name!r} has {old!r}", "--replace")
        edits |= {cell.address: new for cell in found}
    return edits


def _number(text: str, option: str) -> float:
    found = readings(text)
    reading = found.get(".") if "," not in text or len(found) == 1 else None
    if reading is None or reading.high is not None or not re.search(r"\d", text):
        raise input_error(f"{text!r} is not a plain number, such as 5000000 or 2.5", option)
    return reading.low


def _budget(text: str) -> dict[str, float]:
    if (number := _number(text, "--budget")) < 0:
        raise input_error("must not be negative", "--budget")
    return {"budget_percent" if text.rstrip().endswith("%") else "budget": number}


def import_model(
    file: Path, name: str | None, encoding: str | None, wishes: Wishes, settings: dict[str, Any]
) -> tuple[Model, list[str]]:
    """The model, and what the user should know about how it was read."""
    titles = [*wishes.criteria, *wishes.costs, *filter(None, wishes.labels.values())]
    titles = [title for title in titles if not re.fullmatch("[A-Z]{1,2}", title)]
    sheet = read_sheet(_content(file), name, encoding, titles)
    edits = (split_pair(edit, "--edit", "CELL=TEXT") for edit in wishes.edits)
    settings = settings | {"edits": {address.upper(): text for address, text in edits}}
    first = Diagnostics()
    table, columns = survey(sheet, _plan(settings), first, titles=titles)
    notices = []
    if len(sheet.others) > 1 and not name:
        notices.append(f"Read the sheet {sheet.name!r}. Choose another with --sheet.")
    try:
        choices = column_choices(wishes, columns)
    except InvalidInputError as error:  # The layout may be why a column is not found.
        doubts = [explained(each) for each in first.troubles if each.kind == "layout"]
        doubts += [f"{each.text} See --layout." for each in first.guesses if each.topic == "layout"]
        raise (CorebandError("\n".join([str(error), *doubts])) if doubts else error) from None
    settings["edits"] = _replaced(wishes.bulk.replacements, table, columns) | settings["edits"]
    settings |= {"header_row": table.header_row, "columns": choices}
    settings["levels"] = _add_levels(wishes.levels, columns, choices)
    if wishes.id_prefix:
        settings["id_prefix"] = find_column(wishes.id_prefix, columns, "--id-prefix").letter
    elif not (
        wishes.labels["id"] or table.pooled or any(t.kind == "layout" for t in first.troubles)
    ):
        table, columns = survey(sheet, _plan(settings), Diagnostics(), titles=titles)
        if prefix := prefix_that_tells_apart(table.projects, columns):
            settings["id_prefix"] = prefix
            notices.append(f"The ids repeat, so each starts with its {table.titles[prefix]!r}.")
    outcome, answers = answered(
        _plan(settings), wishes.bulk, lambda plan: preview(sheet, plan, titles=titles)
    )
    notices += answers + notices_of(outcome)
    if outcome.model is None:
        raise CorebandError("\n".join([*notices, *map(explained, outcome.troubles)]))
    return _in_order(outcome.model, wishes.criteria), [*notices, summary_of(outcome)]


def _in_order(model: Model, names: list[str]) -> Model:
    """The criteria as the options list them, wherever the sheet has them."""
    ranks = {tidy(name): rank for rank, name in enumerate(names)}
    criteria = sorted(model.criteria, key=lambda criterion: ranks.get(criterion.id, len(ranks)))
    projects = [
        each.with_each("scores", lambda scores: {part.id: scores[part.id] for part in criteria})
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
        raise input_error(f"cannot be read: {error.strerror}", str(file)) from None


def _plan(settings: dict[str, Any]) -> ImportPlan:
    try:
        return ImportPlan.model_validate(settings)
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None
