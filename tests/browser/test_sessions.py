"""Starting, sharing and archiving sessions, and a facilitator's own account."""

import secrets

import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.forms import fill_in, press
from tests.browser.projects_screen import Projects
from tests.browser.room_screens import GroupScreen
from tests.browser.sessions_screen import Sessions, accept_invitation
from tests.support.models import roads

PASSWORD = "a long enough password"


@pytest.fixture
def name():
    """The tests share one server, and with it one list of sessions."""
    return f"Roads-{secrets.token_hex(3)}"


@pytest.fixture
def path(api, name):
    created = api.post("/sessions", json={"model": roads(), "name": name}).raise_for_status()
    return f"/sessions/{created.json()['id']}"


@pytest.fixture
def colleague(visitors, api, path, name):
    """The browser of a new account, which has the session's name as its own."""
    token = api.post(f"{path}/invitations", json={}).json()["token"]
    page = visitors.open()
    accept_invitation(page, f"/invitation#{token}", name, PASSWORD)
    return page


def test_an_example_opens_on_its_result(page, api):
    sessions = Sessions(page)
    sessions.start("From an example")
    sessions.dialog.get_by_role("button", name=api.get("/examples").json()[-1]["name"]).click()
    expect(page.get_by_role("region", name="Totals")).to_contain_text("Fund")


def test_last_years_session_is_copied_as_it_stood_in_any_phase(page, api, path, name):
    cut = {"kind": "set_budget", "resource": "cost", "budget": 2_000_000}
    api.post(f"{path}/phases", json={"changes": [cut]}).raise_for_status()
    draft = {"model": roads() | {"rules": [{"kind": "count", "max": 1}]}, "base": 2, "revision": 0}
    api.put(f"{path}/draft", json=draft).raise_for_status()
    sessions = Sessions(page)
    sessions.start("From an earlier session")
    fill_in(sessions.dialog, {"Session": name, "Name of the copy": "Next year"})
    expect(sessions.dialog).to_contain_text("The copy leaves out the edits in the draft")
    expect(sessions.dialog).to_contain_text("Our list comes along too, as do the board paper’s")
    sessions.dialog.get_by_label("As it stood in phase").select_option("1")
    sessions.answer("Make the copy")

    expect(Projects(page).card("Budgets")).to_contain_text("€3,000,000")
    expect(page).to_have_title("Projects · Next year · Coreband")
    assert path not in page.url


def test_a_session_is_renamed_archived_brought_back_and_deleted(page, api, path, name):
    sessions, renamed = Sessions(page), f"<b>{name}</b>"
    sessions.choose(name, "Rename")
    sessions.answer("Rename", {"Name": renamed})
    sessions.choose(renamed, "Archive")
    expect(sessions.row(renamed)).to_be_hidden()

    page.get_by_role("button", name="Archived sessions").click()
    page.reload()
    sessions.choose(renamed, "Unarchive")
    expect(sessions.row(renamed)).to_be_hidden()
    press(page, "Back to your sessions")

    sessions.choose(renamed, "Delete")
    sessions.answer("Delete permanently")
    expect(sessions.dialog).to_be_hidden()
    assert api.get(path).status_code == 404


def test_an_invited_colleague_shares_the_session_until_removed(page, visitors, path, name):
    visitors.allow(401, 422)
    sessions, username = Sessions(page), name.lower()
    link = sessions.invite(name, "Ann")
    sessions.answer("Add", {"Username of a colleague": username})
    expect(sessions.dialog.get_by_role("alert")).to_contain_text("There is no account")
    check_accessibility(page)

    guest = visitors.open()
    accept_invitation(guest, link, username, PASSWORD)
    assert path in guest.url
    GroupScreen(guest, path).personal_link("Bo")
    Sessions(guest).choose(name, "Facilitators")
    expect(guest.get_by_role("button", name="Leave the session")).to_be_visible()

    sessions = Sessions(page)
    sessions.choose(name, "Facilitators")
    sessions.answer(f"Remove {username}")
    expect(sessions.dialog.get_by_text(username, exact=True)).to_be_hidden()
    expect(sessions.dialog).to_contain_text("A former facilitator may hold 1 personal link")
    expect(sessions.dialog.get_by_role("link", name="Renew in Group")).to_be_visible()
    guest.reload()
    expect(guest.get_by_text("No sessions here yet")).to_be_visible()
    sessions.answer("Add", {"Username of a colleague": username})
    expect(sessions.dialog.get_by_text(username, exact=True)).to_be_visible()

    guest.goto(link)
    expect(guest.get_by_role("alert")).to_contain_text("has been used")
    expect(guest.get_by_label("Username")).to_be_hidden()


def test_a_password_changes_only_with_the_current_one(colleague, visitors, local_server, name):
    visitors.allow(422)
    new = "another long password"
    colleague.goto("/account")
    fill_in(
        colleague,
        {"Current password": "wrong", "New password": new, "Repeat the new password": new},
    )
    press(colleague, "Change the password")
    expect(colleague.get_by_role("alert")).to_have_text("That is not your current password.")

    fill_in(colleague, {"Current password": PASSWORD})
    press(colleague, "Change the password")
    expect(colleague.get_by_text("The password is saved")).to_be_visible()
    body = {"username": name, "password": new}
    assert httpx.post(f"{local_server.url}/api/v1/sign-in", json=body, trust_env=False).is_success


def test_a_key_is_shown_once_and_works_until_revoked(page, api, name):
    page.goto("/account")
    fill_in(page, {"What is it for?": name})
    press(page, "New key")
    headers = {"Authorization": f"Bearer {page.get_by_label('The new key').input_value()}"}
    assert api.get("/account", headers=headers).status_code == 200

    page.reload()
    press(page, f"Revoke {name}")
    expect(page.get_by_text(name)).to_be_hidden()
    assert api.get("/account", headers=headers).status_code == 401
