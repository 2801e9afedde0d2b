"""Who is calling: a bearer key, or a browser's cookie."""

from dataclasses import dataclass
from hashlib import sha256
from typing import Annotated

from fastapi import Depends, Header, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.security import HTTPBearer

from coreband.api.services import Services
from coreband.model.group.schemas import Answer
from coreband.model.schema.fields import Id
from coreband.workshop.auth.access import (
    Caller,
    FacilitatorCaller,
    SessionAccess,
    as_facilitator,
    as_participant,
    caller_with_cookie,
    caller_with_key,
)
from coreband.workshop.auth.accounts import Admission
from coreband.workshop.auth.schemas import SignedIn
from coreband.workshop.auth.tokens import LIFETIMES, TokenKind
from coreband.workshop.errors import ForbiddenError, NotSignedInError
from coreband.workshop.room.answers import Submission
from coreband.workshop.room.schemas import Receipt

COOKIE = "coreband"
COOKIE_GUARD = "X-Requested-With"


@dataclass(frozen=True)
class Credentials:
    """What a request has sent to say who is calling. Nothing is looked up until it is needed."""

    services: Services
    key: str | None
    cookie: str | None

    def identify(self) -> Caller:
        if self.key:
            admin_key = self.services.settings.admin_key
            secret = admin_key.get_secret_value() if admin_key else None
            return caller_with_key(self.services.database, self.key, secret)
        if self.cookie:
            return caller_with_cookie(self.services.database, self.cookie)
        raise NotSignedInError("Sign in, or send an API key as 'Authorization: Bearer KEY'.")

    def access(self, session_id: str) -> SessionAccess:
        return SessionAccess(self.services.database, self.identify(), session_id)

    async def submit(
        self, session_id: str, number: int, answer: Answer, sequence: int | None
    ) -> Receipt:
        """Saves a participant's answer.

        The group commit looks up the keys of a whole batch at once.
        """
        submission = Submission(self.key or "", answer, sequence)
        if receipt := await self.services.group_commit.submit(session_id, number, submission):
            return receipt
        # The key is no participant's. Find out whose it is, to refuse it with the right error.
        as_participant(await run_in_threadpool(self.identify))
        raise NotSignedInError("Join the session again.")


class _KeyOrCookie(HTTPBearer):
    """Reads the key and the cookie in one dependency, since each one slows a burst of answers."""

    async def __call__(self, request: Request) -> Credentials:  # type: ignore[override]
        credentials = await _credentials(request)
        # Another site can make a browser send our cookie, but not a header of its own choosing.
        # Unlike Sec-Fetch-Site, that holds over plain http too.
        unguarded = request.method != "GET" and COOKIE_GUARD not in request.headers
        if credentials.cookie and not credentials.key and unguarded:
            raise ForbiddenError(f"A change made with a cookie needs the header {COOKIE_GUARD}.")
        return credentials


Presented = Annotated[Credentials, Depends(_KeyOrCookie(scheme_name="key"))]


async def _credentials(request: Request) -> Credentials:
    key = await _optional_key(request)
    return Credentials(request.app.state.services, key, request.cookies.get(COOKIE))


async def _optional_key(request: Request) -> str | None:
    scheme, _, key = request.headers.get("authorization", "").partition(" ")
    return key.strip() if scheme.lower() == "bearer" else None


async def _address(request: Request) -> str:
    """Behind a trusted proxy, the server has already put the forwarded address here."""
    return request.client.host if request.client else ""


OptionalKey = Annotated[str | None, Depends(_optional_key)]
Address = Annotated[str, Depends(_address)]


async def require_known_caller(request: Request) -> None:
    """Refuses a stranger before the route's dependencies have run. It checks no rights."""
    await run_in_threadpool((await _credentials(request)).identify)


def _facilitator(credentials: Presented) -> FacilitatorCaller:
    return as_facilitator(credentials.identify())


def _access(credentials: Presented, session: Id) -> SessionAccess:
    return credentials.access(session)


Me = Annotated[FacilitatorCaller, Depends(_facilitator)]
"""A route's parameter for the facilitator who is calling. Anyone else is refused."""
Access = Annotated[SessionAccess, Depends(_access)]
"""A route's parameter for the caller's access to the session in its path."""


@dataclass
class Browser:
    request: Request
    response: Response

    def remember(self, admission: Admission) -> SignedIn:
        self.response.set_cookie(
            COOKIE,
            admission.cookie,
            max_age=int(LIFETIMES[TokenKind.BROWSER].total_seconds()),
            httponly=True,
            samesite="strict",
            secure=self.request.headers.get("origin", str(self.request.url)).startswith("https:"),
        )
        return admission.signed_in

    def forget(self) -> None:
        self.response.delete_cookie(COOKIE)


ThisBrowser = Annotated[Browser, Depends(Browser)]

_RESEND = (
    "Any text, new for each save. If the same key and body are sent again, as after a lost "
    "response, the request succeeds and the save is not applied a second time."
)


async def _save_id(
    request: Request,
    key: Annotated[str | None, Header(alias="Idempotency-Key", description=_RESEND)] = None,
) -> str | None:
    """See workshop.saves."""
    if not key:
        return None
    return sha256(repr((key, request.url.path)).encode() + await request.body()).hexdigest()


SaveId = Annotated[str | None, Depends(_save_id)]
