"""Co-facilitators, invitations and projector links."""

from fastapi import APIRouter

from coreband.api.callers import Access
from coreband.api.routing import Named, StrictRoute
from coreband.model.schema.fields import Id, Part
from coreband.workshop.auth import sharing
from coreband.workshop.auth.schemas import Facilitator, NewToken, Token
from coreband.workshop.auth.tokens import TokenKind

router = APIRouter(prefix="/sessions/{session}", tags=["Sharing"], route_class=StrictRoute)


class NewFacilitator(Part):
    username: Id


@router.post("/facilitators", status_code=201)
def add_facilitator(body: NewFacilitator, access: Access) -> Facilitator:
    return sharing.add_facilitator(access, body.username)


@router.delete("/facilitators/{username}", status_code=204)
def remove_facilitator(username: Id, access: Access) -> None:
    """Also revokes the invitations and projector links that they made.

    Their personal links still work, and those participants are marked `needs_new_link`.
    """
    sharing.remove_facilitator(access, username)


@router.get("/invitations")
def list_invitations(access: Access) -> list[Token]:
    return sharing.list_links(access, TokenKind.INVITATION)


@router.post("/invitations", status_code=201)
def create_invitation(body: Named, access: Access) -> NewToken:
    """A one-time token for `/sign-in/invitation`, for a colleague who may have no account."""
    return sharing.create_link(access, TokenKind.INVITATION, body.name)


@router.delete("/invitations/{invitation}", status_code=204)
def revoke_invitation(invitation: Id, access: Access) -> None:
    sharing.revoke_link(access, TokenKind.INVITATION, invitation)


@router.get("/projectors")
def list_projectors(access: Access) -> list[Token]:
    return sharing.list_links(access, TokenKind.PROJECTOR)


@router.post("/projectors", status_code=201)
def create_projector(body: Named, access: Access) -> NewToken:
    """A bearer token for this session's `bands`, `events`, `room` and revealed findings."""
    return sharing.create_link(access, TokenKind.PROJECTOR, body.name)


@router.delete("/projectors/{projector}", status_code=204)
def revoke_projector(projector: Id, access: Access) -> None:
    """Ends its open event streams too."""
    sharing.revoke_link(access, TokenKind.PROJECTOR, projector)
