"""Scores in words: which columns have them, and what each word is worth."""

import re
from collections.abc import Iterable, Mapping

from coreband.model.wording import counted, format_number, listed
from coreband.sheets.reading.cells.faults import is_faulty
from coreband.sheets.reading.cells.values import sides_of
from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import tidy, word_key
from coreband.sheets.reading.numbers import is_number, is_rated_in_signs, is_unknown
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import Row

Words = dict[str, str]
"""Each word as first written, by its key."""

SAME_WORDS = "Other columns are rated in the same words"
_MOST_GUESSED = 7
_MOST_WORDS = 20
_LONGEST_WORD = 100


def guess_worded_scores(columns: list[Column]) -> None:
    """Makes criteria of the columns of words that look like ratings. Their values are asked for."""
    numbers = {each.letter for each in columns if each.role in ("criterion", "cost", "high")}
    worded = {
        column.letter: words
        for column in columns
        if column.role in ("tag", "ignored") and not (column.reason or column.numeric)
        if column.declared is None and len(set(column.written)) <= _MOST_WORDS
        if 1 < len(words := _words(column.written)) <= _MOST_GUESSED
    }
    shared, lengths = _shared(worded), {each.letter: len(each.written) for each in columns}
    for position, column in enumerate(columns):
        if not (words := worded.get(column.letter, {})):
            continue
        letters, all_words = shared[column.letter]
        neighbours = {each.letter for each in columns[max(position - 1, 0) : position + 2]}
        repeated = any(len(worded[key]) < lengths[key] for key in letters)
        if not repeated and not is_rated_in_signs(words):
            continue
        if len(letters) > 1 and 2 < len(all_words) <= _MOST_GUESSED:
            reason = SAME_WORDS
        elif len(words) > 2 and not any(map(str.isalnum, "".join(words))):
            reason = "They are symbols"
        elif {"low", "high"} <= words.keys() or all(map(_number_in, words.values())):
            reason = "They have an order"
        elif len(words) > 2 and len(neighbours & numbers) == 2:
            reason = "It stands between columns of numbers"
        else:
            continue
        column.role, column.reason = "criterion", reason


def may_be_ratings(column: Column) -> bool:
    """Whether a tag has few and short enough words for a scale, and more than a tick has."""
    words = {} if column.numeric else _words(column.written)
    return 2 < len(words) <= _MOST_GUESSED and max(map(len, words)) <= 25


class Levels:
    """The words of the criteria. Columns with the same words are asked about once."""

    def __init__(
        self, columns: list[Column], rows: list[Row], plan: ImportPlan, diagnostics: Diagnostics
    ) -> None:
        self._plan, self._diagnostics = plan, diagnostics
        self._columns = {each.letter: each for each in columns if each.role == "criterion"}
        self._rows = rows
        unknown = set(map(word_key, plan.unknown))
        self._own: dict[str, Words] = {}
        for letter, column in self._columns.items():
            if not column.numeric:
                texts = (row.entries[letter].text for row in rows)
                words = _words(text for text in texts if word_key(text) not in unknown)
                self._own[letter] = words if len(words) <= _MOST_WORDS else {}
        self._shared = _shared(self._own)
        self._asked: set[tuple[str, str]] = set()
        self._valued: dict[str, list[str]] = {}

    def of(self, column: Column, known: Mapping[str, float]) -> dict[str, float | None]:
        """Every level of a criterion, with None for one that has been asked about.

        `known` are the levels that the session or the header gives it.
        """
        letters, words = self._shared.get(column.letter, ([], {}))
        own = self._plan.column(column.letter).levels or {}
        levels: dict[str, float | None] = dict(known)
        names = {word_key(name): name for name in known}
        if not known:
            names |= words
            levels |= dict.fromkeys(words.values())
        written = {
            word_key(text): tidy(text) for text in set(column.written) if not is_number(text)
        }
        for name, score in [*self._plan.levels.items(), *own.items()]:
            if (key := word_key(name)) in names or key in written or name in own:
                levels[names.setdefault(key, written.get(key, tidy(name)))] = score
        if known and levels == known:
            return levels
        used = () if known else self._own.get(column.letter, {})
        if missing := {key for key in used if levels[names[key]] is None}:
            self._ask(column, letters, missing)
            return levels
        given = sorted((score, name) for name, score in levels.items() if score is not None)
        if values := listed([f"“{name}” is {format_number(score)}" for score, name in given], 12):
            self._valued.setdefault(values, []).append(f"“{column.label}”")
        return {name: score for score, name in given}

    @property
    def notices(self) -> list[str]:
        return [f"In {listed(labels, 3)}, {values}." for values, labels in self._valued.items()]

    def _ask(self, column: Column, letters: list[str], missing: set[str]) -> None:
        first = self._columns[letters[0]]
        also = f", here and in {counted(len(letters) - 1, 'other column')}" if letters[1:] else ""
        why = f" ({first.reason.lower()})" if first.reason and not also else ""
        cause = f"These look like scores in words{also}{why}. Give each word its value."
        for row in self._rows:
            entry = row.entries[column.letter]
            if (key := word_key(entry.text)) in missing and (first.letter, key) not in self._asked:
                self._asked.add((first.letter, key))
                cell = entry.troubled(_number_in(entry.text))
                self._diagnostics.report("levels", cause, first.place, cell)


def _words(texts: Iterable[str]) -> Words:
    """Without the ranges between two others, as "Low to High". Numbers with a unit are none."""
    words: Words = {}
    distinct = dict.fromkeys(texts)
    dashes = ("-", "--", "–", "−") if is_rated_in_signs(distinct) else ()
    for text in filter(None, distinct):
        if text in dashes or not (is_number(text) or is_unknown(text) or is_faulty(text)):
            words.setdefault(word_key(text), tidy(text))
    if any(len(word) > _LONGEST_WORD for word in words):
        return {}
    but_for_numbers = {re.sub(r"[\d.,\s]+", "0", key) for key in words}
    if len(but_for_numbers) == 1 and re.search(r"\d", "".join(words)):
        return {}
    return {
        key: word
        for key, word in words.items()
        if not any(set(map(word_key, sides)) <= words.keys() for sides in sides_of(word))
    }


def _shared(worded: Mapping[str, Words]) -> dict[str, tuple[list[str], Words]]:
    """For each column, those that are rated in the same words, and all the words that they use."""
    groups: list[tuple[list[str], Words]] = []
    for letter, words in worded.items():
        alike = [group for group in groups if _overlap(words, group[1])]
        groups = [group for group in groups if group not in alike]
        letters = [key for group in alike for key in group[0]]
        together = {key: word for group in alike for key, word in group[1].items()}
        groups.append(([*letters, letter], words | together))
    return {letter: group for group in groups for letter in group[0]}


def _overlap(some: Words, others: Words) -> bool:
    """One word in common may be chance, unless it is all that a column has."""
    return len(some.keys() & others.keys()) >= max(min(2, len(some), len(others)), 1)


def _number_in(word: str) -> str | None:
    """3 for "3 - Good" or "Good (3)"."""
    match = re.fullmatch(r"([-+]?\d{1,3}) ?[-–=:.(] ?[^\W\d]\D*|\D+\(([-+]?\d{1,3})\)", word)
    return (match[1] or match[2]) if match else None
