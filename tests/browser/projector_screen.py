"""The projector, and the facilitator's way to it."""

from playwright.sync_api import Locator, Page, expect

from tests.browser.chromium import PROJECTOR, check_accessibility


class ProjectorScreen:
    """A link made on the facilitator's `laptop`, open in a browser that is not signed in."""

    def __init__(self, laptop: Page, visitors):
        laptop.get_by_role("button", name="Projector").click()
        laptop.get_by_label("Which screen is it for?").fill("Main hall")
        laptop.get_by_role("button", name="New projector link").click()
        link = laptop.get_by_label("The new projector link").input_value()
        check_accessibility(laptop)
        laptop.get_by_role("button", name="Close").click()

        self.page = visitors.open(viewport=PROJECTOR)
        self.page.goto(link)
        self.totals = self.page.get_by_role("region", name="Totals")
        self.projects = self.page.get_by_role("region", name="Projects")

    def band(self, number: int) -> Locator:
        return self.page.get_by_role("listitem", name=f"Phase {number}", exact=True)

    def shows(self, number: int, truth):
        expect(self.band(number)).to_contain_text(f"{len(truth.portfolios):,} portfolio")
        expect_totals(self.totals, truth)


def expect_totals(totals: Locator, truth):
    for word, status in {"Fund": "core", "Discuss": "borderline", "Drop": "exterior"}.items():
        count = len(truth.with_status(status))
        expect(totals.get_by_text(f"{word} {count}", exact=True)).to_be_visible()
