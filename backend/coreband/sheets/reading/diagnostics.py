"""What stands between a sheet and a model, and what is merely worth knowing."""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import BaseModel, Field

Kind = Literal[
    "layout",
    "second_table",
    "odd_row",
    "repeated_id",
    "ambiguous",
    "levels",
    "cell",
    "blank",
    "blank_year",
    "scale",
    "budget",
    "table",
]
Topic = Literal[
    "layout", "rows", "ids", "columns", "years", "pooling", "weights", "objectives", "marks"
]
_ASKED_FIRST: tuple[Kind, ...] = (
    "layout",
    "second_table",
    "odd_row",
    "table",
    "repeated_id",
    "ambiguous",
    "levels",
    "cell",
    "blank",
)
"""The shape of the table leads, as fixing that may clear the rest."""


class ImportChoice(BaseModel):
    label: str
    plan: dict[str, Any] = Field(
        description="Fields to lay over the plan. With a `layout`, drop its `columns` first."
    )


class Guess(BaseModel):
    """How something was read and why, and the other ways to read it."""

    topic: Topic
    text: str
    choices: list[ImportChoice]


class TroubledCell(BaseModel):
    address: str = Field(description='As in "C7".')
    row: int
    text: str
    suggestion: str | None = Field(description="What it probably should say.")


class Trouble(BaseModel):
    """One cause, with every cell of a column that it applies to."""

    kind: Kind
    column: str | None
    title: str | None
    cause: str
    cells: list[TroubledCell]
    choices: list[ImportChoice] = Field(default=[], description="Answers that settle it.")


class Diagnostics:
    def __init__(self) -> None:
        self.notices: list[str] = []
        self.guesses: list[Guess] = []
        self._troubles: dict[tuple[Kind, str | None, str], Trouble] = {}

    @property
    def troubles(self) -> list[Trouble]:
        ranks = {kind: rank for rank, kind in enumerate(_ASKED_FIRST)}
        return sorted(self._troubles.values(), key=lambda each: ranks.get(each.kind, len(ranks)))

    @property
    def doubts_the_layout(self) -> bool:
        """Whether another layout has been asked about or offered."""
        asked = any(each.kind == "layout" for each in self._troubles.values())
        return asked or any(each.topic == "layout" for each in self.guesses)

    def guess(self, topic: Topic, text: str, *choices: ImportChoice) -> None:
        self.guesses.append(Guess(topic=topic, text=text, choices=list(choices)))

    def report(
        self,
        kind: Kind,
        cause: str,
        column: tuple[str, str] | None = None,
        cell: TroubledCell | None = None,
        choices: Sequence[ImportChoice] = (),
    ) -> None:
        """`column` is a letter and a title."""
        letter, title = column or (None, None)
        if (key := (kind, letter, cause)) not in self._troubles:
            self._troubles[key] = Trouble(
                kind=kind, column=letter, title=title, cause=cause, cells=[], choices=list(choices)
            )
        if cell:
            self._troubles[key].cells.append(cell)
