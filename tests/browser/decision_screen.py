"""The Decision screen as a facilitator uses it."""

from playwright.sync_api import Locator, Page, expect

from tests.browser.chromium import check_accessibility
from tests.browser.figures import in_column, money, number, percent
from tests.browser.forms import press


class DecisionScreen:
    def __init__(self, page: Page):
        self.page = page
        self.portfolio = self.card("The portfolio")
        self.checks = self.card("Checks")
        self.overrides = self.card("Overrides")
        self.signed = self.card("Signed off")
        self.record = self.card("On record")
        self.projects = page.get_by_role("table", name="Projects", exact=True)
        self.sign_off_button = page.get_by_role("button", name="Sign off…")
        self.dialog = page.get_by_role("dialog")

    def open(self):
        self.page.get_by_role("link", name="Decision", exact=True).click()
        return self

    def card(self, title: str) -> Locator:
        return self.page.get_by_role("region", name=title)

    def row(self, card: str, name: str) -> Locator:
        heading = self.page.get_by_role("rowheader", name=name)
        return self.card(card).get_by_role("row").filter(has=heading)

    def press(self, name: str):
        press(self.page, name)

    def start(self, rule: str):
        self.press(f"Start from {rule}")
        self.saved()
        return self

    def saved(self):
        expect(self.portfolio.get_by_role("status")).to_have_text("Saved")

    def box(self, project: str) -> Locator:
        return self.projects.get_by_role("checkbox", name=project, exact=True)

    def funded(self) -> frozenset[str]:
        """The names of the projects that are ticked."""
        expect(self.projects).to_be_visible()
        return frozenset(self.projects.locator("label:has(:checked)").all_inner_texts())

    def choose(self, what: str, project: str, label: str):
        """`what` is "Option" or "Start"."""
        self.projects.get_by_label(f"{what} of {project}", exact=True).select_option(label=label)

    def plan_again(self):
        self.press("Plan again from this decision…")
        self.press("Start the session")
        expect(self.card("Work")).to_be_visible()

    def change_to(self, names):
        for name in sorted(self.funded() ^ set(names)):
            self.box(name).click()

    def reason(self, project: str) -> Locator:
        return self.overrides.get_by_label(f"Reason for {project}", exact=True)

    def figure(self, name: str, within: Locator | None = None) -> Locator:
        return (within or self.portfolio).locator(f"dt:text-is('{name}') + dd")

    def shows(self, truth, chosen: frozenset, within: Locator | None = None, *, offer=False):
        """Checks the size, value and regret of a feasible portfolio against the brute force."""
        low, high = truth.value_range[chosen]
        ends = dict.fromkeys([in_column(low), in_column(high)])
        expect(self.figure("Projects", within)).to_have_text(str(len(chosen)))
        expect(self.figure("Value", within)).to_have_text("\N{EN DASH}".join(ends))
        share = truth.regret[chosen] / ((low + high) / 2)
        lines = self.figure("Greatest regret", within).locator("..").locator("dd")
        amount, part = number(truth.regret[chosen]), percent(share)
        if offer:
            expect(lines).to_have_text([amount, f"{part} of its value"])
        else:
            expect(lines).to_have_text([part, f"of its value, or {amount}"])

    def shows_margin(self, left: int):
        """What is left of a budget in euros, or by how much it is exceeded."""
        expect(self.portfolio).to_contain_text(
            f"{money(abs(left))} {'over' if left < 0 else 'left'}"
        )

    def sign_off(self):
        self.sign_off_button.click()
        check_accessibility(self.page)
        self.press("Sign off")
        expect(self.signed).to_be_visible()

    def reopen(self, reason: str):
        self.press("Reopen…")
        self.dialog.get_by_label("Why is it reopened?").fill(reason)
        self.press("Reopen")
        expect(self.portfolio).to_be_visible()
