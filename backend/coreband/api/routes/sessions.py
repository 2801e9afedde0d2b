"""Sessions."""

from typing import Self

from fastapi import APIRouter
from pydantic import Field, model_validator

from coreband.api.callers import Access, Me
from coreband.api.routing import Named, PhaseSettings, StrictRoute, Whole
from coreband.api.services import Computing, Service
from coreband.model.schema.fields import Id, Name
from coreband.model.schema.model import Model
from coreband.workshop.sessions import bands
from coreband.workshop.sessions import service as sessions
from coreband.workshop.sessions.schemas import Bands, Example, Session, SessionSummary

router = APIRouter(tags=["Sessions"], route_class=StrictRoute)


class NewSession(PhaseSettings):
    """Starts from a model, from an example, or, with only a name, from a blank sheet."""

    name: Name | None = Field(default=None, description="By default, the model's.")
    model: Model | None = None
    example: Id | None = None

    @model_validator(mode="before")
    @classmethod
    def _not_a_bare_model(cls, body: object) -> object:
        if isinstance(body, dict) and {"criteria", "projects"} <= body.keys():
            raise ValueError('is a model by itself; send it as {"model": …}')
        return body

    @model_validator(mode="after")
    def _one_start(self) -> Self:
        if self.model and self.example:
            raise ValueError("takes a model or an example, not both")
        if not (self.model or self.example or self.name):
            raise ValueError("needs a model, an example, or a name for a blank session")
        return self


class SessionEdit(Named):
    archived: bool | None = None


class SessionCopy(Named):
    phase: Whole | None = Field(default=None, description="By default, the current one.")


@router.get("/examples")
def list_examples(_me: Me) -> list[Example]:
    """Lists the built-in models that a session can start from."""
    return sessions.list_examples()


@router.get("/sessions")
def list_sessions(me: Me, services: Service) -> list[SessionSummary]:
    """Lists your sessions, including archived ones, the most recently changed first."""
    return sessions.list_sessions(services.database, me)


@router.post("/sessions", status_code=201)
def create_session(body: NewSession, me: Me, services: Service, computer: Computing) -> Session:
    """Starts a session. Its first phase is solved at once, unless it is blank and has none."""
    model = sessions.example_model(body.example) if body.example else body.model
    session = sessions.create_session(computer, me, body.name, model, body.options())
    services.runner.wake()
    return session


@router.get("/sessions/{session}")
def get_session(access: Access) -> Session:
    """Returns a session, with a summary of each of its phases."""
    return sessions.get_session(access)


@router.patch("/sessions/{session}")
def update_session(body: SessionEdit, access: Access) -> Session:
    """Renames a session, or archives or unarchives it.

    Its owner archives it for everyone, and nobody can then join. Anyone else only takes it off
    their own list.
    """
    return sessions.update_session(access, body.name, body.archived)


@router.delete("/sessions/{session}", status_code=204)
def delete_session(access: Access) -> None:
    """Deletes a session for good. Only its owner can, and not while its decision is signed off."""
    sessions.delete_session(access)


@router.post("/sessions/{session}/copy", status_code=201)
def copy_session(
    body: SessionCopy, access: Access, services: Service, computer: Computing
) -> Session:
    """Starts a new session from the model of one phase of this one.

    It also gets the list, the import choices, and the paper's cover without its `recommendation`.
    """
    session = sessions.copy_session(access, computer, body.name, body.phase)
    services.runner.wake()
    return session


@router.get("/sessions/{session}/bands")
def get_bands(access: Access) -> Bands:
    """Returns every phase's core indexes, aligned by project. A projector may read this."""
    return bands.get_bands(access)
