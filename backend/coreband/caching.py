"""Caches for what takes a while to read or to compute."""

import sys
from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import TYPE_CHECKING, Any, Generic, TypeVar

__all__ = ["LruCache", "cached_property"]

Value = TypeVar("Value")


class LruCache(Generic[Value]):
    """A thread-safe cache that evicts the least recently used values once it is over capacity.

    `size_of` measures a value in the unit of `capacity`. The newest value stays even if it alone is
    too large. Nothing is ever invalidated, so a key must always stand for the same value, and
    callers must not change a value.
    """

    def __init__(self, capacity: float, size_of: Callable[[Value], float]) -> None:
        self._capacity, self._size_of = capacity, size_of
        self._entries: OrderedDict[Hashable, tuple[Value, float]] = OrderedDict()
        self._held = 0.0
        self._lock = Lock()

    def find(self, key: Hashable) -> Value | None:
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def keep(self, key: Hashable, value: Value) -> Value:
        size = self._size_of(value)
        with self._lock:
            if key not in self._entries:
                self._entries[key] = value, size
                self._held += size
            while len(self._entries) > 1 and self._held > self._capacity:
                _, (_, freed) = self._entries.popitem(last=False)
                self._held -= freed
        return value

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        """Returns the cached value, or makes and caches it. Two threads may both call `make`."""
        found = self.find(key)
        return self.keep(key, make()) if found is None else found


# In Python 3.11, `cached_property` holds one lock for all instances of a class while it computes,
# so one session's slow weight set would hold up every other session's.
if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property  # noqa: TID251
else:

    class cached_property:  # noqa: N801
        def __init__(self, compute: Callable[[Any], Any]) -> None:
            self._compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            return vars(instance).setdefault(self._compute.__name__, self._compute(instance))
