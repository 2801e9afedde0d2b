"""A session's phases as a tree, and what is stored for each."""

from collections.abc import Hashable, Iterator

from sqlalchemy import bindparam, select
from sqlalchemy.orm import undefer

from coreband.caching import LruCache
from coreband.model.formulation import Formulation, formulate
from coreband.model.schema.model import Model
from coreband.model.schema.statements import views_of
from coreband.model.solution.results import Result, Solution
from coreband.store.database import Database, Transaction
from coreband.store.tables import PhaseRow, PortfolioSetRow
from coreband.workshop.errors import NotFoundError, SessionDeletedError, StateError
from coreband.workshop.phases.portfolio_sets import StoredSet, unpacked


def _model_bytes(model: Model) -> int:
    """Roughly how much memory a parsed model takes."""
    cells = len(model.criteria) + len(model.resources)
    projects = sum(
        1_200 + 150 * (cells + len(each.tags)) + len(each.description or "")
        for each in model.projects
    )
    views = sum(len(view) for each in model.weights for view in views_of(each))
    return 5_000 + projects + 1_000 * (views + len(model.rules))


_models = LruCache[Model](24 * 1024**2, _model_bytes)
_results = LruCache[Result](48 * 1024**2, lambda result: 5_000 + 600 * len(result.projects))

_PHASES = select(PhaseRow).filter_by(session_id=bindparam("session")).order_by(PhaseRow.number)
_WORDED_PHASES = _PHASES.options(undefer(PhaseRow.wording))


class PhaseTree:
    """A session's phases, within one transaction.

    A phase's model and result are read only when asked for, and are cached once parsed.
    `with_wording` reads every phase's wording in the first query, for callers that need them all.
    """

    def __init__(self, db: Transaction, session_id: str, *, with_wording: bool = False) -> None:
        self._db = db
        rows = db.scalars(_WORDED_PHASES if with_wording else _PHASES, {"session": session_id})
        self._phases = {phase.number: phase for phase in rows}

    def __iter__(self) -> Iterator[PhaseRow]:
        return iter(self._phases.values())

    def get(self, number: int | None) -> PhaseRow:
        if number is None:
            raise StateError("The session has no phase yet. Commit its draft first.")
        if number not in self._phases:
            raise NotFoundError(f"The session has no phase {number}.")
        return self._phases[number]

    def with_id(self, phase_id: int) -> PhaseRow:
        for phase in self:
            if phase.id == phase_id:
                return phase
        raise SessionDeletedError

    def lineage(self, number: int | None) -> Iterator[PhaseRow]:
        """The phase, its parent, and so on up to the first."""
        while number is not None:
            phase = self.get(number)
            yield phase
            number = phase.parent

    def latest_result(self, number: int | None) -> Result | None:
        """The final result of the phase, or else of its nearest ancestor that has one."""
        done = self.latest_done(number)
        return self.result(done) if done else None

    def latest_done(self, number: int | None) -> PhaseRow | None:
        return next((phase for phase in self.lineage(number) if phase.state == "done"), None)

    def model(self, phase: PhaseRow) -> Model:
        return _models.get(phase_key(phase), lambda: Model.model_validate(phase.model))

    def result(self, phase: PhaseRow) -> Result:
        require_result(phase)
        return _results.get(result_key(phase), lambda: Result.model_validate(phase.result))

    def result_if_any(self, phase: PhaseRow) -> Result | None:
        return self.result(phase) if has_result(phase) else None

    def solution(self, phase: PhaseRow) -> Solution:
        """The result with its portfolios. The formulation is lazy, so nothing is computed here."""
        result, row = self.result(phase), self._db.get_one(PortfolioSetRow, phase.id)
        return unpacked(formulate(self.model(phase)), phase.method or "dp", result, row.packed_bits)

    def portfolio_set(self, phase: PhaseRow) -> StoredSet:
        measures = select(PortfolioSetRow.packed_measures).filter_by(phase_id=phase.id)
        return StoredSet(self.solution(phase), self._db.scalars(measures).one())


def phase_key(phase: PhaseRow) -> Hashable:
    """A cache key for the phase. Its row's id would not do, since SQLite reuses those."""
    return phase.session_id, phase.number, phase.created_at


def result_key(phase: PhaseRow) -> Hashable:
    """A cache key for the phase's result. It changes whenever the result does."""
    return phase_key(phase), phase.result_revision


def load_phase_model(database: Database, session_id: str, number: int) -> Model:
    """Reads a phase's model in a snapshot of its own, which is safe because it never changes."""
    with database.reading() as db:
        phase = db.scalar(select(PhaseRow).filter_by(session_id=session_id, number=number))
        if phase is None:
            raise SessionDeletedError
        key = phase_key(phase)
        if (known := _models.find(key)) is not None:
            return known
        stored = phase.model
    return _models.keep(key, Model.model_validate(stored))


def load_phase_solution(database: Database, phase: PhaseRow, formulation: Formulation) -> Solution:
    """The latest result of a phase that has one."""
    both = select(PhaseRow, PortfolioSetRow.packed_bits).join(PortfolioSetRow)
    with database.reading() as db:
        stored = db.execute(
            both.options(undefer(PhaseRow.result)).filter_by(phase_id=phase.id)
        ).first()
    if stored is None:
        raise SessionDeletedError
    latest, bits = stored
    result = _results.get(result_key(latest), lambda: Result.model_validate(latest.result))
    return unpacked(formulation, latest.method or "dp", result, bits)


def has_result(phase: PhaseRow) -> bool:
    return phase.method is not None


def require_result(phase: PhaseRow) -> None:
    if not has_result(phase):
        raise StateError(f"Phase {phase.number} has no result. Its state is '{phase.state}'.")
