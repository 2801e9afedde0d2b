"""Serves the built app, with its page at every URL that is not a file or the API's."""

import mimetypes
from pathlib import Path, PurePath

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, HTMLResponse, Response
from starlette.routing import Router
from starlette.staticfiles import StaticFiles
from starlette.types import Receive, Scope, Send

BUILT_APP = Path(__file__).parents[1] / "static"

# Python takes these from the system, and a Windows registry may call a script plain text.
_MEDIA_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
}
_PAGE_HEADERS = {
    "Cache-Control": "no-cache",
    "Content-Security-Policy": (
        "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
}
_NOT_BUILT = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Coreband</title>
<body style="font: 18px/1.5 system-ui; max-width: 36em; margin: 4em auto; padding: 0 1em">
<h1>The app has not been built</h1>
<p>Start Coreband with <code>./run</code>, which builds it. Or run <code>npm ci</code> and
<code>npm run build</code> in <code>frontend</code>, and reload this page.</p>
<p>The <a href="/docs">API</a> works already.</p>
"""


class FrontEnd:
    """What the router falls back on, after it has answered 405 for a known path."""

    def __init__(self, folder: Path) -> None:
        for ending, media_type in _MEDIA_TYPES.items():
            mimetypes.add_type(media_type, ending)
        self._folder = folder
        self._files = StaticFiles(directory=folder, check_dir=False)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await Router().not_found(scope, receive, send)
            return
        response = await self._response(scope)
        await response(scope, receive, send)

    async def _response(self, scope: Scope) -> Response:
        path = self._files.get_path(scope)
        folder = PurePath(path).parts[:1]
        from_a_program = Headers(scope=scope).get("authorization", "").startswith("Bearer ")
        if folder == ("api",) or from_a_program or scope["method"] not in {"GET", "HEAD"}:
            raise HTTPException(404, "There is no such route. They start with /api/v1; see /docs.")
        try:
            file = await self._files.get_response(path, scope)
        except HTTPException:
            if folder == ("assets",):
                raise
            return self._app_page("join.html" if path == "join" else "index.html")
        if folder == ("assets",):  # Their names change with their content.
            file.headers["Cache-Control"] = "public, max-age=31536000, immutable"
        else:
            file.headers.update(_PAGE_HEADERS)
        return file

    def _app_page(self, name: str) -> Response:
        """Phones have a lighter page of their own."""
        if (page := self._folder / name).is_file():
            return FileResponse(page, headers=_PAGE_HEADERS)
        return HTMLResponse(_NOT_BUILT, 503, _PAGE_HEADERS)
