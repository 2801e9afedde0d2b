"""Joining, the people in the room, and what a phone follows."""

from typing import Self

from fastapi import APIRouter
from fastapi.concurrency import run_in_threadpool
from pydantic import Field, model_validator

from coreband.api.callers import Access, Address, OptionalKey
from coreband.api.routing import OnlyShare, Secret, StrictRoute
from coreband.api.services import Service
from coreband.model.schema.fields import Id, Name, Part
from coreband.workshop.room import administration, joining, seats
from coreband.workshop.room.participants import Grant
from coreband.workshop.room.schemas import InvitedParticipant, Joined, Participant, Room, Seat

router = APIRouter(tags=["Room"], route_class=StrictRoute)


class Joining(Part):
    code: Secret | None = Field(default=None, description="In any case, with or without the dash.")
    invitation: Secret | None = Field(default=None, description="From a personal link.")
    name: Name | None = Field(default=None, max_length=200)
    observer: bool = Field(default=False, description="With a code: only watch.")
    token: str | None = Field(
        default=None,
        pattern="^[A-Za-z0-9_-]{32,200}$",
        description="The device's bearer token, chosen at random. With it, a request that is "
        "sent again gets the same seat.",
    )

    @model_validator(mode="after")
    def _one_way_in(self) -> Self:
        if (self.code is None) == (self.invitation is None):
            raise ValueError("needs either a code or an invitation")
        return self


class RightsEdit(Part):
    """A right that is left out stays as it is."""

    may_weigh: bool | None = None
    may_score: bool | None = None

    def given(self) -> Grant:
        return Grant(self.may_weigh, self.may_score)


class RoomEdit(Part):
    locked: bool | None = None
    newcomers: RightsEdit | None = None
    everyone: RightsEdit | None = Field(
        default=None, description="For all who are there already, except observers."
    )


class NewParticipant(RightsEdit):
    """A right that is left out is that of newcomers."""

    name: Id


@router.post("/join", status_code=201)
async def join(body: Joining, services: Service, key: OptionalKey, address: Address) -> Joined:
    """Joins a session by its code or a personal link, and returns a bearer token for this device.

    It needs no key. A participant who sends their token along with the code stays the same
    participant. A personal link can be opened on several devices.
    """
    if body.invitation is not None:
        return await run_in_threadpool(
            joining.join_by_invitation, services.database, body.invitation, body.token
        )
    code = body.code or ""
    async with services.join_queues.turn(joining.as_join_code(code)):
        return await run_in_threadpool(
            joining.join_by_code,
            services.database,
            code,
            body.name,
            observer=body.observer,
            key=key,
            token=body.token,
            address=address,
        )


@router.get("/sessions/{session}/room")
def get_room(access: Access) -> Room:
    """Returns the room's join code, rounds and turnout. A projector may read this."""
    return administration.get_room(access)


@router.patch("/sessions/{session}/room")
def update_room(body: RoomEdit, access: Access) -> Room:
    """Locks or unlocks the room, or sets the rights of newcomers or of everyone in it."""
    newcomers, everyone = body.newcomers or RightsEdit(), body.everyone or RightsEdit()
    return administration.update_room(access, body.locked, newcomers.given(), everyone.given())


@router.post("/sessions/{session}/room/code")
def change_join_code(access: Access) -> Room:
    """Gives the session a new join code. The old one stops working, and those who joined stay."""
    return administration.change_join_code(access)


@router.get("/sessions/{session}/participants")
def list_participants(access: Access) -> list[Participant]:
    """Lists the session's participants in the order of their names."""
    return administration.list_participants(access)


@router.post("/sessions/{session}/participants", status_code=201)
def invite_participant(body: NewParticipant, access: Access) -> InvitedParticipant:
    """Adds a participant with a personal link. Use it also to answer for someone with no phone."""
    return administration.invite_participant(access, body.name, body.given())


@router.patch("/sessions/{session}/participants/{participant}")
def update_participant(participant: Id, body: RightsEdit, access: Access) -> Participant:
    """Sets one participant's rights. With neither right they are an observer."""
    return administration.update_participant(access, participant, body.given())


@router.post("/sessions/{session}/participants/{participant}/link")
def renew_personal_link(participant: Id, access: Access) -> InvitedParticipant:
    """Gives a participant a new personal link. The old one and their devices stop working."""
    return administration.renew_link(access, participant)


@router.delete("/sessions/{session}/participants/{participant}", status_code=204)
def remove_participant(participant: Id, access: Access) -> None:
    """Removes a participant, and withdraws their answers to open rounds that are not anonymous."""
    administration.remove_participant(access, participant)


@router.get("/sessions/{session}/seat")
def get_seat(access: Access, only_share: OnlyShare = False) -> Seat:
    """For a participant: returns their rights, the rounds, and the questions now put to them.

    `seat/events` sends the same whenever it changes.
    """
    seat = seats.get_seat(access).seat
    return seats.narrowed(seat) if only_share else seat
