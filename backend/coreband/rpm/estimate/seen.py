"""A set of portfolios, kept as 64-bit fingerprints.

Two portfolios could share one, and the second would then be missing from an estimate.
"""

import numpy as np

from coreband.rpm.arrays import Bits, Flags
from coreband.rpm.compiled.bits import ONE
from coreband.rpm.compiled.compiling import kernel


class Seen:
    def __init__(self) -> None:
        self._table = np.zeros(1 << 12, np.uint64)
        self.count = 0

    def add(self, bits: Bits) -> Flags:
        """Add the portfolios, and say which of them are new."""
        if 2 * (self.count + len(bits)) > len(self._table):
            known = self._table[self._table != 0]
            self._table = np.zeros(4 << (self.count + len(bits)).bit_length(), np.uint64)
            _insert(self._table, known, np.empty(len(known), np.bool_))
        prints, new = np.empty(len(bits), np.uint64), np.empty(len(bits), np.bool_)
        _fingerprint(bits, prints)
        _insert(self._table, prints, new)
        self.count += int(new.sum())
        return new


@kernel
def _fingerprint(bits: Bits, prints: Bits) -> None:
    for row in range(len(bits)):
        mixed = ONE
        for word in bits[row]:
            mixed ^= word
            for _ in range(2):
                mixed = (mixed ^ mixed >> np.uint64(31)) * np.uint64(0x9E3779B97F4A7C15)
        prints[row] = max(mixed ^ mixed >> np.uint64(29), ONE)


@kernel
def _insert(table: Bits, prints: Bits, new: Flags) -> None:
    last = np.uint64(len(table) - 1)
    for row, fingerprint in enumerate(prints):
        slot = fingerprint & last
        while table[slot] and table[slot] != fingerprint:
            slot = (slot + ONE) & last
        new[row] = not table[slot]
        table[slot] = fingerprint
