"""Picking the final portfolio, and signing it off."""

import pytest
from playwright.sync_api import expect

from tests.browser.decision_screen import DecisionScreen
from tests.browser.figures import cost_of, truth_by_name
from tests.browser.network import lose_response, lose_writes
from tests.browser.workshop_screen import TOWN_PROJECTS, Workshop, stating, town

BUDGET = town()["resources"][0]["budget"]
NARROW = {"kind": "centroid", "order": ["wait", "safety", "reach"], "percent": 1}


@pytest.fixture(scope="module")
def truth():
    return truth_by_name(town())


@pytest.fixture
def workshop(page, api):
    return Workshop(page, api, town())


@pytest.fixture
def screen(workshop):
    return DecisionScreen(workshop.page).open().start("the recommended portfolio")


@pytest.fixture
def colleague(screen, visitors, cookie):
    """The same decision on another facilitator's laptop, which hears no news of it."""
    visitors.allow(409)
    page = visitors.open(cookie=cookie)
    page.add_init_script("Object.defineProperty(document, 'hidden', { value: true })")
    page.goto(screen.page.url)
    deaf = DecisionScreen(page)
    deaf.saved()
    return deaf


def test_the_decision_starts_from_either_rule(screen, truth):
    assert truth.regret[screen.funded()] == truth.minimax_regret
    screen.shows(truth, screen.funded())

    screen.portfolio.get_by_label("Decision rule").select_option(label="maximin")

    assert truth.value_range[screen.funded()][0] == truth.maximin
    screen.shows(truth, screen.funded())


def test_a_swap_is_priced_and_checked_at_once(screen, truth):
    start = screen.funded()
    dearest = max(set(TOWN_PROJECTS) - start, key=lambda name: cost_of(town(), {name}))

    screen.box(dearest).check()
    screen.shows_margin(BUDGET - cost_of(town(), start | {dearest}))
    expect(screen.checks).to_contain_text("not feasible")
    expect(screen.figure("Greatest regret")).to_have_text("\N{EN DASH}")
    screen.reason(dearest).fill("Promised")
    expect(screen.card("Sign-off")).to_contain_text("must be feasible")
    expect(screen.sign_off_button).to_be_disabled()

    screen.change_to(smaller := start - {min(start)})
    screen.shows(truth, smaller)
    expect(screen.checks).to_contain_text("This portfolio is dominated")

    screen.press("Take the better one")
    expect(screen.checks).to_contain_text("No other portfolio is sure to be better")
    assert screen.funded() in truth.portfolios


def test_a_large_regret_is_warned_of_until_the_room_knows_more(workshop, screen):
    expect(screen.checks).to_contain_text("The regret is large")

    workshop.meanwhile(stating(**NARROW))
    expect(screen.card("Sign-off")).to_contain_text("up to date first")
    screen.press("Bring it up to date")

    narrowed = truth_by_name(town(weights=[NARROW]))
    expect(screen.portfolio).to_contain_text("in phase 2")
    assert narrowed.regret[screen.funded()] == narrowed.minimax_regret
    expect(screen.checks).to_contain_text("Its greatest regret is small")


def test_sign_off_needs_reasons_and_freezes_the_decision_until_it_is_reopened(screen):
    removed = min(screen.funded())
    screen.box(removed).uncheck()
    funded = screen.funded()
    expect(screen.card("Sign-off")).to_contain_text("1 override needs a reason")
    expect(screen.sign_off_button).to_be_disabled()

    screen.reason(removed).fill("Paid for ")
    screen.saved()
    screen.reason(removed).press_sequentially("by a <b>grant</b>")
    screen.sign_off()
    screen.page.reload()

    expect(screen.overrides).to_contain_text("Paid for by a <b>grant</b>")
    expect(screen.projects.get_by_role("img", name="Funded")).to_have_count(len(funded))
    expect(screen.page.get_by_role("checkbox")).to_have_count(0)

    screen.reopen("The grant fell through")
    expect(screen.record.get_by_role("listitem")).to_contain_text(
        ["Signed off by facilitator", "The grant fell through"]
    )
    screen.box(removed).check()
    expect(screen.overrides).to_contain_text("None")

    screen.saved()
    screen.sign_off()
    screen.press("Show what was signed")
    expect(screen.dialog).to_contain_text("Paid for by a <b>grant</b>")
    names = screen.dialog.locator("dt:text-is('Funded') + dd")
    names.get_by_role("button", name="and 2 more").click()
    expect(names.get_by_role("listitem")).to_have_text([n for n in TOWN_PROJECTS if n in funded])


def test_sign_off_warns_of_edits_that_are_in_no_phase(screen, workshop, api):
    warning = screen.dialog.get_by_text("Projects has edits that are in no phase yet")
    screen.sign_off_button.click()
    expect(screen.dialog).to_contain_text("Phase 1 is exact")
    expect(warning).to_be_hidden()

    edited = town() | {"rules": [{"kind": "count", "max": 1}]}
    draft = {"model": edited, "base": 1, "revision": 0}
    api.put(f"{workshop.path}/draft", json=draft).raise_for_status()

    expect(warning).to_be_visible()


def test_sign_off_lists_the_statuses_that_an_estimate_has_not_proved(page, api):
    workshop = Workshop.estimated(page, api, town())
    workshop.ended(1)

    # A search this small proves all that it finds, so the answer is weakened on its way here.
    def unprove_the_first(route):
        phase = api.get(f"{workshop.path}/phases/1").json()
        phase["result"]["projects"][0].update(status="core", core_index=1, proven=False)
        route.fulfill(json=phase)

    page.route("**/phases/1", unprove_the_first)
    page.goto(f"{workshop.path}/decision")
    screen = DecisionScreen(page).start("maximin")

    expect(screen.projects.get_by_role("row", name="Library roof")).to_contain_text("Fund so far")
    screen.sign_off_button.click()
    expect(screen.dialog).to_contain_text("does not count as settled")
    expect(screen.dialog.locator("dt:text-is('Fund so far') + dd")).to_contain_text("Library roof")


@pytest.mark.parametrize("way_out", ["Use theirs", "Use mine"])
def test_two_facilitators_never_overwrite_each_other_silently(screen, colleague, way_out):
    start = screen.funded()
    first, second = sorted(start)[:2]
    screen.box(first).uncheck()
    screen.saved()

    colleague.box(second).uncheck()

    expect(colleague.page.get_by_role("alert")).to_contain_text(f"Only theirs funds{second}")
    colleague.press(way_out)
    colleague.saved()
    gone = first if way_out == "Use theirs" else second
    for each in (screen, colleague):
        expect(each.box(gone)).not_to_be_checked()
        assert each.funded() == start - {gone}


def test_nobody_signs_off_a_portfolio_that_changed_while_they_read_it(screen, colleague):
    screen.sign_off_button.click()
    expect(screen.dialog).to_be_visible()

    colleague.portfolio.get_by_label("Decision rule").select_option(label="maximin")

    expect(screen.dialog).to_contain_text("Another facilitator has just changed the decision")
    expect(screen.dialog.get_by_role("button", name="Sign off")).to_be_disabled()


def test_an_edit_that_cannot_be_saved_is_sent_later_from_any_screen(screen, api, visitors):
    visitors.allow("net::ERR")
    page, removed = screen.page, min(screen.funded())
    page.route("**/api/v1/sessions/*/decision", lose_writes)

    screen.box(removed).uncheck()
    expect(page.get_by_role("alert")).to_contain_text("decision is not saved yet")
    page.goto("/")
    expect(page.get_by_role("alert")).to_contain_text("decision is not saved yet")
    with page.expect_response("**/decision"):
        page.unroute("**/api/v1/sessions/*/decision")
    expect(page.get_by_role("alert")).to_be_hidden()

    page.go_back()
    expect(screen.box(removed)).not_to_be_checked()

    page.route("**/api/v1/sessions/*/decision", lose_response(api))
    screen.box(removed).check()
    expect(page.get_by_role("alert")).to_contain_text("not saved yet")
    page.unroute("**/api/v1/sessions/*/decision")
    screen.saved()
    expect(page.get_by_role("alert")).to_be_hidden()
    expect(screen.box(removed)).to_be_checked()
