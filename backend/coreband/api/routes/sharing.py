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
    """Makes an existing account a facilitator of the session."""
    return sharing.add_facilitator(access, body.username)


@router.delete("/facilitators/{username}", status_code=204)
def remove_facilitator(username: Id, access: Access) -> None:
    """Removes a facilitator. The owner can remove anyone else, and others only themselves.

    The invitations and projector links that they made are revoked. The personal links that they
    made still work, and those participants are marked `needs_new_link`.
    """
    sharing.remove_facilitator(access, username)


@router.get("/invitations")
def list_invitations(access: Access) -> list[Token]:
    """Lists the session's invitations that can still be accepted."""
    return sharing.list_links(access, TokenKind.INVITATION)


@router.post("/invitations", status_code=201)
def create_invitation(body: Named, access: Access) -> NewToken:
    """Invites a colleague, who may have no account. `/sign-in/invitation` takes the token once."""
    return sharing.create_link(access, TokenKind.INVITATION, body.name)


@router.delete("/invitations/{invitation}", status_code=204)
def revoke_invitation(invitation: Id, access: Access) -> None:
    """Revokes an invitation, given its id."""
    sharing.revoke_link(access, TokenKind.INVITATION, invitation)


@router.get("/projectors")
def list_projectors(access: Access) -> list[Token]:
    """Lists the session's projector tokens, without their secrets."""
    return sharing.list_links(access, TokenKind.PROJECTOR)


@router.post("/projectors", status_code=201)
def create_projector(body: Named, access: Access) -> NewToken:
    """Creates a bearer token for a shared screen, which can read only what the room may see.

    That is the session's `bands`, `events` and `room`, and its rounds without their answers.
    """
    return sharing.create_link(access, TokenKind.PROJECTOR, body.name)


@router.delete("/projectors/{projector}", status_code=204)
def revoke_projector(projector: Id, access: Access) -> None:
    """Revokes a projector token, given its id, and ends its event streams."""
    sharing.revoke_link(access, TokenKind.PROJECTOR, projector)
