"""From the suggested question to the phones, and from a weights round to its compromise."""

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.projector_screen import ProjectorScreen
from tests.browser.room_screens import GroupScreen, Phone
from tests.support.large_models import scored
from tests.support.room import NATURE_TWICE, Doors, Room, Round, ratio
from tests.support.sessions import Workshop, ok, parks


def test_the_suggested_question_goes_to_the_phones_in_one_click(page, api, visitors):
    workshop = Workshop.start(api, parks())
    workshop.done(1)
    group = GroupScreen(page, workshop.url)
    ada = Phone(visitors).join(group.link(), "Ada")
    page.goto(f"{workshop.url}/workshop")
    page.get_by_role("button", name="More questions").click()
    order = group.dialog.get_by_role("listitem").filter(has_text="people matters more")
    order.get_by_role("button", name="Ask the group").click()
    ada.tap("people matters more")
    ada.is_saved()
    check_accessibility(ada.page)
    group.reveal()
    expect(ada.page.get_by_role("row", name="people matters more")).to_contain_text("1")
    expect(group.card("Cover every view")).to_contain_text("people50–100")


def test_a_named_round_shows_who_loses_and_starts_the_decision(page, api, visitors, local_server):
    workshop = Workshop.start(api, parks())
    workshop.done(1)
    group = GroupScreen(page, workshop.url)
    ada = Phone(visitors).join(group.link(), "Ada")
    group.open_round("weights", "named")
    ada.rank("people")
    ada.is_saved()
    with Doors(local_server) as doors:
        bo = Room(doors, workshop).join("Bo")
        ok(Round(api, workshop.id, 1).answer(bo, weights=[NATURE_TWICE]))
    group.reveal()

    # {A, C} is worth 1.4625 at the mean of the two centres, and Ada can lose 0.4 under it.
    card = group.card("Whose weights lead where")
    expect(card.get_by_role("row", name="Under the compromise")).to_contain_text("27.4")
    check_accessibility(page)
    expect(ada.page.get_by_role("table", name="Greatest loss")).to_contain_text("27.4")
    projector = ProjectorScreen(page, visitors).page
    projector.get_by_role("button", name="Who loses").click()
    expect(projector.get_by_role("columnheader", name="Ada")).to_be_visible()

    card.get_by_role("link", name="See the compromise on Decision").click()
    expect(page.get_by_role("button", name="Start from").first).to_contain_text("the compromise")
    group.press("Start from the compromise")
    expect(page.get_by_label("Decision rule")).to_have_value("compromise")
    expect(projector.get_by_role("row", name="Under the decision")).to_be_visible()
    expect(group.card("Who loses").get_by_role("row", name="Ada")).to_contain_text("27.4")
    assert workshop.read("/decision")["choice"]["projects"] == ["A", "C"]


def test_many_contested_projects_can_be_searched(page, api, visitors, local_server):
    # Each view funds the seven projects that score on its own criterion, so all 14 are contested.
    marks = [row for mark in range(60, 67) for row in ([mark, 0], [0, mark])]
    model = scored(marks, [1] * 14)
    model["resources"][0]["budget"] = 7
    model["projects"][3]["name"] = "Harbour lights"
    workshop = Workshop.start(api, model)
    workshop.done(1)
    group = GroupScreen(page, workshop.url)
    ada = Phone(visitors).join(group.link(), "Ada")
    group.open_round("weights", "named")
    ada.rank("c0")
    ada.is_saved()
    with Doors(local_server) as doors:
        bo = Room(doors, workshop).join("Bo")
        ok(Round(api, workshop.id, 1).answer(bo, weights=[ratio("c1", "c0", min=2)]))
    group.reveal()

    ada.page.get_by_text("Contested projects (14)").tap()
    for screen in (page, ada.page):
        screen.get_by_role("searchbox", name="contested projects").fill("harbour")
        names = screen.get_by_role("table", name="contested projects").locator("th[scope=row]")
        expect(names.filter(has_not_text="Under the")).to_have_text(["Harbour lights"])
