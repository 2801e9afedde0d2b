"""What stands between a sheet and a model, and what is merely worth knowing."""

from typing import Literal

from pydantic import BaseModel, Field

Kind = Literal[
    "second_table",
    "odd_row",
    "repeated_id",
    "ambiguous",
    "cell",
    "blank",
    "scale",
    "budget",
    "table",
]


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


class Diagnostics:
    def __init__(self) -> None:
        self.notices: list[str] = []
        self._troubles: dict[tuple[Kind, str | None, str], Trouble] = {}

    @property
    def troubles(self) -> list[Trouble]:
        """The shape of the table comes first, as mending that may clear the rest."""
        order = ("second_table", "odd_row", "table", "repeated_id", "ambiguous", "cell", "blank")
        ranks = {kind: rank for rank, kind in enumerate(order)}
        return sorted(self._troubles.values(), key=lambda each: ranks.get(each.kind, len(ranks)))

    def report(
        self,
        kind: Kind,
        cause: str,
        column: tuple[str, str] | None = None,
        cell: TroubledCell | None = None,
    ) -> None:
        """`column` is a letter and a title."""
        letter, title = column or (None, None)
        if (key := (kind, letter, cause)) not in self._troubles:
            self._troubles[key] = Trouble(
                kind=kind, column=letter, title=title, cause=cause, cells=[]
            )
        if cell:
            self._troubles[key].cells.append(cell)
