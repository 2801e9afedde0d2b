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
from coreband.workshop.phases.service import PreparedPhase, prepare_phase, requested_phase
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computation, Computer
from coreband.workshop.room.answer_rows import MergedAnswer, snapshot_of
from coreband.workshop.room.outcomes import record_outcome, require_unrecorded, standing_votes
from coreband.workshop.room.queries import find_round, question_of, revealed_round
from coreband.workshop.room.replaced_scores import replaced_scores
from coreband.workshop.room.revealing import RevealResults, reveal
from coreband.workshop.room.schemas import PoolingOption, Poolings


def phase_with_rounds(
    database: Database,
    session_id: str,
    parent: int,
    requested: Sequence[Change | ApplyRound | RecordVote],
    *,
    revealing: bool,
) -> PreparedPhase:
    """Like `prepare_next_phase`, for changes that apply rounds or record votes.

    Each round is pooled into the model as the changes before it leave it.
    """
    rounds = {}
    with database.reading() as db:
        for position, change in enumerate(requested):
            if isinstance(change, ApplyRound):
                if not revealing:
                    revealed_round(db, session_id, change.round)
                round_ = _closed_round(db, session_id, change, f"changes[{position}]")
                if change.round not in rounds:
                    rounds[change.round] = snapshot_of(db, round_)
            elif isinstance(change, RecordVote):
                round_ = _revealed_vote(db, session_id, change, f"changes[{position}]")
                tree = PhaseTree(db, session_id, with_wording=True)
                require_unrecorded(round_, standing_votes(tree, parent))
                if change.round in rounds:
                    raise InvalidInputError(Flaw(f"changes[{position}].round", "is listed twice"))
                rounds[change.round] = snapshot_of(db, round_)
    before = load_phase_model(database, session_id, parent)
    editor = ModelEditor(before)
    changes: list[Change] = []
    records: list[tuple[PoolingRecord | VoteRecord, Sequence[Change]]] = []
    for position, change in enumerate(requested):
        if isinstance(change, ApplyRound):
            round_, answers = rounds[change.round].round, rounds[change.round].answers
            replaced = replaced_scores(database, round_, parent)
            plain, effect = pool(round_, answers, editor.finish(), change, replaced)
            how = change.model_dump(exclude={"kind"})
            records.append(
                (PoolingRecord(**dict(effect), **how, anonymous=round_.anonymous), plain)
            )
        elif isinstance(change, RecordVote):
            place = f"changes[{position}]"
            record, rule = record_outcome(rounds[change.round], editor.finish(), change, place)
            plain = [rule]
            records.append((record, plain))
        else:
            plain = [change]
        for each in plain:
            editor.apply(each, ("changes", position))
        changes += plain
    model = editor.finish()
    prepared = prepare_phase(model, parent, before, changes, records)
    if prepared.wording.votes:
        require_feasible(formulate(model))
    return prepared


def pool(
    round_: RoundRow,
    answers: Sequence[MergedAnswer],
    model: Model,
    how: ApplyRound,
    replaced: Mapping[ScoreKey, Replaced] | None = None,
) -> Pooled:
    question, unanswered = question_of(round_), f"Round {round_.number} has no answers to pool."
    if round_.kind == "weights":
        if not answers:
            raise StateError(unanswered)
        views = [answer.weights for answer in answers]
        if reason := why_views_do_not_fit(question, model, views):
            raise _would_be_misread(round_, reason)
        siblings = question.siblings_in(model.catalog)
        return pool_weights(model, views, how.pooling, how.amount, siblings)
    scores = [answer.scores for answer in answers]
    pooled = pool_scores(model, question, scores, how.pooling, replaced)
    if not pooled.changes and not answers:
        raise StateError(unanswered)
    if not pooled.changes:
        raise _would_be_misread(
            round_, "the projects or scales that were answered have all changed"
        )
    return pooled


def note_pooled(
    db: Transaction,
    session: SessionRow,
    number: int,
    phase: PhaseRow,
    results: RevealResults | None,
) -> None:
    """Records that a phase has applied a round. With `results`, it also reveals the round."""
    round_ = find_round(db, session.id, number)
    if results:
        reveal(db, session, round_, results)
    round_.pooled_in = [*round_.pooled_in, phase.number]
    if not phase.what_if:
        round_.revision = session.revision


def _named_round(db: Transaction, session_id: str, number: int, field: str) -> RoundRow:
    try:
        return find_round(db, session_id, number)
    except NotFoundError:
        raise InvalidInputError(Flaw(f"{field}.round", f"there is no round {number}")) from None


def _revealed_vote(db: Transaction, session_id: str, change: RecordVote, field: str) -> RoundRow:
    round_ = _named_round(db, session_id, change.round, field)
    if round_.kind != "vote":
        raise InvalidInputError(Flaw(f"{field}.round", f"round {round_.number} is no vote"))
    if round_.state != "revealed":
        raise StateError(f"Reveal round {round_.number} before recording its outcome.")
    return round_


def _closed_round(db: Transaction, session_id: str, change: ApplyRound, field: str) -> RoundRow:
    round_ = _named_round(db, session_id, change.round, field)
    if round_.kind == "vote":
        raise InvalidInputError(Flaw(f"{field}.kind", "a vote takes record_vote"))
    if change.pooling not in POOLINGS[round_.kind]:
        cause = f"a {round_.kind} round takes one of {', '.join(POOLINGS[round_.kind])}"
        raise InvalidInputError(Flaw(f"{field}.pooling", cause))
    if round_.state == "open":
        raise StateError(f"Round {round_.number} is still open. Close it first.")
    if change.pooling == "common_ground" and round_.state != "revealed":
        # Where there is none, the error would quote the answers and leave them unrevealed.
        raise StateError(f"Reveal round {round_.number} before asking for its common ground.")
    return round_


def _would_be_misread(round_: RoundRow, reason: str) -> StateError:
    return StateError(
        f"The answers to round {round_.number} would be misread here: {reason}. Open a new round, "
        f"or apply this one on phase {round_.phase}, which it was asked about."
    )


def compare_poolings(
    access: SessionAccess, computer: Computer, number: int, amount: float, parent: int | None
) -> Poolings:
    with access.reading() as (db, session):
        revealed_round(db, session.id, number)
        phase = requested_phase(PhaseTree(db, session.id), session, parent, "parent")
    return computer.run(poolings_of, session.id, number, amount, phase.number)


@Computation
def poolings_of(
    database: Database, session_id: str, number: int, amount: float, parent: int
) -> Poolings:
    with database.reading() as db:
        snapshot = snapshot_of(db, revealed_round(db, session_id, number))
    round_, answers = snapshot.round, snapshot.answers
    model, options = load_phase_model(database, session_id, parent), []
    replaced = replaced_scores(database, round_, parent)
    for pooling in POOLINGS[round_.kind]:
        stated = amount if pooling == "centre" else None
        change = ApplyRound(kind="apply_round", round=number, pooling=pooling, amount=stated)
        option = PoolingOption(change=change, effect=None, failure=None)
        try:
            option.effect = pool(round_, answers, model, change, replaced).effect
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
