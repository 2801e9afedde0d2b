"""Saves a session as an archive. Only what `lines` names goes in, so no secret can."""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib.metadata import version
from typing import Any

from sqlalchemy import select

from coreband.model.schema.fields import Part
from coreband.store.columns import Row
from coreband.store.database import Transaction
from coreband.store.room_tables import ParticipantRow, RoundRow, ViewResultRow
from coreband.store.tables import DraftRow, PortfolioSetRow, SessionRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.archive import lines
from coreband.workshop.archive.answers import saved_answers
from coreband.workshop.archive.packing import pack
from coreband.workshop.archive.portfolios import portfolio_lines
from coreband.workshop.decisions import decision_view
from coreband.workshop.downloads import Download, file_name, spooled
from coreband.workshop.phase_tree import PhaseTree, has_result
from coreband.workshop.room.consensus import COVER
from coreband.workshop.room.lookup import rounds_of


def save_archive(access: SessionAccess) -> Download:
    with access.reading() as (db, session):
        chunks = spooled(partial(pack, _lines(db, session)))
        return Download(file_name(session.name, "archive.coreband"), chunks)


def _lines(db: Transaction, session: SessionRow) -> Iterator[lines.Line]:
    yield lines.Header(
        format=lines.FORMAT,
        written_by=f"Coreband {version('coreband')}",
        name=session.name,
        created_at=session.created_at,
    )
    for number in range(1, session.last_number + 1):
        yield from _phase_lines(db, session, number)
    everyone = select(ParticipantRow).filter_by(session_id=session.id)
    people = sorted(db.scalars(everyone), key=lambda person: (person.name, person.id))
    yield lines.PeopleLine(people=[lines.Person(**_fields(lines.Person, each)) for each in people])
    places = {person.id: place for place, person in enumerate(people)}
    for asked in rounds_of(db, session.id):
        yield lines.RoundLine(
            **_fields(lines.RoundLine, asked),
            asks_for=asked.kind,
            findings=_findings(db, asked, places) if asked.state == "revealed" else None,
        )
    decision, draft = decision_view(db, session), db.get(DraftRow, session.id)
    yield lines.SessionLine(
        current=session.current,
        draft=lines.SavedDraft(**_fields(lines.SavedDraft, draft)) if draft else None,
        choice=decision.choice,
        record=[lines.SavedRecord(**dict(entry)) for entry in decision.record],
    )


def _phase_lines(db: Transaction, session: SessionRow, number: int) -> Iterator[lines.Line]:
    """A tree of its own lets go of each phase's model before the next is read."""
    tree = PhaseTree(db, session.id)
    phase = tree.get(number)
    yield lines.PhaseLine(**_fields(lines.PhaseLine, phase))
    if has_result(phase):
        measures = db.get_one(PortfolioSetRow, phase.id).measures
        yield from portfolio_lines(tree.solution(phase).portfolios, measures)


def _findings(db: Transaction, asked: RoundRow, places: Mapping[str, int]) -> lines.Findings:
    covering = db.get(ViewResultRow, (asked.id, COVER))
    return lines.Findings(
        **_fields(lines.Findings, asked),
        answers=saved_answers(db, asked, places),
        covering=covering.funding if covering else None,
    )


def _fields(shape: type[Part], row: Row) -> dict[str, Any]:
    """Those of a line's fields that a row has under the same name."""
    names = (name for name in shape.model_fields if name != "kind" and hasattr(row, name))
    return {name: getattr(row, name) for name in names}
