"""Opens an archive's people and rounds. Nobody's device comes along, so nobody has joined."""

from secrets import token_hex

from coreband.errors import Flaw, InvalidInputError
from coreband.model.group.schemas import Answer
from coreband.model.group.validation import Checker
from coreband.store.database import Database, Transaction
from coreband.store.room_tables import AnswerRow, ParticipantRow, RoundRow, ViewResultRow
from coreband.workshop.archive.lines import Answers, Findings, PeopleLine, RoundLine
from coreband.workshop.archive.packing import Reader, flaw
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.room.ballots import ARCHIVED, ENTERED, OWN
from coreband.workshop.room.cells import write_cells
from coreband.workshop.room.consensus import COVER
from coreband.workshop.room.lookup import MOST_ROUNDS
from coreband.workshop.views.failures import Failure

_UNFINISHED = "This had not been worked out when the session's archive was saved."


def open_room(database: Database, reader: Reader, session_id: str, phases: int) -> None:
    people = [
        ParticipantRow(id=token_hex(8), session_id=session_id, **person.model_dump())
        for person in reader.take(PeopleLine).people
    ]
    with database.writing() as db:
        db.add_all(people)
    number = 0
    while reader.comes(RoundLine):
        number += 1
        line = reader.take(RoundLine)
        with reader.checking():
            _check_round(line, number, phases)
            with database.reading() as db:
                _check_question(line, PhaseTree(db, session_id))
            _check_answers(line, len(people))
        with database.writing() as db:
            _store(db, session_id, line, people)


def _check_round(line: RoundLine, number: int, phases: int) -> None:
    if line.number != number or number > MOST_ROUNDS:
        raise flaw("number", f"must count up from 1, to at most {MOST_ROUNDS:,}")
    if (line.state == "revealed") != (line.findings is not None):
        raise flaw("findings", "must be given for a revealed round, and for no other")
    named = {
        "phase": line.phase,
        "pooled_phase": line.pooled_phase,
        "findings.consensus.phase": line.findings.consensus.phase if line.findings else None,
    }
    for field, phase in named.items():
        if phase is not None and not 1 <= phase <= phases:
            raise flaw(field, f"the archive has no phase {phase}")


def _check_question(line: RoundLine, tree: PhaseTree) -> None:
    model, question = tree.model(tree.get(line.phase)), line.question
    asked = [
        each for each in model.criteria if line.asks_for == "weights" or each in question.criteria
    ]
    if not asked or question.criteria != asked:
        raise flaw("question.criteria", f"must be criteria of phase {line.phase}, in their order")
    listed = [project.id for project in question.projects]
    wanted = set(listed)
    if listed != [project.id for project in model.projects if project.id in wanted]:
        raise flaw("question.projects", f"must be projects of phase {line.phase}, in their order")


def _check_answers(line: RoundLine, people: int) -> None:
    checker, seen = Checker(line.asks_for, line.question), set()
    for place, answers in enumerate(line.findings.answers if line.findings else []):
        field = f"findings.answers[{place}]"
        if line.anonymous and answers != Answers(own=answers.own):
            raise flaw(field, "may hold only `own` in an anonymous round")
        if answers.person is not None and (answers.person >= people or answers.person in seen):
            raise flaw(f"{field}.person", "must be one of the people, and each only once")
        seen.add(answers.person)
        for hand in (OWN, ENTERED):
            try:
                checker.check(getattr(answers, hand))
            except InvalidInputError as error:
                flaws = (Flaw(f"{field}.{hand}.{inner}", cause) for inner, cause in error.flaws)
                raise InvalidInputError(*flaws) from None


def _store(db: Transaction, session_id: str, line: RoundLine, people: list[ParticipantRow]) -> None:
    asked = RoundRow(
        **line.model_dump(exclude={"kind", "asks_for", "question", "state", "findings"}),
        session_id=session_id,
        kind=line.asks_for,
        question=line.question.model_dump(mode="json"),
        state="revealed" if line.findings else "closed",
        revision=0,
    )
    db.add(asked)
    db.flush()
    if line.findings:
        _store_findings(db, asked, line.findings)
        for answers in line.findings.answers:
            person = token_hex(8) if answers.person is None else people[answers.person].id
            _store_answers(db, asked, answers, person)


def _store_findings(db: Transaction, asked: RoundRow, findings: Findings) -> None:
    consensus = findings.consensus
    if consensus.state == "computing":
        consensus.state, consensus.failure = "failed", Failure.saying("wrong_state", _UNFINISHED)
    asked.disagreement, asked.consensus = findings.disagreement.model_dump(), consensus.model_dump()
    if findings.covering:
        db.add(
            ViewResultRow(round_id=asked.id, digest=COVER, funding=findings.covering.model_dump())
        )


def _store_answers(db: Transaction, asked: RoundRow, answers: Answers, person: str) -> None:
    hands = {ARCHIVED if asked.anonymous else OWN: answers.own, ENTERED: answers.entered}
    for hand, answer in hands.items():
        if answer != Answer():
            row = AnswerRow(
                round_id=asked.id, participant_id=person, hand=hand, name=answers.name, content={}
            )
            write_cells(row, answer, None)
            db.add(row)
