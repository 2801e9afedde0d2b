"""What the room sees."""

from playwright.sync_api import expect

from tests.browser.chromium import LAPTOP
from tests.browser.decision_screen import DecisionScreen
from tests.browser.figures import truth_by_name
from tests.browser.projector_screen import ProjectorScreen
from tests.browser.workshop_screen import Workshop, stating, town

RANKING = {"kind": "rank", "order": ["reach", "safety", "wait"]}
FITS = "document.documentElement.scrollHeight <= innerHeight"


def test_the_projector_follows_the_room_but_not_its_what_ifs(page, api, visitors):
    workshop = Workshop(page, api, town())
    projector = ProjectorScreen(page, visitors)
    projector.shows(1, first := truth_by_name(town()))

    workshop.meanwhile({"kind": "set_budget", "resource": "cost", "budget": 900_000}, what_if=True)
    workshop.meanwhile(stating(**RANKING))

    projector.shows(3, ranked := truth_by_name(town(weights=[RANKING])))
    expect(projector.band(2)).to_have_count(0)
    for name in ranked.with_status("borderline"):
        expect(projector.projects).to_contain_text(name)
    projector.page.set_viewport_size(LAPTOP)
    projector.page.wait_for_function(f"() => {FITS}")

    expect(workshop.band(3)).to_be_visible()
    workshop.press("Undo")
    expect(projector.band(3)).to_have_count(0)
    projector.shows(1, first)


def test_the_projector_keeps_the_last_result_when_a_phase_has_none(page, api, visitors):
    workshop = Workshop(page, api, town())
    projector = ProjectorScreen(page, visitors)

    workshop.meanwhile({"kind": "add_rule", "rule": {"kind": "count", "min": 12}})

    expect(projector.page.get_by_text("Phase 2 has no result")).to_be_visible()
    projector.shows(1, truth_by_name(town()))


def test_the_projector_shows_the_portfolio_as_it_is_picked_and_signed(page, api, visitors):
    Workshop(page, api, town())
    projector = ProjectorScreen(page, visitors)

    decision = DecisionScreen(page).open().start("maximin")
    funded = decision.funded()
    expect(projector.projects).to_contain_text(f"Proposed: {len(funded)} projects")
    rows = [row.split("\n") for row in projector.projects.get_by_role("listitem").all_inner_texts()]
    assert {row[-1] for row in rows} == funded
    contested = funded & set(truth_by_name(town()).with_status("borderline"))
    assert {row[-1] for row in rows if len(row) > 1} == contested

    decision.sign_off()
    expect(projector.projects).to_contain_text("Signed off")


def test_a_revoked_link_stops_showing_the_session(page, api, visitors):
    visitors.allow(401)
    Workshop(page, api, town())
    projector = ProjectorScreen(page, visitors)
    expect(projector.totals).to_be_visible()

    page.get_by_role("button", name="Projector").click()
    page.get_by_role("button", name="Revoke Main hall").click()

    expect(projector.page.get_by_text("This projector link does not work")).to_be_visible()
    expect(projector.totals).to_have_count(0)


def test_the_facilitators_own_computer_needs_no_link(page, api):
    Workshop(page, api, town())
    page.get_by_role("button", name="Projector").click()

    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Open on this computer").click()

    expect(opened.value.get_by_role("region", name="Totals")).to_be_visible()
