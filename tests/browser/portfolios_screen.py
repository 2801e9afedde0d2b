"""The Portfolios screen as a facilitator uses it."""

from playwright.sync_api import Locator, Page, expect


class PortfoliosScreen:
    def __init__(self, page: Page):
        self.page = page
        self.list = page.get_by_role("region", name="List of portfolios")
        self.table = page.get_by_role("table", name="Portfolios")
        self.rows = self.table.locator("tbody tr")
        self.filters = page.get_by_role("region", name="Show only portfolios")
        self.comparison = page.get_by_role("region", name="What differs")
        self.plot = page.get_by_role("img", name=" against ")

    def open(self):
        self.page.get_by_role("link", name="Portfolios", exact=True).click()
        return self

    def column(self, header: str) -> Locator:
        """The cells under a header, from top to bottom."""
        place = self.table.get_by_role("columnheader", name=header).evaluate("th => th.cellIndex")
        return self.rows.locator(f"> :nth-child({place + 1})")

    def sort_by(self, header: str):
        self.table.get_by_role("button", name=header).click()

    def filter_by_project(self, kind: str, project: str):
        self.filters.get_by_label("With or without").select_option(label=kind)
        self.filters.get_by_label("Project", exact=True).select_option(label=project)
        self.filters.get_by_role("button", name="Filter by project").click()

    def filter_by_number(self, measure: str, kind: str, limit):
        self.filters.get_by_label("Measure").select_option(label=measure)
        self.filters.get_by_label("At most or at least").select_option(label=kind)
        self.filters.get_by_label("Limit").fill(str(limit))
        self.filters.get_by_label("Limit").press("Enter")

    def compare(self, row: int, side: str):
        button = self.rows.nth(row).get_by_role("button", name=f" as {side}")
        button.click()
        expect(button).to_have_attribute("aria-pressed", "true")

    def only_in(self, side: str) -> Locator:
        return self.comparison.locator(f"dt:text-is('Only in {side}') + dd")
