import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.chromium import check_accessibility
from tests.support.exports import csv_rows, decide
from tests.support.sessions import PEOPLE_FIRST, Workshop, parks


@pytest.fixture
def signed(api, request) -> Workshop:
    workshop = Workshop.start(api, parks(), name=f"<b>Parks</b> {request.node.name[5:25]}")
    workshop.solve(PEOPLE_FIRST)
    decide(workshop, ["A"], reasons={"B": "The land is not ours"})
    return workshop


def saved(page, control):
    with page.expect_download() as coming:
        control.click()
    return coming.value


def test_the_report_has_a_page_prints_and_opens_with_no_server(page, signed, tmp_path):
    page.goto(f"/sessions/{signed.id}/decision")
    page.get_by_role("link", name="Open the board paper").click()

    answer = page.get_by_text("Fund 1 of 4 projects, for €100")
    expect(answer).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_contain_text("<b>Parks</b>")
    check_accessibility(page)
    page.get_by_role("button", name="Download").click()
    saved(page, page.get_by_role("menuitem", name="Web page")).save_as(tmp_path / "report.html")
    page.emulate_media(media="print")
    expect(page.get_by_role("navigation")).to_be_hidden()
    pages = len(re.findall(rb"/Type /Page\b", page.pdf(format="A4")))
    assert 3 <= pages <= 5

    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(answer).to_be_visible()
    assert page.evaluate("document.fonts.load('1em \"Inter Variable\"').then((all) => all.length)")


def test_any_phase_downloads_as_a_spreadsheet(page, signed):
    page.goto(f"/sessions/{signed.id}/workshop")
    page.get_by_role("button", name="Download").click()
    page.get_by_role("menuitem", name="Board paper, spreadsheets").click()
    page.get_by_role("dialog").get_by_label("Phase").select_option("1")

    file = saved(page, page.get_by_role("button", name="Portfolios: CSV"))

    assert file.suggested_filename.endswith("-phase-1-portfolios.csv")
    assert len(csv_rows(file.path().read_bytes())) == 3


def test_a_saved_archive_opens_as_a_new_session(page, visitors, signed):
    visitors.allow(422)
    page.goto("/")
    page.get_by_role("button", name=f"More for {signed.read()['name']}").click()
    archive = saved(page, page.get_by_role("menuitem", name="Download as a file"))

    page.get_by_role("button", name="From a saved file").click()
    dialog = page.get_by_role("dialog")
    chooser, confirm = (
        dialog.get_by_label("Archive or model file"),
        dialog.get_by_role("button", name="Open"),
    )
    chooser.set_input_files({"name": "notes.txt", "mimeType": "text/plain", "buffer": b"Notes"})
    confirm.click()
    expect(dialog.get_by_role("alert")).to_contain_text("This is not a session archive")
    check_accessibility(page)
    chooser.set_input_files(archive.path())
    confirm.click()

    page.get_by_role("link", name="Decision").click()
    expect(page.get_by_text("The land is not ours")).to_be_visible()
    assert signed.id not in page.url


def test_a_model_file_opens_as_a_new_session(page):
    page.goto("/")
    page.get_by_role("button", name="From a saved file").click()
    dialog = page.get_by_role("dialog")

    def open_file(text):
        file = {"name": "parks.json", "mimeType": "application/json", "buffer": text.encode()}
        dialog.get_by_label("Archive or model file").set_input_files(file)
        dialog.get_by_role("button", name="Open").click()

    open_file('{"projects": ')
    expect(dialog.get_by_role("alert")).to_contain_text("not valid JSON")
    open_file(json.dumps(parks(name="From a file")))
    expect(page.get_by_role("banner")).to_contain_text("From a file")
