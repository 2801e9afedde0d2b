"""Writes an answer into its row, each cell under its own sequence number."""

from collections.abc import Iterator
from json import dumps
from typing import Any

from coreband.model.group.schemas import Answer
from coreband.store.columns import Document
from coreband.store.room_tables import AnswerRow

Cell = tuple[str, ...]
"""("weights",), ("scores", project, criterion) or ("comments", project)."""


def write_cells(row: AnswerRow, answer: Answer, sequence: int | None) -> tuple[list[Cell], int]:
    """Returns the cells that are news, which those of a resend are not, and how many came late.

    Without a sequence number, every cell is written and keeps the number that it had.
    """
    content, sequences = row.content, dict(row.content.get("sequences", {}))
    news, late = [], 0
    for cell, value in _cells(answer):
        key = dumps(cell)
        stored = sequences.get(key, -1)
        if sequence is not None and sequence < stored:
            late += 1
            continue
        content = _without(content, cell) if value in ("", []) else _with(content, cell, value)
        if sequence != stored:
            news.append(cell)
        if sequence is not None:
            sequences[key] = sequence
    _store(row, content | {"sequences": sequences} if sequences else content)
    return news, late


def erase_cells(row: AnswerRow, cells: list[Cell]) -> None:
    content = row.content
    for cell in cells:
        content = _without(content, cell)
    _store(row, content)


def highest_sequence(row: AnswerRow) -> int:
    return int(max(row.content.get("sequences", {}).values(), default=0))


def _cells(answer: Answer) -> Iterator[tuple[Cell, Any]]:
    if answer.weights is not None:
        # An id of the sender's choosing, or their order of speaking, could give them away.
        plain = (each.model_dump(exclude={"id"}, exclude_none=True) for each in answer.weights)
        distinct = {(each["kind"], dumps(each, sort_keys=True)): each for each in plain}
        yield ("weights",), [distinct[key] for key in sorted(distinct)]
    for project, scores in answer.scores.items():
        yield from ((("scores", project, key), score) for key, score in scores.items())
    for project, text in answer.comments.items():
        yield ("comments", project), text.strip()


def _with(content: Document, cell: Cell, value: Any) -> Document:
    """A copy, because a change in place would not reach the database."""
    step, *rest = cell
    return content | {step: _with(content.get(step, {}), tuple(rest), value) if rest else value}


def _without(content: Document, cell: Cell) -> Document:
    step, *rest = cell
    inner = _without(content.get(step, {}), tuple(rest)) if rest else None
    kept = {key: value for key, value in content.items() if key != step}
    return kept | {step: inner} if inner else kept


def _store(row: AnswerRow, content: Document) -> None:
    row.content = content
    row.filled = bool(content.get("weights")) + sum(map(len, content.get("scores", {}).values()))
