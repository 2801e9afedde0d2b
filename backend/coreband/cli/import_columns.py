"""Finds the columns that the options of `coreband import` name."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

from coreband.model.wording import listed
from coreband.sheets.reading.columns import Column
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.headers import names_of
from coreband.sheets.reading.limits import refusal
from coreband.sheets.reading.numbers import readings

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


def column_choices(wishes: Wishes, columns: list[Column]) -> _Choices:
    """Only ids and names are guessed. An exported sheet's headers speak for themselves."""
    choices: _Choices = defaultdict(dict)

    def claim(name: str, option: str, **choice: Any) -> str:
        column = find_column(name, columns, option)
        if choices[column.letter].get("role", choice["role"]) != choice["role"]:
            raise refusal(f"{name!r} is named for two different things", option)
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
        raise refusal("needs a --cost to go with it", "--budget")
    budgets = [*map(_budget, wishes.budgets), *[{}] * len(wishes.costs)]
    for name, budget in zip(wishes.costs, budgets, strict=False):
        claim(name, "--cost", role="cost", **budget)
    for role, label in wishes.labels.items():
        if label and (role == "id" or label != wishes.labels["id"]):
            claim(label, f"--{role}", role=role)
    for name in wishes.tags:
        claim(name, "--tag", role="tag")
    _add_scales_and_filters(wishes, columns, choices)
    _ignore_the_rest(wishes, columns, choices)
    return choices


def _add_scales_and_filters(wishes: Wishes, columns: list[Column], choices: _Choices) -> None:
    for scale in wishes.scales:
        name, _, ends = scale.rpartition("=")
        if not name or ends.count(":") != 1:
            raise refusal(f"{scale!r} is not COL=WORST:BEST", "--scale")
        column = find_column(name, columns, "--scale")
        if choices[column.letter].get("role", column.declared and column.role) != "criterion":
            raise refusal(f"{name!r} is not a --criterion", "--scale")
        worst, best = (_number(end, "--scale") for end in ends.split(":"))
        choices[column.letter] |= {"worst": worst, "best": best}
    for keep in wishes.keeps:
        name, text = split_pair(keep, "--keep", "COL=TEXT")
        column = find_column(name, columns, "--keep")
        if folded(text) not in (found := dict.fromkeys(map(folded, column.texts))):
            raise refusal(f"no row has {text!r}; there are {listed(list(found), 12)}", "--keep")
        choices[column.letter].setdefault("keep", []).append(text)


def _ignore_the_rest(wishes: Wishes, columns: list[Column], choices: _Choices) -> None:
    exported = any(column.declared and column.role == "criterion" for column in columns)
    if not (wishes.criteria or exported):
        likely = [repr(column.label) for column in columns if column.role == "criterion"]
        hint = f", such as {listed(likely, 30)}" if likely else ""
        raise refusal(f"name each column of scores{hint}", "--criterion")
    named = {role for role, label in wishes.labels.items() if label}
    kept = {"id", "name", "high"} - named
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
    )
    for test in tests:
        found = list(filter(test, columns))
        if len(found) > 1:
            letters = listed([column.letter for column in found])
            raise refusal(f"{name!r} heads columns {letters}; give the letter of one", option)
        if found:
            return found[0]
    titles = listed([repr(column.label) for column in columns], 40)
    raise refusal(f"there is no column {name!r}; the sheet has {titles}", option)


def split_pair(text: str, option: str, shape: str) -> tuple[str, str]:
    left, equals, right = text.partition("=")
    if not (left and equals):
        raise refusal(f"{text!r} is not {shape}", option)
    return left, right


def _number(text: str, option: str) -> float:
    found = readings(text)
    reading = found.get(".") if "," not in text or len(found) == 1 else None
    if reading is None or reading.high is not None or not re.search(r"\d", text):
        raise refusal(f"{text!r} is not a plain number, such as 5000000 or 2.5", option)
    return reading.low


def _budget(text: str) -> dict[str, float]:
    if (number := _number(text, "--budget")) < 0:
        raise refusal("must not be negative", "--budget")
    return {"budget_percent" if text.rstrip().endswith("%") else "budget": number}
