"""Fills in forms by what a person sees."""

from playwright.sync_api import Locator, Page, expect


def press(within: Page | Locator, name: str):
    within.get_by_role("button", name=name, exact=True).click()


def click_twice(button: Locator):
    """Quicker than the page can draw, so only a guard in the action itself stops the second."""
    expect(button).to_be_enabled()
    button.evaluate("button => { button.click(); button.click() }")


def fill_in(within: Page | Locator, fields: dict):
    """`fields` has a value for each control's label. For a list, that is an option's text."""
    for label, value in fields.items():
        choice = within.get_by_role("combobox", name=label, exact=True)
        control = choice.or_(within.get_by_label(label, exact=True))
        if control.evaluate("control => control.tagName") == "SELECT":
            control.select_option(label=value)
        else:
            control.fill(str(value))
