"""How access is given and taken away. tests/api/test_roles.py has what each role may do."""

from tests.support.service import PASSWORD
from tests.support.sessions import NATURE_FIRST, Workshop, fields, ok, parks, refused


def test_another_facilitators_session_is_not_listed(service, api, unsolved):
    kim = service.colleague(Workshop.start(api, name="Shared"))
    assert [session["name"] for session in ok(kim.get("/sessions"))] == ["Shared"]


def test_a_projector_reads_its_own_bands_until_it_is_revoked(service, api, unsolved):
    link = ok(unsolved.post("/projectors", name="Hall"))
    projector = service.client(link["token"])
    assert unsolved.seen_by(projector).read("/bands")["name"] == "Parks"
    other = Workshop.start(api, parks()).seen_by(projector)
    refused(other.get("/bands"), 404, "not_found")
    refused(other.get("/events"), 404, "not_found")

    assert [each["name"] for each in unsolved.read("/projectors")] == ["Hall"]
    ok(unsolved.delete(f"/projectors/{link['id']}"))
    refused(unsolved.seen_by(projector).get("/bands"), 401, "not_signed_in")


def test_an_invitation_makes_one_co_facilitator(service, unsolved):
    token = ok(unsolved.post("/invitations"))["token"]
    browser = service.client()

    def accept(username):
        body = {"token": token, "username": username, "password": PASSWORD}
        return browser.post("/sign-in/invitation", json=body)

    assert fields(refused(accept("facilitator"), 422, "invalid")) == ["username"]
    assert ok(accept("kim"))["session"] == unsolved.id
    assert unsolved.phase(unsolved.seen_by(browser).add(NATURE_FIRST))["author"] == "kim"
    refused(accept("sam"), 401, "not_signed_in")


def test_an_existing_account_joins_by_invitation_or_by_name(service, api, unsolved):
    service.colleague(unsolved)
    invited, named = Workshop.start(api, name="Invited"), Workshop.start(api, name="Named")
    kim = service.colleague(invited)
    assert ok(named.post("/facilitators", username="Kim")) == {"username": "kim", "owner": False}
    assert len(ok(kim.get("/sessions"))) == 3
    assert ok(named.post("/facilitators", username="facilitator"))["owner"]
    assert fields(refused(named.post("/facilitators", username="sam"), 422, "invalid"))


def test_only_the_owner_deletes_the_session_or_removes_others(service, unsolved):
    kims = unsolved.seen_by(service.colleague(unsolved))
    refused(kims.delete(), 403, "forbidden")
    refused(kims.delete("/facilitators/facilitator"), 403, "forbidden")
    refused(unsolved.delete("/facilitators/facilitator"), 409, "wrong_state")
    ok(kims.delete("/facilitators/kim"))
    assert unsolved.read()["facilitators"] == [{"username": "facilitator", "owner": True}]


def test_a_removed_facilitator_keeps_no_way_in(service, unsolved):
    kims = unsolved.seen_by(service.colleague(unsolved))
    ok(kims.post("/invitations"))
    ok(kims.post("/projectors"))
    ok(unsolved.delete("/facilitators/kim"))
    refused(kims.get(), 404, "not_found")
    assert unsolved.read("/invitations") == unsolved.read("/projectors") == []
