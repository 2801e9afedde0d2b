"""Browsing and comparing the non-dominated portfolios."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.decision_screen import DecisionScreen
from tests.browser.figures import cost_of, in_column, money, number, truth_by_name
from tests.browser.portfolios_screen import PortfoliosScreen
from tests.browser.workshop_screen import Workshop, stating, town

RANKING = {"kind": "rank", "order": ["reach", "safety", "wait"]}


@pytest.fixture(scope="module")
def truth():
    return truth_by_name(town())


@pytest.fixture
def workshop(page, api):
    return Workshop(page, api, town())


@pytest.fixture
def screen(workshop):
    return PortfoliosScreen(workshop.page).open()


def test_the_list_is_paged_and_sorted_and_its_address_remembers_how(screen, truth):
    regrets = [in_column(regret) for regret in sorted(map(truth.regret.get, truth.portfolios))]
    expect(screen.column("Regret")).to_have_text(regrets[:10])

    screen.list.get_by_role("button", name="Next page").click()
    expect(screen.column("Regret")).to_have_text(regrets[10:20])

    screen.sort_by("Worst case")
    screen.page.reload()
    lows = sorted((truth.value_range[each][0] for each in truth.portfolios), reverse=True)
    expect(screen.column("Worst case")).to_have_text([in_column(low) for low in lows[:10]])


def test_criterion_totals_are_in_their_own_units(screen, truth):
    waits = {project["name"]: project["scores"]["wait"] for project in town()["projects"]}
    totals = sorted((sum(map(waits.get, each)) for each in truth.portfolios), reverse=True)

    screen.list.get_by_label("Columns").select_option(label="Criterion totals")
    screen.sort_by("Waiting")

    expect(screen.column("Waiting")).to_have_text([str(total) for total in totals[:10]])


def test_filters_narrow_the_list_and_the_plot_together(screen, truth):
    project = min(sorted(truth.core_index), key=lambda name: abs(truth.core_index[name] - 0.5))
    costs = sorted(cost_of(town(), each) for each in truth.portfolios if project in each)
    limit = costs[len(costs) // 2]
    matching = sum(cost <= limit for cost in costs)

    screen.filter_by_project("With", project)
    screen.filter_by_number("cost", "at most", money(limit).removeprefix("€"))

    expect(screen.list).to_contain_text(f"{matching} of {len(truth.portfolios)} match")
    expect(screen.plot).to_have_accessible_name(re.compile(f"for {matching} portfolios"))

    screen.filter_by_number("Number of projects", "at least", 13)
    expect(screen.list).to_contain_text("No portfolio matches")
    screen.list.get_by_role("button", name="Clear the filters").click()
    expect(screen.rows).to_have_count(10)


def test_two_portfolios_are_compared_by_what_differs_and_either_can_be_decided_on(screen, truth):
    first, second, *_ = sorted(truth.portfolios, key=truth.regret.get)
    in_order = [project["name"] for project in town()["projects"]]

    screen.compare(1, "A")
    screen.compare(0, "B")

    for side, own in {"A": second - first, "B": first - second}.items():
        expect(screen.only_in(side)).to_have_text(", ".join(sorted(own, key=in_order.index)))
    screen.comparison.get_by_role("button", name="Decide on A").click()
    assert DecisionScreen(screen.page).funded() == second


def test_a_dot_in_the_plot_can_be_picked(screen, truth):
    dots = screen.plot.locator("circle[cx]")
    expect(dots).to_have_count(len(truth.portfolios))
    places = dots.evaluate_all("dots => dots.map((dot) => dot.cx.baseVal.value)")
    weakest = min(truth.value_range[each][0] for each in truth.portfolios)

    dots.nth(places.index(min(places))).click(force=True)

    value = screen.comparison.get_by_role("row", name="Value").get_by_role("cell").last
    expect(value).to_contain_text(number(weakest))


def test_the_screen_follows_the_room_and_can_look_back(workshop, screen, truth):
    ranked = truth_by_name(town(weights=[RANKING]))
    screen.compare(9, "B")

    workshop.meanwhile(stating(**RANKING))
    expect(workshop.card(f"{len(ranked.portfolios)} portfolios")).to_contain_text("exact")

    screen.page.get_by_label("Phase", exact=True).select_option("1")
    expect(workshop.card(f"{len(truth.portfolios)} portfolios")).to_be_visible()
    expect(screen.page.get_by_text("The room is at phase 2")).to_be_visible()
    expect(screen.comparison.get_by_role("table")).to_be_visible()
    expect(screen.comparison.get_by_role("button", name="Decide on")).to_have_count(0)


def test_an_estimated_list_says_that_its_regrets_are_floors(page, api):
    Workshop.estimated(page, api, town())

    screen = PortfoliosScreen(page).open()

    expect(page.get_by_role("region", name="portfolios found")).to_contain_text("incomplete")
    expect(screen.column("Regret").first).to_contain_text("at least")


def test_a_blank_session_and_a_failed_phase_say_why_there_are_no_portfolios(page, api):
    blank = api.post("/sessions", json={"name": "Blank"}).raise_for_status().json()["id"]
    for path in ("portfolios", "decision"):
        page.goto(f"/sessions/{blank}/{path}")
        expect(page.get_by_role("link", name="Enter the projects")).to_be_visible()

    Workshop(page, api, town(rules=[{"kind": "count", "min": 12}]))
    PortfoliosScreen(page).open()
    expect(page.get_by_text("Phase 1 has no final result")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("12")
