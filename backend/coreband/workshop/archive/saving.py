"""Saves a session as an archive. Only what `schemas` names goes in, so no secret can."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from importlib.metadata import version
from typing import Any

from sqlalchemy import select

from coreband.model.group.schemas import Answer
from coreband.model.schema.fields import Part
from coreband.store.columns import Row
from coreband.store.database import Transaction
from coreband.store.tables import (
    AnswerRow,
    DraftRow,
    ParticipantRow,
    PortfolioSetRow,
    RoundRow,
    SessionRow,
    ViewResultRow,
)
from coreband.workshop.archive import schemas
from coreband.workshop.archive.jsonl import pack
from coreband.workshop.archive.portfolios import portfolio_lines
from coreband.workshop.archive.schemas import Answers
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.exports.downloads import Download, file_name, spooled
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.room.answer_rows import ENTERED, merged, merged_answers, rows_by_person
from coreband.workshop.room.findings import COVER, answers_to
from coreband.workshop.room.queries import rounds_of


def save_archive(access: SessionAccess) -> Download:
    with access.reading() as (db, session):
        chunks = spooled(partial(pack, _lines(db, session)))
        return Download(file_name(session.name, "archive.coreband"), chunks)


def _lines(db: Transaction, session: SessionRow) -> Iterator[schemas.Line]:
    yield schemas.Header(
        format=schemas.FORMAT,
        written_by=f"Coreband {version('coreband')}",
        name=session.name,
        created_at=session.created_at,
    )
    for number in range(1, session.last_number + 1):
        yield from _phase_lines(db, session, number)
    everyone = select(ParticipantRow).filter_by(session_id=session.id)
    people = sorted(db.scalars(everyone), key=lambda person: (person.name, person.id))
    yield schemas.PeopleLine(
        people=[schemas.Person(**_fields(schemas.Person, each)) for each in people]
    )
    places = {person.id: place for place, person in enumerate(people)}
    for asked in rounds_of(db, session.id):
        yield schemas.RoundLine(
            **_fields(schemas.RoundLine, asked),
            asks_for=asked.kind,
            findings=_findings(db, asked, places) if asked.state == "revealed" else None,
        )
    decision, draft = decision_response(db, session), db.get(DraftRow, session.id)
    yield schemas.SessionLine(
        current=session.current,
        draft=schemas.SavedDraft(**_fields(schemas.SavedDraft, draft)) if draft else None,
        choice=decision.choice,
        record=[schemas.SavedRecord(**dict(entry)) for entry in decision.record],
    )


def _phase_lines(db: Transaction, session: SessionRow, number: int) -> Iterator[schemas.Line]:
    """A tree of its own lets go of each phase's model before the next is read."""
    tree = PhaseTree(db, session.id)
    phase = tree.get(number)
    yield schemas.PhaseLine(**_fields(schemas.PhaseLine, phase))
    if has_result(phase):
        measures = db.get_one(PortfolioSetRow, phase.id).measures
        yield from portfolio_lines(tree.solution(phase).portfolios, measures)


def _findings(db: Transaction, asked: RoundRow, places: Mapping[str, int]) -> schemas.Findings:
    covering = db.get(ViewResultRow, (asked.id, COVER))
    return schemas.Findings(
        **_fields(schemas.Findings, asked),
        answers=saved_answers(db, asked, places),
        covering=covering.funding if covering else None,
    )


def _fields(shape: type[Part], row: Row) -> dict[str, Any]:
    """Those of a line's fields that a row has under the same name."""
    names = (name for name in shape.model_fields if name != "kind" and hasattr(row, name))
    return {name: getattr(row, name) for name in names}


_Group = dict[tuple[str, ...], Any]


def saved_answers(db: Transaction, asked: RoundRow, places: Mapping[str, int]) -> list[Answers]:
    """`places` has each participant's place among the archive's people."""
    if asked.anonymous:
        return _anonymous(db, asked)
    named = [
        Answers(
            name=rows[0].name,
            person=places.get(person),
            own=_answer(asked, [row for row in rows if row.source != ENTERED]),
            entered=_answer(asked, [row for row in rows if row.source == ENTERED]),
        )
        for person, rows in rows_by_person(db, asked).items()
    ]
    given = (each for each in named if each.own != Answer() or each.entered != Answer())
    return sorted(given, key=Answers.model_dump_json)


def _answer(asked: RoundRow, rows: Sequence[AnswerRow]) -> Answer:
    answer = merged(asked, rows)
    return Answer(weights=answer.weights or None, scores=answer.scores, comments=answer.comments)


def _anonymous(db: Transaction, asked: RoundRow) -> list[Answers]:
    """Scores are regrouped, so that one telling score or comment gives no other away.

    Pooling goes cell by cell, and there are as many groups as people, so it comes out the same.
    """
    shown = answers_to(db, asked)
    if asked.kind == "weights":
        return [Answers(own=Answer(weights=view.statements)) for view in shown.views]
    scores = sorted(shown.scores, key=lambda given: given.score is None)
    cells: list[tuple[tuple[str, ...], Any]] = [
        *(((given.project, given.criterion), given.score) for given in scores),
        *(((given.project,), given.text) for given in shown.comments),
    ]
    groups: list[_Group] = [{} for _ in merged_answers(db, asked)]
    for turn, (cell, value) in enumerate(cells):
        in_turn = (groups[(turn + step) % len(groups)] for step in range(len(groups)))
        group = next((each for each in in_turn if cell not in each), None)
        if group is None:
            groups.append(group := {})
        group[cell] = value
    return [Answers(own=_as_answer(group)) for group in groups]


def _as_answer(group: _Group) -> Answer:
    scores: dict[str, dict[str, Any]] = {}
    comments = {}
    for (project, *criterion), value in group.items():
        if criterion:
            scores.setdefault(project, {})[criterion[0]] = value
        else:
            comments[project] = value
    return Answer(scores=scores, comments=comments)
