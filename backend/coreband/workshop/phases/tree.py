"""A session's phases as a tree, and what is stored for each."""

from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import select

from coreband.model.formulation import Formulation, formulate
from coreband.model.schema.model import Model
from coreband.model.solution.results import Result, Solution, solution_of
from coreband.store.columns import NamedArrays
from coreband.store.database import Database, Transaction
from coreband.store.tables import PhaseRow, PortfolioSetRow
from coreband.workshop.errors import NotFoundError, StateError


class PhaseTree:
    """The large columns of a phase are read only when they are asked for."""

    def __init__(self, db: Transaction, session_id: str) -> None:
        self._db = db
        rows = select(PhaseRow).where(PhaseRow.session_id == session_id).order_by(PhaseRow.number)
        self._phases = {phase.number: phase for phase in db.scalars(rows)}
        self._models: dict[int, Model] = {}
        self._results: dict[int, Result] = {}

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
        raise NotFoundError("The session has been deleted.")

    def lineage(self, number: int | None) -> Iterator[PhaseRow]:
        """The phase, its parent, and so on up to the first."""
        while number is not None:
            phase = self.get(number)
            yield phase
            number = phase.parent

    def latest_result(self, number: int | None) -> Result | None:
        """The final result of the phase, or else of its nearest ancestor that has one."""
        done = (phase for phase in self.lineage(number) if phase.state == "done")
        return next(map(self.result, done), None)

    def model(self, phase: PhaseRow) -> Model:
        if phase.number not in self._models:
            self._models[phase.number] = Model.model_validate(phase.model)
        return self._models[phase.number]

    def result(self, phase: PhaseRow) -> Result:
        require_result(phase)
        if phase.number not in self._results:
            self._results[phase.number] = Result.model_validate(phase.result)
        return self._results[phase.number]

    def solution(self, phase: PhaseRow) -> Solution:
        """Nothing is worked out from its model until that is used."""
        result, bits = self.result(phase), self._db.get_one(PortfolioSetRow, phase.id).bits
        return _solution(formulate(self.model(phase)), phase, result, bits)

    def portfolio_set(self, phase: PhaseRow) -> "StoredSet":
        return StoredSet(self.solution(phase), self._db.get_one(PortfolioSetRow, phase.id).measures)


@dataclass(frozen=True)
class StoredSet:
    solution: Solution
    measures: NamedArrays


def read_model(database: Database, session_id: str, number: int) -> Model:
    """A phase's model never changes, so it needs no snapshot in common with anything else."""
    with database.reading() as db:
        stored = db.scalar(select(PhaseRow.model).filter_by(session_id=session_id, number=number))
    if stored is None:
        raise NotFoundError("The session has been deleted.")
    return Model.model_validate(stored)


def read_solution(database: Database, done: PhaseRow, formulation: Formulation) -> Solution:
    """The result of a phase that is done never changes either."""
    both = select(PhaseRow.result, PortfolioSetRow.bits).join(PortfolioSetRow)
    with database.reading() as db:
        stored = db.execute(both.where(PhaseRow.id == done.id)).first()
    if stored is None:
        raise NotFoundError("The session has been deleted.")
    return _solution(formulation, done, Result.model_validate(stored.result), stored.bits)


def _solution(formulation: Formulation, phase: PhaseRow, result: Result, bits: bytes) -> Solution:
    portfolios = formulation.packing.read(bytearray(bits))
    return solution_of(formulation, phase.method or "dp", result, portfolios)


def has_result(phase: PhaseRow) -> bool:
    return phase.method is not None


def require_result(phase: PhaseRow) -> None:
    if not has_result(phase):
        raise StateError(f"Phase {phase.number} has no result. Its state is '{phase.state}'.")
