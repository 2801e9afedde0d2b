"""Saves a session as an archive. Only what `schemas` names goes in, so no secret can."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from importlib.metadata import version
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import select

from coreband.model.group.schemas import Answer, Scored
from coreband.model.schema.fields import Part
from coreband.store.columns import Row
from coreband.store.database import Transaction
from coreband.store.tables import (
    AnswerRow,
    CoverRow,
    DraftRow,
    ParticipantRow,
    RoundRow,
    SessionRow,
    ViewResultRow,
)
from coreband.workshop.archive import schemas
from coreband.workshop.archive.jsonl import pack
from coreband.workshop.archive.portfolios import portfolio_lines
from coreband.workshop.archive.schemas import Answers
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.changes.imports import stored_choices
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.exports.downloads import Download, file_name, spooled
from coreband.workshop.exports.report.cover import CoverWithLogo
from coreband.workshop.lists.service import stored_list
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.phases.undo import undo_history
from coreband.workshop.replanning.service import approved_plan
from coreband.workshop.room.answer_rows import ENTERED, RoundSnapshot, merged, snapshot_of
from coreband.workshop.room.consensus import COVER_DIGEST
from coreband.workshop.room.queries import pooled_phase, rounds_of
from coreband.workshop.room.revealing import revealed_answers


def save_archive(access: SessionAccess) -> Download:
    """Writes the archive.

    Each phase is read in a snapshot of its own, so few are in memory at once. That is consistent
    with the first snapshot, since no phase is ever removed, and one that a decision rests on no
    longer changes.
    """
    with access.reading() as (db, session):
        everyone = select(ParticipantRow).filter_by(session_id=session.id)
        people = sorted(db.scalars(everyone), key=lambda person: (person.name, person.id))
        rounds = [_read_round(db, round_) for round_ in rounds_of(db, session.id)]
        last = _session_line(db, session)
    header = schemas.Header(
        format=schemas.FORMAT,
        written_by=f"Coreband {version('coreband')}",
        name=session.name,
        created_at=session.created_at,
    )
    phases = (_phase_lines(access, number) for number in range(1, session.last_number + 1))
    persons = [schemas.Person(**_fields(schemas.Person, each)) for each in people]
    places = {person.id: place for place, person in enumerate(people)}
    lines = chain(
        [header],
        chain.from_iterable(phases),
        [schemas.PeopleLine(people=persons)],
        (_round_line(each, places) for each in rounds),
        [last],
    )
    return Download(file_name(session.name, "archive.coreband"), spooled(partial(pack, lines)))


def _session_line(db: Transaction, session: SessionRow) -> schemas.SessionLine:
    decision, draft = decision_response(db, session), db.get(DraftRow, session.id)
    approved, cover = approved_plan(db, session), db.get(CoverRow, session.id)
    return schemas.SessionLine(
        current=session.current,
        undo_history=undo_history(db, session),
        draft=schemas.SavedDraft(**_fields(schemas.SavedDraft, draft)) if draft else None,
        choice=decision.choice,
        record=[schemas.SavedRecord(**dict(entry)) for entry in decision.record],
        approved=schemas.SavedApproval(**dict(approved)) if approved else None,
        cover=CoverWithLogo(**cover.content) if cover else None,
        project_list=stored_list(db, session.id),
        import_choices=stored_choices(db, session.id),
    )


def _phase_lines(access: SessionAccess, number: int) -> Iterator[schemas.Line]:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phase = tree.get(number)
        fields = _fields(schemas.PhaseLine, phase)
        stored = tree.portfolio_set(phase) if has_result(phase) else None
    yield schemas.PhaseLine(**fields)
    if stored:
        yield from portfolio_lines(stored.solution.portfolios, stored.measures)


class _StoredRound(NamedTuple):
    fields: dict[str, Any]
    findings: dict[str, Any] | None
    snapshot: RoundSnapshot | None
    """The last two are read only for a revealed round."""


def _read_round(db: Transaction, round_: RoundRow) -> _StoredRound:
    pooled = pooled_phase(db, round_) or max(round_.pooled_in, default=None)
    fields = _fields(schemas.RoundLine, round_) | {"asks_for": round_.kind, "pooled_phase": pooled}
    if round_.state != "revealed":
        return _StoredRound(fields, None, None)
    covering = db.get(ViewResultRow, (round_.id, COVER_DIGEST))
    findings = _fields(schemas.Findings, round_) | {"covering": covering and covering.funding}
    return _StoredRound(fields, findings, snapshot_of(db, round_))


def _round_line(stored: _StoredRound, places: Mapping[str, int]) -> schemas.RoundLine:
    findings = None
    if stored.findings and stored.snapshot:
        answers = saved_answers(stored.snapshot, places)
        findings = schemas.Findings(**stored.findings, answers=answers)
    return schemas.RoundLine(**stored.fields, findings=findings)


def _fields(shape: type[Part], row: Row) -> dict[str, Any]:
    """Those of a line's fields that a row has under the same name."""
    names = (name for name in shape.model_fields if name != "kind" and hasattr(row, name))
    return {name: getattr(row, name) for name in names}


_Group = dict[tuple[str, ...], Any]


def saved_answers(snapshot: RoundSnapshot, places: Mapping[str, int]) -> list[Answers]:
    """`places` has each participant's place among the archive's people."""
    round_ = snapshot.round
    if round_.anonymous:
        return _anonymous(snapshot)
    named = [
        Answers(
            name=rows[0].name,
            person=places.get(person),
            own=_answer(round_, [row for row in rows if row.source != ENTERED]),
            entered=_answer(round_, [row for row in rows if row.source == ENTERED]),
        )
        for person, rows in snapshot.rows.items()
    ]
    given = (each for each in named if each.own != Answer() or each.entered != Answer())
    return sorted(given, key=Answers.model_dump_json)


def _answer(round_: RoundRow, rows: Sequence[AnswerRow]) -> Answer:
    answer = merged(round_, rows)
    return Answer(**dict(answer) | {"weights": answer.weights or None})


def _anonymous(snapshot: RoundSnapshot) -> list[Answers]:
    """An anonymous round's answers, with no names, and with scores and comments regrouped.

    Otherwise one recognisable score or comment would give away the rest of its author's. Pooling
    goes cell by cell, and there are as many groups as people, so it gives the same result.
    """
    shown = revealed_answers(snapshot)
    if snapshot.round.kind == "weights":
        return [Answers(own=Answer(weights=view.statements)) for view in shown.views]
    if snapshot.round.kind == "vote":
        return [Answers(own=Answer(vote=given.vote)) for given in shown.votes]
    scores = sorted(shown.scores, key=lambda given: given.score is None)
    keys = {scored: key for key, scored in snapshot.question.scored.items()}
    cells: list[tuple[tuple[str, ...], Any]] = [
        *(((keys[Scored(one.project, one.option)], one.criterion), one.score) for one in scores),
        *(((given.project,), given.text) for given in shown.comments),
    ]
    groups: list[_Group] = [{} for _ in snapshot.answers]
    # Deal the cells round the groups, passing over a group that has that cell already.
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
