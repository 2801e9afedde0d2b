"""Reads the chosen columns of the kept rows into the parts of a model."""

from coreband.model.schema.criteria import Criterion, Score
from coreband.model.schema.fields import COST_DECIMALS, exact
from coreband.model.schema.model import Model
from coreband.sheets.reading import criteria
from coreband.sheets.reading.columns import Column
from coreband.sheets.reading.counterparts import Fields, counterpart, known_parts
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.identities import note_spellings, read_ids, read_labels
from coreband.sheets.reading.numbers import DecimalMark
from coreband.sheets.reading.plan import Plan
from coreband.sheets.reading.tables import Table
from coreband.sheets.reading.values import ColumnReader, marks_proven

_HARMS = {"risk", "delay", "emissions", "noise", "wait", "duration", "cost", "effort", "harm"}
_GAINS = {"score", "points", "reduction", "saved", "savings", "avoided"}


class Builder:
    """Each `read_…` adds to `projects`, and reports what it cannot read."""

    def __init__(
        self,
        sheet: Sheet,
        table: Table,
        columns: list[Column],
        plan: Plan,
        base: Model | None,
        diagnostics: Diagnostics,
    ) -> None:
        self._table, self._columns, self._plan, self._diagnostics = (
            table,
            columns,
            plan,
            diagnostics,
        )
        self._known = known_parts(base)
        self._sheet_mark = self._mark_of_sheet(sheet)
        self._rows = table.projects
        self.criteria: list[Criterion] = []
        self.resources: list[Fields] = []
        self.details: dict[str, Fields] = {}
        ids = read_ids(self._rows, columns, plan, base, diagnostics)
        if base and not plan.add_new:
            existing = {project.id for project in base.projects}
            for row, key in zip(self._rows, ids, strict=True):
                row.state = "project" if key in existing else "filtered"
            self._rows, ids = table.projects, [key for key in ids if key in existing]
        tags = {each.letter: self._fields(each)["id"] for each in columns if each.role == "tag"}
        self.projects: list[Fields] = [
            {"id": key, "costs": {}, "scores": {}, **read_labels(row, columns, tags, diagnostics)}
            for row, key in zip(self._rows, ids, strict=True)
        ]
        note_spellings(self.projects, diagnostics)

    def read_criterion(self, column: Column) -> None:
        fields, choice = self._fields(column), self._plan.column(column.letter)
        levels = {level["name"]: level["score"] for level in fields.get("levels", [])}
        scores, blanks, unit = self._read_scores(column, list(levels))
        marks = [mark for score in scores.values() for mark in _marks(score)]
        numbers = [levels[mark] if isinstance(mark, str) else mark for mark in marks]
        scale = criteria.scale_of(numbers, choice, fields)
        sounds_bad = column.words & _HARMS and not column.words & _GAINS
        if sounds_bad and not choice.direction and choice.worst is None and "worst" not in fields:
            doubt = f"“{column.label}” is read as higher is better. If it is not, set its scale."
            self._diagnostics.notices.append(doubt)
        self._add_unit(column, fields, unit)
        self.details[column.letter] = {**vars(scale), "unit": fields.get("unit")}
        criterion = criteria.make_criterion(column.place, fields, scale, self._diagnostics)
        blank = choice.blank or self._plan.blank
        if blank is None:
            for position in blanks:
                cell = self._rows[position].entries[column.letter].troubled()
                self._diagnostics.report("blank", "The score is blank.", column.place, cell)
        elif criterion and blanks:
            scores |= dict.fromkeys(blanks, criteria.blank_score(blank, criterion))
            self._diagnostics.notices.append(criteria.blank_notice(len(blanks), blank, criterion))
        if criterion:
            self.criteria.append(criterion)
            for position, score in scores.items():
                self.projects[position]["scores"][criterion.id] = score

    def read_cost(self, column: Column) -> None:
        fields, choice = self._fields(column), self._plan.column(column.letter)
        reader, total, below_zero = self._reader(column), exact(0), False
        for row, project in zip(self._rows, self.projects, strict=True):
            entry = row.entries[column.letter]
            cost = reader.read(entry) if entry.text else reader.refuse(entry, "The cost is blank.")
            if cost is not None:
                ends = tuple(round(float(end), COST_DECIMALS) for end in _marks(cost))
                project["costs"][fields["id"]] = ends if len(ends) > 1 else ends[0]
                total += exact(max(ends))
                below_zero |= min(ends) < 0
        if below_zero:
            self._diagnostics.notices.append(f"“{column.label}” has costs below zero.")
        if choice.budget is not None:
            fields["budget"] = choice.budget
        elif choice.budget_percent is not None:
            share = total * exact(choice.budget_percent) / 100
            fields["budget"] = float(round(share, COST_DECIMALS))
        if "budget" not in fields:
            self._diagnostics.report("budget", "Give a budget.", column.place)
        self._add_unit(column, fields, reader.unit)
        self.resources.append(fields)
        self.details[column.letter] = {
            "total": float(total),
            "budget": fields.get("budget"),
            "unit": fields.get("unit"),
        }

    def _add_unit(self, column: Column, fields: Fields, in_cells: str | None) -> None:
        in_title = next((sign for sign in "$€£" if sign in column.words), None)
        if self._plan.units_from_signs and column.declared is None:
            fields.setdefault("unit", in_cells or in_title)

    def _read_scores(
        self, column: Column, levels: list[str]
    ) -> tuple[dict[int, Score], list[int], str | None]:
        """The scores by position, the positions of the blanks, and the unit."""
        highs = [each for each in self._columns if each.role == "high" and each.of == column.letter]
        reader = self._reader(column, levels)
        high_reader = self._reader(highs[0], levels) if highs else None
        scores, blanks = {}, []
        for position, row in enumerate(self._rows):
            entry = row.entries[column.letter]
            high = row.entries[highs[0].letter] if highs else entry
            if not (entry.text or high.text):
                blanks.append(position)
                continue
            if high_reader:
                score = criteria.read_range(reader, entry, high, high_reader)
            else:
                score = reader.read(entry)
            if score is not None:
                scores[position] = score
        return scores, blanks, reader.unit

    def _fields(self, column: Column) -> Fields:
        """The session's part if it has one, so that its scale stays, or else a new one."""
        choice, parts = self._plan.column(column.letter), self._known.get(column.role, [])
        chosen = next((part for part in parts if part["id"] == choice.id), None)
        fields = dict(chosen or (not choice.id and counterpart(column, parts)) or {})
        if not fields:
            declared = column.declared or {}
            fields = {"id": choice.id or column.label}
            if ("worst" in declared) == (column.role == "criterion"):
                fields |= declared | ({"name": column.label} if "id" in declared else {})
        return fields if choice.unit is None else fields | {"unit": choice.unit or None}

    def _reader(self, column: Column, levels: list[str] | None = None) -> ColumnReader:
        entries = [
            row.entries[column.letter] for row in self._table.rows if row.state != "left_out"
        ]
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

    def _mark_of_sheet(self, sheet: Sheet) -> DecimalMark | None:
        """The one mark that the columns of numbers prove, or that commas between cells imply."""
        used = [each.letter for each in self._columns if each.role in ("cost", "criterion", "high")]
        rows = [row for row in self._table.rows if row.state != "left_out"]
        proven = marks_proven([row.entries[letter] for row in rows for letter in used])
        if not proven and sheet.separator == ",":
            commas = any("," in row.entries[letter].text for row in rows for letter in used)
            return None if commas else "."
        return proven.pop() if len(proven) == 1 else None


def _marks(score: Score) -> tuple[float | str, ...]:
    return score if isinstance(score, tuple) else (score,)
