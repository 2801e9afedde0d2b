"""Keeps one worker process beside the server, for a laptop with no Redis."""

import logging
import os
import subprocess
import sys
from contextlib import suppress
from threading import Event, Lock, Thread

from sqlalchemy.exc import SQLAlchemyError

from coreband.jobs.worker import new_worker_name
from coreband.store.database import Database
from coreband.store.tables import Lane
from coreband.workshop.queue.claims import recover_from, release_jobs

RESTART_SECONDS = 0.5
STOP_SECONDS = 1.0
_OWN_GROUP_ON_WINDOWS = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)


class LocalRunner:
    """Starts the worker, and another if it dies.

    The worker reads its wake-ups from a pipe and stops when that closes, so it never outlives this
    process.
    """

    def __init__(self, database: Database) -> None:
        self._database = database
        self._stopping = Event()
        self._restarting = Lock()
        self._spawn()
        Thread(target=self._supervise, daemon=True).start()

    def wake(self, lane: Lane = "short") -> None:
        # A worker that is just now being replaced looks for jobs when it starts.
        with suppress(OSError, ValueError):
            if self._process.stdin is not None:
                self._process.stdin.write(f"{lane}\n".encode())

    def stop(self) -> None:
        with self._restarting:
            self._stopping.set()
        self._close_pipe()
        try:
            self._process.wait(STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            release_jobs(self._database, self._name)

    def _spawn(self) -> None:
        self._name = new_worker_name()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "coreband.jobs.local_worker", self._name],
            env=os.environ | {"COREBAND_DATABASE_URL": self._database.url},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            bufsize=0,
            # Ctrl-C is for the server, which then stops the worker.
            start_new_session=True,
            creationflags=_OWN_GROUP_ON_WINDOWS,
        )

    def _supervise(self) -> None:
        while True:
            status = self._process.wait()
            self._stopping.wait(RESTART_SECONDS)
            with self._restarting:
                if self._stopping.is_set():
                    return
                logging.getLogger(__name__).warning("The worker ended (%s). Restarting it.", status)
                self._close_pipe()
                with suppress(SQLAlchemyError):  # Then its leases run out instead.
                    recover_from(self._database, self._name)
                self._spawn()

    def _close_pipe(self) -> None:
        if self._process.stdin is not None:
            self._process.stdin.close()
