"""A synthetic funding round, from its scoring sheet to the board paper, by the screens alone.

At the official weights the projects are worth 74, 44, 82, 70, 54 and 2. The best that the pots can
pay for is the ring road, the junction and the bridge, and a margin of 10 % does not change that.
Down the ranking, the money goes to the crossing, the ring road and the bus lane.
"""

from playwright.sync_api import expect

from tests.browser.decision_screen import DecisionScreen
from tests.browser.forms import fill_in, press
from tests.browser.programme_cards import ProgrammeCards

SHEET = """\
Project,Area,District,Statewide,Local grant,Delay,Flow,Crashes,Request,State rank
Ring road,Urban,North,x,,100,80,10,60,2
Bus lane,Urban,North,,x,40,60,20,30,3
Junction,Rural,North,,x,10,10,100,50,5
Bridge,Urban,South,x,x,60,100,30,50,4
Crossing,Rural,South,,x,,20,65,20,1
Bypass,Rural,South,x,,20,0,,60,6
"""
WEIGHTS = [
    ["", "Urban", "Rural"],
    ["Congestion", 80, 20],
    ["Delay", 50, 50],
    ["Flow", 50, 50],
    ["Safety", 20, 80],
]


def test_a_scoring_sheet_becomes_a_board_paper(page):
    import_the_sheet(page)
    cards = ProgrammeCards.by_tab(page)
    cards.group_all([["Congestion", "Delay"], ["", "Flow"], ["Safety", "Crashes"]])
    split_the_budget(cards)
    cards.card("Tags").get_by_text("State rank").scroll_into_view_if_needed()
    cards.press("Go to the draft")
    expect(cards.draft).to_be_in_viewport()
    cards.start(2)
    give_the_weights(cards)

    press(page, "Audit our list…")
    expect(cards.dialog).to_contain_text("3 projects, for $110 of $160")
    press(cards.dialog, "Audit it")
    expect(cards.card("Against our list")).to_contain_text("2 picks would be overturned")
    shares = page.get_by_role("table", name="Who gets what")
    expect(shares.get_by_role("row", name="South")).to_contain_text("+$30")

    screen = DecisionScreen(page).open().start("the recommended portfolio")
    assert screen.funded() == {"Ring road", "Junction", "Bridge"}
    screen.sign_off()
    page.get_by_role("link", name="Open the board paper").click()
    expect(page.get_by_text("Fund 3 of 6 projects, for $160")).to_be_visible()
    for row in ("Congestion Delay 140 170", "North 2 of 3 $140 $110 +$20"):
        expect(page.get_by_role("row", name=row)).to_be_visible()


def import_the_sheet(page):
    page.goto("/import")
    file = {"name": "Roads.csv", "mimeType": "text/csv", "buffer": SHEET.encode()}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("Some scores are blank, in 2 columns")).to_be_visible()
    press(page, "Blank means zero")
    press(page, "Keep “State rank”")
    page.get_by_label("Budget for Request", exact=True).fill("$160")
    press(page, "Start the session")
    page.wait_for_url("**/workshop")


def split_the_budget(cards):
    cards.press("Edit Request")
    press(cards.dialog, "Split into pots")
    fill_in(cards.pot(1), {"Amount": 60, "Which projects": "those with Statewide x"})
    expect(cards.pot(1).get_by_label("Name of the pot")).to_have_value("Statewide")
    press(cards.dialog, "Add a pot")
    each = {"How many pots": "One pot for each District"}
    fill_in(cards.pot(2), {**each, "Which projects": "those with Local grant x"})
    cards.dialog.get_by_label("Amount for North").focus()
    cards.paste([["North", 50], ["South", 50]])
    cards.save()


def give_the_weights(cards):
    fill_in(cards.page, {"Kind of statement": "Official weights"})
    cards.press("Enter the percentages")
    fill_in(cards.dialog, {"Differ by": "different for each Area"})
    cards.dialog.get_by_label("Congestion, Area Rural").focus()
    cards.paste(WEIGHTS)
    press(cards.dialog, "Start phase 3")
    phase = cards.page.get_by_role("listitem", name="Phase 3", exact=True)
    expect(phase).to_contain_text("1 portfolio")
