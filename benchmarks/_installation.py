"""A deployment on loopback, and what it uses."""

import signal
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from statistics import median

import psutil
from sqlalchemy import text

from coreband.store.database import Database
from tests.support.coreband import Server, Worker
from tests.support.databases import Postgres, Redis
from tests.support.sessions import COMPILE_PATIENCE, Workshop


class Installation(ExitStack):
    """A laptop, or a cluster of two web processes and two Celery workers."""

    def __init__(self, *, cluster: bool) -> None:
        super().__init__()
        self._cluster = cluster

    def __enter__(self) -> "Installation":
        with ExitStack() as starting:
            start, urls = starting.enter_context, {}
            if self._cluster:
                urls["database_url"] = start(Postgres(durable=True)).new_database()
                urls["redis_url"] = start(Redis()).new_database()
            self.workers = [start(Worker(**urls)) for _ in range(2 * self._cluster)]
            self.servers = [start(Server(**urls)) for _ in range(1 + self._cluster)]
            self.api = start(self.servers[0].client())
            url = urls.get("database_url", f"sqlite:///{self.servers[0].data / 'coreband.db'}")
            self._database = start(closing(Database(url)))
            self.push(starting.pop_all())
        return self

    @property
    def on_sqlite(self) -> bool:
        return self._database.is_sqlite

    def stored_bytes(self) -> int:
        size = "pg_database_size(current_database())"
        if self._database.is_sqlite:
            size = (
                "(page_count - freelist_count) * page_size"
                " FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
            )
        with self._database.reading() as db:
            return db.scalar(text(f"SELECT {size}"))

    def memory(self) -> tuple[int, int]:
        """The resident bytes of the largest web process, and of the largest worker."""
        webs = [psutil.Process(server.popen.pid) for server in self.servers]
        web, worker = (
            max(each.memory_info().rss for each in kind) for kind in (webs, self._solvers())
        )
        return web, worker

    def worker_seconds(self) -> float:
        """The processor time that the workers have used."""
        return sum(sum(each.cpu_times()[:2]) for each in self._solvers())

    def _solvers(self) -> list[psutil.Process]:
        workers = [psutil.Process(each.popen.pid) for each in self.workers]
        return workers or psutil.Process(self.servers[0].popen.pid).children()

    def press_ctrl_c(self) -> None:
        processes = [*self.servers, *self.workers]
        for process in processes:
            process.signal_group(signal.SIGINT)
        for process in processes:
            process.popen.wait(60)


def seconds_for(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def typical(work: Callable[[], object], times: int) -> float:
    return median(seconds_for(work) for _ in range(times))


def finished(workshop: Workshop, number: int, pause: float = 0.01) -> dict:
    """As `Workshop.done`, looking often enough to time it."""
    deadline = time.monotonic() + COMPILE_PATIENCE
    while (phase := workshop.phase(number))["state"] != "done":
        if phase["state"] == "failed" or time.monotonic() > deadline:
            raise RuntimeError(f"Phase {number} is {phase['state']}: {phase['failure']}")
        time.sleep(pause)
    return phase
