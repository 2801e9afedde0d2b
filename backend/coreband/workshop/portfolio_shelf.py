"""Keeps the sets that were last paged through, since a large one is tens of megabytes to read."""

from collections import OrderedDict
from threading import Lock

from coreband.store.tables import PortfolioSetRow
from coreband.workshop.access import SessionAccess
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.portfolios import PortfolioSet

MOST_BYTES = 256 * 1024**2
MOST_SETS = 16


class PortfolioShelf:
    """A set is known by its result's revision, so no process can serve an outdated one."""

    def __init__(self) -> None:
        self._sets: OrderedDict[tuple[str, int, int], PortfolioSet] = OrderedDict()
        self._arranging = Lock()

    def portfolios_of(self, access: SessionAccess, number: int) -> PortfolioSet:
        with access.reading() as (db, session):
            tree = PhaseTree(db, session.id)
            phase = tree.get(number)
            key = (session.id, number, phase.result_revision)
            found = self._sets.get(key)
            if found is None:
                solution = tree.solution(phase)
                found = PortfolioSet(solution, db.get_one(PortfolioSetRow, phase.id).measures)
        with self._arranging:
            self._sets[key] = found
            self._sets.move_to_end(key)
            while len(self._sets) > 1 and self._is_overfull():
                self._sets.popitem(last=False)
        return found

    def _is_overfull(self) -> bool:
        held = sum(each.bytes_held for each in self._sets.values())
        return len(self._sets) > MOST_SETS or held > MOST_BYTES
