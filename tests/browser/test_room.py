"""A facilitator, a projector and phones, over plain http."""

import pytest
from playwright.sync_api import expect

from tests.browser.chromium import PROJECTOR, check_accessibility
from tests.browser.forms import click_twice
from tests.browser.network import lose_writes
from tests.browser.room_screens import GroupScreen, Phone
from tests.support.brute_force import brute_force
from tests.support.large_models import ideas
from tests.support.sessions import NATURE_FIRST, PEOPLE_FIRST, Workshop, force, ok, parks, statuses

MARKUP = "<img src=x> & more"


@pytest.fixture
def workshop(api):
    workshop = Workshop.start(api, parks())
    workshop.done(1)
    return workshop


@pytest.fixture
def group(page, workshop):
    return GroupScreen(page, workshop.url)


def revealed_scores(workshop):
    given = workshop.read("/rounds/1/answers")["scores"]
    return [(each["project"], each["criterion"], each["score"]) for each in given]


def test_a_room_weighs_and_scores_while_one_phone_goes_offline(group, workshop, visitors):
    visitors.allow("net::ERR")
    projector = visitors.open(viewport=PROJECTOR)
    token = ok(workshop.post("/projectors", name="Hall"))["token"]
    projector.goto(f"/projector/{workshop.id}#{token}")
    code = workshop.read("/room")["join_code"]
    ada = Phone(visitors).join(group.link(), "Ada")
    ben = Phone(visitors).join("/join", MARKUP, code=code.lower().replace("-", ""))
    cleo = Phone(visitors).join(group.personal_link("Cleo"))

    assert not ada.page.evaluate("isSecureContext")
    expect(group.page.get_by_role("link", name=f"3 joined · code {code}")).to_be_visible()
    expect(group.card("People")).to_contain_text(MARKUP)
    expect(projector.get_by_role("main")).to_contain_text(code)

    weigh(group, projector, ada, ben, cleo)
    views = [[PEOPLE_FIRST["statement"]], [{"kind": "rank", "order": ["nature", "people"]}]]
    truth = brute_force(parks(weights=[{"kind": "any_of", "views": views}]))
    assert statuses(workshop.done(2)) == {key: truth.status(key) for key in "ABCD"}
    expect(projector.get_by_role("region", name="Totals")).to_contain_text("Discuss 2")

    score(group, projector, ada, ben, cleo)
    scores = {each["id"]: each["scores"] for each in workshop.done(3)["model"]["projects"]}
    assert (scores["B"], scores["C"]["people"]) == ({"people": [60, 90], "nature": 20}, 35)


def weigh(group, projector, ada, ben, cleo):
    group.open_round("weights")
    expect(projector.get_by_role("img", name="QR code")).to_be_visible()
    ada.rank("people", "nature")
    ada.page.get_by_text("Say how much more").tap()
    ada.page.get_by_label("At least").fill("0.5")
    expect(ada.page.get_by_role("alert")).to_contain_text("You ranked people above nature")
    check_accessibility(ada.page)
    ada.enter("2", "At least")
    ben.page.get_by_role("button", name="people").press("Enter")
    ben.page.keyboard.press("Enter")
    ben.page.get_by_role("button", name="Move nature").press("ArrowUp")

    cleo.rank("people")
    cleo.is_saved()
    cleo.page.context.set_offline(True)
    cleo.tap("Take out people")
    cleo.rank("nature")
    expect(cleo.saving).to_have_text("Offline · 1 answer waiting")
    expect(projector.get_by_role("status", name="Turnout")).to_contain_text("3 of 3 answered")
    cleo.page.context.set_offline(False)
    for phone in (ada, ben, cleo):
        phone.is_saved()
    expect(group.page.get_by_role("main")).not_to_contain_text("nature")

    group.reveal()
    for screen in (group.page, projector, cleo.page):
        places = screen.get_by_role("row", name="nature").get_by_role("cell")
        expect(places).to_have_text(["67 %", "33 %"])
    expect(group.card("What people said")).to_contain_text("2 people")
    expect(group.card("What people said")).not_to_contain_text("Ada")
    expect(group.card("Consensus")).to_contain_text("1 project is funded in every view")
    differing = ada.page.get_by_role("table", name="Where you differ").locator("tbody tr")
    expect(differing).to_have_text(["BFundDiscuss", "CDropDiscuss"])
    for page in (group.page, projector, ada.page):
        check_accessibility(page)
    group.apply("Cover every view")


def score(group, projector, ada, ben, cleo):
    group.press("New round")
    group.page.get_by_label("Kind of round").select_option("scores")
    group.page.get_by_label("Projects", exact=True).select_option("borderline")
    group.open_round("scores", "named")
    ada.score("people", 60)
    ada.tap("Don\N{RIGHT SINGLE QUOTATION MARK}t know", ada.field("nature"))
    ada.page.get_by_label("Comment").fill(MARKUP)
    ben.score("people", 70, 80)
    check_accessibility(ben.page)

    # The page comes back while its answers still cannot get through.
    cleo.page.route("**/answer", lose_writes)
    cleo.score("people", 90)
    cleo.tap("Next")
    cleo.score("people", 35)
    cleo.reload_without_sending()
    expect(cleo.page.get_by_role("heading", name="C", exact=True)).to_be_visible()
    expect(cleo.field("people").get_by_label("Value", exact=True)).to_have_value("35")
    expect(cleo.saving).to_have_text("Offline · 2 answers waiting")
    expect(group.turnout).to_have_text("0 of 3 finished · 2 in part · 3 scores")
    cleo.page.unroute("**/answer")
    expect(group.turnout).to_have_text("0 of 3 finished · 3 in part · 5 scores")
    for phone in (ada, ben, cleo):
        phone.is_saved()

    group.reveal()
    disputes = projector.get_by_role("list", name="Most disputed scores")
    expect(disputes).to_contain_text("60\N{EN DASH}90 in 3 answers")
    expect(group.card("What people said")).to_contain_text(f"“{MARKUP}”B · Ada")
    expect(group.card("The full span")).to_contain_text("This widens the ranges")
    group.apply("The full span")


def test_a_late_answer_is_refused_kept_and_sent_on_reopening(group, workshop, visitors):
    visitors.allow("net::ERR", 409)
    phone = Phone(visitors).join(group.link())
    group.open_round("scores")

    def lose_the_receipt(route):
        if not workshop.read("/rounds/1/coverage")["cells"]:
            path = route.request.url.partition("/api/v1")[2]
            headers = {"Authorization": route.request.headers["authorization"]}
            ok(workshop.client.put(path, json=route.request.post_data_json, headers=headers))
        route.abort()

    expect(phone.field("people")).to_be_visible()
    phone.page.route("**/answer", lose_the_receipt)
    phone.score("people", 10)
    expect(group.turnout).to_contain_text("1 score")
    phone.score("nature", 20)
    group.press("Close the round")
    expect(phone.main).to_contain_text("This round has closed")
    phone.page.unroute("**/answer")

    expect(phone.saving).to_have_text("Not saved")
    expect(phone.page.get_by_role("alert")).to_contain_text("1 answer to round 1 did not count")
    group.press("Reopen")
    phone.is_saved()
    group.reveal()
    assert sorted(revealed_scores(workshop)) == [("A", "nature", 20), ("A", "people", 10)]


def test_answers_outlast_failed_reads_reloads_and_other_devices(group, workshop, visitors):
    visitors.allow("net::ERR")
    link = group.personal_link("Ada")
    phone, tablet = Phone(visitors).join(link), Phone(visitors).join(link)
    group.page.get_by_label("Kind of round").select_option("weights")
    group.page.get_by_label("Anonymity").select_option("named")
    click_twice(group.page.get_by_role("button", name="Open round"))
    expect(tablet.main).to_contain_text("Which one improvement")
    phone.rank("nature")
    phone.is_saved()
    tablet.page.evaluate("document.dispatchEvent(new Event('visibilitychange', {bubbles: true}))")
    expect(tablet.ranking).to_contain_text(["nature"])

    phone.page.route("**/answer", lambda route: route.abort())
    phone.page.reload()
    expect(phone.main).to_contain_text("cannot be fetched")
    expect(phone.main.get_by_role("button", name="people")).to_be_hidden()
    expect(phone.saving).to_be_empty()
    phone.page.unroute("**/answer")
    expect(phone.ranking).to_contain_text(["nature"])

    group.page.route("**/answers/*", lose_writes)
    group.press("Answer for someone")
    group.dialog.get_by_label("Their name").fill("Ben")
    group.press("Start")
    group.dialog.get_by_role("button", name="people").click()
    group.press("Done")
    group.page.reload()
    expect(group.page.get_by_role("alert")).to_contain_text("for someone are not saved yet")
    group.page.unroute("**/answers/*")
    expect(group.turnout).to_contain_text("2 of 2 answered")
    assert workshop.get("/rounds/2").status_code == 404


def test_half_typed_digits_are_no_answer_and_back_turns_the_page(group, workshop, visitors):
    phone, sent = Phone(visitors).join(group.link()), []
    group.open_round("scores")
    people, nature = (
        phone.field(name).get_by_label("Value", exact=True) for name in ("people", "nature")
    )
    phone.score("people", 25)
    phone.is_saved()
    phone.page.on("request", lambda request: sent.append(request.post_data_json or {}))
    # A busy machine must not make a pause between two keys.
    phone.page.clock.install(time=0)
    phone.page.clock.pause_at(3_600)
    for key in ("End", "Backspace", "Backspace"):
        people.press(key)
    nature.press_sequentially("450")
    nature.press("Enter")
    phone.page.clock.resume()
    expect(phone.field("nature")).to_contain_text("Until then, this has no answer")

    phone.tap("Next")
    expect(phone.page.get_by_role("heading", name="A", exact=True)).to_be_visible()
    phone.tap("Next")
    people.fill("2.500")
    phone.tap("Next")
    expect(phone.field("people")).to_contain_text("“2.500” is read as 2.5")
    phone.score("people", 70)
    phone.is_saved()
    phone.page.go_back()
    expect(phone.page.get_by_role("heading", name="A", exact=True)).to_be_visible()
    phone.page.go_forward()
    expect(people).to_have_value("70")

    group.reveal()
    assert revealed_scores(workshop) == [("B", "people", 70)]
    assert {score for body in sent for score in body.get("scores", {}).get("A", {}).values()} == {
        ""
    }


def test_a_double_tap_on_join_takes_one_seat(group, workshop, visitors):
    phone = Phone(visitors)
    phone.page.goto(group.link())
    click_twice(phone.page.get_by_role("button", name="Join", exact=True))
    expect(phone.main).to_contain_text("You are in")
    assert workshop.read("/room")["participants"] == 1


def test_two_open_rounds_are_both_offered(group, workshop, visitors):
    phone = Phone(visitors).join(group.link())
    for kind in ("scores", "weights"):
        ok(workshop.post("/rounds", kind=kind))
    expect(phone.main).to_contain_text("Which one improvement")
    phone.tap("Go to round 1")
    expect(phone.field("people").get_by_label("Value", exact=True)).to_be_visible()
    expect(phone.main).to_contain_text("Round 2 is open too")


def test_the_facilitator_decides_who_takes_part(group, visitors):
    visitors.allow(401, 403, 404)
    first_link = group.link()
    ada, late = Phone(visitors).join(first_link, "Ada"), Phone(visitors)
    ada.page.goto(first_link)
    expect(ada.main).to_contain_text("You are in, Ada")

    group.press("Lock the room")
    expect(group.card("Invite")).to_contain_text("The room is locked")
    late.knock(first_link)
    expect(late.page.get_by_role("alert")).to_contain_text("The room is locked")
    group.press("Unlock the room")
    group.press("Change the code")
    group.press("Change the code")
    expect(group.page.get_by_label("Link to join")).not_to_have_value(first_link)
    late.tap("Join")
    expect(late.page.get_by_role("alert")).to_contain_text("No session has this code")
    ada.join(group.link())
    late.page.get_by_label("only want to watch").check()
    late.page.get_by_label("Code").fill(group.link().partition("#")[2])
    late.tap("Join")
    expect(group.card("People").get_by_role("rowheader")).to_have_text(["Ada", "Guest 2 observer"])

    group.open_round("weights")
    expect(late.main).to_contain_text("You are watching this round")
    expect(ada.main).to_contain_text("Which one improvement")
    group.page.get_by_label("Ada: Weights").click()
    expect(ada.main).to_contain_text("You are watching this round")
    group.press("Options for Ada")
    group.page.get_by_role("menuitem", name="Remove").click()
    group.press("Remove")
    expect(ada.main).to_contain_text("You are no longer in this session")


def test_an_answer_can_be_entered_and_an_excluded_view_is_named(page, api, visitors):
    workshop = Workshop.start(api, parks(weights=[NATURE_FIRST["statement"]]))
    group = GroupScreen(page, workshop.url)
    phone = Phone(visitors).join(group.link(), "Ada")
    group.open_round("weights", "named")
    phone.rank("people", "nature")
    handle = phone.page.get_by_role("button", name="Move")
    phone.drag(handle.last, onto=handle.first)
    expect(phone.ranking).to_contain_text(["nature", "people"])
    phone.is_saved()

    group.press("Answer for someone")
    group.dialog.get_by_label("Their name").fill("Ben")
    group.press("Start")
    group.dialog.get_by_role("button", name="people").click()
    expect(group.dialog.get_by_role("status", name="Saving")).to_have_text("Saved")
    check_accessibility(page)
    group.press("Done")
    group.reveal()

    expect(group.card("What people said")).to_contain_text("Ben, entered for them")
    expect(group.card("Cover every view")).to_contain_text("This narrows nothing")
    expect(group.card("Cover every view")).to_contain_text("exclude 1 of 2 views")
    expect(group.card("Common ground").get_by_role("alert")).to_contain_text("no common ground")
    expect(group.card("Common ground").get_by_role("button", name="Apply")).to_be_disabled()

    # A pooled phase that fails leaves the choice open, and the phones on the cover.
    pooling = {"kind": "apply_round", "round": 1, "pooling": "centre", "amount": 0.75}
    assert workshop.ended(workshop.add(pooling, *map(force, "ABC")))["state"] == "failed"
    expect(group.card("Pool the answers")).to_contain_text("which pooled this round, has no result")
    expect(phone.main).to_contain_text("Pooled to cover the views")
    page.get_by_label("Amount of tightening").select_option("0.75")
    group.apply("Toward the centre")
    assert [each["amount"] for each in workshop.done(3)["poolings"]] == [0.75]


def test_a_phone_gets_its_share_of_many_ideas_in_under_200_kb(page, api, visitors):
    workshop = Workshop.start(api, ideas(), time_limit=1)
    group = GroupScreen(page, workshop.url)
    group.open_round("scores", share=20)
    phone, fetched = Phone(visitors), []
    # Playwright cannot take a built-in method as a listener.
    phone.page.on("requestfinished", lambda request: fetched.append(request))  # noqa: PLW0108

    phone.join(group.link())
    for name in ("A range", "6", "3"):
        phone.tap(name, phone.field("c0"))
    phone.is_saved()
    phone.page.evaluate("document.fonts.ready.then(() => null)")

    sizes = [request.sizes() for request in fetched]
    assert {"document", "script", "stylesheet", "font"} <= {each.resource_type for each in fetched}
    assert sum(size["responseHeadersSize"] + size["responseBodySize"] for size in sizes) < 200_000
    expect(phone.main).to_contain_text("0 of 20 answered")
    expect(group.card("Coverage")).to_contain_text("165 of 166 projects not scored")
    ok(workshop.post("/rounds/1/close"))
    expect(phone.main).to_contain_text("This round has closed")
    ok(workshop.post("/rounds/1/reveal"))
    assert [given[1:] for given in revealed_scores(workshop)] == [("c0", [3, 6])]

    ask_about_the_rest(group, workshop, phone)
    compare_with_a_lower_criterion(workshop, phone)


def ask_about_the_rest(group, workshop, phone):
    group.press("Ask about the 165 not scored")
    expect(group.card("Coverage")).to_contain_text("No scores yet for the 165 projects")
    expect(phone.main).to_contain_text("0 of 20 answered")
    asked = {project["id"] for project in workshop.read("/rounds/2")["question"]["projects"]}
    assert revealed_scores(workshop)[0][0] not in asked
    group.page.get_by_label("Round", exact=True).select_option("1")
    group.press("See the rest in round 2")
    group.press("Close the round")


def compare_with_a_lower_criterion(workshop, phone):
    ok(workshop.post("/rounds", kind="weights"))
    phone.rank("c0", "c1", "c2")
    phone.page.get_by_text("Say how much more").tap()
    phone.page.get_by_label("Compared with").select_option("c2")
    phone.enter("2", "At most", phone.field("c0 against c2"))
    phone.is_saved()
    phone.enter("3", "At least", phone.field("c1 against c2"))
    expect(phone.page.get_by_role("alert")).to_contain_text("can only be 2 times or less")
    phone.enter("4,5", "At most", phone.field("c0 against c2"))
    expect(phone.page.get_by_role("alert")).to_be_hidden()
    phone.is_saved()
    phone.page.reload()
    expect(phone.field("c0 against c2").get_by_label("At most")).to_have_value("4.5")
    expect(phone.field("c1 against c2").get_by_label("At least")).to_have_value("3")
