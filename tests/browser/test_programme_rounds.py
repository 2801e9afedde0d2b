"""Rounds on objectives and options, from the Group screen to a phone and back."""

import re

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.room_screens import GroupScreen, Phone
from tests.support.programmes import depot_plan
from tests.support.sessions import Workshop


def test_a_room_ranks_each_part_of_the_tree_and_scores_each_option(page, api, visitors):
    plan = Workshop.start(api, depot_plan())
    plan.done(1)
    group = GroupScreen(page, plan.url)
    ada = Phone(visitors).join(group.link(), "Ada")
    unranked = ada.page.get_by_role("list", name="Not ranked").get_by_role("button")

    group.open_round("weights")
    expect(unranked).to_have_text(
        ["Service Speed from 0 to 100 Comfort from 0 to 100", "Safety from 0 to 100"]
    )
    ada.rank("Service")
    ada.is_saved()
    group.reveal()
    expect(ada.page.get_by_role("rowheader")).to_have_text(["Service", "Safety"])
    group.apply("Cover every view")

    group.press("New round")
    page.get_by_label("Part of the tree").select_option("service")
    group.open_round("weights")
    expect(ada.main).to_contain_text("at its worst on all of Service")
    ada.rank("Comfort")
    ada.is_saved()
    group.reveal()
    expect(group.card("Cover every view")).to_contain_text("Comfort50–100")
    group.apply("Cover every view")
    assert [each["id"] for each in plan.done(3)["statements"]] == ["pooled", "pooled:service"]

    group.press("New round")
    group.open_round("scores")
    gold = ada.page.get_by_role("region", name="Gold")
    expect(gold).to_contain_text("Cost: €50")
    ada.enter("75", "Value", gold.get_by_role("group", name="Safety"))
    ada.is_saved()
    check_accessibility(ada.page)
    group.reveal()
    page.get_by_label("Answers about").select_option("cyber")
    expect(group.card("What people said")).to_contain_text("Gold · Safety")
    group.apply("The full span")
    options = plan.done(4)["model"]["projects"][0]["options"]
    assert [each["scores"]["safety"] for each in options] == [30, 75]


def test_a_question_worth_asking_opens_a_round_on_its_option_or_pair(page, api):
    model = depot_plan()
    model["projects"][0]["options"][1]["scores"]["safety"] = [0, 100]
    plan = Workshop.start(api, model)
    plan.done(1)

    def question_opened_by(text, number):
        page.goto(f"{plan.url}/workshop")
        page.get_by_role("button", name=re.compile("More questions|Ask anyway")).click()
        asked = page.get_by_role("dialog").get_by_role("listitem").filter(has_text=text).first
        asked.get_by_role("button", name="Ask the group").click()
        expect(page.get_by_role("status", name="Turnout")).to_be_visible()
        return plan.read(f"/rounds/{number}")["question"]

    (cyber,) = question_opened_by(re.compile("Gold.*above or below"), 1)["projects"]
    assert [each["id"] for each in cyber["options"]] == ["gold"]
    inside = re.compile("^(Does|Is) (Speed|Comfort)")
    pair = question_opened_by(inside, 2)["pair"]
    assert {pair["first"], pair["second"]} == {"speed", "comfort"}
