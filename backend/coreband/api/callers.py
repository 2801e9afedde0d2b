"""Who is calling: a bearer key, or a browser's cookie."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.security import APIKeyCookie, HTTPAuthorizationCredentials, HTTPBearer

from coreband.api.services import Service, Services
from coreband.model.fields import Id
from coreband.model.group.questions import Answer
from coreband.workshop.access import SessionAccess
from coreband.workshop.callers import (
    Caller,
    FacilitatorCaller,
    as_facilitator,
    as_participant,
    caller_with_cookie,
    caller_with_key,
)
from coreband.workshop.refusals import ForbiddenError, NotSignedInError
from coreband.workshop.room.answering import Submission
from coreband.workshop.signing_in import Admission
from coreband.workshop.tokens import LIFETIMES, TokenKind
from coreband.workshop.views.accounts import SignedIn
from coreband.workshop.views.room import Receipt

COOKIE = "coreband"
COOKIE_GUARD = "X-Requested-With"

_Bearer = Annotated[
    HTTPAuthorizationCredentials | None, Depends(HTTPBearer(scheme_name="key", auto_error=False))
]
_Cookie = Annotated[
    str | None, Depends(APIKeyCookie(name=COOKIE, scheme_name="cookie", auto_error=False))
]


@dataclass(frozen=True)
class Credentials:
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

    async def hand_in(
        self, session_id: str, number: int, answer: Answer, sequence: int | None
    ) -> Receipt:
        """The desk looks up a room's keys together. Anyone else is identified to be refused."""
        submission = Submission(self.key or "", answer, sequence)
        if receipt := await self.services.answer_desk.hand_in(session_id, number, submission):
            return receipt
        as_participant(await run_in_threadpool(self.identify))
        raise NotSignedInError("Join the session again.")


async def _credentials(
    request: Request, services: Service, bearer: _Bearer, cookie: _Cookie
) -> Credentials:
    # Another site can make a browser send our cookie, but not a header of its own choosing.
    # Unlike Sec-Fetch-Site, that holds over plain http too.
    unguarded = request.method != "GET" and COOKIE_GUARD not in request.headers
    if cookie and not bearer and unguarded:
        raise ForbiddenError(f"A change made with a cookie needs the header {COOKIE_GUARD}.")
    return Credentials(services, bearer.credentials if bearer else None, cookie)


Presented = Annotated[Credentials, Depends(_credentials)]


async def _optional_key(request: Request) -> str | None:
    scheme, _, key = request.headers.get("authorization", "").partition(" ")
    return key if scheme.lower() == "bearer" else None


async def _address(request: Request) -> str:
    """Behind a trusted proxy, the server has already put the forwarded address here."""
    return request.client.host if request.client else ""


OptionalKey = Annotated[str | None, Depends(_optional_key)]
Address = Annotated[str, Depends(_address)]


async def require_known_caller(request: Request) -> None:
    """For use before a route's dependencies have run. It says nothing of what they may do."""
    key, cookie = await _optional_key(request), request.cookies.get(COOKIE)
    await run_in_threadpool(Credentials(request.app.state.services, key, cookie).identify)


def _facilitator(credentials: Presented) -> FacilitatorCaller:
    return as_facilitator(credentials.identify())


def _access(credentials: Presented, session: Id) -> SessionAccess:
    return credentials.access(session)


Me = Annotated[FacilitatorCaller, Depends(_facilitator)]
Access = Annotated[SessionAccess, Depends(_access)]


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
