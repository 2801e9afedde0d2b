"""From an upload to a session, and to a later phase."""

import pytest

from coreband.model.demo import EXAMPLES
from coreband.sheets.reading.limits import MOST_BYTES
from tests.support.sessions import Workshop, ok, refused


def upload(api, content):
    return ok(api.post("/imports/sheet", content=content))


def test_the_template_becomes_a_session(api):
    sheet = upload(api, api.get("/imports/template.xlsx").content)
    first = ok(api.post("/imports/preview", json={"sheet": sheet}))
    assert first["model"] is None
    assert [(each["kind"], each["column"]) for each in first["troubles"]] == [("budget", "E")]

    plan = {"columns": {"E": {"budget_percent": 50}}, "rows": {"4": False}}
    model = ok(api.post("/imports/preview", json={"sheet": sheet, "plan": plan}))["model"]
    assert Workshop.start(api, model).phase(1)["model"]["resources"][0]["budget"] == 160_000


def test_importing_again_shows_the_differences_and_stores_nothing_until_asked(api, unsolved):
    outcome = ok(unsolved.post("/imports/preview", sheet=upload(api, b"id,people\nA,90\nB,70-75")))
    assert outcome["differences"] == [
        {"kind": "changed", "subject": "B", "field": "people", "before": "80", "after": "70 to 75"}
    ]
    assert unsolved.read()["phase_count"] == 1

    model = unsolved.phase(unsolved.add(*outcome["changes"]))["model"]
    assert model["projects"][1]["scores"] == {"people": [70, 75], "nature": 20}
    assert model["criteria"][0]["best"] == 100


def test_a_file_that_is_too_large_or_no_spreadsheet_is_refused(api):
    chunks = iter([b"x" * MOST_BYTES, b"x"])
    assert (
        "16 MiB"
        in refused(api.post("/imports/sheet", content=chunks), 413, "bad_request")["detail"]
    )
    refused(api.post("/imports/sheet", content=b"PK\x03\x04 and no more"), 422, "invalid")


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_exported_sheet_makes_no_difference(api, extension):
    town = Workshop.start(api, EXAMPLES["town"].model().model_dump())
    sheet = upload(api, town.get(f"/phases/1/tables/projects.{extension}").content)
    outcome = ok(town.post("/imports/preview", sheet=sheet))
    assert (outcome["troubles"], outcome["changes"]) == ([], [])
    alone = ok(api.post("/imports/preview", json={"sheet": sheet}))["model"]
    assert alone["projects"] == outcome["model"]["projects"]


def test_choices_are_kept_for_the_next_import_also_in_a_copy_and_an_archive(api):
    body = {"sheet": upload(api, b"Name,x\nA,1\nB,2\nC,3"), "plan": {"pick": 1, "rows": {3: False}}}
    first = Workshop.start(api, ok(api.post("/imports/preview", json=body))["model"])
    later = upload(api, b"Name,x\nC,3\nA,1\nB,4")
    assert ok(first.post("/imports/recall", sheet=later))["plan"] == {}
    assert api.put(f"{first.url}/imports/choices", json=body).status_code == 204

    archive = api.get(f"{first.url}/archive").content
    others = [ok(first.post("/copy")), ok(api.post("/archives", content=archive))]
    for each in (first, *(Workshop(api, other["id"]) for other in others)):
        assert ok(each.post("/imports/recall", sheet=later))["plan"] == {"rows": {"4": False}}
