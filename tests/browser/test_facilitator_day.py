"""A whole workshop, from a blank sheet to a signed decision, with nothing but the screens.

Phase 1 knows nothing of the weights, and phases 2 to 5 are the four of the paper's section 5.
The numbers are checked against the brute force. The town and its projects are synthetic.
scripts/screenshots.py photographs this same day.
"""

from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.day import Day, portfolios
from tests.browser.decision_screen import DecisionScreen
from tests.browser.figures import cost_of, in_column, money, number
from tests.browser.forms import press
from tests.browser.portfolios_screen import PortfoliosScreen
from tests.browser.projector_screen import ProjectorScreen, expect_totals
from tests.browser.projects_screen import Projects
from tests.browser.sessions_screen import Sessions

# Name, cost, reach, safety, and months until it is ready.
PROPOSALS = [
    ["Library roof", 240_000, 3100, "1-2", 14],
    ["Harbour lights", 210_000, 900, "5-6", 6],
    ["Cycle bridge", 520_000, 3800, "6-7", 20],
    ["School kitchen", 330_000, 1500, "2-3", 9],
    ["Flood wall", 560_000, 2400, "8-9", 18],
    ["Market square", 410_000, 4200, "2-3", 12],
    ["Bus shelters", 200_000, 2600, "3-4", 4],
    ["Swimming hall", 580_000, 2900, "0-1", 22],
    ["Clinic annex", 450_000, 3300, "5-6", 15],
    ["Solar roofs", 280_000, 1100, "0-1", 5],
    ["Youth centre", 360_000, 2200, "4-5", 10],
]
LATECOMER = ["Water mains", 380_000, 3600, "5-7", 8]
PET = "School kitchen"
RANKING = ["Reach", "Safety", "Waiting"]


def test_a_facilitator_takes_a_room_from_a_blank_sheet_to_a_signed_decision(page, visitors):
    live_through(Day(page, visitors, pause=lambda _, shown: check_accessibility(shown)))


def live_through(day):
    build_the_model(day)
    say_what_matters_most(day)
    rank_the_criteria(day)
    meet_a_contradiction(day)
    stay_near_the_centroid(day)
    measure_the_borderline_projects(day)
    take_in_a_late_project(day)
    cut_the_budget(day)
    force_a_pet_project_in(day)
    browse_the_portfolios(day)
    decide_and_sign_off(day)


def noted(row):
    name, cost, reach, safety, waiting = row
    scores = {"Reach": reach, "Safety": [*map(int, safety.split("-"))], "Waiting": waiting}
    return {"name": name, "costs": {"cost": cost}, "scores": scores}


def build_the_model(day):
    sheet = Sessions(day.page).start_blank("Town investments (synthetic)")
    day.pause("blank-sheet", day.page)
    tolerance = {"Kind of tolerance": "± a share", "Tolerance": 10}
    sheet.add("criterion", {"Name": "Reach", "Unit": "people", "Best end": 5000, **tolerance})
    sheet.add("criterion", {"Name": "Safety", "Best end": 10})
    falling = {"Direction": "Lower", "Worst end": 24, "Best end": 0}
    sheet.add("criterion", {"Name": "Waiting", "Unit": "months", **falling})
    sheet.add("budget", {"Name": "Cost", "Unit": "EUR", "Available in all": 2_200_000})
    sheet.add_projects(PROPOSALS)
    day.notebook["criteria"] = [
        {"id": "Reach", "worst": 0, "best": 5000, "tolerance": {"kind": "percent", "amount": 10}},
        {"id": "Safety", "worst": 0, "best": 10},
        {"id": "Waiting", "worst": 24, "best": 0},
    ]
    day.notebook["resources"] = [{"id": "cost", "budget": 2_200_000}]
    day.notebook["projects"] = [noted(row) for row in PROPOSALS]
    expect(sheet.names).to_contain_text([name for name, *_ in PROPOSALS])
    sheet.wait_until_saved()
    day.pause("projects", day.page)

    sheet.start(1)
    day.projector = ProjectorScreen(day.page, day.visitors)
    day.solve(1)
    day.shows(1)


def say_what_matters_most(day):
    day.compose("One matters most", {"Criterion": "Reach"})
    day.notebook["weights"].append({"kind": "rank", "order": ["Reach", ["Safety", "Waiting"]]})
    day.start(2)


def put_in_order(day):
    """The list opens in a likely order, which here leaves only the last two in doubt."""
    day.composer.get_by_role("button", name="Move Waiting").press("ArrowDown")
    ranking = day.composer.get_by_role("list", name="Ranking").get_by_role("listitem")
    expect(ranking).to_contain_text(RANKING)


def rank_the_criteria(day):
    day.compose("Rank the criteria")
    put_in_order(day)
    day.notebook["weights"].append({"kind": "rank", "order": RANKING})
    day.previews(3)
    day.pause("ranking", day.page)
    day.start(3)


def meet_a_contradiction(day):
    day.visitors.allow(422)
    fields = {"Criterion": "Waiting", "At least": 3, "Compared with": "Reach"}
    day.compose("Compare two criteria", fields)
    notice = day.composer.get_by_role("alert")
    expect(notice.get_by_role("listitem")).to_have_text(
        ["Reach matters most", "In order of importance: Reach, then Safety, then Waiting"]
    )
    expect(notice.get_by_role("button", name="Withdraw both")).to_be_enabled()
    expect(day.page.get_by_role("button", name="Start phase 4")).to_be_disabled()
    day.shows(3)
    day.pause("contradiction", day.page)


def stay_near_the_centroid(day):
    day.compose("Close to a ranking", {"Percent": 10})
    put_in_order(day)
    day.notebook["weights"].append({"kind": "centroid", "order": RANKING, "percent": 10})
    day.start(4)
    day.pause("projector", day.projector.page)


def measure_the_borderline_projects(day):
    borderline = day.truths[4].with_status("borderline")
    press(day.page, "Use their point estimates")
    for project in day.notebook["projects"]:
        if project["name"] in borderline:
            scores = project["scores"]
            scores.update(Reach=[scores["Reach"]] * 2, Safety=sum(scores["Safety"]) / 2)
    day.start(5)
    now_core = day.in_order(day.truths[5].with_status("core") & borderline)
    expect(day.listed("What phase 5 settled", "Now to fund")).to_contain_text(now_core)


def take_in_a_late_project(day):
    sheet = Projects.by_tab(day.page)
    sheet.add_projects([LATECOMER])
    day.notebook["projects"].append(noted(LATECOMER))
    sheet.start(6, "Water mains arrive late")
    before, after = day.truths[5], day.solve(6)
    day.shows(6)
    displaced = day.in_order(before.with_status("core") & after.with_status("exterior"))
    assert displaced, "The day is meant to unsettle a project here."
    expect(day.listed("What phase 6 changed", "From Fund to Drop")).to_contain_text(displaced)


def cut_the_budget(day):
    day.compose("Change the budget", {"Budget": 1_900_000})
    day.notebook["resources"][0]["budget"] = 1_900_000
    day.previews(7)
    press(day.page, "Try as a what-if")
    before, after = day.truths[6], day.truths[7]
    expect_totals(day.card("Before"), before)
    expect_totals(day.card("After"), after)
    lost = number(before.maximin - after.maximin)
    expect(day.card("What differs")).to_contain_text(f"The guaranteed value falls by {lost},")
    expect(day.projector.band(7)).to_have_count(0)
    day.pause("what-if", day.page)

    press(day.page, "Adopt phase 7")
    day.shows(7)


def force_a_pet_project_in(day):
    assert day.truths[7].status(PET) == "exterior"
    fields = {"Project": PET, "In or out": "in", "Reason": "Promised to the parents"}
    day.compose("Force a project", fields)
    day.notebook["rules"] = [{"kind": "include", "project": PET}]
    day.start(8)
    before, after = day.truths[7], day.truths[8]
    lost = number(before.maximin - after.maximin)
    expect(day.card("What phase 8 changed")).to_contain_text(f"falls by {lost},")
    expect(day.card("What phase 8 changed")).to_contain_text("Promised to the parents")
    displaced = day.in_order(maximin_of(before) - maximin_of(after))
    expect(day.listed("What phase 8 changed", "Displaced")).to_contain_text(displaced)
    day.pause("forced", day.page)


def maximin_of(truth):
    return max(truth.portfolios, key=lambda each: truth.value_range[each][0])


def browse_the_portfolios(day):
    screen = PortfoliosScreen(day.page).open()
    for phase in (8, 3):
        day.page.get_by_label("Phase", exact=True).select_option(str(phase))
        truth = day.truths[phase]
        expect(day.card(portfolios(truth))).to_be_visible()
        listed = sorted(truth.portfolios, key=truth.regret.get)[:10]
        expect(screen.column("Regret")).to_have_text([in_column(truth.regret[p]) for p in listed])
        expect(screen.column("Cost").first).to_have_text(money(cost_of(day.notebook, listed[0])))
    expect(screen.comparison.get_by_role("table")).to_be_visible()
    day.pause("portfolios", day.page)


def decide_and_sign_off(day):
    truth = day.truths[8]
    safest, other = sorted(truth.portfolios, key=truth.regret.get)
    screen = DecisionScreen(day.page).open()
    screen.shows(truth, safest, within=screen.card("Recommended"), offer=True)
    screen.shows(truth, maximin_of(truth), within=screen.card("Best worst case"), offer=True)
    day.pause("rules", day.page)
    assert screen.start("the recommended portfolio").funded() == safest

    screen.change_to(safest | other)
    screen.shows_margin(day.budget - cost_of(day.notebook, safest | other))
    expect(screen.checks).to_contain_text("not feasible")
    screen.change_to(safest & other)
    screen.shows(truth, safest & other)
    expect(screen.checks).to_contain_text("This portfolio is dominated")
    screen.change_to(other)
    screen.shows(truth, other)
    screen.shows_margin(day.budget - cost_of(day.notebook, other))

    expect(screen.sign_off_button).to_be_disabled()
    for name in other - safest:
        screen.reason(name).fill("The east side has had nothing for years")
    for name in safest - other:
        screen.reason(name).fill("It can wait for next year's grant")
    screen.saved()
    day.pause("decision", day.page)

    screen.sign_off()
    day.page.reload()
    screen.shows(truth, other, within=screen.signed)
    expect(screen.overrides.get_by_role("listitem")).to_have_count(len(safest ^ other))
    expect(day.projector.projects).to_contain_text(f"Signed off: {len(other)} projects")
    rows = day.projector.projects.get_by_role("listitem").all_inner_texts()
    assert {row.split("\n")[-1] for row in rows} == other
    day.pause("signed", day.page)

    day.page.get_by_role("link", name="Workshop", exact=True).click()
    expect(day.page.get_by_text("The decision is signed off")).to_be_visible()
    expect(day.composer).to_have_count(0)
