"""Revealing a round, and what it then shows: its answers, and where they differ."""

from collections.abc import Sequence

from pydantic import BaseModel

from coreband.model.group.disagreement import disputes, rank_spreads, sides
from coreband.model.group.schemas import Question, Scored
from coreband.model.group.validation import Checker, why_views_do_not_fit
from coreband.model.group.votes import VoteCount, tally_of
from coreband.model.solution.results import Result, Status
from coreband.store.database import Database, Transaction
from coreband.store.tables import RoundRow, SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computation
from coreband.workshop.room.answer_rows import (
    ENTERED,
    MergedAnswer,
    RoundSnapshot,
    merged,
    snapshot_of,
)
from coreband.workshop.room.consensus import initial_consensus, start_consensus
from coreband.workshop.room.queries import find_round, revealed_round
from coreband.workshop.room.schemas import (
    Consensus,
    Disagreement,
    GivenComment,
    GivenScore,
    GivenView,
    GivenVote,
    RevealedAnswers,
)


def list_answers(access: SessionAccess, number: int) -> RevealedAnswers:
    with access.reading() as (db, session):
        snapshot = snapshot_of(db, revealed_round(db, session.id, number))
    return revealed_answers(snapshot)


def get_disagreement(access: SessionAccess, number: int) -> Disagreement:
    with access.attending() as (db, session):
        return Disagreement.model_validate(revealed_round(db, session.id, number).disagreement)


def revealed_answers(snapshot: RoundSnapshot) -> RevealedAnswers:
    """Lists scores and comments apart, so that a recognisable comment gives no score away."""
    round_ = snapshot.round
    checker = Checker(round_.kind, snapshot.question)
    scored = snapshot.question.scored
    views, scores, comments, votes = [], [], [], []
    for rows in snapshot.rows.values():
        answer, name = merged(round_, rows), rows[0].name
        entered = merged(
            round_, (row for row in rows if row.source == ENTERED and not round_.anonymous)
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


class RevealResults(BaseModel):
    """What is computed for a reveal, and stored with the round."""

    disagreement: Disagreement
    consensus: Consensus


@Computation
def reveal_results_of(
    database: Database, session_id: str, number: int, phase: int
) -> RevealResults:
    """`phase` says which projects are borderline, and is the model that each view is tried on.

    If the views no longer fit its criteria, they are tried on the phase that the round asked about.
    """
    with database.reading() as db:
        snapshot = snapshot_of(db, find_round(db, session_id, number))
        result = PhaseTree(db, session_id).latest_result(phase)
    question, answers = snapshot.question, snapshot.answers
    model = load_phase_model(database, session_id, phase)
    if snapshot.round.kind == "vote":
        counts = tally_votes(question, answers)
        return RevealResults(
            disagreement=Disagreement(answers=len(answers), ranks=[], disputes=[], tally=counts),
            consensus=initial_consensus(phase, model, []),
        )
    if why_views_do_not_fit(question, model, [answer.weights for answer in answers]):
        phase = snapshot.round.phase
        model = load_phase_model(database, session_id, phase)
    return RevealResults(
        disagreement=_disagreement(question, answers, result),
        consensus=initial_consensus(phase, model, answers),
    )


def tally_votes(question: Question, answers: Sequence[MergedAnswer]) -> list[VoteCount]:
    return tally_of(question.projects[0], (answer.vote for answer in answers if answer.vote))


def reveal(db: Transaction, session: SessionRow, round_: RoundRow, results: RevealResults) -> None:
    """Marks the round as revealed, and stores its results. The caller holds the session's lock."""
    round_.state, round_.revision = "revealed", session.revision
    round_.disagreement = results.disagreement.model_dump()
    start_consensus(db, round_, results.consensus)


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
    """Of projects and of options, since a project that is proven core may have its option open."""
    projects = result.projects if result else []
    standings = {Scored(each.id, None): each for each in projects}
    options = {Scored(each.id, one.id): one for each in projects for one in each.options}
    return {scored: each.status for scored, each in (standings | options).items() if each.proven}


def _content(given: BaseModel) -> str:
    return given.model_dump_json()
