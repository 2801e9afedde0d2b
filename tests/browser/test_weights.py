"""Saying things about weights on the Workshop screen."""

import pytest
from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.workshop_screen import Workshop, stating, town

REACH_FIRST = {"kind": "rank", "order": ["reach", ["safety", "wait"]]}


def last_statement(phase):
    statement = phase["model"]["weights"][-1]
    return {key: value for key, value in statement.items() if key != "id" and value is not None}


@pytest.mark.parametrize(
    ("kind", "fields", "statement"),
    [
        (
            "One matters most",
            {"Criterion": "Safety"},
            {"kind": "rank", "order": ["safety", ["reach", "wait"]]},
        ),
        (
            "Compare two criteria",
            {"Criterion": "Waiting", "At least": "1,5", "At most": 2, "Compared with": "Reach"},
            {"kind": "ratio", "criterion": "wait", "to": "reach", "min": 1.5, "max": 2},
        ),
        (
            "Bound one weight",
            {"Criterion": "Safety", "At most": 7},
            {"kind": "range", "criterion": "safety", "max": 0.07},
        ),
        ("A floor for all", {"Percent": 20}, {"kind": "floor", "min": 0.2}),
        (
            "Close to a ranking",
            {"Percent": 15},
            {"kind": "centroid", "order": ["reach", "safety", "wait"], "percent": 15},
        ),
    ],
)
def test_a_statement_shows_the_scale_and_previews_the_phase_it_becomes(
    page, api, kind, fields, statement
):
    workshop = Workshop(page, api, town())
    workshop.shows(1)
    workshop.compose(kind, fields)
    expect(workshop.composer).to_contain_text("Waiting from 24 to 0 months")
    expect(workshop.preview).to_have_attribute("aria-busy", "false")
    expect(workshop.preview).to_contain_text("would remain")
    promised = workshop.preview.inner_text()
    check_accessibility(page)

    phase = workshop.start(2)

    assert last_statement(phase) == statement
    assert promised.startswith(f"{phase['result']['portfolio_count']} portfolio")


def test_criteria_are_ranked_by_dragging_and_by_keyboard(page, api):
    workshop = Workshop(page, api, town())
    workshop.shows(1)
    rows = workshop.composer.get_by_role("list", name="Ranking").get_by_role("listitem")
    top = rows.first.bounding_box()

    page.get_by_role("button", name="Move Waiting").hover()
    page.mouse.down()
    page.mouse.move(top["x"] + 20, top["y"] + 5, steps=8)
    expect(rows.first).not_to_have_css("transform", "none")
    page.mouse.up()
    expect(rows).to_contain_text(["Waiting", "Reach", "Safety"])
    page.get_by_role("button", name="Move Waiting").press("ArrowDown")
    page.keyboard.press("ArrowDown")
    page.get_by_role("button", name="Move Safety").press("ArrowUp")
    expect(workshop.preview).to_contain_text("would remain")

    assert last_statement(workshop.start(2))["order"] == ["safety", "reach", "wait"]
    expect(workshop.card("Weights still open").get_by_role("row")).to_contain_text(
        ["Criterion", "0–50 %", "33.3–100 %", "0–33.3 %"]
    )


def test_a_ranking_may_be_partial(page, api):
    workshop = Workshop(page, api, town())
    workshop.choose("Options for Safety", "Leave out of the ranking")
    assert last_statement(workshop.start(2))["order"] == ["reach", "wait"]

    workshop.compose("Rank the criteria")
    workshop.choose("Options for Waiting", "No order with the one above")
    assert last_statement(workshop.start(3))["order"] == ["reach", ["safety", "wait"]]


def test_a_contradiction_is_named_and_what_is_in_the_way_can_be_dropped(page, api, visitors):
    visitors.allow(422)
    workshop = Workshop(page, api, town(weights=[REACH_FIRST, {"kind": "floor", "min": 0.05}]))
    workshop.shows(1)
    fields = {"Criterion": "Safety", "At least": 2, "Compared with": "Reach"}
    workshop.compose("Compare two criteria", fields)

    conflict = workshop.composer.get_by_role("alert").get_by_role("listitem")
    expect(conflict).to_contain_text(["Reach matters most", "Safety is worth at least 2 times"])
    check_accessibility(page)
    workshop.shows(1)
    workshop.composer.get_by_role("button", name="Withdraw “Reach matters most”").click()
    expect(workshop.preview).to_contain_text("would remain")

    assert [each["kind"] for each in workshop.start(2)["model"]["weights"]] == ["floor", "ratio"]

    workshop.meanwhile(
        stating(kind="range", criterion="safety", min=0.5),
        stating(kind="ratio", criterion="safety", to="wait", min=3),
    )
    workshop.shows(3)
    workshop.compose("Bound one weight", {"Criterion": "Safety", "At most": 7})
    expect(workshop.composer.get_by_role("alert")).to_contain_text("3 statements stand in the way")
    workshop.press("Withdraw all 3")
    expect(workshop.preview).to_contain_text("would remain")

    assert [each["kind"] for each in workshop.start(4)["model"]["weights"]] == ["floor", "range"]


def test_a_ranking_that_turns_an_earlier_one_round_gets_a_warning(page, api):
    workshop = Workshop(page, api, town(weights=[REACH_FIRST]))
    workshop.compose("One matters most", {"Criterion": "Safety"})
    expect(workshop.composer).to_contain_text("Safety and Reach must weigh exactly the same")

    workshop.press("Withdraw the earlier one")

    assert [each["text"] for each in workshop.start(2)["statements"]] == ["Safety matters most"]


def test_opposite_statements_that_leave_a_criterion_no_weight_get_a_warning(page, api):
    workshop = Workshop(page, api, town(weights=[{"kind": "rank", "order": ["reach", "safety"]}]))
    fields = {"Criterion": "Safety", "At least": 2, "Compared with": "Reach"}
    workshop.compose("Compare two criteria", fields)
    both = ["Reach matters at least as much as Safety", "Safety is worth at least 2 times Reach"]

    def opposed(card):
        notice = card.get_by_role("status").filter(has_text="These statements oppose each other")
        return notice.get_by_role("listitem")

    expect(opposed(workshop.composer)).to_contain_text(both)
    workshop.start(2)
    standing = opposed(workshop.card("Core index by phase"))
    expect(standing).to_contain_text(both)

    standing.first.get_by_role("button", name="Withdraw").click()

    assert [each["text"] for each in workshop.shows(3)["statements"]] == both[1:]
    expect(standing).to_have_count(0)


def test_a_withdrawn_statement_reopens_what_it_settled(page, api):
    workshop = Workshop(
        page, api, town(weights=[{"kind": "rank", "order": ["wait", "safety", "reach"]}])
    )
    workshop.shows(1)

    workshop.card("Statements and rules").get_by_role("button", name="Withdraw").click()

    assert workshop.shows(2)["model"]["weights"] == []
    expect(workshop.card("What phase 2 changed")).to_contain_text("Reopened")
