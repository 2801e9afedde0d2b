"""Options, ticks, profiles and starts in the grid."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.forms import press
from tests.browser.projects_screen import Projects
from tests.support.programmes import depot_plan


def opened(page, api, model):
    path = f"/sessions/{api.post('/sessions', json={'model': model}).json()['id']}"
    page.goto(f"{path}/projects")
    return Projects(page), path


def test_options_a_profile_starts_and_a_tick_become_a_phase(page, api):
    projects, path = opened(page, api, depot_plan())
    keyboard = page.keyboard
    projects.cell("Stops", "Project").click()
    keyboard.press("Alt+Enter")
    projects.type_row("Shelters", "1; 2; 3; 4", "0", "25", "60-70")
    cost = projects.cell("Stops (Shelters)", "cost")
    expect(cost).to_have_attribute("title", re.compile("lasts 4 periods"))
    projects.type("Stops (Shelters)", "cost", "12,5 then 20-30")
    cost.click()
    keyboard.press("Alt+ArrowUp")
    projects.type("Stops", "May start in", "2027-2028")
    page.get_by_role("checkbox", name="Stops is mandatory").click()
    projects.cell("Cyber", "Mandatory").click(position={"x": 4, "y": 4})
    keyboard.press("Space")

    projects.cell("Depot", "cost").click()
    projects.choose("Add scaled versions")
    expect(projects.dialog).to_contain_text("worst end")
    press(projects.dialog, "Add them")
    expect(projects.cell("Depot (50 %)", "cost")).to_have_text("20 then 15")
    expect(projects.card("Projects")).to_contain_text("3 options")
    check_accessibility(page)

    projects.start(2)
    model = api.get(f"{path}/phases/2").json()["model"]
    stops = model["projects"][3]
    assert [(each["name"], each["costs"]["cost"]) for each in stops["options"]] == [
        ("Shelters", {"profile": [12.5, [20, 30]]}),
        ("Full", 30),
    ]
    assert stops["starts"] == ["2027", "2028"]
    assert [rule["project"] for rule in model["rules"] if rule["kind"] == "include"] == ["stops"]


def test_a_project_gets_options_and_is_plain_again_with_nothing_changed(page, api):
    projects, _ = opened(page, api, depot_plan(rules=[]))
    expect(projects.heading("Mandatory")).to_be_hidden()
    projects.cell("Buses", "Speed").click()
    projects.choose("Add an option")
    page.keyboard.type("Trams")
    page.keyboard.press("Alt+Enter")
    projects.type_row("Ferries")
    expect(projects.draft).to_contain_text("8 cells to fill in")
    projects.cell("Buses (Ferries)", "Project").click()
    projects.remove("Buses (Ferries)")
    projects.cell("Buses (Trams)", "Project").click()
    projects.remove("Buses (Trams)")
    expect(projects.draft).to_contain_text("No changes since phase 1")

    projects.press("Undo the last edit")
    projects.cell("Buses (Full)", "Project").click()
    projects.choose("Keep only this option")
    press(projects.dialog, "Remove")
    expect(projects.cell("Buses", "Speed")).to_have_text("60")
    expect(projects.draft).to_contain_text("No changes since phase 1")
    projects.choose("Make mandatory")
    expect(page.get_by_role("checkbox", name="Buses is mandatory")).to_be_checked()
