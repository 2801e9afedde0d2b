"""A revealed round's answers, telling no more than its facilitator can see on screen."""

from collections.abc import Mapping, Sequence
from typing import Any

from coreband.model.group.schemas import Answer
from coreband.store.database import Transaction
from coreband.store.room_tables import AnswerRow, RoundRow
from coreband.workshop.archive.lines import Answers
from coreband.workshop.room.ballots import ENTERED, ballots_of, merged, rows_by_person
from coreband.workshop.room.findings import answers_to

_Cells = dict[tuple[str, ...], Any]


def saved_answers(db: Transaction, asked: RoundRow, places: Mapping[str, int]) -> list[Answers]:
    """`places` has each participant's place among the archive's people."""
    if asked.anonymous:
        return _anonymous(db, asked)
    named = [
        Answers(
            name=rows[0].name,
            person=places.get(person),
            own=_answer(asked, [row for row in rows if row.hand != ENTERED]),
            entered=_answer(asked, [row for row in rows if row.hand == ENTERED]),
        )
        for person, rows in rows_by_person(db, asked).items()
    ]
    given = (each for each in named if each.own != Answer() or each.entered != Answer())
    return sorted(given, key=Answers.model_dump_json)


def _answer(asked: RoundRow, rows: Sequence[AnswerRow]) -> Answer:
    ballot = merged(asked, rows)
    return Answer(weights=ballot.weights or None, scores=ballot.scores, comments=ballot.comments)


def _anonymous(db: Transaction, asked: RoundRow) -> list[Answers]:
    """Scores are dealt out afresh, so that one telling score or comment gives no other away.

    Pooling goes cell by cell, and there are as many hands as people, so it comes out the same.
    """
    shown = answers_to(db, asked)
    if asked.kind == "weights":
        return [Answers(own=Answer(weights=view.statements)) for view in shown.views]
    scores = sorted(shown.scores, key=lambda given: given.score is None)
    cards: list[tuple[tuple[str, ...], Any]] = [
        *(((given.project, given.criterion), given.score) for given in scores),
        *(((given.project,), given.text) for given in shown.comments),
    ]
    hands: list[_Cells] = [{} for _ in ballots_of(db, asked)]
    for turn, (cell, value) in enumerate(cards):
        in_turn = (hands[(turn + step) % len(hands)] for step in range(len(hands)))
        hand = next((each for each in in_turn if cell not in each), None)
        if hand is None:
            hands.append(hand := {})
        hand[cell] = value
    return [Answers(own=_as_answer(hand)) for hand in hands]


def _as_answer(hand: _Cells) -> Answer:
    scores: dict[str, dict[str, Any]] = {}
    comments = {}
    for (project, *criterion), value in hand.items():
        if criterion:
            scores.setdefault(project, {})[criterion[0]] = value
        else:
            comments[project] = value
    return Answer(scores=scores, comments=comments)
