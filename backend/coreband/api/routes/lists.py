"""The list of projects that an organisation came with. Its audit is a kind of advice."""

from fastapi import APIRouter
from pydantic import Field

from coreband.api.callers import Access, SaveId
from coreband.api.routing import StrictRoute, Whole
from coreband.api.services import Computing
from coreband.model.auditing.sources import ListSource
from coreband.model.schema.fields import Part
from coreband.workshop.lists import service as lists
from coreband.workshop.lists.schemas import ListPreview, SessionList

router = APIRouter(prefix="/sessions/{session}/list", tags=["Advice"], route_class=StrictRoute)


class ListRequest(Part):
    source: ListSource


class ListEdit(ListRequest):
    revision: Whole = Field(description="The list's revision, as you last saw it.")


@router.get("")
def get_list(access: Access) -> SessionList:
    """Returns the session's list: the projects that the organisation would fund by itself."""
    return lists.get_list(access)


@router.post("/preview")
def preview_list(body: ListRequest, access: Access, computer: Computing) -> ListPreview:
    """Shows the list that a tag, some names or a ranking would give. Nothing is stored."""
    return lists.preview_list(access, computer, body.source)


@router.put("")
def save_list(body: ListEdit, access: Access, computer: Computing, save_id: SaveId) -> SessionList:
    """Replaces the session's list. Answers 422 if it is empty or a line is not recognised."""
    return lists.save_list(access, computer, body.source, body.revision, save_id)


@router.delete("")
def remove_list(revision: int, access: Access) -> SessionList:
    """Removes the session's list. `revision` is the list's, as you last saw it.

    Answers 409 while the decision starts from the list.
    """
    return lists.remove_list(access, revision)
