"""The local runner's worker process. Each line of input names a lane to wake, until it closes."""

import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, TextIO, cast

from coreband.jobs.worker import Worker
from coreband.logs import start_logging
from coreband.settings import read_settings
from coreband.store.database import Database

if TYPE_CHECKING:
    from coreband.store.tables import Lane


def main(name: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    wake_ups = _take_input()
    settings = read_settings()
    start_logging(settings)
    worker = Worker(Database(settings.database_in(Path())), name, settings.lease_seconds)
    worker.start(own_process=True)
    for line in wake_ups:
        worker.wake(cast("Lane", line.strip()))
    try:
        worker.stop()
    finally:
        os._exit(0)  # A normal exit would wait for a compile or a solver to finish.


def _take_input() -> TextIO:
    """Moves standard input to a descriptor of its own.

    On Windows, loading a library can hang while another thread waits on standard input.
    """
    taken = os.fdopen(os.dup(sys.stdin.fileno()), encoding="ascii")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    return taken


if __name__ == "__main__":
    main(sys.argv[1])
