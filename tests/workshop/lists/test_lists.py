"""A session's list, and its audit as a job. tests/model/auditing checks what an audit says."""

from tests.support.exports import Report, archive_lines, archive_of
from tests.support.processes import wait_until
from tests.support.sessions import COMPILE_PATIENCE, Workshop, fields, ok, refused


def names(text):
    return {"kind": "names", "text": text}


def load(workshop, text):
    return ok(
        workshop.put("/list", source=names(text), revision=workshop.read("/list")["revision"])
    )


def audited(workshop, number=1, **request):
    job = ok(workshop.post(f"/phases/{number}/advice", kind="audit", **request))["id"]
    answer = wait_until(lambda: workshop.read(f"/advice/{job}")["answer"], "it", COMPILE_PATIENCE)
    return answer["audit"]


def test_a_list_is_stored_shown_and_audited(workshop):
    assert workshop.read()["listed"] is None
    refused(workshop.post("/phases/1/advice", kind="audit"), 409, "wrong_state")
    saved = load(workshop, "d\nB")
    assert saved["project_list"]["plan"] == {"B": {}, "D": {}}
    assert workshop.read()["listed"] == workshop.read("/bands")["listed"] == ["B", "D"]
    found = audited(workshop)
    assert (found["feasible"], found["dominated"], found["exact"]) == (True, True, True)
    assert [(each["project"], each["swap"]["text"]) for each in found["overturned"]] == [
        ("D", "Replace D with A"),
        ("A", "Replace D with A"),
    ]
    assert audited(workshop, projects=["A", "C"])["least_shortfall"] == 0


def test_the_audit_and_the_paper_say_what_a_later_phase_lacks_of_the_list(workshop):
    stored = load(workshop, "A\nD")["project_list"]["plan"]
    workshop.solve({"kind": "remove_project", "id": "D"})
    sentence = "The model has changed since the list was loaded, so D is left out."
    for found in (audited(workshop, 2), audited(workshop, 2, plan=stored)):
        assert found["projects"] == ["A"]
        assert found["verdict"].endswith(sentence)
    assert sentence in Report(workshop).text


def test_a_preview_names_the_lines_that_a_save_refuses(unsolved):
    preview = ok(unsolved.post("/list/preview", source=names("A\n\nE\nB\nC")))
    assert [(each["line"], each["text"]) for each in preview["unmatched"]] == [(3, "E")]
    assert preview["costs"] == {"cost": 270}
    assert preview["broken"] == ["Budget of €200: missed by €70"]
    for text, field in (("A\nE", "source.text"), ("\n", "source")):
        response = unsolved.put("/list", source=names(text), revision=0)
        assert fields(refused(response, 422, "invalid")) == [field]
    assert unsolved.read("/list") == {"revision": 0, "project_list": None}


def test_nobody_replaces_or_removes_a_list_that_they_have_not_seen(unsolved):
    body, key = {"source": names("A"), "revision": 0}, {"Idempotency-Key": "first"}
    ok(unsolved.client.put(f"{unsolved.url}/list", json=body, headers=key))
    load(unsolved, "B")
    refused(unsolved.put("/list", source=names("C"), revision=1), 409, "stale")
    refused(unsolved.delete("/list", revision=1), 409, "stale")
    again = ok(unsolved.client.put(f"{unsolved.url}/list", json=body, headers=key))
    assert list(again["project_list"]["plan"]) == ["B"]
    for _ in range(2):
        assert ok(unsolved.delete("/list", revision=2)) == {"revision": 3, "project_list": None}


def test_a_decision_from_the_list_needs_reasons_only_for_departures_from_it(workshop, api):
    refused(workshop.put("/decision", revision=0, rule="list"), 409, "wrong_state")
    load(workshop, "B\nD")
    choice = ok(workshop.put("/decision", revision=0, rule="list"))["choice"]
    assert (choice["projects"], choice["overrides"]) == (["B", "D"], [])
    refused(workshop.put("/list", source=names("A"), revision=1), 409, "wrong_state")
    edit = {"rule": "list", "projects": ["A", "D"], "reasons": {"A": "Better", "B": "Worse"}}
    choice = ok(workshop.put("/decision", revision=1, **edit))["choice"]
    assert [each["project"] for each in choice["overrides"]] == ["A", "B"]
    ok(workshop.post("/decision/sign-off", revision=2))
    refused(workshop.delete("/list", revision=1), 409, "signed_off")
    assert workshop.get("/report").is_success

    archive = workshop.get("/archive").content
    copy = Workshop(api, ok(api.post("/archives", content=archive))["id"])
    assert copy.read("/list") == workshop.read("/list")
    assert copy.read("/decision")["choice"] == choice
    *lines, last = archive_lines(archive)
    last["project_list"]["plan"] = {"A": {}}
    problem = refused(api.post("/archives", content=archive_of([*lines, last])), 422, "invalid")
    assert "must be the list that the decision starts from" in problem["detail"]
