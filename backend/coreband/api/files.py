"""Files in a request's body, and in a response's."""

import re
import unicodedata
from collections.abc import AsyncIterator
from typing import Any
from urllib.parse import quote

from fastapi import HTTPException, Request
from fastapi.responses import StreamingResponse

from coreband.workshop.downloads import Download

MEDIA_TYPES = {
    "coreband": "application/gzip",
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_BINARY = {"schema": {"type": "string", "format": "binary"}}

TAKES_A_FILE = {"requestBody": {"required": True, "content": {"application/octet-stream": _BINARY}}}


def gives_a_file(*extensions: str) -> dict[str, Any]:
    """The arguments with which a route says so in the OpenAPI document."""
    content = {MEDIA_TYPES[extension]: _BINARY for extension in extensions}
    return {"response_class": StreamingResponse, "responses": {200: {"content": content}}}


async def body_within(request: Request, most_bytes: int, refusal: str) -> AsyncIterator[bytes]:
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > most_bytes:
        raise HTTPException(413, refusal)
    received = 0
    async for chunk in request.stream():
        received += len(chunk)
        if received > most_bytes:
            raise HTTPException(413, refusal)
        yield chunk


def attachment(download: Download) -> StreamingResponse:
    """The name goes twice: in ASCII for old clients, and in full (RFC 6266)."""
    plain = re.sub(r"[^\w.-]", "", unicodedata.normalize("NFKD", download.name), flags=re.ASCII)
    names = f"filename=\"{plain.lstrip('-')}\"; filename*=UTF-8''{quote(download.name, safe='')}"
    headers = {
        "Content-Disposition": f"attachment; {names}",
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
    }
    media_type = MEDIA_TYPES[download.name.rpartition(".")[2]]
    return StreamingResponse(download.chunks, headers=headers, media_type=media_type)
