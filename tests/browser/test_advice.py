"""What to ask next, why not my project, the budget sweep, synergies and uncertain costs."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.forms import click_twice, fill_in, press
from tests.browser.projects_screen import Projects
from tests.browser.workshop_screen import Workshop, stating, town
from tests.support.sessions import parks, set_budget, set_score, statuses


def open_tab(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def row_of(within, name):
    return within.get_by_role("row").filter(
        has=within.page.get_by_role("rowheader", name=name, exact=True)
    )


def test_one_click_applies_an_answer_and_settles_what_it_promised(page, api):
    model = parks()
    model["projects"][2]["scores"] = {"people": 20, "nature": 80}
    workshop = Workshop(page, api, model)
    card = workshop.card("Ask this next")
    expect(card).to_contain_text("Settles at least €170 either way.")
    expect(card).to_contain_text(re.compile(r"\w+ from 0 to 100, against \w+ from 0 to 100"))
    expect(card.get_by_role("button", name="Ask the group", exact=True)).to_be_visible()
    press(card, "More questions")
    expect(page.get_by_role("dialog")).to_contain_text("Worth going on")
    check_accessibility(page)
    page.keyboard.press("Escape")

    card.get_by_role("button", name="funds 1, drops 1").first.click()
    assert workshop.shows(2)["result"]["sizes"]["borderline"] == 0
    expect(card).to_be_hidden()


def test_a_question_about_a_score_opens_a_round_on_that_score(page, api):
    model = parks(criteria=[{"id": "people", "worst": 0, "best": 100}])
    for project, score in zip(model["projects"], [90, [20, 80], 50, 10], strict=True):
        project["scores"] = {"people": score}
    workshop = Workshop(page, api, model)
    press(workshop.card("Ask this next"), "Ask the group to score it")
    expect(page).to_have_url(re.compile(r"/group\?round=1$"))
    asked = api.get(f"{workshop.path}/rounds/1").json()
    assert asked["title"] == "Does B score above or below 50 on people?"
    assert [project["id"] for project in asked["question"]["projects"]] == ["B"]


def test_a_question_on_an_estimate_promises_nothing(page, api):
    card = Workshop.estimated(page, api, town()).card("Ask this next")
    expect(card).to_contain_text("On an estimate, what an answer will settle is not known.")
    expect(card).not_to_contain_text("Settles")
    press(card, "More questions")
    expect(page.get_by_role("dialog")).to_contain_text("the portfolios found so far")
    expect(page.get_by_role("dialog")).not_to_contain_text(re.compile("Settles|settles the most"))


def test_a_small_regret_says_to_stop_and_the_answer_says_what_it_hangs_on(page, api):
    model = parks()
    model["projects"][2]["scores"] = {"people": 79.9, "nature": 20.1}
    workshop = Workshop(page, api, model)
    card = workshop.card("Ask this next")
    expect(card).to_contain_text("You can stop")
    expect(page.get_by_role("heading", name="You can decide now: at most")).to_be_visible()
    expect(card.get_by_role("button")).to_have_text(["Ask anyway"])

    even = stating(kind="near", weights={"people": 1, "nature": 1}, percent=5)
    # Two cheap parks now outscore A, until it is worth less to be funded at all.
    cheap = set_score("D", "people", 60), set_score("D", "nature", 30)
    workshop.meanwhile(even, set_budget(160), *cheap)
    workshop.shows(2)
    card = workshop.card("How sure is this?")

    press(card, "How robust?")
    page.get_by_role("link", name="Portfolios", exact=True).click()
    page.get_by_role("link", name="Workshop", exact=True).click()
    expect(card).to_contain_text("If each official weight may move")
    page.reload()
    press(card, "Show each project")
    expect(row_of(page.get_by_role("dialog"), "A")).to_contain_text("Drop up to ±10 %")
    check_accessibility(page)
    page.keyboard.press("Escape")

    expect(card).to_contain_text("would change status")
    press(card, "Try starting at the worst scores")
    expect(page).to_have_url(re.compile("before=2&after=3"))
    assert statuses(workshop.ended(3))["A"] != statuses(workshop.ended(2))["A"]


def test_an_estimate_is_checked_for_its_zero_unasked(page, api):
    model = parks(weights=[{"kind": "near", "weights": {"people": 1, "nature": 1}, "percent": 5}])
    workshop = Workshop(page, api, model, method="estimate", time_limit=2)
    assert not workshop.ended(1)["result"]["exact"]
    expect(workshop.card("How sure is this?")).to_contain_text("If the scales started at")


def test_each_status_is_explained_and_a_remedy_can_be_tried(page, api):
    workshop = Workshop(page, api, parks())
    page.set_viewport_size({"width": 1366, "height": 520})
    for project, title, words in [
        ("A", "Why fund it?", "Leaving it out would lose"),
        ("B", "Why is it still open?", "It is left out of the best portfolio"),
        ("D", "Why not this project?", "Forcing it in would lose"),
    ]:
        page.goto(f"{workshop.path}/workshop?project={project}")
        expect(workshop.card(title)).to_contain_text(words)
        expect(page.get_by_role("button", name="Force in or out")).to_be_in_viewport(ratio=1)
    check_accessibility(page)

    page.get_by_role("button", name="Try as a what-if: Costing").click()
    expect(page).to_have_url(re.compile("before=1&after=2"))
    tried = workshop.ended(2)
    assert statuses(tried)["D"] != "exterior"
    cost = tried["model"]["projects"][3]["costs"]["cost"]
    assert tried["label"] == f"D costs €{cost:.2f} instead of €70"
    assert api.get(workshop.path).json()["current"] == 1


def test_a_sweep_shows_every_budget_and_branches_a_what_if_from_the_keyboard(page, api):
    workshop = Workshop(page, api, parks(rules=[{"kind": "include", "project": "A"}]))
    open_tab(page, "Portfolios")
    card = workshop.card("Budget sweep")
    fill_in(card, {"Lowest budget": "€50", "Highest budget": "0.35k", "Step": 150})
    press(card, "Run the sweep")
    expect(card).to_contain_text("€200 to €350, 1 project is Fund throughout and 3 lie in between")
    expect(card.get_by_role("button", name="€50: no portfolio meets the rules")).to_be_disabled()
    check_accessibility(page)

    fill_in(card, {"Show the sweep as": "Table"})
    expect(row_of(card, "B").get_by_role("cell")).to_have_text(["–", "50 %", "100 %"])
    fill_in(card, {"Show the sweep as": "Heat map"})
    present = card.get_by_role("button", name="€200: fund 1, discuss 2, drop 1")
    expect(present).to_be_disabled()
    present.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("before=1&after=2"))
    assert workshop.ended(2)["model"]["resources"][0]["budget"] == 350


def test_a_double_click_on_a_budget_or_on_start_phase_makes_one_phase(page, api):
    workshop, sent = Workshop(page, api, parks()), []
    page.on("request", lambda request: sent.append(f"{request.method} {request.url}"))
    workshop.compose("One matters most")
    expect(workshop.preview).to_contain_text("would remain")
    click_twice(page.get_by_role("button", name="Start phase 2"))
    workshop.shows(2)

    projects = Projects.by_tab(page)
    projects.type("D", "cost", "60")
    projects.wait_until_saved()
    click_twice(page.get_by_role("button", name="Start phase 3"))
    workshop.shows(3)

    open_tab(page, "Portfolios")
    press(page, "Run the sweep")
    click_twice(page.get_by_role("button", name="€300: fund"))
    expect(page).to_have_url(re.compile("before=3&after=4"))

    starts = [each for each in sent if re.fullmatch("POST .*/(phases|draft/commit)", each)]
    assert len(starts) == 3
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_sweep_can_be_stopped_and_tried_again(page, api):
    workshop = Workshop(page, api, parks())
    open_tab(page, "Portfolios")
    card, held = workshop.card("Budget sweep"), []
    expect(card).to_be_visible()
    page.route("**/phases/1/advice", lambda route, _: held.append(route), times=1)
    press(card, "Run the sweep")
    press(card, "Cancel the sweep")
    expect(card).to_contain_text("Cancelled.")
    with page.expect_request(lambda request: request.method == "DELETE"):
        held[0].continue_()
    press(card, "Try again")
    expect(card).to_contain_text("€100 to €300")


def test_a_synergy_is_written_as_a_sentence_and_counts_in_the_decision(page, api):
    workshop = Workshop(page, api, parks())
    projects = Projects.by_tab(page)
    projects.press("Add a rule")
    fill_in(projects.dialog, {"Kind of rule": "Projects gain or lose together"})
    for name in "BC":
        fill_in(projects.dialog, {"Name a project": name})
    press(projects.dialog, "Add another effect")
    check_accessibility(page)
    projects.save({"Change in cost": "75", "Change in people": "5-10"})
    sentence = "Together, B and C save €75 and score 5 to 10 more on people"
    expect(projects.card("Rules")).to_contain_text(sentence)
    projects.start(2)

    phase = workshop.shows(2)
    (rule,) = phase["model"]["rules"]
    assert (rule["costs"], rule["scores"]) == ({"cost": -75}, {"people": [5, 10]})
    assert statuses(phase) == {"A": "core", "B": "core", "C": "core", "D": "exterior"}
    open_tab(page, "Decision")
    press(page, "Start from maximin")
    expect(workshop.card("The portfolio")).to_contain_text("€5 left")
    table = page.get_by_role("table", name="Projects")
    costs = ["€100", "€90", "€80", "€70", "\N{MINUS SIGN}€75", "€195"]
    expect(table.locator("td:last-child")).to_have_text(costs)
    expect(table.locator("tfoot tr")).to_contain_text(["Doing B and C together", "3 funded"])


def test_a_cost_range_shows_in_every_total_with_the_statuses_that_hang_on_it(page, api):
    workshop = Workshop(page, api, parks())
    projects = Projects.by_tab(page)
    projects.type("D", "cost", "10-70")
    projects.edit("cost", {"End that must fit": "low end"})
    projects.start(2)
    assert statuses(workshop.shows(2))["D"] == "core"

    open_tab(page, "Portfolios")
    expect(page.get_by_role("table", name="Portfolios")).to_contain_text("€200–€260")
    card = workshop.card("Uncertain costs")
    expect(row_of(card, "D").get_by_role("cell")).to_have_text(["Fund", "Drop", "Drop"])
    open_tab(page, "Decision")
    press(page, "Start from maximin")
    expect(workshop.card("The portfolio")).to_contain_text("may cost €190–€250")
    expect(card).to_contain_text("1 status depends on that choice.")
    press(card, "Try the high end")
    expect(page).to_have_url(re.compile("before=2&after=3"))
    assert statuses(workshop.ended(3))["D"] == "exterior"
