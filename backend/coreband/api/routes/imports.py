"""Importing spreadsheets. Until the end, the caller keeps the sheet and the plan."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Request, Response
from pydantic import Field

from coreband.api.callers import Access, Me
from coreband.api.routing import (
    TAKES_A_FILE,
    StrictRoute,
    Whole,
    attachment,
    body_within,
    gives_a_file,
)
from coreband.api.services import Computing
from coreband.model.schema.fields import Id, Name, Part
from coreband.sheets import template
from coreband.sheets.reading import files, limits
from coreband.sheets.reading.grid import Sheet
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import ImportPreview
from coreband.sheets.reading.remembering import Recalled
from coreband.workshop.changes import imports
from coreband.workshop.exports.downloads import Download

router = APIRouter(tags=["Import"], route_class=StrictRoute)


class RecallRequest(Part):
    sheet: Sheet


class ImportRequest(RecallRequest):
    plan: ImportPlan = ImportPlan()


class UpdateRequest(ImportRequest):
    parent: Whole | None = Field(default=None, description="By default, the current phase.")


async def _upload(request: Request, _me: Me) -> bytes:
    """Reads the body up to the limit, once the caller is known to be a facilitator."""
    chunks = body_within(request, limits.MOST_BYTES, limits.TOO_MANY_BYTES)
    return b"".join([chunk async for chunk in chunks])


@router.post("/imports/sheet", openapi_extra=TAKES_A_FILE)
def read_sheet(
    content: Annotated[bytes, Depends(_upload)],
    sheet: Name | None = None,
    encoding: Id | None = None,
) -> Sheet:
    """Reads the cells of the file in the body: XLSX, XLS, ODS, CSV, TSV or Pabulib.

    By default it reads the sheet that is likeliest to hold the projects. Nothing is stored.
    """
    return files.read_sheet(content, sheet, encoding)


@router.post("/imports/preview")
def preview_import(body: ImportRequest, _me: Me, computer: Computing) -> ImportPreview:
    """Shows the model that a sheet gives under an import plan. Nothing is stored.

    Once the answer has no `troubles`, start a session from its `model`.
    """
    return imports.preview_import(computer, body.sheet, body.plan)


@router.post("/sessions/{session}/imports/preview")
def preview_update(body: UpdateRequest, access: Access, computer: Computing) -> ImportPreview:
    """Shows how a sheet would update a phase's projects, matched by id or name. Nothing is stored.

    The criteria keep their scales. To apply it, add a phase with the answer's `changes`.
    """
    return imports.preview_update(access, computer, body.sheet, body.plan, body.parent)


@router.put("/sessions/{session}/imports/choices", status_code=204)
def save_choices(body: ImportRequest, access: Access, computer: Computing) -> None:
    """Remembers the plan of a finished import for the session's next one. The sheet is not kept."""
    imports.save_choices(access, computer, body.sheet, body.plan)


@router.post("/sessions/{session}/imports/recall")
def recall_choices(body: RecallRequest, access: Access, computer: Computing) -> Recalled:
    """Returns the remembered import plan, fitted to the columns, rows and cells of a new sheet."""
    return imports.recall_choices(access, computer, body.sheet)


@router.get("/imports/template.{extension}", **gives_a_file("xlsx", "csv"))
def get_template(extension: Literal["xlsx", "csv"], _me: Me) -> Response:
    """Downloads a project sheet to fill in."""
    content = template.template_csv() if extension == "csv" else template.template_xlsx()
    return attachment(Download(f"coreband-template.{extension}", [content]))
