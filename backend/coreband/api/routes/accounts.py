"""Signing in and out, and a facilitator's own account."""

from fastapi import APIRouter

from coreband.api.callers import Address, Me, ThisBrowser
from coreband.api.routing import Named, NewPassword, Secret, StrictRoute, Username
from coreband.api.services import Service
from coreband.model.schema.fields import Id, Part
from coreband.workshop.auth import accounts
from coreband.workshop.auth.schemas import Account, NewToken, SignedIn, Token

router = APIRouter(tags=["Accounts"], route_class=StrictRoute)


class PasswordSignIn(Part):
    username: Id
    password: Secret


class LinkSignIn(Part):
    token: Secret


class InvitationSignIn(Part):
    token: Secret
    username: Username
    password: NewPassword


class AccountEdit(Part):
    username: Username


class PasswordChange(Part):
    password: NewPassword
    current_password: Secret | None = None


@router.post("/sign-in")
def sign_in(
    body: PasswordSignIn, services: Service, browser: ThisBrowser, address: Address
) -> SignedIn:
    """Signs a browser in with a password, and sets its cookie.

    With that cookie, every request but a GET needs the header `X-Requested-With`.
    """
    return browser.remember(
        accounts.sign_in(services.database, body.username, body.password, address)
    )


@router.post("/sign-in/link")
def sign_in_by_link(body: LinkSignIn, services: Service, browser: ThisBrowser) -> SignedIn:
    """Signs a browser in with the token of a one-time link, `/sign-in#TOKEN`."""
    return browser.remember(accounts.sign_in_by_link(services.database, body.token))


@router.post("/sign-in/invitation")
def accept_invitation(
    body: InvitationSignIn, services: Service, browser: ThisBrowser, address: Address
) -> SignedIn:
    """Makes you a facilitator of the session that you were invited to, and signs you in.

    A new username makes a new account. An existing one needs its password.
    """
    return browser.remember(
        accounts.accept_invitation(
            services.database, body.token, body.username, body.password, address
        )
    )


@router.post("/sign-in/invitation/check", status_code=204)
def check_invitation(body: LinkSignIn, services: Service) -> None:
    """Checks an invitation without using it up. Answers 401 if it can no longer be accepted."""
    accounts.check_invitation(services.database, body.token)


@router.post("/sign-out", status_code=204)
def sign_out(me: Me, services: Service, browser: ThisBrowser) -> None:
    """Ends this browser's sign-in, and removes its cookie."""
    accounts.sign_out(services.database, me)
    browser.forget()


@router.get("/account")
def get_account(me: Me, services: Service) -> Account:
    """Returns your account."""
    return accounts.get_account(services.database, me)


@router.patch("/account")
def update_account(body: AccountEdit, me: Me, services: Service) -> Account:
    """Changes your username."""
    return accounts.rename_account(services.database, me, body.username)


@router.put("/account/password", status_code=204)
def set_password(body: PasswordChange, me: Me, services: Service, address: Address) -> None:
    """Sets your password, signs out your other browsers, and revokes your sign-in links."""
    accounts.set_password(services.database, me, body.password, body.current_password, address)


@router.get("/account/keys")
def list_keys(me: Me, services: Service) -> list[Token]:
    """Lists your API keys, without their secrets."""
    return accounts.list_keys(services.database, me)


@router.post("/account/keys", status_code=201)
def create_key(body: Named, me: Me, services: Service) -> NewToken:
    """Creates an API key, which can do all that you can. Its secret is shown only this once."""
    return accounts.create_key(services.database, me, body.name)


@router.delete("/account/keys/{key}", status_code=204)
def revoke_key(key: Id, me: Me, services: Service) -> None:
    """Revokes one of your API keys, given its id."""
    accounts.revoke_key(services.database, me, key)
