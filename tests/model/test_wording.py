import pytest
from pydantic import TypeAdapter

from coreband.model import wording
from coreband.model.changes import Change, describe_change
from coreband.model.files import parse_model
from coreband.model.schema.resources import Resource
from tests.support.models import roads
from tests.support.sessions import parks, set_budget

RANK = {"kind": "rank", "id": "first", "order": ["damage", "delay"]}
RATIO = {"kind": "ratio", "criterion": "safety", "to": "delay"}

STATEMENTS = {
    "Damage matters most": RANK | {"order": ["damage", ["delay", "safety"]]},
    "Delay matters least": RANK | {"order": [["damage", "safety"], "delay"]},
    "Damage matters at least as much as Delay": RANK,
    "In order of importance: Delay, then Safety, then Damage": RANK
    | {"order": ["delay", "safety", "damage"]},
    "Safety is worth 2.2 to 2.5 times Delay": RATIO | {"min": 2.2, "max": 2.5},
    "Safety is worth at least as much as Delay": RATIO | {"min": 1},
    "Safety is worth exactly 3 times Delay": RATIO | {"min": 3, "max": 3},
    "Delay carries at most 7 % of the weight": {"kind": "range", "criterion": "delay", "max": 0.07},
    "Every criterion carries at least 5 % of the weight": {"kind": "floor", "min": 0.05},
    "In weight, Damage − 2 × Delay comes to at least 0 %": (
        {"kind": "linear", "terms": {"damage": 1, "delay": -2}, "min": 0}
    ),
    "Weights lie within ±10 % of the centre of the ranking Delay, Damage": (
        {"kind": "centroid", "order": ["delay", "damage"], "percent": 10}
    ),
    "Either (Damage matters at least as much as Delay) or (Any weights)": (
        {"kind": "any_of", "views": [[RANK], []]}
    ),
    "Any of 12 views of the weights may hold": {"kind": "any_of", "views": [[RANK]] * 12},
}
CHANGES = {
    "Budget cut from €3 M to €2.5 M": {"kind": "set_budget", "resource": "cost", "budget": 2.5e6},
    "Bridge scores 3 to 4.5 on Delay": (
        {"kind": "set_score", "project": "B", "criterion": "delay", "score": [3, 4.5]}
    ),
    "Late scores Good on Safety": (
        {"kind": "set_score", "project": "Late", "criterion": "safety", "score": "Good"}
    ),
    "Withdrawn: Damage matters at least as much as Delay": {"kind": "remove_weight", "id": "first"},
    "Point estimates for Bridge": {"kind": "use_point_estimates", "projects": ["B"]},
    "New project: Late": {"kind": "put_project", "project": {"id": "Late", "scores": {}}},
    "Delay: worst changed": {
        "kind": "put_criterion",
        "criterion": {"id": "delay", "name": "Delay", "worst": 36, "best": 0},
    },
    "Bypass costs €1.2 M to €1.25 M instead of €1.3 M": {
        "kind": "put_project",
        "project": roads()["projects"][2] | {"costs": {"cost": [1.2e6, 1.25e6]}},
    },
    "Project removed: Bypass": {"kind": "remove_project", "id": "C"},
    "Statements reordered": {"kind": "reorder", "section": "weights", "ids": ["first"]},
    "Renamed to Streets": {"kind": "rename", "name": "Streets"},
}


@pytest.mark.parametrize("words", STATEMENTS)
def test_a_statement_in_words(words):
    model = parse_model(roads(weights=[STATEMENTS[words]]))
    assert model.weights[0].describe(model.catalog) == words


@pytest.mark.parametrize("words", CHANGES)
def test_a_change_in_words(words):
    change = TypeAdapter(Change).validate_python(CHANGES[words])
    assert describe_change(change, parse_model(roads(weights=[RANK]))) == words


@pytest.mark.parametrize(("key", "words"), [("cost", "€9"), ("2028", "€9 for 2028")])
def test_a_budget_names_its_resource_unless_that_says_nothing(key, words):
    assert Resource(id=key, unit="EUR", budget=9).describe() == f"Budget of {words}"


def test_a_budget_is_never_rounded():
    staff = Resource(id="staff", name="Staff time", unit="hours", budget=1_234_567)
    assert staff.describe() == "Budget of 1,234,567 hours for Staff time"


@pytest.mark.parametrize(
    ("amount", "unit", "words"),
    [
        (2_861_400, "EUR", "€2.86 M"),
        (999_600_000, "usd", "$1 bn"),
        (4.2e12, "£", "£4,200 bn"),
        (120_000, "EUR", "€120,000"),
        (1200.5, "EUR", "€1,200.50"),
        (-1_500, "EUR", "−€1,500"),
        (0.1 + 0.2, "staff", "0.3 staff"),
        (0.000001, None, "0.000001"),
        (-1e-12, None, "0"),
    ],
)
def test_an_amount_in_words(amount, unit, words):
    assert wording.format_amount(amount, unit) == words


@pytest.mark.parametrize(
    ("share", "whole", "ceiling", "text"),
    [
        (0.0311, "the value", True, "3.2 % of the value"),
        (1.0, "the value", True, "100 % of the value"),
        (1.07, "its value", True, "1.1 times its value"),
        (1.2, "its value", True, "1.2 times its value"),
        (2.38, "", False, "2.3 times"),
    ],
)
def test_a_share_above_the_whole_is_worded_as_a_multiple(share, whole, ceiling, text):
    assert wording.format_share_bound(share, whole, ceiling=ceiling) == text


@pytest.mark.parametrize(
    ("ends", "unit", "text"),
    [
        ((1300, 1900), "residents a week", "1,300 to 1,900 residents a week"),
        ((14, 14), "weeks", "14 weeks"),
        ((900_000, 1.2e6), "SEK", "900,000 to 1.2 M SEK"),
        ((2, 3), "t (CO2)", "2 to 3 t (CO2)"),
        ((100, 140), "EUR", "€100 to €140"),
        ((1, 2), None, "1 to 2"),
    ],
)
def test_a_range_has_its_unit_once(ends, unit, text):
    assert wording.from_to((wording.format_amount(end, unit) for end in ends), unit) == text


def test_rules_and_changes_have_their_unit_once():
    rules = [
        {"kind": "spend", "resource": "cost", "projects": ["A", "B"], "min": 10, "max": 30},
        {"kind": "synergy", "projects": ["A", "B"], "costs": {"cost": [-8, -5]}},
    ]
    model = parse_model(
        parks(resources=[{"id": "cost", "unit": "weeks", "budget": 200}], rules=rules)
    )
    spending, synergy = (rule.describe(model.catalog) for rule in model.rules)
    assert "10 to 30 weeks" in spending
    assert synergy == "Together, A and B save 5 to 8 weeks"
    cut = TypeAdapter(Change).validate_python(set_budget(150))
    assert describe_change(cut, model) == "Budget cut from 200 to 150 weeks"


@pytest.mark.parametrize(
    ("fund", "drop", "text"),
    [
        (2, 1, "2 to fund and 1 to drop"),
        (3, 0, "all to fund"),
        (0, 2, "both to drop"),
        (0, 1, "to drop"),
    ],
)
def test_a_split_names_no_count_of_zero(fund, drop, text):
    assert wording.fund_and_drop(fund, drop) == text
