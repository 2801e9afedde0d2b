"""What the server and the app must agree on. The app's vectors.test.ts reads the same files."""

import json
from copy import deepcopy
from pathlib import Path

import pytest

from coreband.model import wording
from coreband.model.changes import apply_changes
from coreband.model.files import parse_model
from coreband.model.schema.objectives import GREATEST_DEPTH, MOST_OBJECTIVES
from coreband.model.schema.plans import describe_entry, open_starts
from coreband.model.schema.projects import MOST_OPTIONS, MOST_PERIODS, Profile, cost_ends, duration
from coreband.model.schema.resources import MOST_POTS, Resource
from coreband.model.schema.rules import CountRule
from coreband.model.schema.statements import CentroidStatement
from coreband.model.solution.costs import synergies_among, total_cost
from coreband.model.solution.results import ProjectResult, format_core_index
from coreband.paper.bands import bar_height, column_order
from coreband.sheets.reading.numbers import readings
from coreband.workshop.decisions.overrides import overridden
from coreband.workshop.decisions.schemas import Override
from coreband.workshop.drafts.merging import carry_over
from coreband.workshop.errors import ClashError
from tests.support.spreadsheets import column_of, imported, previewed, scores, troubled


def vectors(name):
    return json.loads((Path(__file__).parent / f"{name}.json").read_text(encoding="utf-8"))


def each(name, group):
    return pytest.mark.parametrize("case", vectors(name)[group])


@each("numbers", "texts")
def test_the_meanings_of_a_text(case):
    found = {
        mark: reading.low if reading.high is None else list(reading.ends)
        for mark, reading in readings(case["text"]).items()
    }
    assert [found.get("."), found.get(",")] == [case["point"], case["comma"]]


@each("numbers", "columns")
def test_the_cells_of_a_column_are_read_together(case):
    content, columns = column_of(*case["cells"]), {"B": {"unit": case["unit"]}}
    if case["values"] is None:
        assert troubled(previewed(content, columns=columns))["B2"] == "ambiguous"
    else:
        read = scores(imported(content, columns=columns), "x")
        assert [list(one) if isinstance(one, tuple) else one for one in read] == case["values"]


@each("formats", "amounts")
def test_an_amount(case):
    assert wording.format_amount(case["amount"], case["unit"], rounded=False) == case["text"]


@each("formats", "rounded_amounts")
def test_a_rounded_amount(case):
    assert wording.format_amount(case["amount"], case["unit"]) == case["text"]


@each("formats", "core_indexes")
def test_a_core_index(case):
    assert format_core_index(case["index"]) == case["text"]


@each("formats", "counts")
def test_a_count(case):
    assert wording.counted(case["count"], "project") == case["text"]


@each("formats", "lists")
def test_a_list(case):
    assert wording.listed(case["names"], case["most"]) == case["text"]


@each("bands", "heights")
def test_the_height_of_a_bar(case):
    assert bar_height(ProjectResult(**case["standing"]), 100) == case["height"]


@each("bands", "orders")
def test_the_order_of_the_columns(case):
    bands = [[ProjectResult(**standing) for standing in band] for band in case["bands"]]
    assert column_order(bands) == case["order"]


@each("model", "centroids")
def test_the_centroid_of_a_ranking(case):
    weights = {f"c{place}": weight for place, weight in enumerate(case["weights"])}
    criteria = [{"id": key, "worst": 0, "best": 1} for key in weights]
    projects = [{"id": "A", "scores": dict.fromkeys(weights, 1)}]
    catalog = parse_model({"criteria": criteria, "projects": projects}).catalog
    statement = CentroidStatement(kind="centroid", order=list(weights), percent=0)
    slacks = [
        bound - sum(factor * weights[key] for key, factor in terms.items())
        for terms, bound in statement.constraints(catalog)
    ]
    assert slacks == pytest.approx([0] * 2 * case["count"], abs=1e-8)


@each("model", "counted_costs")
def test_what_a_cost_takes_from_its_budget(case):
    fit = {"fit": case["fit"]} if case["fit"] else {}
    model = parse_model(
        {
            "criteria": vectors("model")["model"]["criteria"],
            "resources": [{"id": "cost", "budget": 1, **fit}],
            "projects": [{"id": "A", "costs": {"cost": case["cost"]}, "scores": {"use": 1}}],
        }
    )
    assert float(model.resources[0].counted(model.projects[0].costs["cost"])) == case["counted"]


@each("model", "totals")
def test_what_projects_cost_with_their_synergies(case):
    model = parse_model(vectors("model")["model"])
    chosen = [project for project in model.projects if project.id in case["projects"]]
    total = total_cost([*chosen, *synergies_among(model, case["projects"])], model.resources[0])
    assert total == (case["counted"], case["low"], case["high"])


@each("model", "selections")
def test_the_projects_that_a_rule_selects(case):
    rule = CountRule(kind="count", max=1, **case["selection"])
    terms, _ = next(iter(rule.constraints(parse_model(vectors("model")["model"]).catalog)))
    assert sorted(funded.project for funded in terms) == case["members"]


@pytest.fixture
def programme():
    return parse_model(vectors("programmes")["model"])


def test_the_limits_on_a_programme():
    assert vectors("programmes")["limits"] == {
        "MOST_PERIODS": MOST_PERIODS,
        "MOST_OPTIONS": MOST_OPTIONS,
        "MOST_POTS": MOST_POTS,
        "MOST_OBJECTIVES": MOST_OBJECTIVES,
        "GREATEST_DEPTH": GREATEST_DEPTH,
    }


@each("programmes", "schedules")
def test_the_duration_and_the_open_starts(programme, case):
    project, periods = programme.catalog.projects[case["project"]], programme.periods
    own = project.alternatives[case["option"]]
    assert duration(own) == case["duration"]
    assert [periods[at] for at in open_starts(project, own, periods)] == case["starts"]


@each("programmes", "profiles")
def test_the_total_of_a_profile(case):
    cost, resource = Profile(**case["cost"]), Resource(id="cost", budget=1, fit=case["fit"])
    assert list(cost_ends(cost)) == case["ends"]
    assert float(resource.counted(cost)) == case["counted"]


@each("programmes", "pots")
def test_the_budget_of_pots(case):
    pots = [{"id": f"p{at}", "budget": amount} for at, amount in enumerate(case["amounts"])]
    assert Resource(id="cost", pots=pots).budget == case["budget"]


@each("programmes", "entries")
def test_an_entry_in_words(programme, case):
    assert (
        describe_entry(programme.catalog.projects[case["project"]], case["entry"]) == case["text"]
    )


@each("programmes", "overrides")
def test_what_an_override_does(programme, case):
    override = Override(**case["override"], reason=None)
    recommended = {override.project: case["before"]} if case["before"] else {}
    plan = overridden(programme, recommended, [override]).plan
    assert plan.get(override.project) == case["after"]


@each("programmes", "agendas")
def test_the_agenda_and_what_the_room_has_chosen(case):
    model = parse_model(vectors("programmes")["model"] | {"rules": case["rules"]})
    assert (model.agenda, sorted(model.chosen)) == (case["agenda"], case["chosen"])


@each("programmes", "outlines")
def test_the_order_of_an_outline(programme, case):
    assert programme.catalog.tree.members(case["objective"]) == case["members"]


@pytest.mark.parametrize(
    ("base", "case"),
    [
        pytest.param(file["base"], case, id=case["name"])
        for file in map(vectors, ["merges", "programme_merges"])
        for case in file["cases"]
    ],
)
@pytest.mark.parametrize("sides", [("mine", "theirs"), ("theirs", "mine")])
def test_two_sides_edits_merge_or_conflict(base, case, sides):
    draft, current = (edited(base, case[side]) for side in sides)
    if case["merged"] is None:
        with pytest.raises(ClashError):
            carry_over(edited(base, {}), draft, current)
    else:
        merged = apply_changes(current, carry_over(edited(base, {}), draft, current))
        assert merged.model_dump() == edited(base, case["merged"]).model_dump()


def edited(base, edits):
    for path, value in edits.items():
        base = with_value(base, path.split("/"), value)
    return parse_model(deepcopy(base))


def with_value(node, steps, value):
    keyed = isinstance(node, list) and all(isinstance(part, dict) for part in node)
    inner = {part["id"]: part for part in node} if keyed else node
    if not steps:
        return [inner[key] for key in value] if keyed and value else value
    inner = inner | {steps[0]: with_value(inner.get(steps[0]), steps[1:], value)}
    inner = {key: part for key, part in inner.items() if part is not None}
    return list(inner.values()) if keyed else inner
