"""Objectives, pots and periods on the Projects screen. Nothing here calls the API."""

from playwright.sync_api import Locator

from tests.browser.chromium import check_accessibility
from tests.browser.forms import fill_in, press
from tests.browser.projects_screen import Projects


class ProgrammeCards(Projects):
    """The Projects screen, with the cards' ways to a programme."""

    def group_all(self, rows: list[list]):
        """For a flat list. Each row has an objective and a criterion."""
        self.press("Group them into objectives")
        self.dialog.get_by_label("Objective of").first.focus()
        self.paste(rows)
        check_accessibility(self.page)
        self.save()

    def group(self, name: str, members: list[str], fields: dict | None = None):
        self.press("Add an objective")
        fill_in(self.dialog, {"Name": name, **(fields or {})})
        for member in members:
            self.dialog.get_by_role("checkbox", name=member, exact=True).check()
        self.save()

    def menu(self, title: str) -> Locator:
        return self.page.get_by_role("button", name=f"Edit, move or remove {title}", exact=True)

    def choose(self, title: str, item: str):
        """From the menu of a row of the outline."""
        self.menu(title).click()
        self.page.get_by_role("menuitem", name=item, exact=True).click()

    def drag(self, title: str, onto: str):
        outline = self.page.get_by_role("list", name="Criteria")
        outline.get_by_text(title, exact=True).hover()
        box = outline.get_by_text(onto, exact=True).bounding_box()
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + 5, box["y"] + 5, steps=8)
        self.page.mouse.up()

    def plan_over(self, periods: list[str], loss: float = 0):
        """For three periods or more. Every project that is there may then start in any."""
        self.press("Plan over several years")
        for _ in periods[3:]:
            press(self.dialog, "Add a period")
        names = {f"Name of period {place}": name for place, name in enumerate(periods, start=1)}
        self.save({**names, "Loss for delay": loss})

    def set_yearly(self, budget: str, amounts: dict, *, carry_over: bool = False):
        self.press(f"Give {budget} a budget for each period")
        self.dialog.get_by_label("carries over").set_checked(carry_over)
        self.save({f"Amount for {period}": amount for period, amount in amounts.items()})

    def pot(self, number: int) -> Locator:
        """A sentence in the open dialog of a budget."""
        return self.dialog.get_by_role("listitem", name=f"Pot {number}", exact=True)

    def add_pot(self, budget: str, fields: dict):
        """To a budget that has pots already."""
        self.press(f"Edit {budget}")
        press(self.dialog, "Add a pot")
        fill_in(self.dialog.get_by_role("list", name="Pots").locator("> li").last, fields)
        self.save()
