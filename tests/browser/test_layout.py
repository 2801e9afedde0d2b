"""Nothing is cut off, broken in mid-word or overprinted on small screens."""

from itertools import pairwise

from playwright.sync_api import Locator, expect

from tests.browser.forms import press
from tests.browser.portfolios_screen import PortfoliosScreen
from tests.browser.room_screens import GroupScreen
from tests.browser.workshop_screen import ESTIMATE, Workshop, stating, town
from tests.support.processes import wait_until
from tests.support.sessions import ok, parks

PHONE = {"width": 390, "height": 844}
LABEL = "Reach before safety and waiting"
BROKEN_WORDS = """(element) => {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    const [range, broken] = [new Range(), []];
    for (let text; (text = texts.nextNode()); ) {
        for (const { 0: word, index } of text.data.matchAll(/[a-z]+/gi)) {
            range.setStart(text, index);
            range.setEnd(text, index + word.length);
            if (range.getClientRects().length > 1) broken.push(word);
        }
    }
    return broken;
}"""


def overflow(part: Locator) -> int:
    return part.evaluate("({ scrollWidth, clientWidth }) => scrollWidth - clientWidth")


def test_a_comparison_with_cost_ranges_fits_a_laptop(page, api):
    model = town()
    model["resources"][0]["fit"] = "middle"
    for project in model["projects"]:
        cost = project["costs"]["cost"]
        project["costs"]["cost"] = [cost - 12_345, cost + 54_321]
    Workshop(page, api, model)
    screen = PortfoliosScreen(page).open()
    screen.compare(1, "A")
    screen.compare(0, "B")

    table = screen.comparison.get_by_role("table")
    expect(table).to_contain_text("high end")
    assert (overflow(table.locator("..")), overflow(page.locator("html"))) == (0, 0)
    assert table.evaluate(BROKEN_WORDS) == []


def test_an_estimates_summary_leaves_room_for_the_phases_name(page, api):
    page.set_viewport_size({"width": 1280, "height": 720})
    workshop = Workshop.estimated(page, api, town())
    workshop.meanwhile(stating(kind="floor", min=0.01), label=LABEL, **ESTIMATE)
    workshop.stop(2)
    workshop.ended(2)

    expect(workshop.band(2)).to_contain_text("Estimate from")
    name = workshop.band(2).get_by_text(LABEL, exact=True)
    assert (overflow(name), overflow(name.locator(".."))) == (0, 0)


def test_the_totals_the_sweep_and_the_report_can_be_read_on_a_phone(page, api):
    workshop = Workshop(page, api, town())
    workshop.meanwhile(stating(kind="rank", order=["reach", "safety", "wait"]), label=LABEL)
    workshop.shows(2)
    page.set_viewport_size(PHONE)
    assert workshop.card("Totals").evaluate(BROKEN_WORDS) == []

    page.goto(f"{workshop.path}/portfolios")
    press(page, "Run the sweep")
    sweep = workshop.card("Budget sweep")
    expect(sweep).to_contain_text("Click another budget")
    labels = sweep.locator("button > span:not(:empty)")
    edges = labels.evaluate_all("all => all.map((each) => each.getBoundingClientRect().toJSON())")
    assert len(edges) > 1
    assert all(one["right"] <= other["left"] for one, other in pairwise(edges))

    page.goto(f"{workshop.path}/report")
    report = page.locator(".report")
    expect(report.get_by_role("cell", name=LABEL).first).to_be_visible()
    assert report.evaluate(BROKEN_WORDS) == []
    assert overflow(page.locator("html")) == 0


def test_a_long_unit_leaves_room_for_the_histogram_of_revealed_scores(page, api):
    model = parks()
    model["criteria"][0]["unit"] = "visits by residents in a summer week"
    workshop = Workshop(page, api, model)
    workshop.ended(1)
    asked = f"{workshop.path}/rounds/1"
    ok(api.post(f"{workshop.path}/rounds", json={"kind": "scores"}))
    for score in (10, 90):
        person = ok(api.post(f"{workshop.path}/participants", json={"name": f"Seat {score}"}))
        ok(api.put(f"{asked}/answers/{person['id']}", json={"scores": {"B": {"people": score}}}))
    GroupScreen(page, workshop.path).reveal()
    page.set_viewport_size(PHONE)

    dispute = page.get_by_role("list", name="Most disputed scores").get_by_role("listitem")
    bars = dispute.locator("div:has(> span[title])")
    # One reading, since the list is drawn anew when the round's findings arrive.
    share = "(bars) => bars.offsetWidth / bars.closest('li').offsetWidth || null"
    assert wait_until(lambda: bars.evaluate(share), "the histogram") > 0.5
    assert overflow(page.locator("html")) == 0
