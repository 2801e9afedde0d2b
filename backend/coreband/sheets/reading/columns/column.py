"""A column of the table, and what it is taken for."""

import re
from dataclasses import dataclass, field
from typing import Any

from coreband.caching import cached_property
from coreband.sheets.reading.grid import word_key, words_of
from coreband.sheets.reading.numbers import holds_numbers
from coreband.sheets.reading.plan import Role

_TIME = re.compile(r"\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}\D.*\d[:.]\d\d.*")
_YEAR = re.compile(r"20[1-4]\d")
_WHOLE = re.compile(r"(\d{1,9})(?:\.|[.,]00?)?")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_LINK = re.compile(r"https?://\S+")
_MOST_SPELLINGS = 20
_OUTCOMES = {"selected", "funded", "approved", "awarded", "chosen", "winner", "decision"}


@dataclass(eq=False)
class Column:
    """`label` names what it becomes. `declared` are the fields that its header gives that."""

    letter: str
    position: int
    """Among the table's columns, from 0. Letters do not sort so, and the first need not be A."""
    title: str
    label: str
    texts: list[str]
    role: Role = "ignored"
    guessed_role: Role = "ignored"
    """Its role before the user's choices."""
    reason: str | None = None
    of: str | None = None
    """For a high end or a later year, the letter of the column that it continues."""
    declared: dict[str, Any] | None = None
    doubted: bool = False
    """Whether its role is a guess that the user is told of."""
    adds_up: list[str] = field(default_factory=list)
    """The letters of the columns that it is the sum of."""
    words: set[str] = field(init=False)
    written: list[str] = field(init=False)
    numeric: bool = field(init=False)

    def __post_init__(self) -> None:
        self.words = set(words_of(self.label))
        self.written = [text for text in self.texts if text]
        self.numeric = holds_numbers(self.written)

    @property
    def place(self) -> tuple[str, str]:
        return self.letter, self.label

    @property
    def variety(self) -> float:
        return len(set(self.written)) / max(len(self.texts), 1)

    @cached_property
    def keys(self) -> list[str]:
        """What its cells are compared by."""
        keys = {text: self.key_of(text) for text in set(self.texts)}
        return [keys[text] for text in self.texts]

    def key_of(self, text: str) -> str:
        return text if self.is_links else word_key(text)

    @cached_property
    def is_serial(self) -> bool:
        """Whether it comes first, and counts the rows."""
        if self.position > 0 or len(self.texts) < 3:
            return False
        numbers = self._whole_numbers()
        if len(numbers) < len(self.texts) or numbers != sorted(set(numbers)):
            return False
        return numbers[-1] - numbers[0] < 1.5 * (len(numbers) - 1)

    @property
    def is_one_to_n(self) -> bool:
        """Whether it runs 1, 2, 3 down the rows. In under five rows, scores do so by chance."""
        count = len(self.texts)
        starts_so = count > 4 and self.texts[0].startswith("1")
        return starts_so and self._whole_numbers() == list(range(1, count + 1))

    @cached_property
    def is_codes(self) -> bool:
        """Whole numbers of one length that are not round, as the numbers of applications are."""
        lengths = set(map(len, self.texts))
        if len(lengths) != 1 or lengths.pop() < 3 or not all(map(str.isdecimal, self.texts)):
            return False
        return sum(text.endswith("0") for text in self.texts) * 2 < len(self.texts)

    @property
    def is_years(self) -> bool:
        return self._all_match(_YEAR) and len(self.written) > 2

    @cached_property
    def is_times(self) -> bool:
        """Times of day, as a form records them. A date alone may be a project's own."""
        return self._all_match(_TIME) and any("00:00:00" not in text for text in self.written)

    @cached_property
    def is_emails(self) -> bool:
        return self._all_match(_EMAIL)

    @cached_property
    def is_links(self) -> bool:
        return self._all_match(_LINK)

    @property
    def is_ticks(self) -> bool:
        """Two values, of which a blank may be one. Numbers must be 0 and 1."""
        if len(set(self.texts)) > _MOST_SPELLINGS:
            return False
        values = set(self.keys)
        two = len(values) == 2 or len(values - {""}) == 2
        return two and len(self.texts) > 2 and (not self.numeric or values <= {"", "0", "1"})

    @property
    def is_outcome(self) -> bool:
        return bool(self.words & _OUTCOMES) and self.is_ticks

    def _whole_numbers(self) -> list[int]:
        return [int(found[1]) for found in map(_WHOLE.fullmatch, self.texts) if found]

    def _all_match(self, pattern: re.Pattern[str]) -> bool:
        sample = self.written[:50]
        return bool(sample) and all(len(text) < 300 and pattern.fullmatch(text) for text in sample)

    def ignore(self, reason: str) -> None:
        self.role, self.reason = "ignored", reason


def with_role(columns: list[Column], role: Role) -> Column | None:
    return next((column for column in columns if column.role == role), None)


def is_exported(columns: list[Column]) -> bool:
    """Whether a header says what its column is, as those of an exported sheet do."""
    return any(column.declared is not None for column in columns)


def high_end_of(low: Column, columns: list[Column]) -> Column | None:
    return next((each for each in columns if each.role == "high" and each.of == low.letter), None)


def follows_scores(column: Column, columns: list[Column]) -> bool:
    """Tags that sort projects into kinds stand before the numbers more often than after them.

    Numbers that the user has ignored count too, so that one answer takes no other offer away.
    """
    before = columns[: column.position]
    return any("criterion" in (each.role, each.guessed_role) for each in before)
