"""Deciding on options and starts, seeing who pays, and planning again."""

import pytest
from playwright.sync_api import expect

from tests.browser.decision_screen import DecisionScreen
from tests.browser.workshop_screen import Workshop
from tests.support.programmes import depot_plan

SAFETY_FIRST = {"kind": "range", "criterion": "safety", "min": 0.8}


@pytest.fixture
def screen(page, api):
    Workshop(page, api, depot_plan(weights=[SAFETY_FIRST]))
    return DecisionScreen(page)


def test_a_portfolio_shows_its_timeline_and_who_pays(screen, page):
    page.get_by_role("link", name="Portfolios", exact=True).click()
    timeline, pots = screen.card("Timeline"), screen.card("Pots")
    expect(screen.row("Timeline", "Cyber (Gold)").get_by_role("cell")).to_have_text(["€50", "", ""])
    expect(screen.row("Timeline", "Depot").get_by_role("cell")).to_have_text(["€40", "€30", ""])
    expect(timeline.get_by_role("columnheader", name="2027")).to_contain_text("€90 spent")
    expect(screen.row("Pots", "Later money").get_by_role("cell")).to_have_text(
        ["€80", "", "€70", "€10"]
    )
    expect(screen.row("Pots", "2027 money")).to_contain_text("Binds")
    pots.get_by_text("Who pays for what").click()
    expect(screen.row("Pots", "Buses")).to_contain_text("Green grant €30")


def test_an_option_and_a_start_are_changed_with_live_checks_and_signed_off(screen):
    screen.open().start("maximin")
    screen.choose("Start", "Buses", "2028")
    expect(screen.checks).to_contain_text("Buses starts after Depot has finished")
    screen.press("Undo the override of Buses")

    screen.choose("Option", "Cyber", "Bronze")
    screen.shows_margin(40)
    expect(screen.checks).to_contain_text("dominated")
    screen.reason("Cyber").fill("Bronze meets the standard")
    screen.box("Cyber").uncheck()
    screen.box("Cyber").check()
    expect(screen.reason("Cyber")).to_have_value("Bronze meets the standard")
    screen.box("Stops").check()
    screen.reason("Stops").fill("Promised")
    screen.sign_off()

    expect(screen.overrides).to_contain_text("Changed Cyber: Bronze instead of Gold")
    expect(screen.overrides).to_contain_text("Added Stops from 2027")
    expect(screen.figure("cost", screen.signed)).to_have_text("€190")
    expect(screen.row("Timeline", "Cyber (Bronze)")).to_contain_text("€20")


def test_a_clash_with_another_facilitator_names_the_option(screen, visitors, cookie):
    screen.open().start("maximin")
    visitors.allow(409)
    page = visitors.open(cookie=cookie)
    page.add_init_script("Object.defineProperty(document, 'hidden', { value: true })")
    page.goto(screen.page.url)
    colleague = DecisionScreen(page)
    colleague.saved()
    screen.choose("Option", "Cyber", "Bronze")
    screen.saved()
    colleague.box("Stops").check()
    expect(page.get_by_text("Cyber: Bronze instead of Gold")).to_be_visible()


def test_planning_again_shows_what_late_work_changes(screen, page):
    screen.open().start("maximin").sign_off()
    screen.plan_again()

    page.get_by_label("The period that is now").select_option("2028")
    expect(page.get_by_label("Status of Cyber")).to_have_value("finished")
    expect(page.get_by_label("cost to complete Depot in 2028")).to_have_value("30")
    screen.press("cost to complete Depot: add a period")
    page.get_by_label("cost to complete Depot in 2029").fill("10")
    page.get_by_label("Left of Later money").fill("75")
    page.reload()
    screen.press("Plan from here")

    changes = screen.card("The recommended portfolio, against the approved plan")
    expect(changes.get_by_role("definition")).to_have_text(["Buses", "Stops from 2028"])
    screen.open().start("maximin")
    expect(screen.row("Projects", "Depot")).to_contain_text("Under way")
    cells = screen.row("Projects", "Cyber").get_by_role("cell")
    expect(cells).to_contain_text(["Gold", "Already started"])
    expect(cells.get_by_role("combobox")).to_have_count(0)
    screen.shows_margin(75 + 30 - 40 - 30)
    screen.box("Stops").uncheck()
    decided = screen.card("The decision, against the approved plan")
    expect(decided.get_by_role("definition")).to_have_text(["Buses"])
