"""Runs the service: the database, a runner for its jobs, and the web server."""

import gc
import signal
import socket
import sys
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from types import FrameType
from typing import Any

import uvicorn
from anyio.to_thread import current_default_thread_limiter

from coreband.api.app import create_app
from coreband.api.connections import EVENT_LOOP, OpenFiles
from coreband.api.network import names_for
from coreband.api.services import Runner, Services
from coreband.errors import CorebandError
from coreband.jobs.local_runner import LocalRunner
from coreband.logs import note, start_logging
from coreband.settings import Settings, read_settings
from coreband.store.database import Database, sqlite_file_of
from coreband.store.disks import only_server_of
from coreband.store.migrations import open_database
from coreband.workshop.installation.service import link_notice, prepare_installation

_OBJECTS_IN_A_BURST = 100_000
_WORTH_COLLECTING = 5_000
_STILL_IDLE = 500
_COLLECTIONS_BEFORE_AN_OLDER = 10
_SWITCH_SECONDS_A_THREAD, _USUAL_SWITCH_SECONDS = 0.0003, 0.005


class GcTuner:
    """Collects garbage when the server is idle, rather than in a burst of requests.

    A collection stalls every request, and a burst would set one off. So the automatic threshold is
    raised, and `tick` collects once few new objects are being made.
    """

    def __init__(self) -> None:
        self._young_before = 0
        gc.freeze()
        gc.set_threshold(_OBJECTS_IN_A_BURST)

    def tick(self) -> None:
        """Call it several times a second."""
        # New objects, and how often generations 0 and 1 were collected since the next older one.
        young, collections_of_0, collections_of_1 = gc.get_count()
        if young > _WORTH_COLLECTING and abs(young - self._young_before) < _STILL_IDLE:
            if collections_of_1 >= _COLLECTIONS_BEFORE_AN_OLDER:
                gc.collect(2)
            else:
                gc.collect(1 if collections_of_0 >= _COLLECTIONS_BEFORE_AN_OLDER else 0)
        self._young_before = young


def _tune_switch_interval() -> None:
    """Sets how long a thread may keep the GIL while others wait for it.

    A request waits that long after each query if another is computing, so shorter is better. But
    every waiting thread also wakes up that often, so it grows with the number of busy threads.
    """
    busy = current_default_thread_limiter().borrowed_tokens
    sys.setswitchinterval(min(max(busy, 1) * _SWITCH_SECONDS_A_THREAD, _USUAL_SWITCH_SECONDS))


class _Server(uvicorn.Server):
    def __init__(self, services: Services) -> None:
        app = create_app(services)
        # A phone keeps its connection while its owner thinks about the next answer.
        timeouts: dict[str, Any] = {"timeout_keep_alive": 120, "timeout_graceful_shutdown": 1}
        proxies = [str(network) for network in services.settings.trusted_proxies]
        config = uvicorn.Config(
            app,
            loop=EVENT_LOOP,
            log_config=None,
            access_log=False,
            server_header=False,
            proxy_headers=bool(proxies),
            forwarded_allow_ips=proxies,
            **timeouts,
        )
        super().__init__(config)
        self._closing = services.closing
        self._gc_tuner = GcTuner()
        self._open_files = OpenFiles()

    async def on_tick(self, counter: int) -> bool:
        self._gc_tuner.tick()
        self._open_files.tick()
        _tune_switch_interval()
        return await super().on_tick(counter)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._closing.set()
        super().handle_exit(sig, frame)


def serve(host: str, port: int, data: Path, demo: bool, room: bool = False) -> None:
    """Serve until Ctrl-C or SIGTERM. With `room`, the address given out is the network's."""
    # Uvicorn raises the signal again after it has stopped, which would skip our own clean-up.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.platform == "win32":
        signal.signal(signal.SIGBREAK, signal.default_int_handler)
    settings = read_settings()
    start_logging(settings)
    with suppress(KeyboardInterrupt), ExitStack() as running:
        url = settings.database_in(data)
        if (file := sqlite_file_of(url)) is not None:
            running.enter_context(only_server_of(file))
        listener = running.enter_context(_listen(host, port))
        database = running.enter_context(closing(open_database(url)))
        found, *others = [_address(name, listener) for name in names_for(host, room=room)]
        address = (settings.public_url or found).rstrip("/")
        runner = _runner(settings, database)
        running.callback(runner.stop)
        link = prepare_installation(database, address, demo=demo)
        runner.wake()
        server = _Server(Services(settings, database, runner))
        if settings.log_format == "json":  # The output is being collected, so no link goes in it.
            note("serving", address=address)
        else:
            _greet(address, others if room else None, link)
        server.run([listener])


def _runner(settings: Settings, database: Database) -> Runner:
    if not settings.redis_url:
        return LocalRunner(database)
    from coreband.jobs.celery_runner import CeleryRunner  # A laptop starts sooner without Celery.

    return CeleryRunner(settings)


def _greet(address: str, others_in_room: list[str] | None, link: str | None) -> None:
    print(f"Coreband is at {address}", flush=True)
    if others_in_room is not None:
        _print_room(address, others_in_room)
    if link is not None:
        print(link_notice(link), flush=True)


def _print_room(address: str, others: list[str]) -> None:
    print(f"Phones on this network join at {address}/join", flush=True)
    if others:
        advice = "If they cannot, set COREBAND_PUBLIC_URL to another address of this machine"
        print(f"{advice}: {', '.join(others)}", flush=True)


def _listen(host: str, port: int) -> socket.socket:
    """Binding first means that a link is printed only for a port that is really ours."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, OverflowError) as error:
        advice = "Choose another with `serve --port` or `--host`."
        raise CorebandError(f"Cannot listen on {host}, port {port}: {error}. {advice}") from error
    # Connections inherit this. Without it, small answers wait 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _address(name: str, listener: socket.socket) -> str:
    return f"http://{f'[{name}]' if ':' in name else name}:{listener.getsockname()[1]}"
