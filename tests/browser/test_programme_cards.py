"""Objectives, pots, periods and their rules are entered beside the grid, with no model file."""

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.forms import fill_in, press
from tests.browser.programme_cards import ProgrammeCards
from tests.support.programmes import depot_plan


def opened(page, api, model):
    path = f"/sessions/{api.post('/sessions', json={'model': model}).json()['id']}"
    page.goto(f"{path}/projects")
    return ProgrammeCards(page), path


def committed(cards, api, path):
    cards.start(2)
    return api.get(f"{path}/phases/2").raise_for_status().json()["model"]


def flat_plan():
    model = depot_plan(objectives=[], periods=[], delay_loss=0, rules=[])
    model["resources"] = [{"id": "cost", "name": "Cost", "unit": "EUR", "budget": 200}]
    model["projects"][1]["costs"] = {"cost": 70}
    for project in model["projects"]:
        project.pop("starts", None)
    return model


def test_a_flat_list_gets_years_pots_and_rules(page, api):
    cards, path = opened(page, api, flat_plan())
    expect(cards.card("Periods")).to_be_hidden()
    cards.press("Edit Cost")
    press(cards.dialog, "Split into pots")
    fill_in(cards.pot(1), {"How many pots": "One pot for each Area"})
    cards.dialog.get_by_label("Amount for rural").focus()
    cards.paste([["Urban", "€30"]])
    check_accessibility(page)
    cards.save()
    expect(cards.card("Budgets")).to_contain_text("No pot may pay for 3 projects")

    cards.plan_over(["Y1", "Y2", "Y3"], loss=10)
    cards.set_yearly("Cost", {"Y1": 90, "Y2": 50, "Y3": 40}, carry_over=True)
    expect(cards.card("Budgets")).not_to_contain_text("No pot may pay")
    cards.add_pot("Cost", {"Name of the pot": "Gift", "Amount": 5})
    needs = {"Kind of rule": "A project needs others", "Project": "Buses"}
    cards.add("rule", {**needs, "How it needs them": "starts after", "Name a project": "Depot"})
    barred = {"Kind of rule": "A project must not be funded", "Option": "Gold"}
    cards.add("rule", {**barred, "Reason, for the record": "No staff"})
    linear = {"Kind of rule": "A weighted count of projects", "Name a project": "Stops"}
    cards.add("rule", {**linear, "Factor of Stops": 2, "Bound": "at most", "Number": 3})
    expect(cards.card("Rules")).to_contain_text("Buses starts after Depot has finished")

    cards.press("Edit the periods")
    press(cards.dialog, "Remove period 3")
    expect(cards.dialog).to_contain_text("Cost loses the pot Y3, with €40")
    cards.save({"Name of period 2": "Later"})

    model = committed(cards, api, path)
    assert (model["periods"], model["delay_loss"]) == (["Y1", "Later"], 0.1)
    assert [
        (pot["name"], pot["budget"], pot["tags"], pot["periods"])
        for pot in model["resources"][0]["pots"]
    ] == [
        ("urban", 30, {"Area": "urban"}, None),
        ("Y1", 90, None, ["Y1", "Later"]),
        ("Later", 50, None, ["Later"]),
        ("Gift", 5, None, None),
    ]
    waits, excluded, counted = model["rules"]
    assert (waits["finished"], excluded["option"]) == (True, "gold")
    assert (counted["terms"], counted["max"]) == ({"stops": 2}, 3)


def test_the_outline_is_rearranged_and_official_weights_follow_their_tag(page, api):
    model = depot_plan(weights=[{"kind": "rank", "order": ["service", "safety"]}])
    model["objectives"][0]["emphasis"] = {"tag": "Area", "factors": {"urban": 1.5, "rural": 0.5}}
    cards, path = opened(page, api, model)
    cards.group("Ride", ["Comfort"], {"Part of": "Service"})
    cards.drag("Speed", onto="Ride")
    expect(cards.card("Criteria")).to_contain_text("Speed, in Ride")
    cards.menu("Safety").press("Enter")
    page.get_by_role("menuitem", name="Move into Ride").press("Enter")
    expect(cards.dialog).to_contain_text("Official weights differ by Area, and this changes them")
    press(cards.dialog, "Cancel")
    expect(cards.menu("Safety")).to_be_focused()
    cards.choose("Service", "Remove…")
    expect(cards.dialog).to_contain_text("Withdrawn: 1 statement")
    press(cards.dialog, "Cancel")
    cards.choose("Service", "Edit…")
    cards.save({"Name": "Passengers"})

    cards.press("Edit Area")
    cards.dialog.get_by_text("Rename its values").click()
    cards.save({"Name": "Setting", "New name of urban": "town"})
    expect(cards.card("Criteria")).to_contain_text("Official weights differ by Setting.")

    model = committed(cards, api, path)
    service, ride = model["objectives"]
    assert (service["members"], ride["members"]) == (["ride"], ["comfort", "speed"])
    assert service["emphasis"] == {"tag": "Setting", "factors": {"town": 1.5, "rural": 0.5}}
    assert model["resources"][0]["pots"][2]["tags"] == {"Setting": "town"}
