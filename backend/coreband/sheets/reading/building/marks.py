"""Marks columns of ticks and of ranks as pots or the list to audit, and makes those chosen."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from coreband.model.auditing.sources import ByTag
from coreband.model.schema.fields import exact
from coreband.model.wording import counted, format_number, listed, plural
from coreband.sheets.reading.building.builder import Builder
from coreband.sheets.reading.building.matching import Fields
from coreband.sheets.reading.columns.column import Column, follows_scores, with_role
from coreband.sheets.reading.columns.derived import RANK
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.grid import folded, tidy
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import Table

_NO = {"no", "n", "0", "false", "-"}
_OPEN_POT = "Any project"


class Marks:
    def __init__(
        self,
        table: Table,
        columns: list[Column],
        built: Builder,
        plan: ImportPlan,
        diagnostics: Diagnostics,
    ) -> None:
        self._table, self._columns, self._built = table, columns, built
        self._plan, self._diagnostics = plan, diagnostics

    def offer_ticks(self) -> None:
        """A column of ticks may say what was funded, or what a pot may pay for."""
        for column in self._columns:
            choice = self._plan.column(column.letter)
            if mark := choice.pot or choice.listed:
                use = "A pot pays only for" if choice.pot else "The list to audit is"
                text = f"{use} the projects with “{mark}” in “{column.label}”."
                undone = dict.fromkeys(("pot", "listed", "budget", "role"))
                self._diagnostics.guess("marks", text, _choice("Do not use it", column, undone))
            elif (
                column.role in ("tag", "criterion") and column.declared is None and not choice.pots
            ):
                self._offer_tick(column)

    def offer_ranks(self) -> None:
        """As a tag, a rank gives a list to audit, in whichever phase has the budgets and pots."""
        ranks = [each for each in self._columns if each.reason == RANK]
        if ranks:
            names = listed([f"“{each.label}”" for each in ranks])
            verb = plural(len(ranks), "looks like a rank, and is", "look like ranks, and are")
            self._diagnostics.guess(
                "marks",
                f"{names} {verb} ignored. Keep a rank as a tag to audit the list that it gives.",
                *(_choice(f"Keep “{each.label}”", each, {"role": "tag"}) for each in ranks),
            )

    def add_pots(self) -> None:
        """To the first cost. What its budget has beyond the pots is open to any project."""
        marked = [each for each in self._columns if self._plan.column(each.letter).pot_budgets]
        if not marked:
            return
        cost = with_role(self._columns, "cost")
        if cost is None:
            self._diagnostics.report("table", "A pot needs a column of costs.")
            return
        pots = [pot for column in marked for pot in self._pots(column)]
        resource, total = self._built.resources[0], sum(exact(pot["budget"]) for pot in pots)
        rest = exact(resource.pop("budget", float(total))) - total
        if rest < 0:
            cause = f"The pots hold {format_number(float(total))}, which is more than the budget."
            self._diagnostics.report("table", cause, cost.place)
        resource["pots"] = [
            *pots,
            *([{"id": _OPEN_POT, "budget": float(rest)}] if rest > 0 else []),
        ]
        self._built.details[cost.letter]["budget"] = float(total + rest)

    def project_list(self) -> ByTag | None:
        for column in self._columns:
            text = self._plan.column(column.letter).listed
            if text and (spellings := self._spellings(column, text)):
                if len(spellings) > 1:
                    cause = f"It has both “{spellings[0]}” and “{spellings[1]}”. Make them agree."
                    self._diagnostics.report("table", cause, column.place)
                return ByTag(kind="tag", tag=self._built.part_id(column), value=spellings[0])
        return None

    def _offer_tick(self, column: Column) -> None:
        counts = Counter(map(tidy, column.written)) if column.is_ticks else Counter()
        marks = list({folded(text): text for text in counts if folded(text) not in _NO}.values())
        # Yes and no are short in any language, and a decision follows the scores.
        short = any(len(mark) in (2, 3) for mark in marks)
        filled = column.role == "tag" and len(column.written) * 2 > len(column.texts)
        likely = column.is_outcome or (filled and (short or follows_scores(column, self._columns)))
        if not marks or (len(marks) > 1 and not likely):
            return
        uses = {"listed": "Audit those with"}
        if self._built.resources and not column.is_outcome:
            uses["pot"] = "Make a pot for those with"
        taken = "a tag" if column.role == "tag" else "a criterion"
        doubted = column.doubted and column.role == "tag" and column.reason
        marked = counted(sum(folded(text) == folded(marks[0]) for text in column.written), "row")
        self._diagnostics.guess(
            "marks",
            f"“{column.label}” has “{marks[0]}” in {marked}, and is read as {taken}."
            + (f" {column.reason}." if doubted else ""),
            *(
                _choice(f"{label} “{mark}”", column, {"role": "tag", use: mark})
                for use, label in uses.items()
                for mark in marks
            ),
            *([_choice("Make it a criterion", column, {"role": "criterion"})] if doubted else []),
        )

    def _pots(self, column: Column) -> Iterator[Fields]:
        budgets, tag = self._plan.column(column.letter).pot_budgets, self._built.part_id(column)
        for text, budget in budgets.items():
            if budget is None:
                self._diagnostics.report("budget", "Give this pot a budget.", column.place)
            pot = {"id": tag if len(budgets) == 1 else f"{text} ({tag})", "budget": budget or 0}
            if len(spellings := self._spellings(column, text)) == 1:
                yield pot | {"tags": {tag: spellings[0]}}
            else:
                paid = [one for one in self._built.projects if one["tags"].get(tag) in spellings]
                yield pot | {"projects": [one["id"] for one in paid]}

    def _spellings(self, column: Column, mark: str) -> list[str]:
        texts = (tidy(row.entries[column.letter].text) for row in self._table.projects)
        written = list(dict.fromkeys(texts))
        found = [text for text in written if folded(text) == folded(mark)]
        if column.role != "tag":
            self._diagnostics.report("table", "For a pot or a list, make it a tag.", column.place)
        elif not found:
            others = listed([f"“{text}”" for text in written if text]) or "only blanks"
            cause = f"No project has “{mark}” here. The column has {others}."
            self._diagnostics.report("table", cause, column.place)
        return found


def _choice(label: str, column: Column, choice: dict[str, Any]) -> ImportChoice:
    return ImportChoice(label=label, plan={"columns": {column.letter: choice}})
