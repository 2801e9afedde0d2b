"""Reads the chosen columns of the kept rows into the parts of a model."""

from collections.abc import Iterator

from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.fields import COST_DECIMALS, exact
from coreband.model.schema.model import Model
from coreband.model.schema.projects import TimedCost, cost_ends
from coreband.model.schema.resources import Resource
from coreband.model.wording import format_number
from coreband.sheets.layout import cost_cell
from coreband.sheets.reading.building import criteria, options, pooling
from coreband.sheets.reading.building.ids import note_spellings, read_ids, read_labels
from coreband.sheets.reading.building.matching import Fields, counterpart, known_parts
from coreband.sheets.reading.building.schedules import Calendar, profile_cells
from coreband.sheets.reading.cells.decimal_marks import mark_of_sheet
from coreband.sheets.reading.cells.values import ColumnReader, read_range
from coreband.sheets.reading.columns.column import Column, high_end_of
from coreband.sheets.reading.columns.levels import Levels
from coreband.sheets.reading.columns.years import years_of
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import Sheet, folded
from coreband.sheets.reading.numbers import is_unknown
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import PlacedCell, Row, Table

_NUMERIC_ROLES = ("cost", "later_cost", "criterion", "high")
_HARMS = {"risk", "delay", "emissions", "noise", "wait", "duration", "cost", "effort", "harm"}
_GAINS = {"score", "points", "reduction", "saved", "savings", "avoided"}


class Builder:
    """Each `read_…` adds to the rows' fields, and reports what it cannot read."""

    def __init__(
        self,
        sheet: Sheet,
        table: Table,
        columns: list[Column],
        plan: ImportPlan,
        base: Model | None,
        diagnostics: Diagnostics,
    ) -> None:
        self._table, self._columns = table, columns
        self._plan, self._diagnostics = plan, diagnostics
        self._known = known_parts(base)
        numeric = [each for each in columns if each.role in _NUMERIC_ROLES]
        cells = [entry for column in numeric for entry in _entries(table.rows, column)]
        self._sheet_mark = mark_of_sheet(cells, sheet.separator)
        self._stated_budget = sheet.budget
        self._rows = table.projects
        self.criteria: list[Criterion] = []
        self.resources: list[Fields] = []
        self.details: dict[str, Fields] = {}
        self.calendar = Calendar(columns, base, diagnostics)
        ids = read_ids(self._rows, columns, plan, base, diagnostics, pooled=table.pooled)
        keys = list(zip(ids, options.read_options(self._rows, ids, columns, base), strict=True))
        if base and not plan.add_new:
            existing = {
                (each.id, one) for each in base.projects for one in (None, *each.alternatives)
            }
            for row, key in zip(self._rows, keys, strict=True):
                row.state = "project" if key in existing else "filtered"
            self._rows, keys = table.projects, [key for key in keys if key in existing]
        self.levels = Levels(columns, self._rows, plan, diagnostics)
        tags = {each.letter: self._fields(each)["id"] for each in columns if each.role == "tag"}
        # One for each row. `projects` joins those of a project's options or reviews.
        self._lines: list[Fields] = [
            {"id": key, "option": option, "costs": {}, "scores": {}}
            | read_labels(row, columns, tags, diagnostics)
            for row, (key, option) in zip(self._rows, keys, strict=True)
        ]
        options.check_options(self._rows, self._lines, columns, base, diagnostics)
        note_spellings(self._lines, diagnostics)
        self._read_starts()

    @property
    def projects(self) -> list[Fields]:
        if self._table.pooled:
            return options.gathered(pooling.pooled(self._lines, self.criteria, self._plan.pooling))
        return options.gathered(self._lines)

    def describe_pooling(self) -> None:
        pooling.describe_pooling(self._lines, self._plan.pooling, self._diagnostics)

    def part_id(self, column: Column) -> str:
        """Of the criterion, resource or tag that a column becomes."""
        return str(self._fields(column)["id"])

    def read_criterion(self, column: Column) -> None:
        fields, choice = self._fields(column), self._plan.column(column.letter)
        known = {level["name"]: level["score"] for level in fields.get("levels", [])}
        words = self.levels.of(column, known)
        levels = {name: score for name, score in words.items() if score is not None}
        scores, open_cells, unit = self._read_scores(column, list(words))
        marks = [mark for score in scores.values() for mark in _marks(score)]
        numbers = [levels.get(mark, 0) if isinstance(mark, str) else mark for mark in marks]
        scale = criteria.scale_of(numbers, choice, fields, list(levels.values()))
        if words:
            fields["levels"] = [{"name": name, "score": score} for name, score in levels.items()]
        sounds_bad = column.words & _HARMS and not column.words & _GAINS
        if sounds_bad and not choice.direction and choice.worst is None and "worst" not in fields:
            doubt = f"“{column.label}” is read as higher is better. If it is not, set its scale."
            self._diagnostics.notices.append(doubt)
        self._add_unit(column, fields, unit)
        self.details[column.letter] = {**vars(scale), "unit": fields.get("unit"), "levels": words}
        criterion = None
        if len(levels) == len(words):
            criterion = criteria.make_criterion(column.place, fields, scale, self._diagnostics)
        if self._table.pooled:
            # A reviewer may skip what another has scored. If all skip it, one cell stands for them.
            scored = {self._lines[position]["id"] for position in scores}
            last = {self._lines[position]["id"]: position for position in open_cells}
            open_cells = {at: open_cells[at] for key, at in last.items() if key not in scored}
        scores |= self._open_scores(column, open_cells, criterion)
        if criterion:
            self.criteria.append(criterion)
            for position, score in scores.items():
                self._lines[position]["scores"][criterion.id] = score

    def _open_scores(
        self, column: Column, cells: dict[int, PlacedCell], criterion: Criterion | None
    ) -> dict[int, Score]:
        """What the blank and the unknown cells stand for, by position."""
        blanks = [position for position, cell in cells.items() if not cell.text]
        unknown = {position: cell for position, cell in cells.items() if cell.text}
        blank = self._plan.column(column.letter).blank or self._plan.blank
        scores: dict[int, Score] = {}
        if blank is None:
            for position in blanks:
                cell = cells[position].troubled()
                self._diagnostics.report("blank", "The score is blank.", column.place, cell)
        elif criterion and blanks:
            scores |= dict.fromkeys(blanks, criteria.blank_score(blank, criterion))
            self._diagnostics.notices.append(criteria.blank_notice(len(blanks), blank, criterion))
        if criterion and unknown:
            scores |= dict.fromkeys(unknown, criteria.blank_score("unknown", criterion))
            notice = criteria.unknown_notice(list(unknown.values()), criterion)
            self._diagnostics.notices.append(notice)
        return scores

    def read_cost(self, column: Column) -> None:
        fields, choice = self._fields(column), self._plan.column(column.letter)
        reader, below_zero, all_read = self._reader(column), False, True
        # The total counts each project once, at its dearest option and the top of its range.
        dearest: dict[tuple[str, int | None], float] = {}
        for row, line, cost in self._read_costs(column, reader):
            all_read &= cost is not None
            if cost is not None:
                line["costs"][fields["id"]] = cost
                low, high = cost_ends(cost)
                project = line["id"], None if line["option"] or self._table.pooled else row.number
                dearest[project] = max(high, dearest.get(project, high))
                below_zero |= low < 0
        total = sum(map(exact, dearest.values()), exact(0))
        if below_zero:
            self._diagnostics.notices.append(f"“{column.label}” has costs below zero.")
        budget = choice.budget
        if budget is None and choice.budget_percent is not None:
            budget = float(round(total * exact(choice.budget_percent) / 100, COST_DECIMALS))
        stated = self._stated_budget if column.title == "cost" else None
        if budget is None and stated is not None and "budget" not in fields:
            budget = stated
            self._diagnostics.notices.append(
                f"The file states a budget of {format_number(budget)}."
            )
        self._set_budget(column, fields, budget)
        self._add_unit(column, fields, reader.unit)
        self.resources.append(fields)
        self.details[column.letter] = {
            "total": float(total) if all_read else None,
            "budget": fields.get("budget"),
            "unit": fields.get("unit"),
        }

    def _read_costs(
        self, column: Column, reader: ColumnReader
    ) -> Iterator[tuple[Row, Fields, TimedCost | None]]:
        """Of a project's reviews, one must give the cost, and all that give it must agree."""
        resource, (_, *later) = self.part_id(column), years_of(column, self._columns)
        years = [(column, reader), *((each, self._reader(each)) for each in later)]
        high = high_end_of(column, self._columns)
        high_reader = self._reader(high) if high else None
        letters = [each.letter for each in (column, high, *later) if each]
        free = self._plan.blank_years or self._plan.blank == "zero"
        rows = [
            (row, line, any(row.entries[letter].text for letter in letters))
            for row, line in zip(self._rows, self._lines, strict=True)
        ]
        priced = {line["id"] for _, line, given in rows if given}
        first: dict[str, TimedCost] = {}
        for row, line, given in rows:
            entry = row.entries[column.letter]
            if self._table.pooled and not given and line["id"] in priced:
                continue
            if later:
                cost = self.calendar.read_years(years, row, blank_is_zero=free)
            elif high and high_reader and given:
                ends = read_range(reader, entry, row.entries[high.letter], high_reader)
                cost = self.calendar.as_cost(ends, reader, entry, line, resource)
            else:
                cost = self.calendar.read_cost(reader, entry, line, resource)
            if self._table.pooled and cost is not None:
                earlier = first.setdefault(line["id"], cost)
                if earlier != cost:
                    cause = "An earlier review of this project has another cost."
                    reader.refuse(entry, cause, None if later or high else str(cost_cell(earlier)))
            yield row, line, cost

    def _set_budget(self, column: Column, fields: Fields, budget: float | None) -> None:
        notices = self._diagnostics.notices
        if "pots" in (column.declared or {}) and "pots" not in fields:
            notices.append(
                f"“{column.label}” was paid from pots, which a sheet does not hold. Here it has"
                " one budget. A model file keeps the pots."
            )
        if budget is None:
            in_pots = not self.resources and any(
                each.pot_budgets for each in self._plan.columns.values()
            )
            if "budget" not in fields and not in_pots:
                self._diagnostics.report("budget", "Give a budget.", column.place)
        elif "pots" not in fields:
            fields["budget"] = budget
        elif budget != fields["budget"]:
            fields |= Resource(**fields).with_budget(budget).model_dump()
            notices.append(f"The pots of “{column.label}” change in proportion to its budget.")

    def _read_starts(self) -> None:
        if (column := self.calendar.column) is None:
            return
        starts: dict[str, list[str] | None] = {}
        for row, line in zip(self._rows, self._lines, strict=True):
            read = self.calendar.read_starts(column, row.entries[column.letter])
            starts[line["id"]] = starts.get(line["id"]) or read
        for line in self._lines:
            line["starts"] = starts[line["id"]]

    def _add_unit(self, column: Column, fields: Fields, in_cells: str | None) -> None:
        in_title = next((sign for sign in "$€£" if sign in column.words), None)
        if self._plan.units_from_signs and column.declared is None:
            fields.setdefault("unit", in_cells or in_title)

    def _read_scores(
        self, column: Column, levels: list[str]
    ) -> tuple[dict[int, Score], dict[int, PlacedCell], str | None]:
        """The scores by position, the cells that are blank or unknown, and the unit."""
        high_column = high_end_of(column, self._columns)
        reader = self._reader(column, levels)
        high_reader = self._reader(high_column, levels) if high_column else None
        scores, open_cells = {}, {}
        unknown, named = set(map(folded, self._plan.unknown)), set(map(folded, levels))

        def is_open(text: str) -> bool:
            meant = is_unknown(text) or (bool(unknown) and folded(text) in unknown)
            return not text or (meant and folded(text) not in named)

        for position, row in enumerate(self._rows):
            entry = row.entries[column.letter]
            high = row.entries[high_column.letter] if high_column else entry
            if is_open(entry.text) and is_open(high.text):
                open_cells[position] = high if high.text and not entry.text else entry
                continue
            if high_reader:
                score = read_range(reader, entry, high, high_reader)
            else:
                score = reader.read(entry)
            if score is not None:
                scores[position] = score
        return scores, open_cells, reader.unit

    def _fields(self, column: Column) -> Fields:
        """The session's part if it has one, so that its scale stays, or else a new one."""
        choice, parts = self._plan.column(column.letter), self._known.get(column.role, [])
        if choice.id:
            known = next((part for part in parts if part["id"] == choice.id), None)
        else:
            known = counterpart(column, parts)
        if known:
            fields = dict(known)
        else:
            declared = dict(column.declared or {})
            declared.pop("pots", None)
            fields = {"id": choice.id or column.label}
            # A header's fields hold only while the column is of the kind that it declares.
            if ("worst" in declared) == (column.role == "criterion"):
                fields |= declared | ({"name": column.label} if "id" in declared else {})
        return fields if choice.unit is None else fields | {"unit": choice.unit or None}

    def _reader(self, column: Column, levels: list[str] | None = None) -> ColumnReader:
        entries = _entries(self._table.rows, column)
        chosen = self._plan.column(column.letter).decimal_mark or self._plan.decimal_mark
        exported = column.declared is not None
        return ColumnReader(
            column.place,
            entries,
            self._diagnostics,
            chosen,
            self._sheet_mark or ("." if exported else None),
            levels or [],
            open_ended=exported or column.role == "cost",
            stated_unit=self._fields(column).get("unit"),
        )


def _entries(rows: list[Row], column: Column) -> list[PlacedCell]:
    """All that tells how a column writes its numbers."""
    entries = [row.entries[column.letter] for row in rows if row.state != "left_out"]
    return (
        [part for each in entries for part in profile_cells(each)]
        if column.role == "cost"
        else entries
    )


def _marks(score: Score) -> tuple[float | str, ...]:
    return score if isinstance(score, tuple) else (score,)
