import pytest

from tests.support.sessions import (
    NATURE_FIRST,
    PEOPLE_FIRST,
    Workshop,
    fields,
    ok,
    parks,
    refused,
    set_score,
)


def save_score(workshop, score):
    """Edits A's score on people, and returns the draft's status."""
    draft = workshop.read("/draft")
    draft["model"]["projects"][0]["scores"]["people"] = score
    return ok(workshop.put("/draft", **{key: draft[key] for key in ("model", "base", "revision")}))


def test_a_blank_sheet_becomes_the_first_phase(api):
    blank = Workshop.start(api, name="Next year")
    assert fields({"errors": blank.read("/draft")["flaws"]}) == ["criteria", "projects"]
    saved = ok(blank.put("/draft", model=parks(), base=None, revision=0))
    assert saved["flaws"] == []
    copy = Workshop(api, ok(blank.post("/copy"))["id"])
    assert copy.read("/draft")["model"] == parks()
    phase = ok(blank.post("/draft/commit", revision=saved["revision"], what_if=True))
    assert (phase["number"], phase["parent"], blank.read()["current"]) == (1, None, 1)


def test_what_only_editors_need_stays_in_the_draft_and_out_of_the_phase(api):
    blank, model = Workshop.start(api, name="Next year"), parks() | {"tag_columns": {"Ward": True}}
    model["projects"][0]["uid"] = "k3x"
    assert ok(blank.put("/draft", model=model, base=None, revision=0))["flaws"] == []
    assert blank.read("/draft")["model"] == model
    committed = ok(blank.post("/draft/commit", revision=1))["model"]
    assert "tag_columns" not in committed
    assert "uid" not in committed["projects"][0]


def test_a_draft_that_an_import_replaces_is_kept_until_it_is_let_go(api):
    blank, begun = (
        Workshop.start(api, name="Next year"),
        {"criteria": [{"id": "use", "worst": 1, "best": 5}]},
    )
    assert blank.read("/draft/set-aside") is None
    ok(blank.put("/draft", model=begun, base=None, revision=0))
    for revision in (1, 2):
        ok(blank.put("/draft", model=parks(), base=None, revision=revision, set_aside=True))
    ok(blank.post("/draft/commit", revision=3))
    assert blank.read("/draft/set-aside")["model"] == begun
    assert blank.delete("/draft/set-aside").status_code == 204
    assert blank.read("/draft/set-aside") is None


def test_edits_gather_and_become_one_phase(unsolved):
    save_score(unsolved, 50)
    saved = save_score(unsolved, [50, 60])
    assert (saved["change_count"], unsolved.read()["has_draft"]) == (1, True)
    phase = ok(unsolved.post("/draft/commit", revision=saved["revision"], label="Surveyed"))
    assert (phase["label"], phase["changes"]) == ("Surveyed", [set_score("A", "people", [50, 60])])
    draft = unsolved.read("/draft")
    assert (draft["saved"], draft["base"]) == (False, 2)


@pytest.mark.parametrize("typed", ["12-", None, "\0"])
def test_a_flawed_draft_is_kept_but_not_committed(unsolved, typed):
    saved = save_score(unsolved, typed)
    assert [flaw["field"] for flaw in saved["flaws"]] == ["projects[0].scores.people"]
    refused(unsolved.post("/draft/commit", revision=saved["revision"]), 422, "invalid")
    assert unsolved.read("/draft")["model"]["projects"][0]["scores"]["people"] == typed


def test_each_readable_rule_of_a_flawed_draft_is_worded(unsolved):
    model = {
        "resources": [{"id": "cost", "unit": "EUR", "budget": 10}, "junk"],
        "projects": [{"id": "A", "name": "Annex", "costs": {"cost": "lots"}}, None],
        "rules": [
            {"kind": "requires", "project": "A", "needs": ["gone"]},
            {"kind": "count"},
            {"kind": "spend", "resource": "cost", "max": 5},
        ],
    }
    texts = ["Annex only together with gone", None, "Spend at most €5 in all"]
    assert ok(unsolved.put("/draft", model=model, base=1, revision=0))["rule_texts"] == texts
    assert unsolved.read("/draft")["rule_texts"] == texts


def test_a_contradictory_draft_survives_its_refusal(unsolved):
    model = parks(weights=[PEOPLE_FIRST["statement"], NATURE_FIRST["statement"]])
    ok(unsolved.put("/draft", model=model, base=1, revision=0))
    refused(unsolved.post("/draft/commit", revision=1), 422, "conflict")
    assert unsolved.read("/draft")["model"] == model


def test_no_one_overwrites_a_draft_unseen(unsolved):
    save_score(unsolved, 50)
    refused(unsolved.put("/draft", model=parks(), base=1, revision=0), 409, "stale")
    refused(unsolved.post("/draft/commit", revision=0), 409, "stale")
    refused(unsolved.delete("/draft", revision=0), 409, "stale")
    ok(unsolved.delete("/draft", revision=1))
    refused(unsolved.put("/draft", model=parks(), base=1, revision=0), 409, "stale")
    assert not unsolved.read("/draft")["saved"]


def test_a_phase_made_meanwhile_is_kept(unsolved):
    saved = save_score(unsolved, 50)
    unsolved.add(PEOPLE_FIRST, set_score("A", "nature", 60))
    model = ok(unsolved.post("/draft/commit", revision=saved["revision"]))["model"]
    assert model["projects"][0]["scores"] == {"people": 50, "nature": 60}
    assert len(model["weights"]) == 1


def test_a_clash_is_reported_and_the_draft_can_branch_instead(unsolved):
    revision = save_score(unsolved, 50)["revision"]
    unsolved.add(set_score("A", "people", 60))
    refused(unsolved.post("/draft/commit", revision=revision), 409, "clash")
    phase = ok(unsolved.post("/draft/commit", revision=revision, on_base=True))
    assert (phase["parent"], phase["model"]["projects"][0]["scores"]["people"]) == (1, 50)


def test_an_unchanged_draft_makes_no_phase(unsolved):
    refused(unsolved.post("/draft/commit", revision=0), 409, "wrong_state")
    save_score(unsolved, 90)
    refused(unsolved.post("/draft/commit", revision=1), 409, "wrong_state")
