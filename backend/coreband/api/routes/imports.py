"""Importing spreadsheets. Nothing is stored: the caller keeps the sheet and the plan."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from pydantic import Field

from coreband.api.callers import Access, Me
from coreband.api.routing import StrictRoute, Whole
from coreband.model.fields import Id, Name, Part
from coreband.sheets import template
from coreband.sheets.reading import files, limits
from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.plan import Plan
from coreband.sheets.reading.preview import ImportPreview, preview
from coreband.workshop import importing

router = APIRouter(tags=["Import"], route_class=StrictRoute)

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_BINARY = {"schema": {"type": "string", "format": "binary"}}


class ImportRequest(Part):
    sheet: Sheet
    plan: Plan = Plan()


class UpdateRequest(ImportRequest):
    parent: Whole | None = Field(default=None, description="By default, the current phase.")


async def _upload(request: Request, _me: Me) -> bytes:
    """Reads nothing from a stranger, and stops at the limit."""
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > limits.MOST_BYTES:
        raise HTTPException(413, limits.TOO_MANY_BYTES)
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > limits.MOST_BYTES:
            raise HTTPException(413, limits.TOO_MANY_BYTES)
    return bytes(content)


@router.post(
    "/imports/sheet",
    openapi_extra={
        "requestBody": {"required": True, "content": {"application/octet-stream": _BINARY}}
    },
)
def read_sheet(
    content: Annotated[bytes, Depends(_upload)],
    sheet: Name | None = None,
    encoding: Id | None = None,
) -> Sheet:
    """The body is an XLSX, CSV or TSV file. By default the likeliest sheet is read."""
    return files.read_sheet(content, sheet, encoding)


@router.post("/imports/preview")
def preview_import(body: ImportRequest, _me: Me) -> ImportPreview:
    """Once there is no trouble left, start a session from its `model`."""
    return preview(body.sheet, body.plan)


@router.post("/sessions/{session}/imports/preview")
def preview_update(body: UpdateRequest, access: Access) -> ImportPreview:
    """Updates projects by id, on the same scales. Add a phase with its `changes`."""
    return importing.preview_update(access, body.sheet, body.plan, body.parent)


@router.get(
    "/imports/template.{extension}",
    response_class=Response,
    responses={200: {"content": {_XLSX: _BINARY, "text/csv": _BINARY}}},
)
def get_template(extension: Literal["xlsx", "csv"], _me: Me) -> Response:
    """A sheet to fill in."""
    headers = {"Content-Disposition": f'attachment; filename="coreband-template.{extension}"'}
    if extension == "csv":
        return Response(template.template_csv(), headers=headers, media_type="text/csv")
    return Response(template.template_xlsx(), headers=headers, media_type=_XLSX)
