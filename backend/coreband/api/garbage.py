"""Collects garbage in lulls. A collection stalls every request, and a burst would set one off."""

import gc

_OBJECTS_IN_A_BURST = 100_000
_WORTH_COLLECTING = 5_000
_STILL_A_LULL = 500
_COLLECTIONS_BEFORE_AN_OLDER = 10


class LullCollector:
    def __init__(self) -> None:
        self._young_before = 0
        gc.freeze()
        gc.set_threshold(_OBJECTS_IN_A_BURST)

    def tick(self) -> None:
        """Call it several times a second."""
        young, *younger_collections = gc.get_count()
        if young > _WORTH_COLLECTING and abs(young - self._young_before) < _STILL_A_LULL:
            due = [count >= _COLLECTIONS_BEFORE_AN_OLDER for count in younger_collections]
            gc.collect(2 if due[1] else int(due[0]))
        self._young_before = young
