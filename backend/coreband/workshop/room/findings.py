"""The answers to a revealed round, and where they differ."""

from pydantic import BaseModel

from coreband.model.group.disagreement import disputes, rank_spreads
from coreband.model.group.validation import Checker
from coreband.model.solution.results import Result
from coreband.store.database import Transaction
from coreband.store.room_tables import RoundRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.outlines import settled_statuses
from coreband.workshop.room.ballots import ENTERED, ballots_of, merged, rows_by_person
from coreband.workshop.room.lookup import question_of, revealed_round
from coreband.workshop.views.findings import (
    Disagreement,
    GivenComment,
    GivenScore,
    GivenView,
    RevealedAnswers,
)


def list_answers(access: SessionAccess, number: int) -> RevealedAnswers:
    with access.reading() as (db, session):
        return answers_to(db, revealed_round(db, session.id, number))


def get_disagreement(access: SessionAccess, number: int) -> Disagreement:
    with access.attending() as (db, session):
        return Disagreement.model_validate(revealed_round(db, session.id, number).disagreement)


def answers_to(db: Transaction, asked: RoundRow) -> RevealedAnswers:
    """Scores and comments come apart, so that a telling comment gives no score away."""
    checker = Checker(asked.kind, question_of(asked))
    views, scores, comments = [], [], []
    for rows in rows_by_person(db, asked).values():
        ballot, name = merged(asked, rows), rows[0].name
        entered = merged(
            asked, (row for row in rows if row.hand == ENTERED and not asked.anonymous)
        )
        if view := ballot.weights:
            texts, by_hand = checker.texts(view), bool(entered.weights)
            views.append(GivenView(name=name, entered=by_hand, statements=view, texts=texts))
        scores += [
            GivenScore(
                name=name,
                entered=key in entered.scores.get(project, {}),
                project=project,
                criterion=key,
                score=score,
            )
            for project, cells in ballot.scores.items()
            for key, score in cells.items()
        ]
        comments += [
            GivenComment(name=name, entered=project in entered.comments, project=project, text=text)
            for project, text in ballot.comments.items()
        ]
    return RevealedAnswers(
        views=sorted(views, key=_content),
        scores=sorted(scores, key=_content),
        comments=sorted(comments, key=_content),
    )


def disagreement_in(db: Transaction, asked: RoundRow, result: Result | None) -> Disagreement:
    question, ballots = question_of(asked), ballots_of(db, asked)
    return Disagreement(
        answers=len(ballots),
        ranks=rank_spreads(question, [ballot.weights for ballot in ballots if ballot.weights]),
        disputes=disputes(
            question, [ballot.scores for ballot in ballots], settled_statuses(result)
        ),
    )


def _content(given: BaseModel) -> str:
    return given.model_dump_json()
