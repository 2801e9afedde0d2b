"""What happens around every request: protective headers, and a record of how it went."""

import time

from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from coreband.api.metrics import Metrics
from coreband.logs import note

_EVERYWHERE = {"X-Content-Type-Options": "nosniff", "Referrer-Policy": "same-origin"}
_API = _EVERYWHERE | {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; frame-ancestors 'none'",
}
# Swagger UI starts from a script in its page, which holds nothing of a user's.
_DOCS = _EVERYWHERE | {
    "Content-Security-Policy": (
        "default-src 'self' 'unsafe-inline'; img-src 'self' data:; frame-ancestors 'none'"
    )
}
_PROBES = ("health", "readiness", "metrics")


class ProtectiveHeaders:
    """Adds security headers, unless a response has its own, as the app's pages do."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_protected(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _headers_for(scope["path"]).items():
                    headers.setdefault(name, value)
            await send(message)

        await self._app(scope, receive, send_protected)


def _headers_for(path: str) -> dict[str, str]:
    if path.startswith("/api/"):
        return _API
    return _DOCS if path == "/docs" else _EVERYWHERE


class Recorder:
    """Logs and counts each request by its route's name.

    The URL is left out because it may hold a secret, and the address because it identifies a voter.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        services = scope["app"].state.services
        if scope["type"] != "http" or services is None:
            await self._app(scope, receive, send)
            return
        started, answered = time.perf_counter(), False

        async def send_and_record(message: Message) -> None:
            nonlocal answered
            if message["type"] == "http.response.start":
                answered = True
                _record(services.metrics, scope, message["status"], started)
            await send(message)

        with services.metrics.open_requests.track_inprogress():
            try:
                await self._app(scope, receive, send_and_record)
            finally:
                if not answered:
                    _record(services.metrics, scope, 500, started)


def _record(metrics: Metrics, scope: Scope, status: int, started: float) -> None:
    seconds = time.perf_counter() - started
    route = getattr(scope.get("route"), "name", "other")
    metrics.requests.labels(route, status).inc()
    metrics.seconds.labels(route).observe(seconds)
    succeeded = status < 400
    if not (succeeded and route in _PROBES):
        # Until a request has succeeded, its session is only text that someone typed.
        session = scope.get("path_params", {}).get("session") if succeeded else None
        note("request", route=route, status=status, seconds=round(seconds, 4), session=session)
