"""Portfolios as they are stored and archived: a row of bytes each."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from coreband.errors import Flaw, InvalidInputError
from coreband.model.schema.model import Model
from coreband.rpm import api as rpm

Packed = NDArray[np.uint8]


class Packing:
    """A row is `numpy.packbits` of one flag for each project, in the model's order."""

    def __init__(self, model: Model) -> None:
        self._ids = np.array([project.id for project in model.projects], dtype=object)
        self._positions = {key: position for position, key in enumerate(self._ids)}
        self.width = -(-len(self._ids) // 8)
        """Bytes in a row."""

    def read(self, stored: bytes | bytearray) -> Packed:
        return np.frombuffer(stored, np.uint8).reshape(-1, self.width)

    def pack(self, projects: Collection[str]) -> Packed:
        """The row of the portfolio that holds these projects."""
        wanted = set(projects)
        if unknown := sorted(wanted - self._positions.keys()):
            raise InvalidInputError(
                *(Flaw("projects", f"there is no project {key!r}") for key in unknown)
            )
        return np.packbits([key in wanted for key in self._ids])

    def project_ids(self, row: Packed) -> list[str]:
        ids: list[str] = self._ids[self.membership(row)].tolist()
        return ids

    def membership(self, rows: Packed) -> rpm.Flags:
        """For a row, or for each of several, a flag for each project in the model's order."""
        return np.unpackbits(rows, axis=-1, count=len(self._ids)).view(np.bool_)

    def holding(self, rows: Packed, project: str) -> rpm.Flags:
        """Which of the portfolios hold the project."""
        byte, bit = divmod(self._positions[project], 8)
        return (rows[:, byte] & (0x80 >> bit)).astype(np.bool_)

    def sizes(self, rows: Packed) -> rpm.Integers:
        """How many projects each portfolio holds."""
        return np.asarray(np.bitwise_count(rows).sum(axis=1, dtype=np.int64))

    def find(self, rows: Packed, projects: Collection[str]) -> rpm.Integers:
        """The positions of the portfolios that hold just these projects."""
        return np.flatnonzero((rows == self.pack(projects)).all(axis=1))

    def has_stray_bits(self, rows: Packed) -> bool:
        """Whether a bit is set that stands for no project."""
        return bool((rows & ~np.packbits(np.ones(len(self._ids), np.bool_))).any())
