"""What a revealed round shows: its answers, where they differ, and what each view would fund."""

from collections.abc import Sequence

from pydantic import BaseModel
from sqlalchemy import delete

from coreband.model.group.disagreement import disputes, rank_spreads, sides
from coreband.model.group.schemas import Question, Scored
from coreband.model.group.validation import Checker, why_views_do_not_fit
from coreband.model.group.votes import VoteCount, tally_of
from coreband.model.schema.model import Model
from coreband.model.solution.results import Result, Status, shown
from coreband.store.database import Database, Transaction
from coreband.store.tables import RoundRow, SessionRow, ViewResultRow
from coreband.workshop.auth.access import ParticipantCaller, SessionAccess
from coreband.workshop.errors import Failure
from coreband.workshop.phases.tree import PhaseTree, has_result, load_phase_model
from coreband.workshop.queue.computations import Computation
from coreband.workshop.queue.service import UNFINISHED, cancel_job, enqueue, read_job
from coreband.workshop.room.answer_rows import (
    ENTERED,
    MergedAnswer,
    RoundSnapshot,
    merged,
    own_digest,
    snapshot_of,
)
from coreband.workshop.room.compromises import forget_compromise
from coreband.workshop.room.queries import find_round, pooled_phase, revealed_round
from coreband.workshop.room.schemas import (
    Consensus,
    Disagreement,
    Funding,
    GivenComment,
    GivenScore,
    GivenView,
    GivenVote,
    RevealedAnswers,
)


def list_answers(access: SessionAccess, number: int) -> RevealedAnswers:
    with access.reading() as (db, session):
        snapshot = snapshot_of(db, revealed_round(db, session.id, number))
    return answers_to(snapshot)


def get_disagreement(access: SessionAccess, number: int) -> Disagreement:
    with access.attending() as (db, session):
        return Disagreement.model_validate(revealed_round(db, session.id, number).disagreement)


def answers_to(snapshot: RoundSnapshot) -> RevealedAnswers:
    """Scores and comments come apart, so that a telling comment gives no score away."""
    asked = snapshot.asked
    checker = Checker(asked.kind, snapshot.question)
    scored = snapshot.question.scored
    views, scores, comments, votes = [], [], [], []
    for rows in snapshot.rows.values():
        answer, name = merged(asked, rows), rows[0].name
        entered = merged(
            asked, (row for row in rows if row.source == ENTERED and not asked.anonymous)
        )
        if view := answer.weights:
            texts, by_facilitator = checker.texts(view), bool(entered.weights)
            views.append(GivenView(name=name, entered=by_facilitator, statements=view, texts=texts))
        if answer.vote:
            votes.append(GivenVote(name=name, entered=bool(entered.vote), vote=answer.vote))
        scores += [
            GivenScore(
                name=name,
                entered=key in entered.scores.get(row, {}),
                **scored[row]._asdict(),
                criterion=key,
                score=score,
            )
            for row, cells in answer.scores.items()
            for key, score in cells.items()
        ]
        comments += [
            GivenComment(name=name, entered=project in entered.comments, project=project, text=text)
            for project, text in answer.comments.items()
        ]
    return RevealedAnswers(
        views=sorted(views, key=_content),
        scores=sorted(scores, key=_content),
        comments=sorted(comments, key=_content),
        votes=sorted(votes, key=_content),
    )


class Findings(BaseModel):
    """What a round gains when it is revealed."""

    disagreement: Disagreement
    consensus: Consensus


@Computation
def findings_of(database: Database, session_id: str, number: int, phase: int) -> Findings:
    """`phase` says which projects are borderline, and is what each view is tried on."""
    with database.reading() as db:
        snapshot = snapshot_of(db, find_round(db, session_id, number))
        result = PhaseTree(db, session_id).latest_result(phase)
    question, answers = snapshot.question, snapshot.answers
    model = load_phase_model(database, session_id, phase)
    if snapshot.asked.kind == "vote":
        counts = tally_in(question, answers)
        return Findings(
            disagreement=Disagreement(answers=len(answers), ranks=[], disputes=[], tally=counts),
            consensus=_first_consensus(phase, model, []),
        )
    if why_views_do_not_fit(question, model, [answer.weights for answer in answers]):
        phase = snapshot.asked.phase
        model = load_phase_model(database, session_id, phase)
    return Findings(
        disagreement=_disagreement(question, answers, result),
        consensus=_first_consensus(phase, model, answers),
    )


def tally_in(question: Question, answers: Sequence[MergedAnswer]) -> list[VoteCount]:
    return tally_of(question.projects[0], (answer.vote for answer in answers if answer.vote))


def reveal(db: Transaction, session: SessionRow, asked: RoundRow, findings: Findings) -> None:
    asked.state, asked.revision = "revealed", session.revision
    asked.disagreement = findings.disagreement.model_dump()
    asked.consensus = findings.consensus.model_dump()
    if findings.consensus.state == "computing":
        phase = PhaseTree(db, session.id).get(findings.consensus.phase)
        payload = {"round": asked.number}
        enqueue(db, "consensus", phase, payload, lane="consensus", job_id=_job_id(asked))


def _disagreement(
    question: Question, answers: Sequence[MergedAnswer], result: Result | None
) -> Disagreement:
    return Disagreement(
        answers=len(answers),
        ranks=rank_spreads(question, [answer.weights for answer in answers if answer.weights]),
        disputes=disputes(
            question, [answer.scores for answer in answers], _proven_statuses(result)
        ),
        sides=sides(question, [answer.weights for answer in answers]),
    )


def _proven_statuses(result: Result | None) -> dict[Scored, Status]:
    """A project that is surely funded may still have its option open."""
    projects = result.projects if result else []
    standings = {Scored(each.id, None): each for each in projects}
    options = {Scored(each.id, one.id): one for each in projects for one in each.options}
    return {scored: each.status for scored, each in (standings | options).items() if each.proven}


def _content(given: BaseModel) -> str:
    return given.model_dump_json()


COVER = "cover"
"""In place of a view's digest: the cover of them all."""


def get_consensus(access: SessionAccess, number: int) -> Consensus:
    with access.attending() as (db, session):
        asked = revealed_round(db, session.id, number)
        consensus = Consensus.model_validate(asked.consensus)
        job = read_job(db, session.id, "consensus", _job_id(asked))
        if job is not None and job.failure is not None:
            consensus.state, consensus.failure = "failed", job.failure
        consensus.pooled, _ = _outcome(db, asked, COVER)
        if (pooled := pooled_phase(db, asked)) is not None:
            tree = PhaseTree(db, session.id)
            phase = tree.get(pooled)
            # If it has ended with no result, the cover goes on standing for the group.
            if has_result(phase) or phase.state in UNFINISHED:
                consensus.pooled_phase = phase.number
                consensus.pooled = funding_of(tree.result(phase)) if has_result(phase) else None
        caller = access.caller
        if isinstance(caller, ParticipantCaller) and (digest := own_digest(db, asked, caller)):
            consensus.own, consensus.own_failure = _outcome(db, asked, digest)
        return consensus


def _first_consensus(phase: int, model: Model, answers: Sequence[MergedAnswer]) -> Consensus:
    return Consensus(
        state="computing" if answers else "done",
        failure=None,
        phase=phase,
        names={project.id: project.label for project in model.projects},
        option_names={
            project.id: {each.id: each.label for each in project.options}
            for project in model.projects
            if project.options
        },
        views=len(answers),
        computed=0,
        left_out=0,
        core_in_every_view=[],
        unproven=[],
        chosen=sorted(model.chosen),
        pooled=None,
        pooled_phase=None,
        own=None,
        own_failure=None,
    )


def forget_consensus(db: Transaction, asked: RoundRow) -> None:
    forget_compromise(db, asked)
    asked.consensus = None
    cancel_job(db, asked.session_id, "consensus", _job_id(asked))
    db.execute(delete(ViewResultRow).filter_by(round_id=asked.id))


def tally(consensus: Consensus, outcomes: Sequence[Funding | Failure]) -> Consensus:
    """With one entry for each view computed so far."""
    known = [each for each in outcomes if isinstance(each, Funding)]
    # An excluded view funds nothing, but one that ran out of time might fund anything.
    unknown = any(isinstance(each, Failure) and each.code == "limit" for each in outcomes)
    consensus = consensus.model_copy(
        update={
            "computed": len(outcomes),
            "left_out": len(outcomes) - len(known),
            "estimated": sum(not each.exact for each in known),
        }
    )
    if len(outcomes) == consensus.views:
        core = [key for key in consensus.names if known and all(key in each.core for each in known)]
        consensus.state, consensus.core_in_every_view = "done", core
        consensus.unproven = [
            key for key in core if unknown or any(key not in each.proven for each in known)
        ]
    return consensus


def funding_of(result: Result) -> Funding:
    known = [each for each in result.projects if shown(result, each)]
    return Funding(
        exact=result.exact,
        too_early=result.too_early,
        core=[each.id for each in known if each.status == "core"],
        borderline=[each.id for each in known if each.status == "borderline"],
        proven=[each.id for each in result.projects if each.proven],
        chosen=[each.id for each in result.projects if each.chosen],
        portfolio=result.minimax_regret.projects,
        options={
            each.id: one.id
            for each in result.projects
            for one in each.options
            if one.status == "core" and shown(result, one)
        },
    )


def outcome_in(row: ViewResultRow) -> Funding | Failure:
    return (
        Funding.model_validate(row.funding) if row.funding else Failure.model_validate(row.failure)
    )


def _outcome(
    db: Transaction, asked: RoundRow, digest: str
) -> tuple[Funding | None, Failure | None]:
    row = db.get(ViewResultRow, (asked.id, digest))
    outcome = outcome_in(row) if row else None
    return (outcome, None) if isinstance(outcome, Funding) else (None, outcome)


def _job_id(asked: RoundRow) -> str:
    return f"consensus-{asked.id}"
