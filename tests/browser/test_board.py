"""A synthetic programme goes from the organisation's own list to the board paper."""

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.decision_screen import DecisionScreen
from tests.browser.forms import fill_in, press
from tests.support.sessions import Workshop, parks


def parks_by_side():
    """The list of B and D gives the south €70, and the recommended A and C give it nothing."""
    model = parks()
    names = {"A": "Alder Park", "B": "Birch Park", "C": "Cedar Park", "D": "Dock Park"}
    for project in model["projects"]:
        side = "South" if project["id"] == "D" else "North"
        project |= {"name": names[project["id"]], "tags": {"Side": side}}
    return model


def test_a_list_is_audited_gets_a_floor_and_becomes_the_paper(page, api):
    workshop = Workshop.start(api, parks_by_side())
    workshop.done(1)
    page.goto(f"/sessions/{workshop.id}/workshop")
    dialog = page.get_by_role("dialog")
    press(page, "Audit our list…")
    fill_in(dialog, {"Source of the list": "these names"})
    dialog.get_by_label("Names or ids").fill("birch park\nDok Park")
    expect(dialog).to_contain_text("is it “Dock Park”?")
    dialog.get_by_label("Names or ids").fill("birch park\nDock Park")
    expect(dialog).to_contain_text("2 projects, for €160 of €200")
    press(dialog, "Audit it")

    press(page.get_by_role("region", name="Against our list"), "Details")
    expect(dialog).to_contain_text("No weights justify it")
    swap = dialog.get_by_role("row", name="On the list, but")
    expect(swap.get_by_role("term")).to_have_text(["Remove", "Add"])
    expect(swap.get_by_role("definition")).to_have_text(["Dock Park", "Alder Park"])
    added = dialog.get_by_role("row", name="Left out, but")
    expect(added).to_contain_text("The same swap as for Dock Park")
    check_accessibility(page)
    press(dialog, "Close")

    page.get_by_role("link", name="Portfolios", exact=True).click()
    expect(page.get_by_role("checkbox", name="Show our list")).to_be_checked()

    page.get_by_role("link", name="Workshop", exact=True).click()
    south = page.get_by_role("table", name="Who gets what").get_by_role("row", name="South")
    expect(south).to_contain_text("−€70")
    press(south, "Give South a floor of €70")
    expect(south).to_contain_text("at least €70")
    workshop.done(2)

    page.get_by_role("link", name="Portfolios", exact=True).click()
    order = page.get_by_role("table", name="Projects by value for money")
    expect(order.get_by_role("row", name="Dock Park")).to_contain_text("Taken. Needed for")
    check_accessibility(page)

    screen = DecisionScreen(page).open().start("our list")
    assert screen.funded() == {"Birch Park", "Dock Park"}
    expect(screen.overrides).to_contain_text("None: this is our list")
    page.get_by_role("link", name="Open the board paper").click()
    expect(page.get_by_text("Fund 2 of 4 projects, for €160")).to_be_visible()
    expect(page.get_by_role("heading", name="Who gets what").first).to_be_visible()


def test_a_ceiling_on_the_lists_regret_stands_beside_the_audits_figure(page, api):
    def as_loose_ceiling(route):
        request = route.request
        path = request.url.partition("/api/v1")[2]
        assessment = api.post(path, json=request.post_data_json).json()
        route.fulfill(json=assessment | {"regret_proven": False, "regret_share": 0.9})

    workshop = Workshop.start(api, parks_by_side())
    workshop.done(1)
    workshop.put("/list", source={"kind": "names", "text": "B\nD"}, revision=0)
    page.route("**/assessment", as_loose_ceiling)
    page.goto(f"/sessions/{workshop.id}/decision")

    screen = DecisionScreen(page)
    offer = screen.card("Our list")
    expect(offer).to_contain_text("at most 90 % of its value")
    expect(offer).to_contain_text("a quick check. The audit searched for longer. The best choice")
    screen.start("our list")
    expect(screen.portfolio).to_contain_text("a ceiling; it may be less")


def test_figures_that_are_being_worked_out_again_stay_readable(page, api):
    workshop = Workshop.start(api, parks_by_side())
    workshop.done(1)
    page.goto(f"/sessions/{workshop.id}/decision")
    screen = DecisionScreen(page).start("the recommended portfolio")
    expect(screen.checks).to_contain_text("It keeps to every budget")

    unanswered = []
    for path in ("**/assessment", "**/grouping"):
        page.route(path, lambda route: unanswered.append(route))  # noqa: PLW0108
    screen.box("Dock Park").click()
    stale = screen.card("Who gets what").locator("[aria-busy=true]")
    expect(stale).to_have_css("filter", "grayscale(1)")
    check_accessibility(page)
