"""How far the answering has got. None of it shows what anyone has answered."""

from collections import Counter
from collections.abc import Collection, Sequence

from sqlalchemy import func, select

from coreband.store.database import Transaction
from coreband.store.tables import AnswerRow, ParticipantRow, RoundRow
from coreband.workshop.auth.access import FacilitatorCaller, SessionAccess
from coreband.workshop.room.answer_rows import OWN, MergedAnswer, merged, rows_by_person
from coreband.workshop.room.queries import find_round, question_of
from coreband.workshop.room.schemas import Coverage, PersonProgress, ProjectCoverage, Turnout
from coreband.workshop.room.shares import shares_of


def live_attendance(
    db: Transaction, session_ids: Collection[str]
) -> dict[str, tuple[int, list[Turnout]]]:
    """`attendance` at the open rounds. Only a session that has one costs queries of its own."""
    people = ParticipantRow.session_id.in_(session_ids) & ParticipantRow.joined
    heads = select(ParticipantRow.session_id, func.count()).where(people)
    joined = dict(db.execute(heads.group_by(ParticipantRow.session_id)).tuples().all())
    asking = select(RoundRow).where(RoundRow.session_id.in_(session_ids), RoundRow.state == "open")
    rounds: dict[str, list[RoundRow]] = {}
    for asked in db.scalars(asking.order_by(RoundRow.number)):
        rounds.setdefault(asked.session_id, []).append(asked)
    return {
        key: attendance(db, key, rounds[key]) if key in rounds else (joined.get(key, 0), [])
        for key in session_ids
    }


def attendance(
    db: Transaction, session_id: str, rounds: Sequence[RoundRow]
) -> tuple[int, list[Turnout]]:
    """How many people have joined, and the turnout of each of these rounds."""
    heads = select(
        func.count().filter(ParticipantRow.joined),
        func.count().filter(ParticipantRow.may_weigh),
        func.count().filter(ParticipantRow.may_score),
    )
    joined, weighers, scorers = db.execute(
        heads.where(ParticipantRow.session_id == session_id)
    ).one()
    sums = select(func.count(AnswerRow.participant_id.distinct()), func.sum(AnswerRow.filled))
    turnout = []
    for asked in rounds:
        given = sums.where(AnswerRow.round_id == asked.id, AnswerRow.filled > 0)
        answered, filled = db.execute(given).one()
        eligible, cells = (weighers, 0) if asked.kind == "weights" else (scorers, filled or 0)
        turnout.append(
            Turnout(round=asked.number, answered=answered, eligible=eligible, cells=cells)
        )
    return joined, turnout


def get_coverage(access: SessionAccess, number: int) -> Coverage:
    with access.watching() as (db, session):
        asked = find_round(db, session.id, number)
        answers = {
            person: merged(asked, rows) for person, rows in rows_by_person(db, asked).items()
        }
        answered = Counter(
            project for answer in answers.values() for project in answer.known_scores()
        )
        # As one person joins, the rise in `dealt` would be their share.
        shares = {} if asked.anonymous else shares_of(db, asked)
        dealt = Counter(project for share in shares.values() for project in share)
        projects = [
            ProjectCoverage(
                project=each.id,
                dealt=dealt[each.id] if shares else None,
                answered=answered[each.id],
            )
            for each in question_of(asked).projects
        ]
        people = None
        if not asked.anonymous and isinstance(access.caller, FacilitatorCaller):
            people = _progress(db, asked, answers, len(projects))
        _, (turnout,) = attendance(db, session.id, [asked])
        return Coverage(**dict(turnout), projects=projects, people=people)


def _progress(
    db: Transaction, asked: RoundRow, answers: dict[str, MergedAnswer], projects: int
) -> list[PersonProgress]:
    people = db.scalars(select(ParticipantRow).filter_by(session_id=asked.session_id))
    shares = shares_of(db, asked)
    progress = []
    for person in sorted(people, key=lambda each: (each.name.casefold(), each.id)):
        answer = answers.get(person.id, MergedAnswer())
        done = bool(answer.weights) + len(answer.scores)
        due = len(shares.get((person.id, OWN), [])) or asked.share_size or projects or 1
        if done or person.may_answer(asked.kind):
            progress.append(
                PersonProgress(participant=person.id, name=person.name, done=done, due=due)
            )
    return progress
