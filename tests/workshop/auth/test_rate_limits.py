"""Limits on guesses: they refuse with a time to wait, and stay out of a room's way."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from sqlalchemy import func, select

from coreband.store.columns import now
from coreband.store.tables import RateLimitRow
from coreband.workshop.auth import rate_limits
from coreband.workshop.auth.rate_limits import RateLimit
from coreband.workshop.errors import TooManyError
from coreband.workshop.installation.service import new_sign_in_link
from tests.support.room import Room
from tests.support.service import CHEAP_HASHER, PASSWORD
from tests.support.sessions import ok, refused, seconds_to_wait

ONE_PERSON = rate_limits.PASSWORDS_FOR_ACCOUNT_FROM_ADDRESS


@pytest.fixture(autouse=True)
def wait(monkeypatch):
    """Time stands still for the limits until `wait(seconds)`, however slow the machine is."""
    clock = [now().replace(microsecond=0)]
    monkeypatch.setattr(rate_limits, "now", lambda: clock[-1])
    return lambda seconds: clock.append(clock[-1] + timedelta(seconds=seconds))


@pytest.fixture
def hashed(monkeypatch):
    """A list that grows with each check of a password. The hashes are cheap ones."""
    checks = []

    def cheap_hasher():
        checks.append(1)
        return CHEAP_HASHER()

    monkeypatch.setattr("coreband.workshop.auth.accounts.PasswordHasher", cheap_hasher)
    return checks


@pytest.fixture
def sign_in(service, api, hashed):
    ok(api.put("/account/password", json={"password": PASSWORD}))
    browser = service.client()

    def sign_in(password, username="facilitator"):
        return browser.post("/sign-in", json={"username": username, "password": password})

    return sign_in


def guess_wrong(counted, times):
    for _ in range(times):
        counted.require_one_left()
        counted.count_wrong()


def test_too_many_wrong_passwords_mean_a_short_wait_and_no_hashing(sign_in, hashed, wait):
    for _ in range(ONE_PERSON.burst):
        refused(sign_in("wrong"), 401, "not_signed_in")
    hashed.clear()
    for password in ("wrong", "wrong", PASSWORD):
        assert seconds_to_wait(sign_in(password, " Facilitator")) == ONE_PERSON.seconds_each
    assert hashed == []
    refused(sign_in("wrong", "someone else"), 401, "not_signed_in")
    wait(ONE_PERSON.seconds_each)
    for _ in range(3):
        ok(sign_in(PASSWORD))


def test_guesses_sent_together_do_not_slip_past(sign_in):
    with ThreadPoolExecutor(30) as pool:
        statuses = [each.status_code for each in pool.map(sign_in, ["wrong"] * 30)]
    assert statuses.count(401) in (ONE_PERSON.burst, ONE_PERSON.burst + 1)
    assert set(statuses) == {401, 429}


def test_every_check_of_a_password_counts_and_a_link_still_works(service, api, unsolved, sign_in):
    browser, token = service.client(), ok(unsolved.post("/invitations"))["token"]
    acceptance = {"token": token, "username": "facilitator", "password": "a wrong password"}
    change = {"password": PASSWORD, "current_password": "wrong"}
    for _ in range(ONE_PERSON.burst // 2):
        refused(browser.post("/sign-in/invitation", json=acceptance), 422, "invalid")
        refused(api.put("/account/password", json=change), 422, "invalid")
    assert seconds_to_wait(browser.post("/sign-in/invitation", json=acceptance))
    assert seconds_to_wait(api.put("/account/password", json=change))
    assert seconds_to_wait(sign_in(PASSWORD))
    link = new_sign_in_link(service.database, None)
    ok(browser.post("/sign-in/link", json={"token": link.partition("#")[2]}))
    ok(browser.put("/account/password", json={"password": PASSWORD}))


def test_one_address_cannot_lock_an_account_for_others_but_many_are_limited(service, wait):
    def from_address(address):
        return rate_limits.password_limiter(service.database, "kim", address)

    guess_wrong(from_address("192.0.2.1"), ONE_PERSON.burst)
    for _ in range(20):
        wait(ONE_PERSON.seconds_each)
        guess_wrong(from_address("192.0.2.1"), 1)
    wait(ONE_PERSON.seconds_each)
    for number in range(rate_limits.PASSWORDS_FOR_ACCOUNT.burst):
        guess_wrong(from_address(f"198.51.100.{number}"), 1)
    with pytest.raises(TooManyError, match="for this account"):
        from_address("203.0.113.1").require_one_left()


def test_an_ipv6_network_is_one_address_and_old_guesses_are_deleted(service, wait):
    def from_address(address):
        return rate_limits.password_limiter(service.database, "kim", address)

    guess_wrong(from_address("2001:db8::1"), ONE_PERSON.burst)
    with pytest.raises(TooManyError):
        from_address("2001:db8::2").require_one_left()
    from_address("2001:db8:0:1::1").require_one_left()
    wait(3600)
    rate_limits.join_code_limiter(service.database, "192.0.2.1").count_wrong()
    with service.database.reading() as db:
        assert db.scalar(select(func.count()).select_from(RateLimitRow)) == 1


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_200_people_behind_one_address_get_in_after_a_typo_each(service, unsolved):
    room, code = Room(service, unsolved), unsolved.read("/room")["join_code"]

    def arrive(_):
        return room.knock(code="OOO-OOO").status_code, room.knock(code=code).status_code

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(arrive, range(200))) == [(404, 201)] * 200


def test_guessing_codes_is_slowed_but_personal_links_work(service, unsolved, monkeypatch, wait):
    monkeypatch.setattr(rate_limits, "CODES_FROM_ADDRESS", RateLimit("wrong codes", 3, 2))
    room, code = Room(service, unsolved), unsolved.read("/room")["join_code"]
    for _ in range(3):
        refused(room.knock(code="OOO-OOO"), 404, "not_found")
    assert seconds_to_wait(room.knock(code=code)) == 2
    room.open_link(room.invite("Bo"))
    wait(2)
    ok(room.knock(code=code))
