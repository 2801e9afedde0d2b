"""The draft."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import AfterValidator, Field, JsonValue
from pydantic_core import from_json, to_json

from coreband.api.callers import Access, SaveId
from coreband.api.routing import PhaseSettings, StrictRoute, Whole
from coreband.api.services import Computing, Service
from coreband.model.schema.fields import Part
from coreband.store.columns import Document
from coreband.workshop.drafts import service as drafts
from coreband.workshop.drafts import set_aside
from coreband.workshop.drafts.schemas import Draft, DraftStatus, SetAsideDraft
from coreband.workshop.phases.schemas import Phase

router = APIRouter(prefix="/sessions/{session}/draft", tags=["Draft"], route_class=StrictRoute)


def _readable_again(document: Document) -> Document:
    try:
        from_json(to_json(document), allow_inf_nan=False)
    except ValueError:
        raise ValueError("has an infinite number, broken Unicode or too deep nesting") from None
    return document


class DraftEdit(Part):
    model: Annotated[dict[str, JsonValue], AfterValidator(_readable_again)]
    base: Whole | None = Field(
        description="The phase that the editing started from, as the draft gave it."
    )
    revision: Whole = Field(description="The draft's revision, as you last saw it.")
    set_aside: bool = Field(default=False, description="Keep the draft that this replaces.")


class DraftCommit(PhaseSettings):
    revision: Whole = Field(description="The draft's revision, as you last saw it.")
    what_if: bool = False
    on_base: bool = Field(
        default=False, description="Branch from the draft's base, leaving later phases aside."
    )


@router.get("")
def get_draft(access: Access, computer: Computing) -> Draft:
    """Returns the session's draft. Until something is saved, it is the current phase's model."""
    return drafts.get_draft(access, computer)


@router.put("")
def save_draft(
    body: DraftEdit, access: Access, computer: Computing, save_id: SaveId
) -> DraftStatus:
    """Replaces the draft.

    The model may be incomplete or invalid, and the answer lists its flaws.
    """
    return drafts.save_draft(
        access, computer, body.model, body.base, body.revision, save_id, set_aside=body.set_aside
    )


@router.delete("", status_code=204)
def discard_draft(revision: int, access: Access) -> None:
    """Discards the draft. `revision` is the draft's, as you last saw it."""
    drafts.discard_draft(access, revision)


@router.get("/set-aside")
def get_set_aside_draft(access: Access) -> SetAsideDraft | None:
    """Returns the draft that a save with `set_aside` replaced, or null if there is none."""
    return set_aside.get_set_aside(access)


@router.delete("/set-aside", status_code=204)
def delete_set_aside_draft(access: Access) -> None:
    """Discards the draft that was set aside."""
    set_aside.forget_set_aside(access)


@router.post("/commit", status_code=201)
def commit_draft(
    body: DraftCommit, access: Access, services: Service, computer: Computing
) -> Phase:
    """Turns the draft's edits into one new phase, and empties the draft.

    The edits are merged with any phases made meanwhile. If they cannot be, the answer is 409
    `clash`.
    """
    options = body.options(what_if=body.what_if)
    phase = drafts.commit_draft(access, computer, body.revision, options, on_base=body.on_base)
    services.runner.wake()
    return phase
