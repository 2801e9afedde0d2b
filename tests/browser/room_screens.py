"""The Group screen and a phone, as their users handle them."""

import re

from playwright.sync_api import Page, expect

PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


class GroupScreen:
    def __init__(self, page: Page, session_url: str):
        self.page = page
        self.turnout = page.get_by_role("status", name="Turnout")
        self.dialog = page.get_by_role("dialog")
        page.goto(f"{session_url}/group")

    def card(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def press(self, name):
        self.page.get_by_role("button", name=name).last.click()

    def link(self) -> str:
        """What the QR code holds."""
        return self.page.get_by_label("Link to join").input_value()

    def personal_link(self, name) -> str:
        self.press("Personal links")
        self.dialog.get_by_role("textbox").fill(name)
        self.press("Make the links")
        link = self.dialog.get_by_label(f"Link for {name}").input_value()
        self.press("Done")
        return link

    def open_round(self, kind, anonymity="anonymous", share=None):
        self.page.get_by_label("Kind of round").select_option(kind)
        self.page.get_by_label("Anonymity").select_option(anonymity)
        if share:
            self.page.get_by_label("Projects for each person").fill(str(share))
        self.press("Open round")
        expect(self.turnout).to_contain_text("0 of")

    def reveal(self):
        self.press("Close the round")
        self.press("Reveal")
        expect(self.card("Where people differ")).to_be_visible()

    def apply(self, pooling):
        column = self.card(pooling)
        expect(column.get_by_role("status", name="Preview")).to_contain_text("to discuss")
        column.get_by_role("button", name="Apply").click()
        expect(self.card("Pool the answers")).to_contain_text("Applied as phase")


class Phone:
    def __init__(self, visitors):
        self.page = visitors.open(**PHONE)
        self.main = self.page.get_by_role("main")
        self.saving = self.page.get_by_role("status", name="Saving")
        self.ranking = self.page.get_by_role("list", name="Your ranking").get_by_role("listitem")

    def tap(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).tap()

    def knock(self, link, name=None, code=None):
        self.page.goto(link)
        if code:
            self.page.get_by_label("Code").fill(code)
        if name:
            self.page.get_by_label("Your name").fill(name)
        self.tap("Join")

    def join(self, link, name=None, code=None):
        self.knock(link, name, code)
        expect(self.main).to_contain_text("How this works")
        return self

    def rank(self, *criteria):
        unranked = self.page.get_by_role("list", name="Not ranked")
        for criterion in criteria:
            unranked.get_by_role("button", name=criterion).tap()

    def field(self, criterion):
        return self.page.get_by_role("group", name=criterion)

    def score(self, criterion, low, high=None):
        """On a scale that is typed."""
        field = self.field(criterion)
        if high is None:
            self.enter(str(low), "Value", field)
            return
        self.tap("A range", field)
        field.get_by_label("From", exact=True).fill(str(low))
        self.enter(str(high), "To", field)

    def enter(self, text, label, within=None):
        (within or self.page).get_by_label(label, exact=True).fill(text)
        self.page.keyboard.press("Enter")

    def drag(self, handle, onto):
        """With a finger, which Playwright itself can only tap with."""
        session = self.page.context.new_cdp_session(self.page)
        start, end = handle.bounding_box(), onto.bounding_box()
        for step in range(11):
            height = start["y"] + (end["y"] - start["y"]) * step / 10
            finger = {"x": start["x"] + start["width"] / 2, "y": height + start["height"] / 2}
            kind = "touchMove" if step else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [finger]})
        expect(self.ranking.first).to_have_attribute("style", re.compile(r"translateY\([1-9]"))
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    def reload_without_sending(self):
        """A page that is leaving tries once more to send, and that can slip past `page.route`."""
        self.page.evaluate("addEventListener('visibilitychange', (e) => e.stopPropagation(), true)")
        self.page.reload()

    def is_saved(self):
        expect(self.saving).to_have_text("Saved")
