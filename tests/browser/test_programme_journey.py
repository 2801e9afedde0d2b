"""A three-year plan, from a blank sheet to its sign-off, by the screens alone.

The counts, values and plans are those of `brute_force_plans`, which takes too long to run here.
"""

from playwright.sync_api import expect

from tests.browser.decision_screen import DecisionScreen
from tests.browser.forms import fill_in, press
from tests.browser.programme_cards import ProgrammeCards
from tests.browser.sessions_screen import Sessions

# Name, cost, safety, teaching, research and theme.
PROJECTS = [
    ["Fire doors", 60, 9, 0, 0, ""],
    ["Substation", 80, 2, 1, 3, ""],
    ["Laboratory", 80, 0, 4, "8-10", ""],
    ["Lecture hall", 70, 1, "7-9", 0, ""],
    ["Solar roof", 40, 0, 1, 2, "Green"],
    ["Library", 60, 0, 5, 3, ""],
    ["Sports hall", 50, 3, 2, 0, ""],
]


def test_a_three_year_plan_is_built_narrowed_changed_and_signed_off(page):
    enter_the_plan(page)
    narrow_it(page)
    decide(page)


def enter_the_plan(page):
    projects = Sessions(page).start_blank("Campus plan")
    for name in ["Safety", "Teaching", "Research"]:
        projects.add("criterion", {"Name": name, "Best end": 10})
    projects.add("budget", {"Unit": "EUR", "Available in all": 290})
    projects.add("tag", {"Name": "Theme"})
    projects.add_projects(PROJECTS)

    projects.cell("Fire doors", "Project").click()
    projects.choose("Add an option")
    projects.type_row("Basic", "30", "4", "0", "0")
    projects.cell("Fire doors", "Project").click()
    projects.choose("Make mandatory")

    cards = ProgrammeCards(page)
    cards.plan_over(["2027", "2028", "2029"], loss=10)
    projects.type("Substation", "Cost", "50 then 30")
    cards.set_yearly("Cost", {"2027": 110, "2028": 100, "2029": 80})
    grant = {"Name of the pot": "Green grant", "Amount": 40}
    cards.add_pot("Cost", {**grant, "Which projects": "those with Theme Green"})
    needs = {"Kind of rule": "A project needs others", "Project": "Laboratory"}
    cards.add(
        "rule", {**needs, "How it needs them": "starts after", "Name a project": "Substation"}
    )
    projects.start(1)


def narrow_it(page):
    def card(title):
        return page.get_by_role("region", name=title)

    def shows(number, portfolios, committed):
        band = page.get_by_role("listitem", name=f"Phase {number}", exact=True)
        expect(band.get_by_text(f"{portfolios} portfolios · 2 to fund · 5 to")).to_be_visible()
        expect(card("Totals")).to_contain_text(f"€{committed} of €330")

    # Sure to be funded: the solar roof, and the fire doors at one level or the other.
    shows(1, portfolios=21, committed=40 + 30)
    open_levels = page.get_by_role("table", name="Levels still open")
    expect(open_levels.get_by_role("rowheader")).to_have_text(["Fire doors"])

    composer = card("Add a statement")
    fill_in(composer, {"Kind of statement": "Bound one weight"})
    fill_in(composer, {"Criterion": "Safety", "At least": 50})
    press(composer, "Start phase 2")
    shows(2, portfolios=7, committed=40 + 60)
    expect(card("What phase 2")).to_contain_text("Level settledFire doors (Full)")


def decide(page):
    screen = DecisionScreen(page).open().start("the recommended portfolio")
    expect(screen.figure("Value")).to_have_text("1.17–1.26")

    screen.choose("Start", "Laboratory", "2028")
    expect(screen.checks).to_contain_text("Laboratory starts after Substation has finished")
    expect(screen.checks).to_contain_text(f"The pot 2028 falls short by €{30 + 70 + 80 - 100}")
    expect(screen.sign_off_button).to_be_disabled()
    screen.press("Undo the override of Laboratory")

    # The money of 2028 is all spent, but the grant pays in any year.
    screen.choose("Start", "Solar roof", "2028")
    screen.reason("Solar roof").fill("The roof is surveyed first")
    screen.sign_off()

    expect(screen.overrides).to_contain_text("Changed Solar roof: starts in 2028 instead of 2027")
    expect(screen.overrides).to_contain_text("The roof is surveyed first")
    expect(screen.figure("Value", screen.signed)).to_have_text("1.16–1.26")
    expect(screen.figure("Cost", screen.signed)).to_have_text("€330")
    timeline = {
        "Fire doors (Full)": ["€60", "", ""],
        "Substation": ["€50", "€30", ""],
        "Lecture hall": ["", "€70", ""],
        "Solar roof": ["", "€40", ""],
        "Laboratory": ["", "", "€80"],
    }
    for name, costs in timeline.items():
        expect(screen.row("Timeline", name).get_by_role("cell")).to_have_text(costs)
    screen.card("Pots").get_by_text("Who pays for what").click()
    expect(screen.row("Pots", "Solar roof")).to_contain_text("Green grant €40")
