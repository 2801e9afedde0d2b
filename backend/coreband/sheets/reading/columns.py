"""A column of the table, and what it is taken for."""

from dataclasses import dataclass, field
from typing import Any

from coreband.sheets.reading.grid import words_of
from coreband.sheets.reading.numbers import readings
from coreband.sheets.reading.plan import Role


@dataclass
class Column:
    """`label` names what it becomes. `declared` are the fields that its header gives that."""

    letter: str
    title: str
    label: str
    texts: list[str]
    role: Role = "ignored"
    reason: str | None = None
    of: str | None = None
    declared: dict[str, Any] | None = None
    words: set[str] = field(init=False)
    written: list[str] = field(init=False)
    numeric: bool = field(init=False)

    def __post_init__(self) -> None:
        self.words = set(words_of(self.label))
        self.written = [text for text in self.texts if text]
        numbers = sum(bool(readings(text)) for text in self.written)
        self.numeric = numbers * 2 >= max(len(self.written), 1)

    @property
    def place(self) -> tuple[str, str]:
        return self.letter, self.label

    @property
    def variety(self) -> float:
        return len(set(self.written)) / max(len(self.texts), 1)

    def ignore(self, reason: str) -> None:
        self.role, self.reason = "ignored", reason


def with_role(columns: list[Column], role: Role) -> Column | None:
    return next((column for column in columns if column.role == role), None)
