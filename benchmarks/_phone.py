"""A very small HTTP client, so that 200 of them leave the processor to the server."""

import asyncio
import json
import time
from collections.abc import Callable
from typing import Any

Document = dict[str, Any]


class Device:
    """One connection for requests and one for a stream, as a browser has. Loopback only."""

    def __init__(self, port: int, key: str = "") -> None:
        self.key = key
        self.heard: list[tuple[float, Document]] = []
        self._port = port
        self._lines: list[tuple[float, bytes]] = []
        self._connection: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None
        self._listening: asyncio.Task[None] | None = None

    async def call(self, method: str, path: str, body: Document | None = None) -> Document:
        if self._connection is None:
            self._connection = await asyncio.open_connection("127.0.0.1", self._port)
        reader, writer = self._connection
        writer.write(self._request(method, path, body))
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
        content = await reader.readexactly(int(head.partition(b"content-length:")[2].split()[0]))
        if not head.split()[1].startswith(b"2"):
            raise RuntimeError(f"{method} {path}: {content.decode()}")
        return json.loads(content)

    def listen(self, path: str) -> None:
        self._listening = asyncio.create_task(self._note_events(path))

    async def first_heard(self, wanted: Callable[[Document], bool]) -> float:
        """When the first such event arrived."""
        async with asyncio.timeout(60):
            while True:
                self.heard += [(at, json.loads(line)) for at, line in self._lines]
                self._lines.clear()
                if times := [at for at, event in self.heard if wanted(event)]:
                    return times[0]
                await asyncio.sleep(0.25)

    def close(self) -> None:
        if self._listening is not None:
            self._listening.cancel()
        if self._connection is not None:
            self._connection[1].close()

    async def _note_events(self, path: str) -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", self._port, limit=2**22)
        try:
            writer.write(self._request("GET", path, None))
            async for line in reader:
                if line.startswith(b"data:"):
                    self._lines.append((time.perf_counter(), line[5:]))
        finally:
            writer.close()

    def _request(self, method: str, path: str, body: Document | None) -> bytes:
        content = b"" if body is None else json.dumps(body).encode()
        return (
            f"{method} /api/v1{path} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            f"Authorization: Bearer {self.key}\r\nContent-Type: application/json\r\n"
            f"Content-Length: {len(content)}\r\n\r\n"
        ).encode() + content
