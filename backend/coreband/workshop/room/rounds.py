"""Opening, closing, revealing, reopening and deleting a round."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from secrets import token_hex
from typing import Literal

from sqlalchemy import select

from coreband.errors import Flaw, InvalidInputError, LimitError
from coreband.model.group.questions import (
    flaws_in_pair,
    scores_question,
    vote_question,
    weights_question,
)
from coreband.model.group.schemas import AskedProject, Pair, Question, RoundKind
from coreband.model.schema.model import Model
from coreband.model.schema.validation import path_of
from coreband.model.wording import format_number
from coreband.store.database import Transaction
from coreband.store.tables import AnswerRow, PhaseRow, RoundRow, SessionRow
from coreband.workshop.auth.access import SessionAccess, require_unsigned
from coreband.workshop.errors import StaleError, StateError
from coreband.workshop.idempotency import IdempotentRequest, RepeatedRequestError
from coreband.workshop.phases.tree import PhaseTree
from coreband.workshop.queue.computations import Computer
from coreband.workshop.room.answer_rows import IMPORTED, has_content
from coreband.workshop.room.consensus import forget_consensus
from coreband.workshop.room.outcomes import require_unrecorded, standing_votes
from coreband.workshop.room.queries import (
    MOST_ROUNDS,
    RoundVersion,
    applied_round,
    cells_due,
    find_round,
    open_rounds_of,
    question_of,
    round_response,
    version_of,
)
from coreband.workshop.room.revealing import RevealResults, reveal, reveal_results_of
from coreband.workshop.room.schemas import Round
from coreband.workshop.room.shares import deal_shares

_LONGEST_LABEL = 200


@dataclass(frozen=True)
class RoundOptions:
    kind: RoundKind
    anonymous: bool
    title: str | None
    projects: Literal["all", "borderline"] | list[str]
    criteria: list[str] | None
    share_size: int | None
    objective: str | None
    options: dict[str, list[str]]
    project: str | None
    pair: Pair | None
    adds: bool


def open_round(
    access: SessionAccess, options: RoundOptions, request: IdempotentRequest | None
) -> Round:
    def read_basis(db: Transaction, session: SessionRow) -> int:
        if request:
            request.require_new(db, session, RoundRow)
        require_unsigned(session)
        return PhaseTree(db, session.id).get(session.current).number

    def compute(number: int) -> tuple[int, Question]:
        with access.reading() as (db, session):
            tree = PhaseTree(db, session.id)
            return number, _question(tree, tree.get(number), options)

    try:
        with access.locking_after(read_basis, compute) as (db, session, (phase, question)):
            session.advance()
            round_ = _add_round(db, session, options, phase, question)
            if request:
                request.remember(round_)
            return round_response(db, round_)
    except RepeatedRequestError as repeat:
        return get_round(access, repeat.number)


def _add_round(
    db: Transaction, session: SessionRow, options: RoundOptions, phase: int, question: Question
) -> RoundRow:
    if session.last_round >= MOST_ROUNDS:
        raise LimitError(f"A session takes {MOST_ROUNDS:,} rounds. Go on in a copy of it.")
    if options.kind == "vote":
        _require_not_being_voted_on(db, session.id, question.projects[0])
    shared_out = options.share_size is not None and options.share_size < len(question.projects)
    share_size = options.share_size if shared_out else None
    session.last_round += 1
    round_ = RoundRow(
        session_id=session.id,
        number=session.last_round,
        kind=options.kind,
        title=(options.title or "").strip() or _title(options.kind, question),
        anonymous=options.anonymous,
        phase=phase,
        question=question.model_dump(mode="json"),
        share_size=share_size,
        due=cells_due(question, share_size),
        revision=session.revision,
    )
    db.add(round_)
    db.flush()
    deal_shares(db, session.id)
    _close_other_votes(db, round_)
    return round_


def _require_not_being_voted_on(db: Transaction, session_id: str, project: AskedProject) -> None:
    """A second vote on the same project would close the first, and strand the votes cast in it."""
    for other in open_rounds_of(db, session_id):
        if other.kind == "vote" and question_of(other).projects[0].id == project.id:
            raise StateError(
                f"The room is already voting on {project.name}, in round {other.number}."
            )


def _close_other_votes(db: Transaction, round_: RoundRow) -> None:
    """The room votes on one project at a time."""
    if round_.kind != "vote":
        return
    for other in open_rounds_of(db, round_.session_id):
        if other.kind == "vote" and other is not round_:
            # Screens show the round of the latest revision, which must be the open one.
            other.state, other.revision = "closed", round_.revision - 1


def _title(kind: RoundKind, question: Question) -> str:
    if kind == "vote":
        return question.projects[0].name
    if pair := question.pair:
        first, second = (question.catalog.criterion_label(key)[:_LONGEST_LABEL] for key in pair.ids)
        times = "twice" if pair.ratio == 2 else f"{format_number(pair.ratio)} times"
        how = "" if pair.ratio == 1 else f"{times} as much as "
        return f"Does {first} matter more than {how}{second}?"
    if question.objective is not None:
        label = question.catalog.criterion_label(question.objective)
        return f"What matters most within {label[:_LONGEST_LABEL]}?"
    return "What matters most?" if kind == "weights" else "How do the projects score?"


def get_round(access: SessionAccess, number: int) -> Round:
    with access.attending() as (db, session):
        return round_response(db, find_round(db, session.id, number))


def delete_round(access: SessionAccess, number: int) -> None:
    with access.deciding() as (db, session):
        round_ = find_round(db, session.id, number)
        if has_content(db, round_):
            raise StateError(f"Round {number} has answers, so it cannot be deleted. Close it.")
        for phase in PhaseTree(db, session.id, with_wording=True):
            if applied_round(phase, round_):
                raise StateError(f"Phase {phase.number} applied round {number}, so it must stay.")
        forget_consensus(db, round_)
        db.delete(round_)


def close_round(access: SessionAccess, number: int) -> Round:
    with access.writing() as (db, session):
        round_ = find_round(db, session.id, number)
        if round_.state == "open":
            round_.state, round_.revision = "closed", session.revision
        return round_response(db, round_)


def reveal_round(access: SessionAccess, computer: Computer, number: int) -> Round:
    def read_basis(db: Transaction, session: SessionRow) -> tuple[RoundVersion, int]:
        round_ = find_round(db, session.id, number)
        if round_.state == "open":
            raise StaleError(f"Someone has reopened round {number} meanwhile.")
        return version_of(db, round_), session.current or round_.phase

    def compute(basis: tuple[RoundVersion, int]) -> RevealResults | None:
        version, phase = basis
        if version.state == "revealed":
            return None
        return computer.run(reveal_results_of, access.session_id, number, phase)

    close_round(access, number)  # Or answers would keep coming while they are read.
    with access.locking_after(read_basis, compute) as (db, session, results):
        if results:
            session.advance()
            reveal(db, session, find_round(db, session.id, number), results)
    return get_round(access, number)


def reopen_round(access: SessionAccess, number: int) -> Round:
    with access.deciding() as (db, session):
        round_ = find_round(db, session.id, number)
        if db.scalar(select(AnswerRow.source).filter_by(round_id=round_.id, source=IMPORTED)):
            raise StateError(
                f"The anonymous answers to round {number} came in an archive, so nobody could "
                "change their own. Open a new round."
            )
        if round_.kind == "vote":
            tree = PhaseTree(db, session.id, with_wording=True)
            require_unrecorded(round_, standing_votes(tree, session.current or round_.phase))
        if round_.state != "open":
            round_.state, round_.revision = "open", session.revision
            round_.disagreement, round_.pooled_in = None, []
            forget_consensus(db, round_)
            deal_shares(db, session.id)
            _close_other_votes(db, round_)
        return round_response(db, round_)


def _question(tree: PhaseTree, phase: PhaseRow, options: RoundOptions) -> Question:
    model = tree.model(phase)
    if options.kind == "weights":
        return _weights_question(model, options)
    if options.project is not None:
        if options.project not in model.catalog.projects:
            cause = f"the current phase has no {options.project!r}"
            raise InvalidInputError(Flaw("project", cause))
        return vote_question(model, options.project)
    criteria = _chosen("criteria", options.criteria, {each.id for each in model.criteria})
    listed = _borderline(tree, phase) if options.projects == "borderline" else options.projects
    everything = model.catalog.projects
    projects = _chosen("projects", listed if isinstance(listed, list) else None, set(everything))
    for key, chosen in options.options.items():
        if key not in projects:
            raise InvalidInputError(
                Flaw(path_of(("options", key)), "is not a project of this round")
            )
        known = {each.id for each in everything[key].options}
        _chosen(path_of(("options", key)), chosen, known)
    return scores_question(model, criteria, projects, options.options)


def _weights_question(model: Model, options: RoundOptions) -> Question:
    catalog, objective = model.catalog, options.objective
    # The id is random, since a copy of the session keeps the statements but numbers rounds anew.
    adds_as = f"round-{token_hex(5)}" if options.pair or options.adds else None
    if options.pair:
        if flaws := list(flaws_in_pair(model, options.pair)):
            raise InvalidInputError(*flaws)
        return weights_question(model, None, options.pair, adds_as)
    if objective is not None and objective not in catalog.objectives:
        cause = f"the current phase has no objective {objective!r}"
        raise InvalidInputError(Flaw("objective", cause))
    if len(model.criteria) < 2:
        raise StateError("With one criterion there is nothing to weigh.")
    if len(members := catalog.tree.members(objective)) < 2:
        where = "at the top" if objective is None else f"in {catalog.criterion_label(objective)}"
        raise StateError(
            f"{catalog.criterion_label(members[0])} is alone {where}, so there is nothing to weigh."
            " Ask about an objective with several members."
        )
    return weights_question(model, objective, None, adds_as)


def _borderline(tree: PhaseTree, phase: PhaseRow) -> list[str]:
    result = tree.result(phase)
    if result.too_early:
        raise StateError(
            f"It is too early to say which projects are borderline in phase {phase.number}."
            " Search for longer, or ask about all of them."
        )
    projects = [
        each.id
        for each in result.projects
        if any(one.status == "borderline" for one in (each, *each.options))
    ]
    if not projects:
        doubt = "" if result.exact else " so far. It is an estimate, so ask about all of them"
        raise StateError(f"No project is borderline in phase {phase.number}{doubt}.")
    return projects


def _chosen(field: str, listed: list[str] | None, known: set[str]) -> Collection[str]:
    """The `listed` ids, checked against the `known` ones. With none listed, all the known ones."""
    flaws = [
        Flaw(f"{field}[{position}]", f"the current phase has no {key!r}")
        for position, key in enumerate(listed or [])
        if key not in known
    ]
    repeated = (key for key, count in Counter(listed or []).items() if count > 1)
    flaws += [Flaw(field, f"{key!r} is listed twice") for key in repeated]
    if flaws:
        raise InvalidInputError(*flaws)
    return set(listed or known)
