"""From a long list to discuss to an agenda, and back."""

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.forms import click_twice, press
from tests.browser.workshop_screen import Workshop, town


def test_the_others_are_settled_by_choice_and_can_be_reopened(page, api):
    workshop = Workshop(page, api, town())
    card = workshop.card("Agenda")
    press(card, "Draw up an agenda")
    expect(card).to_contain_text("nothing needs settling")
    card.get_by_label("How many projects to discuss").fill("2.5")
    expect(card.get_by_role("alert")).to_contain_text("Enter a whole number")
    expect(card.get_by_role("button", name="Use this agenda")).to_be_disabled()
    card.get_by_label("How many projects to discuss").fill("3")
    expect(card).to_contain_text("Settling the others can lose at most")
    sizes = workshop.ended(1)["result"]["sizes"]
    proven = sizes["core"] + sizes["exterior"]
    expect(card).to_contain_text(f"That includes {proven} that are proven now.")
    check_accessibility(page)

    click_twice(card.get_by_role("button", name="Settle the others"))
    (rule,) = workshop.shows(2)["model"]["rules"]
    workshop.press("Undo")
    expect(card.get_by_label("How many projects to discuss")).to_have_value("3")
    workshop.press("Redo")
    expect(card).to_contain_text(f"9 other projects by choice, including {proven} that were proven")
    expect(workshop.card("What phase 2 settled").get_by_role("listitem")).to_have_count(9)
    expect(page.get_by_text(f"{len(rule['fund'])} by choice").first).to_be_visible()
    expect(page.get_by_text("given the room’s choice on 9 projects")).to_be_visible()

    page.goto(f"{workshop.path}/workshop?project={rule['drop'][0]}")
    expect(page.get_by_role("dialog")).to_contain_text("Drop by choice")
    press(page.get_by_role("dialog"), "Reopen")
    (reopened,) = workshop.shows(3)["model"]["rules"]
    assert reopened["discuss"] == [*rule["discuss"], rule["drop"][0]]

    press(card, "Withdraw the agenda")
    assert workshop.shows(4)["model"]["rules"] == []
    expect(card.get_by_role("button", name="Draw up an agenda")).to_be_visible()
