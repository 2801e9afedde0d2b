"""The Sessions screen as a facilitator uses it. Nothing here calls the API."""

import re

from playwright.sync_api import Locator, Page, expect

from tests.browser.forms import fill_in, press
from tests.browser.projects_screen import Projects


class Sessions:
    """Opens the list of sessions in a page."""

    def __init__(self, page: Page):
        self.page = page
        self.dialog = page.get_by_role("dialog")
        page.goto("/")

    def row(self, name: str) -> Locator:
        link = self.page.get_by_role("link", name=name, exact=True)
        return self.page.get_by_role("row").filter(has=link)

    def open(self, name: str):
        self.row(name).get_by_role("link").click()

    def choose(self, name: str, item: str):
        """Picks from a session's menu, by the item's first words."""
        press(self.page, f"More for {name}")
        self.page.get_by_role("menuitem", name=re.compile(f"^{item}")).click()

    def answer(self, button: str, fields: dict | None = None):
        """Fills in the open dialog, and presses one of its buttons."""
        fill_in(self.dialog, fields or {})
        press(self.dialog, button)

    def start(self, way: str):
        self.page.get_by_role("button", name=way).click()

    def start_blank(self, name: str) -> Projects:
        self.start("From a blank sheet")
        self.answer("Start", {"Name": name})
        return Projects(self.page)

    def invite(self, name: str, colleague: str) -> str:
        """Returns the invitation's link, and leaves the facilitators' dialog open."""
        self.choose(name, "Facilitators")
        self.answer("New invitation link", {"Who is it for?": colleague})
        return self.dialog.get_by_label("The new invitation link").input_value()


def accept_invitation(page: Page, link: str, username: str, password: str):
    page.goto(link)
    fill_in(page, {"Username": username, "Password": password})
    press(page, "Join the session")
    expect(page.get_by_role("navigation", name="Session")).to_be_visible()
