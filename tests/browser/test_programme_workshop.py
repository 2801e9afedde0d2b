"""Objectives, official weights, options and pots, on the Workshop screen and the projector."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.projector_screen import ProjectorScreen
from tests.browser.workshop_screen import Workshop
from tests.support.programmes import depot_plan

PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def test_official_weights_are_pasted_shown_narrowed_and_withdrawn_whole(page, api, visitors):
    visitors.allow(422)
    workshop = Workshop(page, api, depot_plan())
    workshop.shows(1)
    workshop.compose("Official weights")
    workshop.press("Enter the percentages")
    grid = page.get_by_role("dialog", name="Official weights")
    grid.get_by_label("Differ by").select_option("Area")
    block = "Area\tSafety\tService\nurban\t30%\t70%\nrural\t60%\t40%"
    grid.get_by_label("Service, Area rural").evaluate(PASTE, block)
    expect(grid.get_by_role("row", name="Total")).to_have_text("Total100100")
    expect(grid.get_by_role("status", name="Preview")).to_contain_text("would remain")
    check_accessibility(page)
    assert workshop.start(2)["label"] == "Official weights for each Area, within ±10 %"

    figures = re.compile(r"60\s% 54–66\s*30\s% 27–33")
    expect(workshop.card("Weights still open")).to_contain_text(figures)
    projector = ProjectorScreen(page, visitors).page
    projector.get_by_role("button", name="Weights").click()
    expect(projector.get_by_role("region", name="Weights")).to_contain_text(figures)

    workshop.press("Edit official weights")
    expect(grid.get_by_label("Safety, Area urban")).to_have_value("30")
    grid.get_by_label("Margin in percent").fill("5")
    assert workshop.start(3)["method"] == "filter"

    workshop.compose("Bound one weight", {"Criterion": "Safety", "At least": 90})
    workshop.composer.get_by_role("button", name="Withdraw “Weights lie within").click()
    phase = workshop.start(4)
    assert [each["kind"] for each in phase["model"]["weights"]] == ["range"]
    assert "emphasis" not in phase["model"]["objectives"][0]

    workshop.compose("Bound one weight", {"Part of the tree": "inside Service", "At most": 30})
    assert workshop.start(5)["changes"][0]["statement"]["within"] == "service"


def test_an_open_level_is_shown_narrowed_and_forced(page, api, visitors):
    visitors.allow(422)
    workshop = Workshop(page, api, depot_plan())
    workshop.shows(1)
    expect(workshop.card("Totals")).to_contain_text("with 1 open level")
    projector = ProjectorScreen(page, visitors)
    expect(projector.projects).to_contain_text("Fund; level still openCyber")

    workshop.card("Still to discuss").get_by_role("button", name="Cyber").click()
    dialog = page.get_by_role("dialog", name="Cyber")
    expect(dialog.get_by_role("row", name="Gold €50")).to_contain_text("Discuss")
    expect(dialog.get_by_role("table", name="Starts")).to_contain_text("2027")
    check_accessibility(page)
    dialog.get_by_role("button", name="Narrow a score").click()
    expect(workshop.composer).to_contain_text("Now 70–90")
    workshop.composer.get_by_label("At least").fill("80")
    assert workshop.start(2)["label"] == "Cyber (Gold) scores 80 to 90 on Safety"

    forcing = {"Project": "Cyber", "Option": "Bronze", "In or out": "out", "Reason": "Audit"}
    workshop.compose("Force a project", forcing)
    expect(workshop.preview).to_contain_text("Would settle the level of Cyber (Gold)")
    workshop.start(3)
    expect(workshop.card("What phase 3")).to_contain_text("Level settledCyber (Gold)")

    workshop.compose("Change the budget", {"Pot": "2027 money", "Budget": 40})
    expect(workshop.composer).to_contain_text(re.compile(r"2027 money falls short by €10"))
