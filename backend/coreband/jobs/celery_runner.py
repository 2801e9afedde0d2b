"""Workers on other processes and machines, woken through Celery and Redis.

A message names a lane and nothing else. Claims, attempts and cancelling live in the database, so
a message that is lost, late or repeated does no harm.
"""

import logging
import socket
import ssl
from queue import SimpleQueue
from threading import Thread

from celery import Celery
from celery.signals import setup_logging, worker_shutting_down
from kombu.exceptions import KombuError
from redis import RedisError

from coreband.errors import Flaw, InvalidInputError
from coreband.jobs.worker import SLOTS, Worker, new_worker_name
from coreband.logs import start_logging
from coreband.settings import Settings, read_settings
from coreband.store.migrations import open_database
from coreband.store.tables import Lane

TASK = "coreband.work"
REDIS_TIMEOUT_SECONDS = 2
REDIS_ERRORS = (KombuError, RedisError, OSError)


class CeleryRunner:
    """Publishes from a thread of its own, so that no request waits for a frozen Redis."""

    def __init__(self, settings: Settings) -> None:
        self.app = _celery_app(settings)
        self._lanes: SimpleQueue[Lane | None] = SimpleQueue()
        Thread(target=self._publish, daemon=True).start()

    def wake(self, lane: Lane = "short") -> None:
        self._lanes.put(lane)

    def stop(self) -> None:
        self._lanes.put(None)

    def _publish(self) -> None:
        while lane := self._lanes.get():
            try:
                self.app.send_task(TASK, args=[lane])
            except REDIS_ERRORS as error:
                message = "Redis is out of reach, so the job waits until a worker looks: %s"
                logging.getLogger(__name__).warning(message, error)


def run_worker() -> None:
    """Serve every lane until told to stop. Unfinished jobs then go back in the queue."""
    settings = read_settings()
    if settings.database_url is None:
        raise InvalidInputError(Flaw("COREBAND_DATABASE_URL", "must name the server's database"))
    start_logging(settings)
    runner, name = CeleryRunner(settings), new_worker_name()
    database = open_database(settings.database_url.get_secret_value())
    worker = Worker(database, name, settings.lease_seconds, wake_any=runner.wake)

    def work(lane: Lane) -> None:
        worker.work(lane)

    runner.app.task(work, name=TASK)
    setup_logging.connect(lambda **_: None, weak=False)  # Or Celery would replace ours.
    worker_shutting_down.connect(lambda **_: worker.stopping.set(), weak=False)
    worker.start(own_process=True)
    try:
        runner.app.Worker(
            hostname=f"{name}@{socket.gethostname()}",
            # The kernels release the GIL. One spare thread answers wake-ups for a full lane.
            pool_cls="threads",
            concurrency=sum(SLOTS.values()) + 1,
            quiet=settings.log_format == "json",
            redirect_stdouts=False,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        ).start()
    finally:
        worker.stop()


def worker_is_alive() -> bool:
    """Whether a worker on this host answers through Redis."""
    control = _celery_app(read_settings()).control
    try:
        here = f"*@{socket.gethostname()}"
        return bool(control.ping(timeout=3, limit=1, pattern=here, matcher="glob"))
    except REDIS_ERRORS:
        return False


def _celery_app(settings: Settings) -> Celery:
    url = settings.redis_url.get_secret_value() if settings.redis_url else ""
    if not url.startswith(("redis://", "rediss://")):
        raise InvalidInputError(Flaw("COREBAND_REDIS_URL", "must look like redis://host:6379/0"))
    app = Celery("coreband", broker=url, set_as_current=False)
    if url.startswith("rediss://"):  # Celery would trust any certificate.
        app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    app.conf.update(
        task_default_queue="coreband",
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={
            "socket_timeout": REDIS_TIMEOUT_SECONDS,
            "socket_connect_timeout": REDIS_TIMEOUT_SECONDS,
            "max_retries": 1,
        },
    )
    return app
