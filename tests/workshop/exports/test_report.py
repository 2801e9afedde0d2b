import pytest

from coreband.workshop.errors import UnavailableError
from coreband.workshop.exports.report import service as reports
from tests.support.exports import Report, decide, downloaded, on_sqlite, word_text
from tests.support.large_models import ideas
from tests.support.room import NATURE_TWICE, PEOPLE_TWICE, Room
from tests.support.sessions import (
    NATURE_FIRST,
    PEOPLE_FIRST,
    Workshop,
    ok,
    parks,
    refused,
    set_budget,
    set_score,
)

pytestmark = on_sqlite


def test_the_answer_comes_first_and_the_reasons_follow(workshop):
    workshop.solve(PEOPLE_FIRST, label="People first")
    reasons = {"C": "Promised last year", "B": "The land is not ours"}
    decide(workshop, ["A", "C"], reasons=reasons, note="Agreed by all")

    report = Report(workshop)

    assert "Fund 2 of 4 projects, for €180 Agreed by all To be funded: A, C." in report.text[:250]
    assert "Signed off by facilitator" in report.text[:250]
    assert "It takes €180 of the budget of €200, and leaves €20." in report.text
    assert "This result is exact" in report.text
    assert "another choice that is never worth less" in report.text
    assert "1 funded project (€80) is in no good choice" in report.text
    assert "people is worth at least 2 times nature" in report.text
    for row in (
        ["C", "€80", "3rd", "Yes", "Added by hand. “Promised last year”"],
        ["C", "Added", "Drop", "Promised last year"],
        ["B", "Removed", "Fund", "The land is not ours"],
        ["1 Starting point", "2", "1", "2", "1", "2", "2", "Exact"],
        ["2 People first", "1", "2", "0", "2", "2", "2", "Exact"],
        ["people", "0", "100", "66.7 % to 100 %", ""],
        ["A", "€100", "Fund", "100 %", "Phase 1"],
        ["C (override)", "€80", "Drop", "0 %", "Phase 2"],
        ["Total", "€180", ""],
    ):
        assert row in report.rows


def test_a_decision_that_keeps_the_list_says_where_the_analysis_differs(workshop):
    ok(workshop.put("/list", revision=0, source={"kind": "names", "text": "B\nD"}))
    decide(workshop, rule="list")

    reasons = {
        row[0]: row[-1] for row in Report(workshop, project_lists=False, record=False).rows if row
    }

    assert reasons["D"] == "On our list, though no good choice has it."
    assert reasons["A"] == "Not on our list, though every good choice has it."


def test_nothing_reads_as_decided_before_it_is_signed_off(workshop):
    assert "A recommendation only, not a decision" in Report(workshop).text

    decide(workshop, ["A", "B", "C"], sign=False)
    draft = Report(workshop).text
    assert "Draft decision, not signed off" in draft
    assert "€70 over the budget" in draft
    assert "cannot be carried out" in draft
    assert "No reason has been given yet" in draft

    workshop.solve(NATURE_FIRST)
    assert "A decision has been drawn up, but on other assumptions" in Report(workshop).text


def test_a_reopened_decision_is_a_draft_again_and_stays_on_record(workshop):
    ok(workshop.post("/decision/reopen", revision=decide(workshop)["revision"], reason="New costs"))

    text = Report(workshop).text

    assert "Draft decision, not signed off" in text
    assert "Reopened by facilitator" in text
    assert "New costs" in text


def test_a_draft_is_checked_as_a_sign_off_is(workshop):
    decide(workshop, ["A", "D"], sign=False)
    assert "This portfolio is dominated" in Report(workshop).text

    decide(workshop, ["A", "B"], sign=False)
    text = Report(workshop).text
    assert "could be better by at most 36 % of this one’s value" in text
    assert "is dominated" not in text


def test_a_draft_that_no_worker_checks_says_so(workshop, monkeypatch):
    def refuse(*_):
        raise UnavailableError("No worker is running.")

    monkeypatch.setattr("coreband.workshop.exports.report.service.ask_findings", refuse)
    decide(workshop, ["A", "D"], sign=False)

    assert "could not be worked out just now" in Report(workshop).text


def test_a_paper_is_given_even_if_what_it_rests_on_keeps_changing(workshop, monkeypatch):
    read = reports.read_subject

    def outdated(*arguments):
        subject = read(*arguments)
        request = subject.request.model_copy(update={"plan": {"D": {}}})
        return subject._replace(request=request, key=object())

    monkeypatch.setattr(reports, "read_subject", outdated)

    text = Report(workshop).text
    assert "To be funded: A, C." in text
    assert "could not be worked out just now" in text


def test_an_earlier_sign_off_keeps_its_projects_and_reasons(workshop):
    reasons = {"B": "Promised to the ward", "C": "Can wait"}
    first = decide(workshop, ["A", "B"], reasons=reasons, note="Narrowly")
    ok(workshop.post("/decision/reopen", revision=first["revision"], reason="B is withdrawn"))
    workshop.solve({"kind": "remove_project", "id": "B"})
    decide(workshop)

    record = Report(workshop).text.split("On record")[1]

    assert (
        "It funded A, B Added B: “Promised to the ward” Removed C: “Can wait” "
        "The note: “Narrowly” Reopened by facilitator"
    ) in record
    assert "2 projects from phase 2, as set out in this paper" in record


def test_a_what_if_stays_out_of_the_story_and_says_what_it_is(workshop):
    workshop.solve(set_budget(100), what_if=True, label="Half")

    assert ["2 Half", "1", "1", "1", "0", "3", "1", "1", "Exact"] in Report(workshop).rows
    assert "Budget cut" not in Report(workshop).text
    assert "about a what-if, “Half”" in Report(workshop, phase=2).text


def test_a_project_that_reopened_is_settled_from_the_last_time(workshop):
    workshop.solve(set_score("D", "people", [10, 400]))
    workshop.solve(set_score("D", "people", 10))

    report = Report(workshop)

    assert ["D", "€70", "Drop", "0 %", "Phase 3"] in report.rows
    assert ["C", "€80", "Discuss", "50 %", "Not settled"] in report.rows
    assert "Reopened 1 project." in report.text


def test_a_phase_that_is_too_early_has_no_figures_on_record(service, api):
    service.start_worker()
    workshop = Workshop.start(api, ideas(width=1), method="estimate", time_limit=0.001)
    assert workshop.done(1)["result"]["too_early"]

    report = Report(workshop)

    assert ["1 Starting point", *[""] * 6, "Too early to say"] in report.rows
    assert "It is too early to say what it settled." in report.text


def test_an_estimate_is_never_passed_off_as_exact(service, api):
    service.start_worker()
    workshop = Workshop.start(api, ideas(width=1), method="estimate", time_limit=1)
    while (result := workshop.done(1)["result"])["too_early"]:  # On a busy machine.
        ok(workshop.post("/phases/1/retry", method="estimate", time_limit=3))
    unproven = sum(not project["proven"] for project in result["projects"])

    report = Report(workshop)

    assert unproven
    assert "based on an estimate" in report.text[:250]
    assert f"The status of {unproven} projects is not proven" in report.text
    for promise in (
        "This result is exact",
        "was taken into account",
        "portfolio worth considering.",
    ):
        assert promise not in report.text
    assert f"The verdict on {unproven} of the " in report.text.split("Appendix A:")[0]
    doubtful = [row for row in report.rows if any(", not proven" in cell for cell in row)]
    assert [row[-1] for row in doubtful] == ["Not settled"] * unproven
    assert any("unproven" in (fields.get("fill") or "") for _, fields in report.tags)


def test_what_the_room_settled_is_never_called_proven(workshop):
    rule = {"kind": "settled", "fund": ["A", "C"], "drop": ["D"], "loss_at_most": 0.2759}
    workshop.solve({"kind": "add_rule", "rule": rule})

    report = Report(workshop)

    assert "the room’s choice on 3 projects, which is not proven." in report.text
    assert "when they were settled, that was at most 28 %" in report.text
    assert "(€180) are fixed by a rule or by the room’s choice." in report.text
    assert "The room settled 3 projects without discussion" in report.text
    assert (
        "Settled 2 projects, 1 to fund and 1 to drop. The room chose 1 of them, and the other"
        " follows. 2 other projects had been proven, and are now the room’s choice."
    ) in report.text
    assert "meeting" not in report.text
    assert "certain, wherever" not in report.text
    assert any({"C", "Fund by choice"} <= set(row) for row in report.rows)


def test_each_pooling_is_on_record(service, workshop):
    asked = Room(service, workshop).ask("weights", [PEOPLE_TWICE], [NATURE_TWICE], anonymous=True)
    (pooling,) = workshop.solve(asked.change("centre", amount=0.5))["poolings"]

    text = Report(workshop).text

    assert f"How round 1 was pooled. {pooling['text']}. It had 2 anonymous answers." in text
    assert all(note in text for note in pooling["notes"])


def test_users_text_stays_text_and_the_file_fetches_nothing(service, api):
    markup = '</title></style><script>alert(1)</script><img src="x"> {{ 1 + 1 }} &amp;'
    model = parks(name=markup, rules=[{"kind": "include", "project": "A", "reason": markup}])
    model["criteria"][0] |= {"name": markup, "unit": markup}
    model["resources"][0] |= {"name": markup, "unit": markup}
    model["projects"][1] |= {"id": markup, "name": markup}
    service.start_worker()
    workshop = Workshop.start(api, model, label=markup)
    workshop.done(1)
    decide(workshop, ["A", markup], reasons={markup: markup, "C": markup}, note=markup)

    report = Report(workshop)

    assert report.text.count(markup) > 10
    assert f"The reason given: “{markup}”" in report.text
    assert word_text(downloaded(workshop, "/report.docx")).count(markup) > 10
    assert "<script" not in report.html
    assert not [tag for tag, fields in report.tags if {"src", "href"} & fields.keys()]
    addresses = report.html.split("url(")[1:]
    assert all(address.startswith(("#", "data:")) for address in addresses)


@pytest.mark.parametrize(
    ("query", "status", "code"), [({}, 409, "wrong_state"), ({"phase": 7}, 404, "not_found")]
)
def test_a_report_needs_a_phase_with_a_result(unsolved, query, status, code):
    refused(unsolved.get("/report", **query), status, code)


def test_a_total_counts_synergies_and_shows_its_range(service, api):
    model = parks(rules=[{"kind": "synergy", "projects": ["A", "C"], "costs": {"cost": -15}}])
    model["resources"][0]["fit"] = "middle"
    model["projects"][0]["costs"]["cost"] = [80, 140]
    service.start_worker()
    workshop = Workshop.start(api, model)
    workshop.done(1)
    decide(workshop, ["A", "C"])

    report = Report(workshop)

    assert "for €145 to €205" in report.text
    assert (
        "With each cost at the middle of its range, it takes €175 of the budget of €200, and "
        "leaves €25. At worst, it goes over the budget."
    ) in report.text
    start = report.rows.index(["A", "€110 €80 to €140", "Fund", "100 %", "Phase 1"])
    assert [row[:2] for row in report.rows[start + 1 : start + 4]] == [
        ["C", "€80"],
        ["Doing A and C together", "−€15"],
        ["Total", "€175 €145 to €205"],
    ]
    assert [
        "Discuss",
        "Borderline: in some portfolios worth considering",
        "2",
        "1",
        "€155",
    ] in report.rows
    ok(api.post("/archives", content=workshop.get("/archive").content))
