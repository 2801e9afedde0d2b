"""Getting in, and what surrounds every screen."""

from playwright.sync_api import expect

from tests.browser.signing_in import sign_in_token
from tests.browser.workshop_screen import town

PASSWORD = "a long enough password"


def test_a_link_signs_in_once_and_leaves_the_address_bar(visitors, local_server):
    visitors.allow(401)
    link = f"/sign-in#{sign_in_token(local_server)}"
    first, second = visitors.open(), visitors.open()

    first.goto(link)
    expect(first.get_by_role("button", name="Account: facilitator")).to_be_visible()
    second.goto(link)

    expect(second.get_by_role("alert")).to_contain_text("has been used")
    assert "#" not in first.url + second.url
    first.goto(link)
    expect(first.get_by_role("button", name="Account: facilitator")).to_be_visible()


def test_a_password_leads_to_the_screen_that_was_asked_for(visitors, api):
    visitors.allow(401)
    session = api.post("/sessions", json={"model": town()}).json()["id"]
    invitation = api.post(f"/sessions/{session}/invitations", json={}).raise_for_status().json()
    account = {"token": invitation["token"], "username": "colleague", "password": PASSWORD}
    api.post("/sign-in/invitation", json=account).raise_for_status()
    page = visitors.open()
    page.goto(f"/sessions/{session}/workshop?view=table")

    page.get_by_label("Username").fill("colleague")
    page.get_by_label("Password").fill("not the password")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("The username or the password is wrong")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")

    expect(page.get_by_role("table", name="Core index by phase")).to_be_visible()
    assert not page.evaluate("isSecureContext")
    page.get_by_role("button", name="Account").click()
    page.get_by_role("menuitem", name="Sign out").click()
    expect(page.get_by_label("Password")).to_be_visible()
    page.goto(f"/sessions/{session}")
    expect(page.get_by_label("Password")).to_be_visible()


def test_a_session_deleted_elsewhere_says_so(page, api, visitors):
    visitors.allow(404)
    path = "/sessions/" + api.post("/sessions", json={"name": "Blank"}).json()["id"]
    page.goto(f"{path}/workshop")
    expect(page.get_by_text("Nothing to weigh yet")).to_be_visible()

    api.delete(path).raise_for_status()

    expect(page.get_by_role("alert")).to_contain_text("This session could not be opened")


def test_an_unknown_address_offers_a_way_back(visitors):
    page = visitors.open()
    page.goto("/nowhere")
    expect(page.get_by_role("link", name="Go to the start")).to_be_visible()
