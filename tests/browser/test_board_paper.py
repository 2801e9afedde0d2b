"""A synthetic programme goes from a list to a paper with the facilitator's words and logo."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.decision_screen import DecisionScreen
from tests.browser.forms import fill_in, press
from tests.support.exports import picture, word_text
from tests.support.programmes import depot_plan
from tests.support.sessions import Workshop

PURPOSE = "To approve <b>three</b> years of work."


def test_a_programme_goes_from_a_list_to_its_paper(page, api, visitors):
    visitors.allow(422)
    workshop = Workshop.start(api, depot_plan())
    workshop.done(1)
    page.goto(f"/sessions/{workshop.id}/workshop")
    dialog = page.get_by_role("dialog")
    press(page, "Audit our list…")
    fill_in(dialog, {"Source of the list": "these names"})
    dialog.get_by_label("Names or ids").fill("Cyber (Bronse)\nStops\nstops")
    expect(dialog).to_contain_text("named again on line 3")
    press(dialog, "Yes, use Cyber (Bronze)")
    expect(dialog).to_contain_text("2 projects, for €50")
    press(dialog, "Audit it")
    DecisionScreen(page).open().start("the recommended portfolio")
    page.get_by_role("link", name="Open the board paper").click()
    expect(page.get_by_role("main")).to_contain_text("has 2 projects, for €50")

    def save_with_logo(content):
        file = {"name": "logo.png", "mimeType": "image/png", "buffer": content}
        dialog.get_by_label("Logo").set_input_files(file)
        expect(dialog.get_by_role("button", name="Remove the logo")).to_be_visible()
        press(dialog, "Save")

    press(page, "Edit…")
    dialog.get_by_label("Purpose").fill(PURPOSE)
    save_with_logo(picture((200, 200))[:-80])
    expect(dialog.get_by_role("alert")).to_contain_text("damaged or cut short")
    check_accessibility(page)
    press(dialog, "Remove the logo")
    save_with_logo(picture())
    expect(page.get_by_role("main").get_by_text(PURPOSE)).to_be_visible()
    expect(page.get_by_role("main").get_by_role("img", name="Logo")).to_be_visible()

    for appendix in ("Project lists", "Full record"):
        page.get_by_role("checkbox", name=appendix).click()
    expect(page.get_by_role("heading", name="If the budget were cut")).to_be_visible()
    expect(page.get_by_role("heading", name="Appendix")).to_have_count(0)
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter"))) <= 2
    press(page, "Download")
    with page.expect_download() as coming:
        page.get_by_role("menuitem", name="Word file").click()
    text = word_text(coming.value.path().read_bytes())
    assert f"Purpose {PURPOSE} Recommendation" in text
    assert "What changed from our list" in text
    assert "Appendix" not in text
