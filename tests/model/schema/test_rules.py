"""What each kind of rule says, names and allows. A new kind adds a case here."""

from itertools import combinations
from typing import NamedTuple, get_args

import pytest

from coreband.model import parse_model
from coreband.model.formulation import formulate
from coreband.model.schema.rules import Rule
from tests.support.models import roads

NORTH = {"region": "North"}
PORTFOLIOS = ["".join(some) for size in range(4) for some in combinations("ABC", size)]


class Case(NamedTuple):
    rule: dict
    names: str
    """The ids that it refers to."""
    allows: str
    """Of A (North, €1.5 M), B (North, €1.4 M) and C (South, €1.3 M). A dash is no project."""


RULES = {
    "Ring road must be funded": Case({"kind": "include", "project": "A"}, "A", "A AB AC ABC"),
    "Bridge must not be funded": Case({"kind": "exclude", "project": "B"}, "B", "- A C AC"),
    "The room decided to drop Bridge": Case(
        {"kind": "exclude", "project": "B", "decided": True}, "B", "- A C AC"
    ),
    "The room settled 2 projects without discussion: 1 to fund and 1 to drop": Case(
        {"kind": "settled", "fund": ["C"], "drop": ["A"], "discuss": ["B"]}, "C A B", "C BC"
    ),
    "Bypass only together with Ring road and Bridge": Case(
        {"kind": "requires", "project": "C", "needs": ["A", "B"]}, "C A B", "- A B AB ABC"
    ),
    "At least 3 projects with region North": Case(
        {"kind": "count", "tags": NORTH, "min": 3}, "", ""
    ),
    "Exactly 1 project": Case({"kind": "count", "min": 1, "max": 1}, "", "A B C"),
    "At most 1 of Bridge and Bypass": Case(
        {"kind": "count", "projects": ["B", "C"], "max": 1}, "B C", "- A B C AB AC"
    ),
    "Spend €500,000 to €1.5 M on projects with region North": Case(
        {"kind": "spend", "resource": "cost", "tags": NORTH, "min": 5e5, "max": 1.5e6},
        "cost",
        "A B AC BC",
    ),
    "Spend at least €2,000,001 in all": Case(
        {"kind": "spend", "resource": "cost", "min": 2_000_001}, "cost", "AB AC BC ABC"
    ),
    "Counting funded projects, Bridge + 2 × Bypass comes to at most 2": Case(
        {"kind": "linear", "terms": {"B": 1, "C": 2}, "max": 2}, "B C", "- A B C AB AC"
    ),
    "Together, Ring road and Bridge cost €6 M more and score 5 more on Damage": Case(
        {
            "kind": "synergy",
            "projects": ["A", "B"],
            "costs": {"cost": 6e6},
            "scores": {"damage": 5},
        },
        "A B cost damage",
        "- A B C AC BC",
    ),
}


def model_with(words):
    ample = {"id": "cost", "unit": "EUR", "budget": 5e6}
    return parse_model(roads(rules=[RULES[words].rule], resources=[ample]))


def test_every_kind_has_a_case():
    classes = get_args(get_args(Rule)[0])
    kinds = {kind for each in classes for kind in get_args(each.model_fields["kind"].annotation)}
    assert {case.rule["kind"] for case in RULES.values()} == kinds


@pytest.mark.parametrize("words", RULES)
def test_a_rule_in_words(words):
    model = model_with(words)
    assert model.rules[0].describe(model.catalog) == words


@pytest.mark.parametrize("words", RULES)
def test_a_rule_knows_what_it_names(words):
    (rule,) = model_with(words).rules
    assert [reference.id for reference in rule.references()] == RULES[words].names.split()


@pytest.mark.parametrize("words", RULES)
def test_a_rule_allows_just_the_portfolios_that_keep_it(words):
    formulation = formulate(model_with(words))
    allowed = [
        each or "-" for each in PORTFOLIOS if not formulation.broken_by({key: {} for key in each})
    ]
    assert allowed == RULES[words].allows.split()
