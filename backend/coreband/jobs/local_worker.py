"""The process that the local runner starts. A byte on its input wakes it; the end stops it."""

import logging
import os
import signal
import sys
from pathlib import Path

from coreband.jobs.worker import Worker
from coreband.settings import read_settings
from coreband.store.database import Database


def main(name: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.basicConfig(format="%(levelname)s worker: %(message)s")
    settings = read_settings()
    worker = Worker(Database(settings.database_in(Path())), name, settings.lease_seconds)
    worker.start()
    while os.read(sys.stdin.fileno(), 1):
        worker.wake()
    try:
        worker.stop()
    finally:
        os._exit(0)  # A normal exit would wait for a compile or a solver to finish.


if __name__ == "__main__":
    main(sys.argv[1])
