"""How far the answering has got. None of it shows what anyone has answered."""

from collections import Counter
from collections.abc import Sequence

from sqlalchemy import bindparam, func, select

from coreband.caching import LruCache
from coreband.model.group.schemas import Question
from coreband.store.database import Transaction
from coreband.store.tables import AnswerRow, ParticipantRow, RoundRow
from coreband.workshop.auth.access import FacilitatorCaller, SessionAccess
from coreband.workshop.room.answer_rows import IMPORTED, MergedAnswer, merged, rows_by_person
from coreband.workshop.room.queries import find_round, participants_of, question_of
from coreband.workshop.room.schemas import Coverage, PersonProgress, ProjectCoverage, Turnout
from coreband.workshop.room.shares import shares_of

_Cells = dict[str, dict[str, int]]
"""By project, and then by the key of the project or of each option: how many scores it takes."""
_uneven = LruCache[_Cells](200_000, lambda cells: len(cells) + 1)

# The live count asks ten times a second, and building these takes longer than running them.
_HEAD_COUNTS = select(
    func.count().filter(ParticipantRow.joined),
    func.count().filter(ParticipantRow.may_weigh),
    func.count().filter(ParticipantRow.may_score),
).where(ParticipantRow.session_id == bindparam("session"))
_PEOPLE = (
    select(
        AnswerRow.participant_id.label("id"),
        func.sum(AnswerRow.filled).label("cells"),
        func.max(AnswerRow.filled).label("fullest"),
        func.max(AnswerRow.source).label("source"),
    )
    .where(AnswerRow.round_id == bindparam("round"), AnswerRow.filled > 0)
    .group_by(AnswerRow.participant_id)
    .subquery()
)
_COUNTS = {
    kind: select(
        func.count(),
        func.coalesce(func.sum(_PEOPLE.c.cells), 0),
        func.count().filter(_PEOPLE.c.fullest >= bindparam("due")),
        func.count().filter(right),
        func.count().filter(_PEOPLE.c.source == IMPORTED),
    ).outerjoin_from(_PEOPLE, ParticipantRow, ParticipantRow.id == _PEOPLE.c.id)
    for kind, right in (
        ("weights", ParticipantRow.may_weigh),
        ("scores", ParticipantRow.may_score),
        ("vote", ParticipantRow.may_weigh),
    )
}
_FINISHED_IF_MERGED = select(_PEOPLE.c.id).where(
    _PEOPLE.c.fullest < bindparam("due"), _PEOPLE.c.cells >= bindparam("due")
)
"""People whose two rows have enough cells only together.

They have finished unless those overlap.
"""


def attendance(
    db: Transaction, session_id: str, rounds: Sequence[RoundRow]
) -> tuple[int, list[Turnout]]:
    """How many people have joined, and the turnout of each of these rounds."""
    joined, weighers, scorers = db.execute(_HEAD_COUNTS, {"session": session_id}).one()
    eligible = {"weights": weighers, "scores": scorers, "vote": weighers}
    return joined, [_turnout(db, round_, eligible[round_.kind]) for round_ in rounds]


def _turnout(db: Transaction, round_: RoundRow, eligible: int) -> Turnout:
    this = {"round": round_.id, "due": round_.due}
    counts = db.execute(_COUNTS[round_.kind], this).one()
    answered, cells, finished, still_eligible, imported = counts
    # A person's own cells and those entered for them are counted together only in a named round.
    # In an anonymous one, the count would tell a facilitator which cells the person has answered.
    if cells_by_project := _uneven_cells(round_):
        finished = 0 if imported else _finished_shares(db, round_, cells_by_project)
    elif round_.kind == "scores" and not round_.anonymous:
        for rows in rows_by_person(
            db, round_, db.scalars(_FINISHED_IF_MERGED, this).all()
        ).values():
            finished += sum(map(len, merged(round_, rows).scores.values())) >= round_.due
    # Anonymous answers from an archive belong to nobody, and their scores have been regrouped.
    return Turnout(
        round=round_.number,
        answered=answered,
        eligible=eligible,
        asked=max(eligible, answered) if imported else eligible + answered - still_eligible,
        finished=None if imported and round_.kind == "scores" else finished,
        cells=cells if round_.kind == "scores" else 0,
    )


def _cells_of(question: Question) -> _Cells:
    return {
        each.id: dict.fromkeys(each.scored, len(question.criteria)) for each in question.projects
    }


def _uneven_cells(round_: RoundRow) -> _Cells:
    """Empty unless options make some shares longer than others."""

    def read() -> _Cells:
        cells = _cells_of(question_of(round_))
        return cells if len(set(map(len, cells.values()))) > 1 else {}

    return _uneven.get((round_.session_id, round_.number), read) if round_.share_size else {}


def _finished_shares(db: Transaction, round_: RoundRow, cells: _Cells) -> int:
    """How many people have finished, where shares differ in length.

    A row with a share is judged by its count of cells, so that few answers need to be read.
    """
    counts = select(AnswerRow.participant_id, AnswerRow.filled, AnswerRow.share)
    finished, unsure = set(), set()
    for person, filled, share in db.execute(
        counts.where(AnswerRow.round_id == round_.id, AnswerRow.filled > 0)
    ):
        if not share:
            unsure.add(person)
        elif filled >= sum(sum(cells[project].values()) for project in share):
            finished.add(person)
    for person, rows in rows_by_person(db, round_, unsure - finished).items():
        parts = [[row] for row in rows] if round_.anonymous else [rows]
        if max(_complete_projects(merged(round_, part), cells) for part in parts) >= (
            round_.share_size or 0
        ):
            finished.add(person)
    return len(finished)


def _complete_projects(answer: MergedAnswer, cells: _Cells) -> int:
    """How many projects are answered on every option and criterion."""
    return sum(
        all(len(answer.scores.get(key, ())) == due for key, due in keys.items())
        for keys in cells.values()
    )


def get_coverage(access: SessionAccess, number: int) -> Coverage:
    with access.watching() as (db, session):
        round_ = find_round(db, session.id, number)
        answers = {
            person: merged(round_, rows) for person, rows in rows_by_person(db, round_).items()
        }
        question = question_of(round_)
        scored = question.scored
        answered = Counter(
            project
            for answer in answers.values()
            for project in {scored[key].project for key in answer.known_scores()}
        )
        # As one person joins, the rise in `dealt` would be their share.
        shares = {} if round_.anonymous else shares_of(db, round_)
        dealt = Counter(project for share in shares.values() for project in share)
        projects = [
            ProjectCoverage(
                project=each.id,
                dealt=dealt[each.id] if shares else None,
                answered=answered[each.id],
            )
            for each in question.projects
            if round_.kind == "scores"
        ]
        people = None
        if not round_.anonymous and isinstance(access.caller, FacilitatorCaller):
            people = _progress(db, round_, answers, question)
        _, (turnout,) = attendance(db, session.id, [round_])
        return Coverage(**dict(turnout), projects=projects, people=people)


def _progress(
    db: Transaction, round_: RoundRow, answers: dict[str, MergedAnswer], question: Question
) -> list[PersonProgress]:

    due = round_.share_size or len(question.projects) or 1
    progress, cells = [], _cells_of(question) if round_.kind == "scores" else {}
    for person in participants_of(db, round_.session_id):
        answer = answers.get(person.id, MergedAnswer())
        begun = bool(answer.weights or answer.vote or answer.scores)
        if begun or person.may_answer(round_.kind):
            progress.append(
                PersonProgress(
                    participant=person.id,
                    name=person.name,
                    begun=begun,
                    done=bool(answer.weights or answer.vote) + _complete_projects(answer, cells),
                    due=due,
                )
            )
    return progress
