"""Pools a round's answers into plain changes, for `apply_round` and to compare the ways."""

from collections.abc import Mapping, Sequence

from coreband.errors import CancelledError, CorebandError, Flaw, InvalidInputError
from coreband.model.changes import Change
from coreband.model.changes.apply import ModelEditor
from coreband.model.effort import OutOfTimeError
from coreband.model.formulation import WeightInformation, formulate
from coreband.model.group.cases import require_feasible
from coreband.model.group.schemas import POOLINGS, ApplyRound, Pooled
from coreband.model.group.score_pooling import Replaced, ScoreKey, pool_scores
from coreband.model.group.validation import why_views_do_not_fit
from coreband.model.group.votes import RecordVote, VoteRecord
from coreband.model.group.weight_pooling import pool_weights
from coreband.model.schema.model import Model
from coreband.model.solution.solver import weight_ranges
from coreband.store.database import Database, Transaction
from coreband.store.tables import PhaseRow, RoundRow, SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.errors import Failure, NotFoundError, StateError
from coreband.workshop.phases.schemas import PoolingRecord
from coreband.workshop.phases.service import Step, checked_step, named_phase
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.room.answer_rows import MergedAnswer, snapshot_of
from coreband.workshop.room.findings import Findings, reveal
from coreband.workshop.room.outcomes import recorded, require_unrecorded, standing_votes
from coreband.workshop.room.queries import find_round, question_of, revealed_round
from coreband.workshop.room.replaced_scores import replaced_scores
from coreband.workshop.room.schemas import PoolingOption, Poolings


def step_with_rounds(
    database: Database,
    session_id: str,
    parent: int,
    requested: Sequence[Change | ApplyRound | RecordVote],
    *,
    revealing: bool,
) -> Step:
    """As `next_step`. A round is pooled into the model as the changes before it leave it."""
    rounds = {}
    with database.reading() as db:
        for position, change in enumerate(requested):
            if isinstance(change, ApplyRound):
                if not revealing:
                    revealed_round(db, session_id, change.round)
                asked = _closed_round(db, session_id, change, f"changes[{position}]")
                if change.round not in rounds:
                    rounds[change.round] = snapshot_of(db, asked)
            elif isinstance(change, RecordVote):
                asked = _revealed_vote(db, session_id, change, f"changes[{position}]")
                tree = PhaseTree(db, session_id, with_wording=True)
                require_unrecorded(asked, standing_votes(tree, parent))
                if change.round in rounds:
                    raise InvalidInputError(Flaw(f"changes[{position}].round", "is listed twice"))
                rounds[change.round] = snapshot_of(db, asked)
    before = load_phase_model(database, session_id, parent)
    editor = ModelEditor(before)
    changes: list[Change] = []
    records: list[tuple[PoolingRecord | VoteRecord, Sequence[Change]]] = []
    for position, change in enumerate(requested):
        if isinstance(change, ApplyRound):
            asked, answers = rounds[change.round].asked, rounds[change.round].answers
            replaced = replaced_scores(database, asked, parent)
            plain, effect = pool(asked, answers, editor.finish(), change, replaced)
            how = change.model_dump(exclude={"kind"})
            records.append((PoolingRecord(**dict(effect), **how, anonymous=asked.anonymous), plain))
        elif isinstance(change, RecordVote):
            place = f"changes[{position}]"
            record, rule = recorded(rounds[change.round], editor.finish(), change, place)
            records.append((record, plain := [rule]))
        else:
            plain = [change]
        for each in plain:
            editor.apply(each, ("changes", position))
        changes += plain
    model = editor.finish()
    step = checked_step(model, parent, before, changes, records)
    if step.wording.votes:
        require_feasible(formulate(model))
    return step


def pool(
    asked: RoundRow,
    answers: Sequence[MergedAnswer],
    model: Model,
    how: ApplyRound,
    replaced: Mapping[ScoreKey, Replaced] | None = None,
) -> Pooled:
    question, unanswered = question_of(asked), f"Round {asked.number} has no answers to pool."
    if asked.kind == "weights":
        if not answers:
            raise StateError(unanswered)
        views = [answer.weights for answer in answers]
        if reason := why_views_do_not_fit(question, model, views):
            raise _misfit(asked, reason)
        siblings = question.siblings_in(model.catalog)
        return pool_weights(model, views, how.pooling, how.amount, siblings)
    scores = [answer.scores for answer in answers]
    pooled = pool_scores(model, question, scores, how.pooling, replaced)
    if not pooled.changes and not answers:
        raise StateError(unanswered)
    if not pooled.changes:
        raise _misfit(asked, "the projects or scales that were answered have all changed")
    return pooled


def note_pooled(
    db: Transaction, session: SessionRow, number: int, phase: PhaseRow, findings: Findings | None
) -> None:
    """The new phase's model shows the answers, so a hidden round is revealed with `findings`."""
    asked = find_round(db, session.id, number)
    if findings:
        reveal(db, session, asked, findings)
    asked.pooled_in = [*asked.pooled_in, phase.number]
    if not phase.what_if:
        asked.revision = session.revision


def _named_round(db: Transaction, session_id: str, number: int, field: str) -> RoundRow:
    try:
        return find_round(db, session_id, number)
    except NotFoundError:
        raise InvalidInputError(Flaw(f"{field}.round", f"there is no round {number}")) from None


def _revealed_vote(db: Transaction, session_id: str, change: RecordVote, field: str) -> RoundRow:
    asked = _named_round(db, session_id, change.round, field)
    if asked.kind != "vote":
        raise InvalidInputError(Flaw(f"{field}.round", f"round {asked.number} is no vote"))
    if asked.state != "revealed":
        raise StateError(f"Reveal round {asked.number} before recording its outcome.")
    return asked


def _closed_round(db: Transaction, session_id: str, change: ApplyRound, field: str) -> RoundRow:
    asked = _named_round(db, session_id, change.round, field)
    if asked.kind == "vote":
        raise InvalidInputError(Flaw(f"{field}.kind", "a vote takes record_vote"))
    if change.pooling not in POOLINGS[asked.kind]:
        cause = f"a {asked.kind} round takes one of {', '.join(POOLINGS[asked.kind])}"
        raise InvalidInputError(Flaw(f"{field}.pooling", cause))
    if asked.state == "open":
        raise StateError(f"Round {asked.number} is still open. Close it first.")
    if change.pooling == "common_ground" and asked.state != "revealed":
        # Where there is none, the error would quote the answers and leave them unrevealed.
        raise StateError(f"Reveal round {asked.number} before asking for its common ground.")
    return asked


def _misfit(asked: RoundRow, reason: str) -> StateError:
    return StateError(
        f"The answers to round {asked.number} would be misread here: {reason}. Open a new round, "
        f"or apply this one on phase {asked.phase}, which it was asked about."
    )


def compare_poolings(
    access: SessionAccess, computer: Computer, number: int, amount: float, parent: int | None
) -> Poolings:
    with access.reading() as (db, session):
        revealed_round(db, session.id, number)
        phase = named_phase(PhaseTree(db, session.id), session, parent, "parent")
    return computer.run(poolings_of, session.id, number, amount, phase.number)


@Computation
def poolings_of(
    database: Database, session_id: str, number: int, amount: float, parent: int
) -> Poolings:
    with database.reading() as db:
        snapshot = snapshot_of(db, revealed_round(db, session_id, number))
    asked, answers = snapshot.asked, snapshot.answers
    model, options = load_phase_model(database, session_id, parent), []
    replaced = replaced_scores(database, asked, parent)
    for pooling in POOLINGS[asked.kind]:
        stated = amount if pooling == "centre" else None
        change = ApplyRound(kind="apply_round", round=number, pooling=pooling, amount=stated)
        option = PoolingOption(change=change, effect=None, failure=None)
        try:
            option.effect = pool(asked, answers, model, change, replaced).effect
        except (OutOfTimeError, CancelledError):
            raise
        except CorebandError as error:
            option.failure = Failure.of(error)
        options.append(option)
    siblings = snapshot.question.siblings_in(model.catalog)
    if siblings and any(each.effect for each in options):
        weights = siblings.ranges(WeightInformation.of(model))
    else:
        weights = weight_ranges(model)
    return Poolings(parent=parent, weights=weights, options=options)
