"""Keeps the server taking connections, on systems whose defaults would not hold a room."""

import asyncio
import errno
import logging
import os
import socket
import sys
import time
from contextlib import suppress
from typing import Any

# macOS refuses more than it allows one process, even where the hard limit says "unlimited".
_WANTED_OPEN_FILES = (65_536, 24_576, 10_240)
_NEARLY_ALL = 0.9
_SECONDS_BETWEEN_WARNINGS = 60


class OpenFiles:
    """Raises the limit on open files, and warns near it. Each connection is an open file."""

    def __init__(self) -> None:
        self._limit = _raise_limit()
        self._quiet_until = 0.0

    def tick(self) -> None:
        """Warns near the limit, since the event loop silently drops the connections beyond it."""
        if self._limit and time.monotonic() >= self._quiet_until and _nearly_used(self._limit):
            self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_WARNINGS
            logging.getLogger(__name__).warning(
                "The server is at or near its limit of %s open files, past which phones cannot "
                "connect. Each needs two. Raise the hard limit (`ulimit -Hn`) and start it again.",
                self._limit,
            )


def _nearly_used(limit: int) -> bool:
    try:
        lowest_unused = os.open(os.devnull, os.O_RDONLY)
    except OSError as error:
        return error.errno in {errno.EMFILE, errno.ENFILE}
    os.close(lowest_unused)
    return lowest_unused >= _NEARLY_ALL * limit


if sys.platform == "win32":
    EVENT_LOOP = f"{__name__}:_event_loop"
    # ERROR_NETNAME_DELETED, ERROR_CONNECTION_ABORTED, WSAECONNABORTED and WSAECONNRESET.
    _CALLER_HUNG_UP = {64, 1236, 10053, 10054}

    class _Proactor(asyncio.IocpProactor):
        """Python's own closes the listening socket if a caller hangs up before it is accepted."""

        def accept(self, listener: socket.socket) -> asyncio.Future[Any]:
            return asyncio.ensure_future(self._accept_next(listener))

        async def _accept_next(self, listener: socket.socket) -> Any:
            while True:
                try:
                    return await super().accept(listener)
                except OSError as error:
                    if error.winerror not in _CALLER_HUNG_UP:
                        raise

    def _event_loop() -> asyncio.AbstractEventLoop:
        return asyncio.ProactorEventLoop(_Proactor())

    def _raise_limit() -> int | None:
        """Windows has none on sockets."""
        return None

else:
    import resource

    EVENT_LOOP = "auto"

    def _raise_limit() -> int | None:
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if soft == resource.RLIM_INFINITY:
            return None
        for wanted in _WANTED_OPEN_FILES:
            allowed = max(soft, wanted if hard == resource.RLIM_INFINITY else min(wanted, hard))
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
                return allowed
        return soft
