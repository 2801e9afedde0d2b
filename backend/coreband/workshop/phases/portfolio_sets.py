"""A phase's portfolios and their measures, to and from the form in which they are stored."""

from io import BytesIO

import numpy as np

from coreband.caching import cached_property
from coreband.model.formulation import Formulation
from coreband.model.solution.measures import totals
from coreband.model.solution.results import Method, Result, Solution, solution_of
from coreband.store.columns import NamedArrays, compress, decompress
from coreband.store.tables import PortfolioSetRow


def portfolio_row(bits: bytes, measures: NamedArrays) -> PortfolioSetRow:
    """Compresses a set for storing. That takes a while, so call it before taking a lock.

    `measures` may lack the totals of costs and scores, which `StoredSet` then adds up.
    """
    npz = BytesIO()
    np.savez(npz, allow_pickle=False, **measures)
    return PortfolioSetRow(packed_bits=compress(bits), packed_measures=compress(npz.getvalue()))


def unpacked(formulation: Formulation, method: Method, result: Result, bits: bytes) -> Solution:
    portfolios = formulation.packing.read(bytearray(decompress(bits)))
    return solution_of(formulation, method, result, portfolios)


class StoredSet:
    """Its measures are unpacked on first use, which should come after the snapshot is closed."""

    def __init__(self, solution: Solution, packed_measures: bytes) -> None:
        self.solution = solution
        self._packed_measures = packed_measures

    @cached_property
    def measures(self) -> NamedArrays:
        """A job stores no totals, since they would be most of the bytes and are quick to add up."""
        stored = dict(np.load(BytesIO(decompress(self._packed_measures))))
        return stored if "costs" in stored else stored | totals(self.solution)
