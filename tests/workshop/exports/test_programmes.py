"""The report, the tables and the archive of a model with options, pots and periods."""

from collections import Counter

import pytest

from tests.support.exports import (
    Report,
    archive_lines,
    archive_of,
    csv_rows,
    decide,
    downloaded,
    on_sqlite,
    workbook_of,
)
from tests.support.programmes import depot_plan
from tests.support.sessions import Workshop, ok, refused

pytestmark = on_sqlite

BRONZE = {"project": "cyber", "action": "changed", "option": "bronze", "reason": "Enough"}
LATER = {"project": "depot", "action": "changed", "start": "2028", "reason": "No site yet"}
SAFETY_FIRST = {
    "kind": "add_weight",
    "statement": {"kind": "range", "criterion": "safety", "min": 0.8},
}
OFFICIAL = {
    "kind": "set_official_weights",
    "tag": "Area",
    "percent": 20,
    "columns": [
        {"value": "urban", "weights": {"safety": 30, "service": 70}},
        {"value": "rural", "weights": {"safety": 60, "service": 40}},
    ],
}


@pytest.fixture
def plan(service, api):
    service.start_worker()
    workshop = Workshop.start(api, depot_plan())
    workshop.done(1)
    return workshop


@pytest.fixture
def signed(plan):
    """In phase 2, the rule has Gold and the decision Bronze, beside the depot and the buses."""
    plan.solve(SAFETY_FIRST)
    decide(plan, overrides=[BRONZE])
    return plan


def table(workshop, name, phase=2):
    header, *rows = csv_rows(downloaded(workshop, f"/phases/{phase}/tables/{name}.csv"))
    return [dict(zip(header, row, strict=True)) for row in rows]


def column(rows, title):
    return [row[title] for row in rows]


def test_the_report_counts_a_project_once_and_says_that_its_level_is_open(plan):
    report = Report(plan)
    assert ["Fund", "Core: in every portfolio worth considering", "3", "€160"] in report.rows
    assert "The level is still open for 1 under Fund." in report.text
    (cyber,) = [row for row in report.rows if row[:1] == ["cyber"]]
    assert cyber[3:] == ["Fund; level still open", "100 %", "Phase 1"]


def test_the_report_says_which_phase_settled_a_level_and_which_reopened_it(plan):
    rule = {"kind": "exclude", "id": "audit", "project": "cyber", "option": "bronze"}
    plan.solve({"kind": "add_rule", "rule": {**rule, "reason": "Audit"}})
    plan.solve({"kind": "remove_rule", "id": "audit"})
    before, _, after = Report(plan).text.partition("Settled the level of 1 project.")
    assert "Reopened the level of 1 project." in after
    assert "Reopened" not in before


def test_the_bars_of_a_few_projects_have_their_names(plan):
    assert ">Cyber</text>" in downloaded(plan, "/report").decode()


def test_the_report_has_the_timeline_who_pays_and_the_changed_option(signed):
    report = Report(signed)
    assert "Fund 3 of 4 projects, for €160 From 2027: Cyber (Bronze), Depot." in report.text
    assert "When: €60 in 2027, €30 in 2028, €70 in 2029." in report.text
    for row in (
        ["Cyber", "Changed: Bronze instead of Gold", "Fund", "Enough"],
        ["Cyber (Bronze)", "€20", "", ""],
        ["Depot", "€40", "€30", ""],
        ["Buses", "", "", "€70"],
        ["Total", "€60", "€30", "€70"],
        ["2027", "€60", "€30", "€90", ""],
        ["Later money for any project, in 2028 and 2029", "€80", "€70", "€10", "No"],
        ["Buses: €40 · Depot: €30"],
        ["Total", "€200", "€160", "€40", ""],
        ["Service", "", "", "0 % to 20 %", ""],
    ):
        assert row in report.rows


def test_the_report_of_a_draft_says_what_no_pot_can_pay(plan):
    plan.solve(SAFETY_FIRST)
    decide(plan, overrides=[LATER], sign=False)
    report = Report(plan)
    assert "This draft cannot be carried out" in report.text
    assert "could not be worked out" not in report.text
    moved = "Changed: starts in 2028 instead of 2027"
    assert ["Depot", moved, "Fund", "No site yet"] in report.rows
    assert ["No pot can pay", "", "€30", ""] in report.rows
    rows = table(plan, "funding")
    assert sum(float(each or 0) for each in column(rows, "Unpaid")) == 30


def test_a_long_list_says_who_pays_beside_each_project(service, api):
    service.start_worker()
    model = depot_plan(rules=[])
    small = {"costs": {"cost": 0.5}, "scores": {"safety": 90, "speed": 90, "comfort": 90}}
    model["projects"] = [{"id": f"P{number}", **small} for number in range(41)]
    workshop = Workshop.start(api, model)
    workshop.done(1)
    report = Report(workshop)
    assert ["P0 paid by 2027 money", "€0.50", "Fund", "100 %", "Phase 1"] in report.rows
    assert "P0: €0.50" not in report.text


def test_an_earlier_sign_off_is_on_record_with_its_options(signed):
    ok(signed.post("/decision/reopen", revision=2, reason="Think again"))
    text = Report(signed).text
    assert "It funded Cyber (Bronze) from 2027, Depot from 2027, Buses from 2029" in text
    assert "Changed Cyber, Bronze instead of Gold: “Enough”" in text


def test_the_report_shows_official_percentages_and_not_their_mean(plan):
    plan.solve(OFFICIAL)
    report = Report(plan)
    assert ["Service", "", "", "70 %", "40 %"] in report.rows
    assert ["Safety", "0", "100", "30 %", "60 %"] in report.rows
    basis = report.text.partition("What the answer rests on")[2].partition("Budgets and rules")[0]
    assert "within ±20 %" in basis
    assert "45" not in basis
    assert "55" not in basis


def test_the_projects_table_has_a_row_for_each_option_and_adds_up(signed):
    rows = table(signed, "projects")
    assert column(rows, "Option [option]") == ["bronze", "gold", "", "", ""]
    assert column(rows, "Option's status [ignored]") == ["Drop", "Fund", "", "", ""]
    assert column(rows, "In the decision [ignored]") == ["yes", "no", "yes", "yes", "no"]
    assert column(rows, "Start in the decision [ignored]") == ["2027", "", "2027", "2029", ""]
    assert column(rows, "Taken from the budget for cost [ignored]") == ["20", "", "70", "70", ""]


def test_the_indexes_have_each_option_below_its_project(signed):
    rows = table(signed, "indexes")[:3]
    assert column(rows, "Option") == ["", "bronze", "gold"]
    assert column(rows, "Phase 1 status") == ["Fund; level still open", "Discuss", "Discuss"]
    assert column(rows, "Phase 2 status") == ["Fund", "Drop", "Fund"]


def test_each_portfolio_has_its_options_starts_and_spending_by_period(plan):
    rows = table(plan, "portfolios", phase=1)
    assert set(column(rows, "Option of Cyber (cyber)")) == {"bronze", "gold"}
    for row in rows:
        assert (row["Start of Buses (buses)"], row["cost in 2029"]) == ("2029", "70")
        spent = (float(row[f"cost in {year}"]) for year in (2027, 2028, 2029))
        assert sum(spent) == float(row["cost (EUR)"])


def test_what_is_paid_and_left_adds_up_to_each_pot(signed):
    rows, pots = table(signed, "funding"), Counter()
    for row in rows:
        pots[row["Pot"]] += float(row["Paid"] or row["Left"])
    assert pots == {"2027 money": 90, "Later money": 80, "Green grant": 30}
    assert [(row["Option"], row["Paid"]) for row in rows if row["Id"] == "cyber"] == [
        ("bronze", "20")
    ]
    assert set(column(rows, "Portfolio")) == {"The decision: signed off"}
    book = workbook_of(downloaded(signed, "/phases/1/tables/funding.xlsx"))
    assert book["About"]["A2"].value == "The recommended portfolio."


def opened(api, lines):
    return api.post("/archives", content=archive_of(lines))


def test_an_archive_brings_back_the_plans_and_the_decision(signed, api):
    lines = archive_lines(downloaded(signed, "/archive"))
    again = Workshop(api, ok(opened(api, lines))["id"])
    assert archive_lines(downloaded(again, "/archive"))[1:] == lines[1:]
    assert again.read("/decision")["record"] == signed.read("/decision")["record"]
    for name in ("projects", "indexes", "portfolios", "funding"):
        assert table(again, name) == table(signed, name)
    assert Report(again).rows == Report(signed).rows


def test_a_copy_has_the_same_model_and_portfolios(signed, api):
    copy = Workshop(api, ok(signed.post("/copy", name="Again", phase=2))["id"])
    assert copy.done(1)["model"] == signed.phase(2)["model"]
    assert (
        copy.phase(1)["result"]["maximin"]["plan"] == signed.phase(2)["result"]["maximin"]["plan"]
    )


@pytest.mark.parametrize(
    ("line", "path", "value", "place"),
    [
        (1, "result.maximin.plan.cyber.option", "tin", "result.maximin.plan.cyber.option"),
        (1, "result.maximin.plan.buses.start", "2028", "result.maximin"),
        (1, "result.objectives", [], "result.objectives"),
        (-1, "choice.plan.cyber.option", "gold", "choice.overrides"),
        (-1, "choice.recommended_plan.depot.start", "2028", "choice.recommended_plan"),
        (-1, "record.0.assessment.plan.cyber.option", "gold", "record[0].assessment.plan"),
        (-1, "record.0.assessment.funding.0.pots.0.left", 99, "record[0].assessment.funding"),
    ],
)
def test_a_tampered_plan_is_refused_with_its_place(signed, api, line, path, value, place):
    lines = archive_lines(downloaded(signed, "/archive"))
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    part = lines[line]
    for step in steps:
        part = part[step]
    part[last] = value
    assert f"{place}: " in refused(opened(api, lines), 422, "invalid")["detail"]
