"""Reading the bands."""

import json
import re
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.workshop_screen import Workshop, names_with, stating, town
from tests.support.models import too_hard
from tests.support.processes import wait_until

RANKING = stating(kind="rank", order=["wait", "safety", "reach"])


def two_phases(page, api):
    workshop = Workshop(page, api, town())
    first = workshop.shows(1)
    workshop.meanwhile(RANKING, label="Full ranking")
    return workshop, first, workshop.shows(2)


def test_the_published_bridges_show_as_a_band_and_narrow_without_a_reload(page, api, shared_cases):
    workshop = Workshop(
        page, api, json.loads((shared_cases / "published/bridges.json").read_text())
    )
    expect(workshop.band(1)).to_contain_text("246 portfolios")
    page.evaluate("window.neverReloaded = true")

    workshop.compose("A floor for all", {"Percent": 10})
    phase = workshop.start(2)

    assert phase["method"] == "filter"
    assert phase["result"]["portfolio_count"] < 246
    assert page.evaluate("window.neverReloaded")


def test_a_project_keeps_its_column_in_every_band_whichever_phase_leads(page, api):
    workshop, first, second = two_phases(page, api)

    def walk(number):
        slider = workshop.band(number).get_by_role("slider")
        slider.press("Home")
        readings = []
        for column in range(1, 13):
            expect(slider).to_have_attribute("aria-valuenow", str(column))
            reading = re.fullmatch(r"(.*): .* ([\d.]+)\s%", slider.get_attribute("aria-valuetext"))
            readings.append((reading[1], float(reading[2])))
            slider.press("ArrowRight")
        return zip(*readings, strict=True)

    for leading, phase in ((2, second), (1, first)):
        page.get_by_label("Order by").select_option(str(leading))
        expect(page.get_by_label("Order by")).to_have_value(str(leading))
        (names, indexes), (other_names, _) = walk(leading), walk(3 - leading)
        assert names == other_names
        truth = sorted(100 * each["core_index"] for each in phase["result"]["projects"])
        assert all(abs(shown - true) <= 0.5 for shown, true in zip(indexes, truth, strict=True))


def test_a_click_on_a_project_tells_what_settled_it(page, api):
    workshop, first, second = two_phases(page, api)
    newly = set(names_with(second, "core")) - set(names_with(first, "core"))
    slider = workshop.band(2).get_by_role("slider")
    slider.press("End")
    while slider.get_attribute("aria-valuetext").partition(":")[0] not in newly:
        slider.press("ArrowLeft")
    name = slider.get_attribute("aria-valuetext").partition(":")[0]
    column, box = int(slider.get_attribute("aria-valuenow")), slider.bounding_box()
    slider.press("Escape")

    spot = {"x": 42 + (box["width"] - 42) * (column - 0.5) / 12, "y": 30}
    slider.hover(position=spot)
    expect(slider).to_contain_text("Fund · core · 100 %")
    slider.click(position=spot)
    page.reload()

    dialog = page.get_by_role("dialog", name=name)
    expect(dialog).to_contain_text("Settled in phase 2 by:")
    expect(dialog.get_by_role("listitem")).to_contain_text("In order of importance: Waiting")
    expect(dialog.get_by_role("table", name="Scores")).to_contain_text("from 0 to 5,000 people")
    history = dialog.get_by_role("table", name="Core index by phase").get_by_role("row")
    expect(history).to_contain_text(["Phase", "Fund", "Discuss"])
    check_accessibility(page)
    workshop.press("Force in or out")
    expect(workshop.composer.get_by_label("Reason")).to_be_focused()
    expect(workshop.composer.get_by_label("In or out")).to_have_value("exclude")


def test_the_table_gives_the_bands_as_numbers(page, api):
    workshop, _, second = two_phases(page, api)
    workshop.press("Show table")
    rows = page.get_by_role("table", name="Core index by phase").locator("tbody tr")
    expect(rows).to_have_count(12)
    expect(rows.filter(has_text="Drop")).to_have_count(second["result"]["sizes"]["exterior"])

    page.get_by_label("Find a project").fill(names_with(second, "core")[0].upper())

    expect(rows).to_have_text([re.compile(r"Fund.*100\s%")])


def test_the_bands_download_as_svg_and_png(page, api):
    workshop = Workshop(page, api, town(name="Roads & <bridges>"))
    workshop.shows(1)

    def downloaded(choice):
        with page.expect_download() as download:
            workshop.choose("Download", choice)
        return download.value.path().read_bytes()

    words = " ".join(ElementTree.fromstring(downloaded("SVG")).itertext())
    assert "Roads & <bridges>" in words
    assert "Flood wall" in words
    assert downloaded("PNG").startswith(b"\x89PNG")


def test_a_long_line_of_phases_folds(page, api):
    workshop = Workshop(page, api, town())
    for percent in range(1, 9):
        workshop.meanwhile(stating(kind="floor", min=percent / 100))
    workshop.shows(9)
    expect(page.get_by_role("slider")).to_have_count(5)

    workshop.press("Show 4 earlier phases")

    expect(page.get_by_role("slider")).to_have_count(9)


def test_a_slow_search_shows_a_labelled_estimate_and_can_be_cancelled(page, api):
    # With free weights, every project is soon proven borderline.
    even = {"kind": "near", "weights": dict.fromkeys("uvwxyz", 1), "percent": 20}
    workshop = Workshop(page, api, too_hard() | {"weights": [even]}, time_limit=600)
    band = workshop.band(1)
    try:
        expect(band.get_by_role("progressbar")).to_be_visible()
        expect(band).to_contain_text("Estimate from")
        expect(workshop.card("Totals")).to_contain_text("so far")
        expect(page.get_by_role("list", name="Key")).to_contain_text("not proven")
        expect(band.locator("path[fill^=url][d^=M]").first).to_be_visible()
        check_accessibility(page)

        workshop.press("Cancel")

        expect(band).to_contain_text("The search was cancelled. Its last estimate stays.")
        assert workshop.ended(1)["state"] == "cancelled"
    finally:
        api.post(f"{workshop.path}/phases/1/cancel")


def test_an_estimate_that_is_too_early_shows_no_split_until_it_is_continued(page, api):
    workshop = Workshop(page, api, too_hard(), time_limit=0.001)
    assert workshop.ended(1)["result"]["too_early"]
    split = re.compile(r"(Fund|Discuss|Drop) \d|\d+ to (fund|discuss|drop)|decide now")
    projector = workshop.path.replace("sessions", "projector")
    for path in (projector, f"{workshop.path}/decision", workshop.path):
        page.goto(path)
        expect(page.get_by_text("Too early to say", exact=True)).to_be_visible()
        expect(page.get_by_role("main")).not_to_contain_text(split)
    expect(page.get_by_role("slider")).to_have_count(0)
    workshop.press("All phases")
    expect(page.get_by_role("dialog")).to_contain_text("too early to say")
    page.keyboard.press("Escape")

    workshop.press("Search longer")
    workshop.press("Stop and use this estimate")

    assert workshop.ended(2)["state"] == "done"
    expect(workshop.card("Totals")).to_contain_text(split)
    expect(workshop.band(1).get_by_role("slider")).to_have_count(0)


def test_an_open_band_follows_an_estimate_as_it_improves(page, api):
    workshop = Workshop(page, api, too_hard(), time_limit=600)
    band = workshop.band(1)
    summary = band.get_by_text("Estimate from")
    bars = "paths => paths.map((path) => path.getAttribute('d'))"
    try:
        first = summary.text_content()
        first_bars = band.locator("path").evaluate_all(bars)

        expect(summary).not_to_have_text(first)
        wait_until(
            lambda: band.locator("path").evaluate_all(bars) != first_bars, "the bars to move"
        )

        assert api.get(f"{workshop.path}/phases/1").json()["state"] == "running"
    finally:
        api.post(f"{workshop.path}/phases/1/cancel")
    found = workshop.ended(1)["result"]["portfolio_count"]
    expect(summary).to_contain_text(f"Estimate from {found:,} portfolio")


def test_a_crowded_estimate_can_be_read_up_close_and_searched_for_longer(page, api):
    workshop = Workshop.estimated(page, api, too_hard())
    result = workshop.ended(1)["result"]
    slider, shown = workshop.band(1).get_by_role("slider"), page.get_by_label("Projects shown")
    expect(slider).to_have_attribute("aria-valuemax", str(len(result["projects"])))
    expect(workshop.card("Core index by phase")).to_contain_text("another may risk less")

    expect(shown).to_have_value("folded")
    expect(page.get_by_label("Width of the bars")).to_have_value("cost")
    open_bars = slider.locator("[data-status=borderline]").bounding_box()
    total = workshop.card("Totals").get_by_role("listitem").filter(has_text="Discuss")
    assert abs(open_bars["x"] - total.bounding_box()["x"]) < 12

    shown.select_option(label="40 at a time")
    expect(slider).to_have_attribute("aria-valuemax", "40")
    shown.select_option(label="those to discuss")
    expect(slider).to_have_attribute("aria-valuemax", str(result["sizes"]["borderline"]))

    workshop.press("Search longer")
    workshop.band(2).get_by_role("button", name="Cancel").click()
    assert workshop.ended(2)["time_limit"] == 600
