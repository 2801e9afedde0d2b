"""Lines up requests that would all wait for one lock in the database.

In the event loop they wait in order, for as long as it takes, and hold no thread or connection.
"""

import asyncio
from weakref import WeakValueDictionary


class Queues:
    def __init__(self) -> None:
        self._locks: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    def turn(self, key: str) -> asyncio.Lock:
        return self._locks.setdefault(key, asyncio.Lock())
