"""The grid, the parts beside it, and the draft that they share."""

import pytest
from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.forms import fill_in, press
from tests.browser.projects_screen import Projects
from tests.browser.sessions_screen import Sessions
from tests.browser.signing_in import sign_in_token
from tests.support.models import roads


@pytest.fixture
def path(api):
    return f"/sessions/{api.post('/sessions', json={'model': roads()}).json()['id']}"


@pytest.fixture
def projects(page, path):
    return opened(page, path)


@pytest.fixture
def other(visitors, cookie, path):
    """The same draft in a second browser."""
    return opened(visitors.open(cookie=cookie), path)


def opened(page, path):
    page.goto(f"{path}/projects")
    return Projects(page)


def model_of(api, path, number):
    return api.get(f"{path}/phases/{number}").raise_for_status().json()["model"]


def scoring(project, criterion, score):
    return {"kind": "set_score", "project": project, "criterion": criterion, "score": score}


def test_a_blank_sheet_becomes_the_first_phase_by_keyboard(page, api):
    projects = Sessions(page).start_blank("Shortlist")
    expect(projects.draft).to_contain_text("Start with wide ranges")
    check_accessibility(page)
    projects.add("criterion", {"Name": "Novelty", "Best end": 10})
    projects.press("Add a criterion")
    fill_in(projects.dialog, {"Name": "Wait", "Unit": "months", "Direction": "Lower"})
    press(projects.dialog, "Save")
    expect(projects.dialog.get_by_role("alert")).to_contain_text("Give the worst end")
    projects.save({"Worst end": 24, "Best end": 0})
    projects.press("Set a number")
    projects.save({"How many": 1})

    projects.press("Add a project")
    projects.type_row("Kiosk", "7-9", "2..4")
    projects.type_row("Ferry", "4 +- 1", "12 months")
    projects.start(1)

    expect(page.get_by_role("region", name="Totals")).to_contain_text("Fund 1")
    model = model_of(api, page.evaluate("location.pathname").removesuffix("/workshop"), 1)
    assert [(each["worst"], each["best"]) for each in model["criteria"]] == [(0, 10), (24, 0)]
    assert {each["name"]: each["scores"] for each in model["projects"]} == {
        "Kiosk": {"novelty": [7, 9], "wait": [2, 4]},
        "Ferry": {"novelty": [3, 5], "wait": 12},
    }
    assert [(rule["kind"], rule["max"]) for rule in model["rules"]] == [("count", 1)]


def test_a_paste_names_what_it_cannot_read_and_the_flaws_survive_a_reload(projects, api, path):
    page = projects.page
    projects.add_projects([["Tunnel", "lots", "4 ± 1", 2, "good"], ["Ferry", "1e-7", 5, "", 9]])
    report = projects.card("Projects").get_by_role("alert")
    expect(report).to_contain_text("Pasted 10 cells, with 2 new projects. 1 could not be read.")
    expect(report).to_contain_text("Tunnel, cost: “lots” is not a number or a range.")
    check_accessibility(page)
    projects.wait_until_saved()

    page.reload()
    expect(projects.draft).to_contain_text("3 cells to fill in or fix")
    expect(page.get_by_role("button", name="Start phase 2")).to_be_disabled()
    for cause, mended in [("“lots”", "900 EUR"), ("6 decimals", "800"), ("is missing", "0-24")]:
        projects.press("Go to the next")
        expect(projects.card("Projects").get_by_text(cause)).to_be_visible()
        page.keyboard.type(mended)
        page.keyboard.press("Tab")
    projects.start(2, "Late arrivals")

    tunnel, ferry = model_of(api, path, 2)["projects"][3:]
    assert tunnel["scores"] == {"damage": [3, 5], "delay": 2, "safety": "Good"}
    assert (tunnel["costs"], ferry["scores"]["delay"]) == ({"cost": 900}, [0, 24])


def test_a_block_is_copied_cleared_and_brought_back(projects):
    keyboard = projects.page.keyboard
    projects.cell("Ring road", "Damage").click()
    keyboard.press("Shift+ArrowDown")
    keyboard.press("Shift+ArrowRight")
    block = "80\u201390\t3\n60\t12\u201318"
    assert projects.copy() == block
    keyboard.press("Delete")
    expect(projects.draft).to_contain_text("4 cells to fill in")
    keyboard.press("Control+z")
    expect(projects.draft).to_contain_text("No changes since phase 1")
    assert projects.copy() == block


def test_a_long_list_is_drawn_in_part_and_sorted_and_searched_in_full(projects):
    page = projects.page
    projects.add_projects([[f"Lane {number}", number, 1, 1, 1] for number in range(1, 598)])
    page.keyboard.press("Control+End")
    expect(projects.cell("Lane 597", "cost")).to_be_in_viewport()
    assert projects.names.count() < 50

    projects.heading("cost").click()
    expect(projects.names.first).to_have_text("Lane 1")
    projects.type("Lane 1", "cost", "9000")
    expect(projects.names.first).to_have_text("Lane 1")
    projects.search("north")
    projects.wait_until_saved()
    page.reload()
    expect(projects.names).to_have_text(["Bridge", "Ring road", "New project"])


def test_a_scale_stays_fixed_until_equation_10_is_asked_for(projects, api, path):
    projects.type("Bypass", "Delay", "30")
    expect(projects.card("Criteria")).to_contain_text("from 24 to 0 · 1 score beyond the scale")
    expect(projects.grid.get_by_role("img", name="Beyond the scale")).to_have_count(1)
    projects.press("Edit Delay")
    fill_in(projects.dialog, {"Kind of tolerance": "± a share", "Tolerance": 10})
    projects.dialog.get_by_role("button", name="Use these as the ends").click()
    projects.press("Add a bend")
    projects.press("Add a level")
    fill_in(projects.dialog, {"Score at bend 1": 12, "Worth at bend 1": 80})
    expect(projects.dialog.get_by_role("img", name="12 is worth 80")).to_be_visible()
    check_accessibility(projects.page)
    projects.save({"Name of level 1": "Soon", "Score of level 1": 4})
    projects.type("Bridge", "Delay", "soon")
    projects.start(2)

    model = model_of(api, path, 2)
    delay = model["criteria"][1]
    assert (delay["worst"], delay["best"]) == (33, 2.7)
    assert delay["tolerance"] == {"kind": "percent", "amount": 10}
    assert delay["curve"] == [{"score": 12, "value": 0.8}]
    assert [each["scores"]["delay"] for each in model["projects"]] == [3, "Soon", 30]


def test_rules_are_sentences_and_a_removed_project_takes_its_own_along(projects, api, path):
    projects.add("budget", {"Name": "Crew", "Unit": "days", "Available in all": 40})
    projects.add("tag", {"Name": "Theme"})
    projects.cell("Ring road", "Crew").click()
    projects.paste([["Project", "Theme", "Crew"], ["Bridge", "Water", 20], ["Ring road", "", 10]])
    projects.add("rule", {"Number": 1, "Which projects": "those with Theme Water"})
    spend = {"Kind of rule": "How much to spend", "Bound": "at most", "Number": 25}
    projects.add("rule", {**spend, "Budget": "Crew", "Which projects": "those with region North"})
    needs = {"Kind of rule": "A project needs others", "Project": "Bypass"}
    projects.add("rule", {**needs, "Name a project": "Bridge"})

    projects.press("Remove Bypass only together with Bridge")
    expect(projects.dialog).to_contain_text("This changes the draft")
    expect(projects.dialog).not_to_contain_text("Other things depend on it")
    press(projects.dialog, "Cancel")

    projects.cell("Bypass", "Project").click()
    projects.press("Remove Bypass")
    expect(projects.dialog).to_contain_text("Withdrawn: Bypass only together with Bridge")
    press(projects.dialog, "Remove")
    projects.start(2)

    result = projects.page.get_by_role("region", name="Totals")
    expect(result).to_contain_text("Drop 1")
    count, spend = model_of(api, path, 2)["rules"]
    assert (count["min"], count["tags"]) == (1, {"Theme": "Water"})
    assert (spend["max"], spend["resource"], spend["tags"]) == (25, "crew", {"region": "North"})


def test_two_facilitators_are_asked_only_about_the_cell_that_both_changed(projects, other):
    projects.cell("Bypass", "Damage").click()
    projects.page.keyboard.type("25")
    other.type("Bypass", "Damage", "30")
    other.type("Bypass", "Delay", "7")
    expect(projects.cell("Bypass", "Delay")).to_have_text("7")
    projects.page.keyboard.press("Enter")

    clash = "Bypass, Damage: theirs “30”, yours “25”"
    expect(projects.page.get_by_role("alert")).to_contain_text(clash)
    expect(projects.cell("Bypass", "Damage")).to_have_text("30")
    expect(projects.draft).to_contain_text("waits for your choice")
    projects.press("Use mine")
    expect(other.cell("Bypass", "Damage")).to_have_text("25")

    other.press("Discard…")
    other.press("Discard the draft")
    projects.press("Restore it")
    expect(other.draft).to_contain_text("Bypass scores 7 on Delay")


def test_typing_follows_its_project_whatever_a_colleague_adds_or_removes(projects, other):
    keyboard = projects.page.keyboard
    projects.press("Add a project")
    keyboard.type("Pier")
    other.add_projects([["Park", 900, 1, 2, 3]])
    expect(projects.names).to_contain_text(["Park"])
    projects.type_row("", "700", "4")
    expect(other.cell("Pier", "cost")).to_have_text("700")
    expect(other.cell("Park", "cost")).to_have_text("900")

    projects.cell("Bridge", "Damage").click()
    other.cell("Ring road", "Damage").click()
    other.remove("Ring road")
    expect(projects.names.first).to_have_text("Bridge")
    projects.type_row("61")
    expect(other.cell("Bridge", "Damage")).to_have_text("61")

    other.cell("Bypass", "Damage").click()
    other.remove("Bypass")
    expect(projects.card("Projects")).to_contain_text("(Bypass, Damage) has been removed")
    keyboard.type("99")
    expect(projects.grid.get_by_role("textbox")).to_have_count(0)

    projects.add("tag", {"Name": "Ward"})
    projects.wait_until_saved()
    projects.cell("Park", "Delay").click()
    keyboard.type("11")
    projects.page.reload()
    expect(projects.cell("Park", "Delay")).to_have_text("11")
    expect(projects.heading("Ward")).to_be_visible()


def test_the_keyboard_keeps_its_place_in_dialogs(projects):
    keyboard, dialog = projects.page.keyboard, projects.dialog
    projects.press("Add a rule")
    fill_in(dialog, {"Kind of rule": "Projects gain or lose together"})
    dialog.get_by_label("Name a project").focus()
    keyboard.type("By")
    keyboard.press("Enter")
    expect(dialog.get_by_role("button", name="Leave out")).to_have_text(["Bypass"])
    press(dialog, "Cancel")

    projects.press("Edit Safety")
    press(dialog, "Add a level")
    expect(dialog.get_by_label("Name of level 3")).to_be_focused()
    press(dialog, "Cancel")

    projects.remove("cost")
    expect(projects.page.get_by_role("button", name="Add a budget")).to_be_focused()
    projects.add("budget", {"Name": "Crew", "Unit": "days", "Available in all": 40})
    expect(projects.card("Budgets").locator(":focus")).to_have_count(1)


def test_edits_made_without_a_connection_join_those_made_meanwhile(projects, other, visitors):
    visitors.allow("net::ERR", 409)
    projects.page.route("**/draft", lambda route: route.abort())
    projects.type("Bridge", "Damage", "65")
    expect(projects.page.get_by_role("alert")).to_contain_text("not saved yet")
    other.type("Bridge", "Delay", "1")
    other.wait_until_saved()

    projects.page.unroute("**/draft")
    expect(other.cell("Bridge", "Damage")).to_have_text("65")
    expect(projects.cell("Bridge", "Delay")).to_have_text("1")


def test_an_edit_is_sent_after_signing_in_again(projects, other, local_server, visitors):
    visitors.allow(401)
    page, token = projects.page, sign_in_token(local_server)
    expect(projects.cell("Bridge", "Damage")).to_be_visible()
    page.context.clear_cookies()
    projects.type("Bridge", "Damage", "65")
    page.get_by_role("alert").get_by_role("button", name="Sign in").click()
    expect(page.get_by_label("Username")).to_be_visible()

    page.evaluate("token => { location.hash = token }", token)

    expect(other.cell("Bridge", "Damage")).to_have_text("65")


def test_a_draft_follows_a_new_phase_and_asks_before_undoing_it(projects, api, path):
    projects.type("Bypass", "Damage", "25")
    projects.wait_until_saved()
    api.post(f"{path}/phases", json={"changes": [scoring("A", "delay", 5)]}).raise_for_status()
    expect(projects.cell("Ring road", "Delay")).to_have_text("5")

    api.post(f"{path}/phases", json={"changes": [scoring("C", "damage", 9)]}).raise_for_status()
    expect(projects.page.get_by_role("alert")).to_contain_text("Phase 3 changed the same thing")
    projects.page.get_by_role("button", name="Use the draft").click()
    projects.start(4)
    assert api.get(f"{path}/phases/4").json()["changes"] == [scoring("C", "damage", 25)]
