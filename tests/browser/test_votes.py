"""A sitting: an agenda, a vote on each of its projects, and the sign-off."""

import re

import numpy as np
from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.decision_screen import DecisionScreen
from tests.browser.figures import money
from tests.browser.projector_screen import ProjectorScreen
from tests.browser.room_screens import Phone
from tests.browser.workshop_screen import Workshop, town
from tests.support.exports import Page
from tests.support.large_models import scored
from tests.support.sessions import ok, set_budget


def roads() -> dict:
    """200 synthetic projects, too uncertain for their portfolios to be listed."""
    random = np.random.default_rng(5)
    marks = random.integers(5, 90, size=(200, 3)).tolist()
    costs = (1_000 * random.integers(3, 15, 200)).tolist()
    model = scored([[[mark, mark + 4] for mark in row] for row in marks], costs, name="Roads")
    model["resources"][0]["unit"] = "EUR"
    for number, project in enumerate(model["projects"], start=1):
        project["name"] = f"Road {number:03}"
    return model | {"weights": [{"kind": "rank", "order": ["c0", "c1", "c2"]}]}


class Sitting:
    def __init__(self, workshop: Workshop, visitors):
        self.workshop, self.page = workshop, workshop.page
        self.projector = ProjectorScreen(self.page, visitors).page
        self.stage = self.projector.get_by_role("region", name="Vote", exact=True)
        link = "/join#" + ok(workshop.api.get(f"{workshop.path}/room"))["join_code"]
        self.phones = [Phone(visitors).join(link, name) for name in ("Ada", "Ben", "Cleo")]

    def vote(self, project: dict, *choices: str):
        expect(self.stage.get_by_role("heading", level=2)).to_contain_text(project["name"])
        expect(self.stage).to_contain_text(money(project["costs"]["cost"]))
        expect(self.stage.get_by_role("region", name="Funding it would displace")).to_be_visible()
        for phone, choice in zip(self.phones, choices, strict=True):
            self.tap(phone, project, choice)

    def tap(self, phone: Phone, project: dict, choice: str):
        ballot = phone.page.get_by_role("group", name=f"Vote on {project['name']}")
        ballot.get_by_role("button", name=choice).tap()

    def reveal(self, *counts: int):
        for phone in self.phones:
            phone.is_saved()
        expect(self.stage).to_contain_text("3 of 3 voted")
        expect(self.stage.get_by_role("table", name="Tally")).to_have_count(0)
        self.workshop.press("Close and reveal")
        for screen in (self.page, self.projector, self.phones[0].page):
            cells = screen.get_by_role("table", name="Tally").get_by_role("cell")
            expect(cells).to_have_text(list(map(str, counts)))

    def record(self, outcome: str, reason: str, left: float):
        self.page.get_by_label("Reason").fill(reason)
        self.workshop.press("Record the outcome")
        shown = self.stage.get_by_role("status", name="Outcome")
        for text in (f"Decided: {outcome}", reason, f"{money(left)} of"):
            expect(shown).to_contain_text(text)
        expect(self.phones[0].main).to_contain_text(f"Decided: {outcome} Road")


def test_a_room_takes_an_estimate_through_an_agenda_and_votes_to_sign_off(page, api, visitors):
    visitors.allow("net::ERR")
    model = roads()
    workshop = Workshop.estimated(page, api, model)
    assert not workshop.ended(1)["result"]["exact"]
    sitting = Sitting(workshop, visitors)
    workshop.press("Draw up an agenda")
    page.get_by_label("How many projects to discuss").fill("3")
    expect(workshop.card("Agenda").locator("tbody tr")).to_have_count(3)
    workshop.press("Settle the others")
    listed = sitting.projector.get_by_role("region", name="Projects")
    expect(listed).to_contain_text("Agenda: 0 of 3 decided")
    workshop.press("Go through the agenda")
    (settled,) = workshop.ended(2)["model"]["rules"]
    projects = {each["id"]: each for each in model["projects"]}
    first, second, third = (projects[key] for key in settled["discuss"])
    committed = sum(projects[key]["costs"]["cost"] for key in settled["fund"])

    sitting.vote(first, "Drop", "Drop", "Fund")
    expect(sitting.stage).to_contain_text("Agenda item 1 · 0 of 3 decided")
    sitting.reveal(1, 2, 0)
    sitting.record("Drop", "It can wait", model["resources"][0]["budget"] - committed)
    expect(workshop.card("Agenda")).to_contain_text("1 of 3 decided")
    expect(sitting.stage).to_contain_text("Agenda item 1 · 1 of 3 decided")

    # The money is set so that only one of the other two fits.
    left = third["costs"]["cost"] - 1_000
    workshop.meanwhile(set_budget(committed + second["costs"]["cost"] + left))
    workshop.press(f"Vote on {second['name']}")
    sitting.vote(second, "Fund", "Abstain", "Drop")
    cleo = sitting.phones[-1]
    cleo.is_saved()
    cleo.page.context.set_offline(True)
    sitting.tap(cleo, second, "Fund")
    expect(cleo.saving).to_have_text("Offline · 1 answer waiting")
    check_accessibility(cleo.page)
    cleo.page.context.set_offline(False)
    sitting.reveal(2, 0, 1)
    sitting.record("Fund", "A school route", left)

    expect(page.get_by_label("Round", exact=True)).to_contain_text(f"Round 1 · {first['name']}")
    # The third no longer fits, so the room is spared that vote unless it asks.
    expect(workshop.card("Agenda")).to_contain_text("Needs no vote: the analysis now says Drop")
    expect(workshop.card("Outcome")).to_contain_text("The rest of the agenda needs no vote")
    workshop.press(f"Vote on {third['name']}")
    sitting.vote(third, "Fund", "Fund", "Fund")
    sitting.reveal(3, 0, 0)
    for screen in (workshop.card("Outcome"), sitting.stage):
        expect(screen).to_contain_text(re.compile(r"does not fit.*is missed by €1,000"))
    expect(page.get_by_role("button", name="Record the outcome")).to_be_disabled()
    check_accessibility(page)
    page.get_by_label("The room decides to").select_option(label="Drop")
    sitting.record("Drop", "The money is spent", left)
    expect(sitting.stage).to_contain_text("You can decide now: one portfolio is left")

    page.get_by_role("link", name="Go to Decision").click()
    decision = DecisionScreen(page).start("the recommended portfolio")
    expect(decision.checks).to_contain_text(re.compile("take that as given. Settling .* up to"))
    expect(sitting.projector.get_by_role("heading", name="Proposed:")).to_be_visible()
    decision.sign_off()
    expect(sitting.phones[0].main).to_contain_text("The decision is signed off")
    sitting.projector.reload()
    expect(sitting.projector.get_by_role("heading", name="Signed off:")).to_be_visible()
    signed = ok(api.get(f"{workshop.path}/decision"))["choice"]["projects"]
    assert set(signed) == {*settled["fund"], second["id"]}
    paper = Page(api.get(f"{workshop.path}/report").raise_for_status().text)
    assert [f"Fund {second['name']}", "2", "0", "1", "A school route"] in paper.rows
    assert [f"Drop {third['name']}", "3", "0", "0", "The money is spent"] in paper.rows


def test_a_room_with_no_phones_goes_on_to_the_next_open_project(page, api):
    workshop = Workshop(page, api, town())
    for step in ("Draw up an agenda", "Use this agenda", "Go through the agenda"):
        workshop.press(step)
    workshop.press("Close and reveal")
    page.get_by_label("The room decides to").select_option(label="Fund")
    page.get_by_label("Reason").fill("Promised")
    workshop.press("Record the outcome")
    expect(workshop.card("Agenda")).to_contain_text("Needs no vote")
    workshop.press("Next project")
    expect(page.get_by_role("button", name="Close and reveal")).to_be_visible()
    statuses = {each["id"]: each["status"] for each in workshop.ended(3)["result"]["projects"]}
    assert statuses[ok(api.get(f"{workshop.path}/rounds/2"))["project"]] == "borderline"
