from datetime import timedelta

import pytest
from sqlalchemy import select, update

from coreband.errors import CorebandError
from coreband.store.columns import now
from coreband.store.tables import AccountRow, TokenRow
from coreband.workshop.installation.service import new_sign_in_link, prepare_installation
from tests.support.service import PASSWORD
from tests.support.sessions import fields, ok, refused


def follow(browser, link):
    return browser.post("/sign-in/link", json={"token": link.partition("/sign-in#")[2]})


def sign_in(browser, username="facilitator", password=PASSWORD):
    return browser.post("/sign-in", json={"username": username, "password": password})


@pytest.fixture
def browser(service):
    """Signed in as the first facilitator, who has set a password."""
    browser = service.client()
    ok(follow(browser, service.link))
    ok(browser.put("/account/password", json={"password": PASSWORD}))
    return browser


def test_the_first_link_signs_in_once(service):
    browser = service.client()
    response = follow(browser, service.link)
    assert ok(response)["account"]["has_password"] is False
    assert "httponly" in response.headers["set-cookie"].lower()
    assert "secure" not in response.headers["set-cookie"].lower()
    assert ok(browser.get("/account"))["username"] == "facilitator"
    refused(follow(service.client(), service.link), 401, "not_signed_in")


def test_a_sign_in_ends_when_it_expires(service, unsolved):
    browser = service.colleague(unsolved)
    ok(browser.get("/account"))
    with service.database.writing() as db:
        db.execute(update(TokenRow).values(expires_at=now()))
    refused(browser.get("/account"), 401, "not_signed_in")


def test_an_expired_link_is_refused(service):
    with service.database.writing() as db:
        db.execute(update(TokenRow).values(expires_at=now() - timedelta(seconds=1)))
    refused(follow(service.client(), service.link), 401, "not_signed_in")


def test_a_link_is_no_api_key(service):
    refused(service.client(service.link.partition("#")[2]).get("/account"), 401, "not_signed_in")


def test_no_link_is_printed_once_there_is_a_password(service, browser):
    assert prepare_installation(service.database, "http://testserver", demo=False) is None


def test_a_password_signs_in_under_a_new_username(service, browser):
    ok(browser.patch("/account", json={"username": "Robin"}))
    assert ok(sign_in(service.client(), " ROBIN"))["account"]["username"] == "robin"
    wrong = refused(sign_in(service.client(), "robin", "not the password"), 401, "not_signed_in")
    assert refused(sign_in(service.client(), "nobody"), 401, "not_signed_in") == wrong


def test_a_new_password_needs_the_old_and_signs_out_other_browsers(service, browser):
    other = service.client()
    ok(sign_in(other))
    change = {"password": "another long password"}
    problem = refused(browser.put("/account/password", json=change), 422, "invalid")
    assert fields(problem) == ["current_password"]
    ok(browser.put("/account/password", json=change | {"current_password": PASSWORD}))
    ok(browser.get("/account"))
    refused(other.get("/account"), 401, "not_signed_in")


def test_a_fresh_link_replaces_a_forgotten_password(service, browser):
    rescued = service.client()
    ok(follow(rescued, new_sign_in_link(service.database, "facilitator")))
    ok(rescued.put("/account/password", json={"password": "remembered this time"}))
    ok(sign_in(service.client(), password="remembered this time"))
    with pytest.raises(CorebandError, match="no account 'kim', only facilitator"):
        new_sign_in_link(service.database, "kim")


def test_signing_out_ends_the_cookie_on_the_server(service, browser):
    copy = service.client()
    copy.cookies = browser.cookies
    ok(copy.get("/account"))
    ok(browser.post("/sign-out"))
    refused(copy.get("/account"), 401, "not_signed_in")


def test_a_cookie_alone_changes_nothing(browser):
    del browser.headers["X-Requested-With"]
    refused(browser.post("/sessions", json={"name": "Planted"}), 403, "forbidden")
    assert ok(browser.get("/sessions")) == []


def test_a_form_cannot_sign_a_browser_in(service, browser):
    form = f'{{"username": "facilitator", "password": "{PASSWORD}"}}'
    response = service.client().post(
        "/sign-in", content=form, headers={"Content-Type": "text/plain"}
    )
    refused(response, 415, "bad_request")


def test_an_api_key_works_until_it_is_revoked(service, browser):
    key = ok(browser.post("/account/keys", json={"name": "Reports"}))
    program = service.client(key.pop("token"))
    assert ok(program.get("/account/keys")) == [key]
    ok(browser.delete(f"/account/keys/{key['id']}"))
    assert program.get("/account").headers["www-authenticate"] == "Bearer"


def test_a_colleague_cannot_take_my_key_or_my_username(service, api, unsolved):
    key, kim = ok(api.post("/account/keys", json={})), service.colleague(unsolved)
    refused(kim.delete(f"/account/keys/{key['id']}"), 404, "not_found")
    taken = refused(kim.patch("/account", json={"username": "Facilitator"}), 422, "invalid")
    assert fields(taken) == ["username"]


def test_no_secret_is_stored(service, browser):
    key = ok(browser.post("/account/keys", json={}))["token"]
    with service.database.reading() as db:
        stored = str([db.execute(select(row.__table__)).all() for row in (TokenRow, AccountRow)])
    assert "$argon2" in stored
    assert not any(secret in stored for secret in (key, browser.cookies["coreband"], PASSWORD))


def test_an_invitation_can_be_checked_without_spending_it(service, unsolved):
    browser, token = service.client(), ok(unsolved.post("/invitations"))["token"]
    ok(browser.post("/sign-in/invitation/check", json={"token": token}))
    acceptance = {"token": token, "username": "kim", "password": PASSWORD}
    ok(browser.post("/sign-in/invitation", json=acceptance))
    refused(browser.post("/sign-in/invitation/check", json={"token": token}), 401, "not_signed_in")
