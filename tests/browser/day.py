"""A facilitator's laptop and the room's projector, beside a notebook of what has been said.

The notebook is a plain model that only the brute force reads. The app never sees it.
"""

from collections.abc import Callable

from playwright.sync_api import Locator, Page, expect

from tests.browser.figures import cost_of, fixed, truth_by_name
from tests.browser.forms import fill_in, press
from tests.browser.projector_screen import ProjectorScreen, expect_totals


class Day:
    def __init__(self, page: Page, visitors, pause: Callable[[str, Page], None]):
        """`pause` is called with a name and a page at each moment that is worth a look."""
        self.page = page
        self.visitors = visitors
        self.pause = pause
        self.notebook = {"criteria": [], "resources": [], "projects": [], "weights": []}
        self.truths = {}
        self.projector: ProjectorScreen | None = None
        self.composer = self.card("Add a statement")
        self.preview = self.composer.get_by_role("status", name="Preview")

    def card(self, title: str) -> Locator:
        return self.page.get_by_role("region", name=title)

    def listed(self, card: str, heading: str) -> Locator:
        """The names that a card lists under a heading."""
        return self.card(card).locator(f"dt:has-text('{heading}') + dd").get_by_role("button")

    def in_order(self, names) -> list[str]:
        return [each["name"] for each in self.notebook["projects"] if each["name"] in names]

    def solve(self, number: int):
        """The truth about the notebook as it stands, which is to be that of a phase."""
        self.truths[number] = truth_by_name(self.notebook)
        return self.truths[number]

    def compose(self, kind: str, fields: dict | None = None):
        fill_in(self.composer, {"Kind of statement": kind, **(fields or {})})

    def previews(self, number: int):
        truth = self.solve(number)
        expect(self.preview).to_contain_text(f"{portfolios(truth)} would remain")
        count = len(truth.with_status("borderline"))
        expect(self.preview).to_contain_text(f"{count or 'No'} project")

    def start(self, number: int):
        """Commits the statement in the composer, whose preview must foretell the phase."""
        self.previews(number)
        press(self.page, f"Start phase {number}")
        self.shows(number)

    def shows(self, number: int):
        """Checks the Workshop screen and the projector against the truth about a phase."""
        truth = self.truths[number]
        words = {"core": "fund", "borderline": "discuss", "exterior": "drop"}
        sizes = [f"{len(truth.with_status(status))} to {word}" for status, word in words.items()]
        band = self.page.get_by_role("listitem", name=f"Phase {number}", exact=True)
        expect(
            band.get_by_text(" · ".join([portfolios(truth), *sizes]), exact=True)
        ).to_be_visible()
        expect(self.card("Core index by phase")).to_contain_text("· exact")

        expect_totals(self.card("Totals"), truth)
        amounts = (cost_of(self.notebook, truth.with_status("core")), self.budget)
        if all(amounts):
            spent, budget = (f"€{fixed(amount / 1e6)} M" for amount in amounts)
            expect(self.card("Totals")).to_contain_text(f"{spent} of {budget}")

        self._shows_indexes(truth)
        if self.projector:
            self.projector.shows(number, truth)

    @property
    def budget(self) -> int:
        return self.notebook["resources"][0]["budget"]

    def _shows_indexes(self, truth):
        card, borderline = self.card("Still to discuss"), truth.with_status("borderline")
        show_all = card.get_by_role("button", name=f"Show all {len(borderline)}")
        rows = card.locator("tbody tr")
        if folded := show_all.is_visible():
            show_all.click()
        expect(rows).to_have_count(len(borderline))
        for name in borderline:
            index = f"{fixed(truth.core_index[name] * 100, 0)} %"
            expect(rows.filter(has_text=name).get_by_role("cell").last).to_have_text(index)
        if folded:
            press(card, "Show fewer")


def portfolios(truth) -> str:
    count = len(truth.portfolios)
    return "1 portfolio" if count == 1 else f"{count:,} portfolios"
