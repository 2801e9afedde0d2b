"""Finds the ancestor whose portfolios a phase or a preview can filter (Theorem 2)."""

from collections.abc import Iterable

from coreband.model.formulation import Formulation, formulate
from coreband.model.solution.results import Solution
from coreband.store.database import Database
from coreband.store.tables import PhaseRow
from coreband.workshop.phases.tree import read_model, read_solution
from coreband.workshop.queue.service import UNFINISHED


def set_to_filter(
    database: Database, ancestors: Iterable[PhaseRow], formulation: Formulation
) -> Solution | None:
    """An exact set that is sure to hold the formulation's. `ancestors` starts at the nearest."""
    for ancestor in ancestors:
        if ancestor.state == "done" and ancestor.method != "estimate":
            wider = _formulation_of(database, ancestor, formulation)
            if formulation.narrows(wider):
                return read_solution(database, ancestor, wider)
    return None


def worth_waiting_for(
    database: Database, ancestors: Iterable[PhaseRow], formulation: Formulation
) -> int | None:
    """The number of an unfinished ancestor whose set could be filtered."""
    for ancestor in ancestors:
        may_be_exact = ancestor.state in UNFINISHED and ancestor.requested_method != "estimate"
        if may_be_exact and formulation.narrows(_formulation_of(database, ancestor, formulation)):
            return ancestor.number
    return None


def _formulation_of(database: Database, phase: PhaseRow, like: Formulation) -> Formulation:
    return formulate(read_model(database, phase.session_id, phase.number), like)
