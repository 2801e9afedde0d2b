"""What happens in a room, as it plays out on the Workshop screen."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.workshop_screen import TOWN_PROJECTS, Workshop, names_with, stating, town

NARROW = [{"kind": "centroid", "order": ["reach", "safety", "wait"], "percent": 20}]


def name_of(project_id):
    return TOWN_PROJECTS[int(project_id.removeprefix("T")) - 1]


def test_narrowing_is_steered_to_the_projects_still_to_discuss(page, api):
    workshop = Workshop(page, api, town(weights=NARROW))
    first = workshop.shows(1)
    project = workshop.composer.get_by_label("Project")

    workshop.press("Narrow a score")
    assert name_of(project.input_value()) in names_with(first, "borderline")
    project.select_option(label=names_with(first, "core")[0])
    expect(workshop.composer).to_contain_text("is settled, so narrowing its scores settles nothing")

    workshop.press("Use their point estimates")
    (change,) = workshop.start(2)["changes"]
    assert list(map(name_of, change["projects"])) == names_with(first, "borderline")


def test_a_widened_range_shows_which_settled_projects_reopen(page, api):
    workshop = Workshop(page, api, town(weights=NARROW))
    dropped = names_with(workshop.shows(1), "exterior")[0]
    fields = {"Project": dropped, "Criterion": "Reach", "At least": 0, "At most": "9,000"}

    workshop.compose("Narrow a score", fields)

    expect(workshop.composer).to_contain_text("settled projects may reopen")
    expect(workshop.preview).to_contain_text("Would reopen")
    assert workshop.start(2)["changes"][0]["score"] == [0, 9000]
    expect(workshop.card("What phase 2 changed")).to_contain_text(
        re.compile(f"Reopened.*{dropped}")
    )


def test_a_budget_cut_branches_a_what_if_beside_the_current_phase(page, api):
    workshop = Workshop(page, api, town(weights=NARROW))
    before = workshop.shows(1)["result"]["sizes"]
    workshop.compose("Change the budget", {"Budget": "1500000"})
    budget = workshop.composer.get_by_label("Budget", exact=True)
    budget.blur()
    expect(budget).to_have_value("1,500,000")
    budget.focus()
    expect(budget).to_have_value("1500000")
    page.keyboard.type("€1.5M")
    expect(workshop.composer).to_contain_text("€1,500,000 is")

    budget.press("Enter")

    expect(workshop.card("What differs")).to_contain_text("can drop out either way")
    after = workshop.ended(2)["result"]["sizes"]
    expect(workshop.card("Before")).to_contain_text(f"Fund {before['core']}")
    expect(workshop.card("After")).to_contain_text(f"Fund {after['core']}")
    expect(workshop.card("After")).to_contain_text("of €1.50 M")
    assert api.get(workshop.path).json()["current"] == 1
    check_accessibility(page)

    workshop.press("Adopt phase 2")
    workshop.shows(2)


def test_a_forced_project_needs_a_reason_and_shows_its_price(page, api):
    workshop = Workshop(page, api, town(weights=NARROW))
    first = workshop.shows(1)
    pet = names_with(first, "exterior")[0]
    workshop.compose("Force a project", {"Project": names_with(first, "core")[0]})
    expect(workshop.composer.get_by_label("In or out")).to_have_value("exclude")
    workshop.composer.get_by_label("Project", exact=True).select_option(label=pet)
    expect(workshop.preview).to_contain_text("The guaranteed value falls by")
    workshop.press("Start phase 2")
    expect(workshop.composer.get_by_label("Reason")).to_be_focused()

    page.keyboard.type("Promised to the voters")
    for tab in ("Projects", "Workshop"):
        page.get_by_role("link", name=tab, exact=True).click()
    expect(workshop.composer.get_by_label("Reason")).to_have_value("Promised to the voters")
    second = workshop.start(2)

    assert second["model"]["rules"][0]["reason"] == "Promised to the voters"
    old, new = first["result"]["maximin"], second["result"]["maximin"]
    displaced = name_of(next(each for each in old["projects"] if each not in new["projects"]))
    card = workshop.card("What phase 2 changed")
    expect(card).to_contain_text(re.compile(f"Displaced.*{displaced}"))
    expect(card).to_contain_text("Promised to the voters")
    lost = re.search(r"falls by ([\d.]+)", card.inner_text())[1]
    assert abs(float(lost) - (old["value"] - new["value"])) <= 0.005


def test_impossible_rules_are_named_with_the_shortfall_and_the_last_result_stays(page, api):
    workshop = Workshop(page, api, town())
    workshop.shows(1)

    workshop.meanwhile({"kind": "add_rule", "rule": {"kind": "count", "min": 11}})

    failure = workshop.ended(2)["failure"]
    alert = page.get_by_role("alert")
    expect(alert).to_contain_text(failure["shortfall"])
    expect(alert.get_by_role("listitem")).to_have_count(2)
    workshop.shows(1)
    check_accessibility(page)
    alert.get_by_role("button", name="Withdraw").click()
    assert workshop.shows(3)["model"]["rules"] == []


def test_undo_and_return_lose_no_phase(page, api):
    workshop = Workshop(page, api, town())
    workshop.meanwhile(stating(kind="floor", min=0.1))
    workshop.meanwhile(stating(**NARROW[0]))
    workshop.shows(3)

    workshop.press("Undo")
    expect(workshop.band(3)).to_be_hidden()
    workshop.shows(2)
    workshop.press("Redo")
    workshop.shows(3)
    workshop.choose("Options for phase 1", "Return to phase 1")
    expect(workshop.band(2)).to_be_hidden()

    workshop.press("All phases")
    expect(page.get_by_role("dialog").get_by_role("row")).to_contain_text(
        ["Phase", "Undone", "Undone", "Current"]
    )
    workshop.choose("Options for phase 3", "Return to phase 3")
    workshop.shows(3)


def test_a_what_if_is_adopted_on_top_or_its_loss_is_named_first(page, api):
    workshop = Workshop(page, api, town())
    for budget in (1_500_000, 1_400_000):
        cut = {"kind": "set_budget", "resource": "cost", "budget": budget}
        api.post(f"{workshop.path}/phases", json={"changes": [cut], "what_if": True})
    workshop.meanwhile(stating(kind="floor", min=0.1))
    workshop.shows(4)

    workshop.press("All phases")
    workshop.choose("Options for phase 2", "Adopt phase 2")
    model = workshop.shows(5)["model"]
    assert (model["resources"][0]["budget"], len(model["weights"])) == (1_500_000, 1)

    workshop.press("All phases")
    workshop.choose("Options for phase 3", "Adopt phase 3")
    expect(page.get_by_role("dialog")).to_contain_text("replaces what was said since:Budget cut")
    assert api.get(workshop.path).json()["current"] == 5
    workshop.press("Adopt it")
    assert workshop.shows(6)["model"]["resources"][0]["budget"] == 1_400_000

    page.reload()
    workshop.press("Undo")
    expect(workshop.band(6)).to_be_hidden()
    workshop.shows(5)


def test_a_statement_on_an_earlier_phase_branches_and_leaves_the_room_alone(page, api):
    workshop = Workshop(page, api, town())
    workshop.meanwhile(stating(**NARROW[0]))
    workshop.shows(2)
    workshop.choose("Options for phase 1", "Look, or try a what-if")
    workshop.shows(1)

    workshop.compose("One matters most", {"Criterion": "Waiting"})
    workshop.press("Try as a what-if")

    assert workshop.shows(3)["parent"] == 1
    expect(page.get_by_text("You are looking at a what-if, phase 3")).to_be_visible()
    assert api.get(workshop.path).json()["current"] == 2


def test_a_facilitator_is_told_when_another_moves_on_and_keeps_what_they_typed(page, api):
    workshop = Workshop(page, api, town())
    workshop.compose("Bound one weight", {"At least": 30})

    workshop.meanwhile(stating(kind="floor", min=0.1), label="Nothing is ignored")
    page.reload()

    expect(workshop.composer.get_by_label("At least")).to_have_value("30")
    expect(workshop.composer).to_contain_text("This now builds on phase 2")
    expect(workshop.composer).to_contain_text("Nothing is ignored")
    assert [each["kind"] for each in workshop.start(3)["model"]["weights"]] == ["floor", "range"]
    page.reload()
    workshop.compose("Bound one weight")
    expect(workshop.composer.get_by_label("At least")).to_be_empty()

    workshop.compose("Narrow a score")
    workshop.composer.get_by_label("Project", exact=True).select_option("T3")
    workshop.meanwhile({"kind": "remove_project", "id": "T3"})

    expect(workshop.composer).to_contain_text("That project is not in phase 4")
    expect(workshop.composer.get_by_role("button")).to_have_text(["Start again"])
    workshop.press("Start again")
    expect(workshop.composer.get_by_role("button", name="Start phase 5")).to_be_visible()


def test_a_statement_made_on_a_stale_screen_is_refused_not_forked(page, api, visitors):
    visitors.allow(409, "net::ERR")
    page.route("**/events", lambda route: route.abort())
    workshop = Workshop(page, api, town())
    workshop.compose("Bound one weight", {"At least": 30})
    expect(page.get_by_text("Reconnecting")).to_be_visible()
    workshop.meanwhile(stating(kind="floor", min=0.1))

    workshop.press("Start phase 2")

    expect(workshop.composer.get_by_role("alert")).to_contain_text("Someone has changed")
    assert api.get(workshop.path).json()["phase_count"] == 2
    page.unroute("**/events")
    expect(page.get_by_text("Reconnecting")).to_be_hidden()
    assert workshop.start(3)["parent"] == 2


def test_a_hidden_tab_holds_no_stream_and_catches_up(page, api):
    def set_hidden(hidden):
        page.evaluate(
            """hidden => {
                Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
                document.dispatchEvent(new Event("visibilitychange"));
            }""",
            hidden,
        )

    with page.expect_response("**/events"):
        workshop = Workshop(page, api, town())
    workshop.shows(1)
    with page.expect_event("requestfailed", lambda request: request.url.endswith("/events")):
        set_hidden(True)
    workshop.meanwhile(stating(kind="floor", min=0.1))
    workshop.ended(2)

    set_hidden(False)

    workshop.shows(2)
