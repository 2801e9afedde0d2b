"""A programme's table goes out and comes back in, and the manual's example does as it says."""

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.decision_screen import DecisionScreen
from tests.browser.forms import press
from tests.browser.test_export import saved
from tests.browser.test_import import finish, upload
from tests.support.exports import csv_rows
from tests.support.programmes import depot_plan
from tests.support.sessions import Workshop


def test_who_pays_is_downloaded_and_an_edited_table_changes_one_option(page, api):
    workshop = Workshop.start(api, depot_plan())
    workshop.done(1)
    page.goto(f"/sessions/{workshop.id}/workshop")
    page.get_by_role("button", name="Download").click()
    page.get_by_role("menuitem", name="Board paper, spreadsheets").click()
    payments = saved(page, page.get_by_role("button", name="Who pays: CSV"))
    assert csv_rows(payments.path().read_bytes())[0][:2] == ["Budget", "Pot"]
    table = saved(page, page.get_by_role("button", name="Projects: CSV")).path().read_text("utf-8")

    page.goto(f"/sessions/{workshop.id}/import")
    upload(page, table.replace("70..90", "80..90"))
    expect(page.get_by_role("table", name="Differences")).to_contain_text("Cyber (Gold)")
    expect(page.get_by_label("Role of Option, column D")).to_have_value("option")
    check_accessibility(page)
    model = finish(page, api, "Make a new phase", number=2)
    assert model["projects"][0]["options"][1]["scores"]["safety"] == [80, 90]
    assert model["resources"] == workshop.phase(1)["model"]["resources"]

    page.goto(f"/sessions/{workshop.id}/report?phase=1")
    expect(page.get_by_role("heading", name="Who pays")).to_be_visible()
    check_accessibility(page)


def test_the_manuals_steps_lead_to_the_manuals_figures(page):
    def start_phase(number, portfolios, within=page):
        within.get_by_role("button", name=f"Start phase {number}").click()
        band = page.get_by_role("listitem", name=f"Phase {number}", exact=True)
        expect(band).to_contain_text(f"{portfolios} portfolios")

    page.goto("/")
    page.get_by_role("button", name="From an example").click()
    page.get_by_role("dialog").get_by_role("button", name="Water utility").click()
    press(page, "Edit official weights")
    page.get_by_label("Margin in percent").fill("5")
    start_phase(2, 23, page.get_by_role("dialog"))
    page.get_by_role("button", name="Use their point estimates").click()
    start_phase(3, 7)

    screen = DecisionScreen(page).open().start("the recommended portfolio")
    screen.choose("Start", "Sewer relining", "2028")
    expect(screen.checks).to_contain_text("The pot Budget 2028 falls short by €450,000")
    screen.choose("Option", "Lead pipe replacement", "Schools first")
    screen.choose("Option", "Leak detection", "Town centre")
    expect(screen.checks).to_contain_text("dominated")
