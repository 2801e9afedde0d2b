"""Turns the options that name columns into a plan's choices for each column, by letter."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from coreband.model.wording import listed
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.years import years_of
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.limits import input_error
from coreband.sheets.reading.table.cutting import Table
from coreband.sheets.reading.table.headers import names_of
from coreband.sheets.unattended.options import ImportOptions, number_in


class ColumnChoices:
    """Only ids and names are guessed. An exported sheet's headers speak for themselves.

    Raises InvalidInputError, whose field is the option that cannot be used.
    """

    def __init__(self, options: ImportOptions, columns: list[Column]) -> None:
        self._options, self._columns = options, columns
        self.by_letter: dict[str, dict[str, Any]] = defaultdict(dict)
        self.common_levels: dict[str, float] = {}
        self._add_criteria()
        self._add_costs()
        self._add_labels()
        self._add_scales_and_units()
        self._add_filters()
        self._ignore_the_rest()
        self._add_levels()

    def _claim(self, name: str, option: str, **choice: Any) -> str:
        """Gives the column its role, and the name that it was called by as its id."""
        column = find_column(name, self._columns, option)
        if self.by_letter[column.letter].get("role", choice["role"]) != choice["role"]:
            raise input_error(f"{name!r} is named for two different things", option)
        if column.declared is None and folded(name) in names_of(column.label):
            choice["id"] = tidy(name)
        self.by_letter[column.letter] |= choice
        return column.letter

    def _ends(self, name: str) -> tuple[str, str] | None:
        """The two names in `FIRST..LAST`, unless a column has the whole as its title."""
        first, dots, last = name.partition("..")
        is_title = any(folded(name) in names_of(column.title) for column in self._columns)
        return (first, last) if dots and not is_title else None

    def _add_criteria(self) -> None:
        for name in self._options.criteria:
            low, high = self._ends(name) or (name, None)
            letter = self._claim(low, "criteria", role="criterion")
            if high is not None:
                self._claim(high, "criteria", role="high", of=letter)

    def _add_costs(self) -> None:
        for name, budget in self._options.budgets.items():
            first, *later = self._cost_columns(name)
            letter = self._claim(first, "budgets", role="cost", **budget_choice(budget, "budgets"))
            self.by_letter |= {each: {"role": "later_cost", "of": letter} for each in later}

    def _cost_columns(self, name: str) -> list[str]:
        """What to call a cost's first column, and the letters of its later periods."""
        columns = self._columns
        if ends := self._ends(name):
            start, end = (columns.index(find_column(each, columns, "budgets")) for each in ends)
            if end <= start:
                raise input_error(f"{ends[1]!r} does not come after {ends[0]!r}", "budgets")
            return [column.letter for column in columns[start : end + 1]]
        column = find_column(name, columns, "budgets")
        names_all_years = folded(name) == folded(column.label) != folded(column.title)
        return [name, *(each.letter for each in years_of(column, columns)[1:] if names_all_years)]

    def _add_labels(self) -> None:
        for role, name in self._options.labels.items():
            if role == "id" or name != self._options.id:
                self._claim(name, role, role=role)
        for name in self._options.tags:
            self._claim(name, "tags", role="tag")
        for name, pots in self._options.pots.items():
            letter = self._claim(name, "pots", role="tag")
            self.by_letter[letter].setdefault("pots", {}).update(pots)

    def _add_scales_and_units(self) -> None:
        for name, (worst, best) in self._options.scales.items():
            self._choice_for(name, "scales", "criterion").update(worst=worst, best=best)
        for name, unit in self._options.units.items():
            self._choice_for(name, "units", "criterion", "cost").update(unit=unit)

    def _choice_for(self, name: str, option: str, *roles: str) -> dict[str, Any]:
        column = find_column((self._ends(name) or [name])[0], self._columns, option)
        choice = self.by_letter[column.letter]
        if choice.get("role", column.declared and column.role) not in roles:
            raise input_error(f"{name!r} is not named as a {' or a '.join(roles)}", option)
        return choice

    def _add_filters(self) -> None:
        for name, texts in self._options.keep.items():
            column = find_column(name, self._columns, "keep")
            found = dict.fromkeys(map(folded, column.texts))
            for text in texts:
                if folded(text) not in found:
                    cause = f"no row has {text!r}; there are {listed(list(found), 12)}"
                    raise input_error(cause, "keep")
            self.by_letter[column.letter].setdefault("keep", []).extend(texts)

    def _add_levels(self) -> None:
        for name, word, score in self._levels():
            values = self.common_levels
            if name is not None:
                letter = find_column(name, self._columns, "levels").letter
                values = self.by_letter[letter].setdefault("levels", {})
            values[tidy(word)] = score

    def _levels(self) -> Iterator[tuple[str | None, str, float]]:
        """Each word's column, if it has one. `COL:WORD` names one, unless a cell has the whole."""
        for key, value in self._options.levels.items():
            name, colon, word = key.partition(":")
            if isinstance(value, dict):
                yield from ((key, each, score) for each, score in value.items())
            elif colon and not any(folded(key) in column.keys for column in self._columns):
                yield name, word, value
            else:
                yield None, key, value

    def _ignore_the_rest(self) -> None:
        options, columns = self._options, self._columns
        exported = any(column.declared and column.role == "criterion" for column in columns)
        if not (options.criteria or exported):
            likely = [repr(column.label) for column in columns if column.role == "criterion"]
            hint = f", such as {listed(likely, 30)}" if likely else ""
            if cost := with_role(columns, "cost"):
                hint += f". The cost may be {cost.label!r}"
            raise input_error(f"name each column of scores{hint}", "criteria")
        kept = {"id", "name", "high", "option", "option_name", "starts"} - set(options.labels)
        if exported and not options.criteria:
            kept |= {"description", "tag", "criterion"} | (set() if options.budgets else {"cost"})
        for column in columns:
            if column.role not in kept:
                self.by_letter[column.letter].setdefault("role", "ignored")


def budget_choice(budget: float | str | None, option: str) -> dict[str, float]:
    """An amount, or as in "60%" a share of all costs."""
    if budget is None:
        return {}
    is_share = isinstance(budget, str) and budget.rstrip().endswith("%")
    number = number_in(budget, option) if isinstance(budget, str) else budget
    if number < 0:
        raise input_error("must not be negative", option)
    return {"budget_percent" if is_share else "budget": number}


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


def replacements(options: ImportOptions, table: Table, columns: list[Column]) -> dict[str, str]:
    """The new texts, by address."""
    edits: dict[str, str] = {}
    for name, texts in options.replace.items():
        letter = find_column(name, columns, "replace").letter
        cells = [row.entries[letter] for row in table.projects]
        for old, new in texts.items():
            if not (found := [cell for cell in cells if folded(cell.original) == folded(old)]):
                raise input_error(f"no cell of {name!r} has {old!r}", "replace")
            edits |= {cell.address: new for cell in found}
    return edits
