"""From a spreadsheet to bands, with no editing outside the app."""

import pytest
from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.browser.network import lose_writes
from tests.browser.projects_screen import Projects
from tests.support.spreadsheets import CLEAN, imported, real_file

MESSY = """\
Town plan
Id\tName\tArea\tCost\tSafety\tWait
P1\tCrossing\tNorth\t€80 000\t3-5\t1,234
P2\tPath\tNorth\t€240 000\t03-May\t6
P3\tBus lane\tNorth\t€150 000\t#DIV/0!\t12
P4\tSquare\tNorth\t€30 000\t\t9
P5\tSteps\tSouth\t€20 000\t2\t7
Total\t\t\t€520 000\t\t
"""
PASTE = """(field, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


def press(within, name):
    within.get_by_role("button", name=name).click()


def upload(page, content):
    file = {"name": "plan.csv", "mimeType": "text/csv", "buffer": content.encode()}
    page.locator("input[type=file]").set_input_files(file)


def finish(page, api, verb, number=1):
    """Waits for the phase's band, stops its search, and returns its model."""
    press(page, verb)
    page.wait_for_url("**/workshop")
    band = page.get_by_role("listitem", name=f"Phase {number}", exact=True)
    expect(band).to_contain_text("portfolio")
    phase = f"/sessions/{page.url.split('/')[-2]}/phases/{number}"
    api.post(f"{phase}/cancel")
    return api.get(phase).json()["model"]


def test_a_pasted_sheet_is_mended_in_the_preview(page, api):
    page.goto("/")
    press(page, "From a spreadsheet")
    page.get_by_label("Paste cells").evaluate(PASTE, MESSY)
    expect(page.get_by_role("region", name="To resolve")).to_contain_text("4 questions")
    expect(page.get_by_role("button", name="Start the session")).to_be_disabled()
    check_accessibility(page)

    press(page, "The comma marks decimals")
    press(page.get_by_role("form", name="Cell E4"), "Fix")
    press(page.get_by_role("form", name="Cell E5"), "Leave row out")
    press(page, "Blank means unknown")
    page.get_by_label("Rows to keep").select_option(label="Area")
    press(page.get_by_role("row", name="Wait"), "Higher is better")
    page.get_by_label("Direction").select_option("lower")
    page.get_by_label("Worst end").fill("24")
    page.get_by_label("Best end").fill("0")
    press(page, "Set the scale")
    page.get_by_label("Limit").select_option("pick")
    page.get_by_label("Projects to pick").fill("2")
    page.reload()
    expect(page.get_by_label("Projects to pick")).to_have_value("2")
    expect(page.get_by_role("button", name="Undo choice")).to_be_enabled()
    press(page, "Show the rows")
    expect(page.get_by_label("Keep row 5")).not_to_be_checked()
    check_accessibility(page)

    model = finish(page, api, "Start the session")
    assert {project["id"]: project["scores"] for project in model["projects"]} == {
        "P1": {"Safety": [3, 5], "Wait": 1.234},
        "P2": {"Safety": [3, 5], "Wait": 6},
        "P4": {"Safety": [0, 5], "Wait": 9},
    }
    assert (model["criteria"][1]["worst"], model["rules"][0]["max"]) == (24, 2)
    page.goto("/import")
    expect(page.get_by_role("status").filter(has_text="Drop a file here")).to_be_visible()
    assert not [key for key in page.evaluate("Object.keys(sessionStorage)") if "import" in key]


def test_importing_again_shows_the_differences_then_makes_a_phase(page, api):
    session = api.post("/sessions", json={"model": imported(CLEAN).model_dump()}).json()
    page.goto(f"/sessions/{session['id']}/projects")
    page.get_by_role("link", name="Import").click()
    upload(page, CLEAN.replace("2.25", "7"))
    expect(page.get_by_role("table", name="Differences").get_by_role("row").last).to_have_text(
        "School crossingsafety2.257"
    )
    model = finish(page, api, "Make a new phase", 2)
    assert (model["projects"][3]["scores"]["safety"], model["criteria"][0]["best"]) == (7, 4)


def test_an_import_whose_choices_cannot_be_saved_says_so(page, api, visitors):
    visitors.allow("net::ERR")
    page.route("**/imports/choices", lose_writes)
    page.goto("/import")
    upload(page, CLEAN)
    page.get_by_label("Budget for cost", exact=True).fill("200000")
    finish(page, api, "Start the session")
    expect(page.get_by_role("alert")).to_contain_text("your choices could not be saved")


def test_a_blank_session_takes_a_sheet_after_a_file_that_is_none(page, api, visitors):
    visitors.allow(422)
    session = api.post("/sessions", json={"name": "Blank"}).json()
    path, begun = f"/sessions/{session['id']}", {"id": "use", "name": "Use", "worst": 1, "best": 5}
    draft = {"model": {"criteria": [begun]}, "base": None, "revision": 0}
    api.put(f"{path}/draft", json=draft).raise_for_status()
    page.goto(f"{path}/import")
    upload(page, "<html>")
    expect(page.get_by_role("alert")).to_contain_text("Save the table as XLSX or CSV")
    upload(page, CLEAN)
    page.get_by_label("Budget for cost", exact=True).fill("200000")
    assert len(finish(page, api, "Import and compute")["projects"]) == 4

    projects = Projects.by_tab(page)
    notice = page.get_by_role("status").filter(has_text="An import replaced the draft")
    expect(notice).to_contain_text("It has 1 criterion and 0 projects")
    press(notice, "Restore it as the draft")
    expect(notice).to_be_hidden()
    projects.wait_until_saved()
    assert api.get(f"{path}/draft").json()["model"]["criteria"] == [begun]


@pytest.mark.parametrize(
    ("name", "answers", "projects", "criteria"),
    [
        ("virginia-2018.csv", [], 404, 13),
        ("virginia-2018.xlsx", [], 404, 13),
        ("puget-sound-2022.csv", ["Put “process” before each id"], 31, 7),
        ("puget-sound-2022.xlsx", ["Join the tables", "Put “Table” before each id"], 31, 7),
    ],
)
def test_a_real_file_goes_from_upload_to_bands(page, api, name, answers, projects, criteria):
    path = real_file(name)
    page.goto("/import")
    page.locator("input[type=file]").set_input_files(path)
    for answer in [*answers, "Blank means zero"]:
        press(page, answer)
    page.get_by_role("textbox", name="Budget for").fill("50000000")
    model = finish(page, api, "Start the session")
    assert (len(model["projects"]), len(model["criteria"])) == (projects, criteria)


def test_words_are_given_their_values_and_the_budget_its_currency(page, api):
    page.goto("/")
    press(page, "From a spreadsheet")
    upload(
        page, "Name,Cost,Air,Noise\nP,40,Good,Poor\nQ,30,Fair,Good\nR,20,Good,TBD\nS,9,Poor,Good"
    )
    press(page, "Give the values")
    for word, value in (("Poor", "0"), ("Fair", "1"), ("Good", "3")):
        page.get_by_label(f"Value of {word}").fill(value)
    press(page, "Set the values")
    page.get_by_label("Budget for Cost", exact=True).fill("$60")
    expect(page.get_by_text("The budget, $60, covers")).to_be_visible()
    model = finish(page, api, "Start the session")
    assert [len(criterion["levels"]) for criterion in model["criteria"]] == [3, 3]
    assert model["projects"][2]["scores"] == {"Air": "Good", "Noise": [0, 3]}
    assert model["resources"][0]["unit"] == "$"


def test_offers_are_taken_and_the_next_import_remembers_the_answers(page, api):
    content = (
        "Name,Cost,Safety,Reach,Green loan,Funded\nWeights,,70%,30%,,\n"
        "Footbridge,700,4,lots,x,yes\nRoof,200,2,1,,no\nLane,90,5,3,x,yes\nPier,50,1,2,,no\n"
    )
    page.goto("/")
    press(page, "From a spreadsheet")
    upload(page, content)
    page.get_by_label("New text for D3").fill("5")
    page.get_by_role("button", name="Fix", exact=True).click()
    for offer in ("official weights, within", "Audit those with “yes”", "Make a pot"):
        press(page, offer)
    page.get_by_label("Budget for Cost", exact=True).fill("800")
    page.get_by_label("Budget of the pot Green loan").fill("300")
    expect(page.get_by_role("button", name="Start the session")).to_be_enabled()
    check_accessibility(page)
    model = finish(page, api, "Start the session")
    session = f"/sessions/{page.url.split('/')[-2]}"
    assert model["weights"][0]["weights"] == {"Safety": 70, "Reach": 30}
    assert [pot["budget"] for pot in model["resources"][0]["pots"]] == [300, 500]
    assert list(api.get(f"{session}/list").json()["project_list"]["plan"]) == ["Footbridge", "Lane"]

    page.goto(page.url.replace("/workshop", "/import"))
    upload(page, content.replace("Footbridge", "Quay,10,1,1,,no\nFootbridge"))
    expect(page.get_by_text("The choices of the last import are applied")).to_be_visible()
    expect(page.get_by_text("Every cell that is used can be read.")).to_be_visible()
