import re
from base64 import b64encode

from sqlalchemy import func, select

from coreband.store.tables import SessionRow
from coreband.workshop.installation.service import prepare_installation
from tests.support.exports import picture
from tests.support.processes import wait_until
from tests.support.sessions import (
    COMPILE_PATIENCE,
    NATURE_FIRST,
    PEOPLE_FIRST,
    Workshop,
    fields,
    ok,
    parks,
    refused,
)


def test_a_new_session_has_a_join_code_and_a_first_phase(api):
    response = api.post("/sessions", json={"model": parks()})
    session = response.json()
    assert response.status_code == 201
    assert re.fullmatch(r"\w{3}-\w{3}", session["join_code"])
    assert (session["name"], session["current"]) == ("Parks", 1)
    assert [phase["state"] for phase in session["phases"]] == ["queued"]


def test_a_contradictory_model_starts_no_session(api):
    weights = [{"kind": "range", "criterion": key, "min": 0.6} for key in ("people", "nature")]
    refused(api.post("/sessions", json={"model": parks(weights=weights)}), 422, "conflict")
    assert ok(api.get("/sessions")) == []


def test_every_example_starts_a_session(api):
    examples = ok(api.get("/examples"))
    started = [Workshop.start(api, example=example["id"]).read() for example in examples]
    assert [each["name"] for each in started] == [each["name"] for each in examples] != []
    unknown = refused(api.post("/sessions", json={"example": "none"}), 422, "invalid")
    assert fields(unknown) == ["example"]


def test_a_blank_session_has_no_phase_to_build_on(api):
    blank = Workshop.start(api, name="Next year")
    assert (blank.read()["current"], blank.read("/bands")["bands"]) == (None, [])
    refused(blank.post("/phases", changes=[]), 409, "wrong_state")


def test_a_co_facilitator_archives_a_session_for_themselves_alone(service, api, unsolved):
    kim = service.colleague(unsolved)

    def archived():
        return [ok(client.get("/sessions"))[0]["archived"] for client in (api, kim)]

    assert ok(unsolved.seen_by(kim).patch(archived=True))["archived"]
    assert archived() == [False, True]
    ok(service.client().post("/join", json={"code": unsolved.read()["join_code"]}))
    ok(unsolved.seen_by(kim).patch(archived=False))
    assert archived() == [False, False]
    ok(unsolved.patch(archived=True))
    assert archived() == [True, True]


def test_a_session_can_be_renamed_and_archived(api, unsolved):
    ok(unsolved.patch(name="Greens"))
    ok(unsolved.patch(archived=True))
    (listed,) = ok(api.get("/sessions"))
    assert (listed["name"], listed["archived"]) == ("Greens", True)
    assert not ok(unsolved.patch(archived=False))["archived"]


def test_a_copy_starts_from_one_phases_model(api, unsolved):
    unsolved.add(PEOPLE_FIRST)
    latest = Workshop(api, ok(unsolved.post("/copy"))["id"])
    first = Workshop(api, ok(unsolved.post("/copy", phase=1, name="Again"))["id"])
    assert (latest.read()["name"], latest.read()["phase_count"]) == ("Parks (copy)", 1)
    assert latest.phase(1)["model"] == unsolved.phase(2)["model"]
    assert first.phase(1)["model"] == unsolved.phase(1)["model"]


def test_a_copy_has_the_list_and_the_cover_but_not_the_words_of_the_decision(api, unsolved):
    listed = ok(unsolved.put("/list", source={"kind": "names", "text": "B\nD"}, revision=0))
    words = {"purpose": "Choose parks", "recommendation": "Fund A and C", "cut_percent": 25}
    cover = ok(
        unsolved.put("/report/cover", revision=0, logo=b64encode(picture()).decode(), **words)
    )

    copy = Workshop(api, ok(unsolved.post("/copy"))["id"])

    assert copy.read("/list") == listed
    assert copy.read("/report/cover") == cover | {"recommendation": ""}
    ok(copy.delete("/list", revision=1))
    assert unsolved.read("/list") == listed
    assert Workshop(api, ok(copy.post("/copy"))["id"]).read()["listed"] is None


def test_deleting_a_session_leaves_nothing_of_it(service, workshop):
    ok(workshop.post("/projectors"))
    ok(workshop.put("/draft", model={}, base=1, revision=0))
    ok(workshop.put("/decision", rule="maximin", revision=0))
    ok(workshop.delete())
    refused(workshop.get(), 404, "not_found")
    with service.database.reading() as db:
        counts = {
            name: db.scalar(select(func.count()).select_from(table))
            for name, table in SessionRow.metadata.tables.items()
        }
    first_sign_in = {"installation": 1, "accounts": 1, "tokens": 1}
    assert {name: count for name, count in counts.items() if count} == first_sign_in


def start_demo(service):
    link = prepare_installation(service.database, "http://testserver", demo=True)
    return ok(service.client().post("/sign-in/link", json={"token": link.partition("#")[2]}))


def test_the_demo_is_made_once_and_narrows_over_four_phases(service, api):
    demo = Workshop(api, start_demo(service)["session"])
    assert start_demo(service)["session"] == demo.id
    service.start_worker()
    wait_until(lambda: demo.read()["current"] == 4, timeout=COMPILE_PATIENCE)
    counts = [demo.done(number)["result"]["portfolio_count"] for number in (1, 2, 3, 4)]
    assert counts == sorted(set(counts), reverse=True)
    assert [phase["method"] for phase in demo.read()["phases"]] == ["dp", *["filter"] * 3]
    ok(demo.delete())
    assert start_demo(service)["session"] is None


def test_the_demos_script_yields_to_a_facilitator(service, api):
    demo = Workshop(api, start_demo(service)["session"])
    demo.add()
    service.start_worker()
    demo.done(1)
    demo.done(2)
    assert demo.read()["phase_count"] == 2


def test_bands_align_projects_that_come_and_go(workshop):
    late = {
        "id": "E",
        "name": "Late",
        "costs": {"cost": 100},
        "scores": {"people": 99, "nature": 99},
    }
    workshop.solve({"kind": "put_project", "project": late}, {"kind": "remove_project", "id": "B"})
    workshop.solve(NATURE_FIRST, parent=1, what_if=True)
    bands = workshop.read("/bands")
    assert [project["name"] for project in bands["projects"]] == ["A", "C", "D", "Late", "B"]
    assert [band["core_index"] for band in bands["bands"]] == [
        [1, 0.5, 0, None, 0.5],
        [1, 0, 0, 1, None],
        [1, 1, 0, None, 0],
    ]
    assert bands["bands"][0]["minimax_regret"] == ["A", "C"]
