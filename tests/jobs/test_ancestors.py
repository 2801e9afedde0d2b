"""Finding a set to filter costs the same however long the session is."""

import random

import pytest

from coreband.jobs import ancestors
from coreband.jobs.ancestors import Envelope
from coreband.model.changes import apply_changes
from coreband.model.changes.kinds import SetScore
from coreband.model.formulation import formulate
from coreband.model.schema.model import Model
from tests.support.exports import on_sqlite
from tests.support.large_models import scored
from tests.support.sessions import PEOPLE_FIRST, set_budget, set_score


@pytest.fixture
def formulated(monkeypatch):
    """The numbers of the ancestors that are formulated."""
    numbers, original = [], ancestors._formulation_of

    def noting(database, phase, like):
        numbers.append(phase.number)
        return original(database, phase, like)

    monkeypatch.setattr(ancestors, "_formulation_of", noting)
    return numbers


@on_sqlite
def test_only_the_ancestor_that_fits_is_formulated_however_far_back_it_is(workshop, formulated):
    for step in range(1, ancestors.MOST_TRIED + 2):
        assert workshop.solve(set_score("D", "people", 10 + step))["method"] == "dp"
    assert workshop.solve(set_budget(190))["method"] == "dp"
    assert formulated == []
    back = workshop.solve(set_score("D", "people", 10), set_budget(200), PEOPLE_FIRST)
    assert (back["method"], formulated) == ("filter", [1])


@on_sqlite
def test_a_miss_goes_on_to_the_search_that_the_filtered_sets_came_from(
    workshop, formulated, monkeypatch
):
    monkeypatch.setattr(Envelope, "holds", lambda *_: True)
    for least in range(2, ancestors.MOST_TRIED + 3):
        narrower = {**PEOPLE_FIRST, "statement": PEOPLE_FIRST["statement"] | {"min": least}}
        last = workshop.solve(narrower)
    formulated.clear()
    removals = [{"kind": "remove_weight", "id": each["id"]} for each in last["statements"][1:]]
    assert (workshop.solve(*removals)["method"], formulated) == ("filter", [last["number"], 1])


def test_an_envelope_holds_whatever_narrows_its_problem():
    draw, verdicts = random.Random(1), set()
    for _ in range(60):
        lows = [[draw.randint(0, 80) for _ in range(3)] for _ in range(draw.randint(2, 20))]
        model = Model.model_validate(scored([[[low, low + 20] for low in row] for row in lows]))
        low = lows[0][1] + draw.randint(0, 12)
        score = (low, min(100, low + draw.randint(1, 16)))
        change = SetScore(kind="set_score", project="P0", criterion="c1", score=score)
        wider, later = formulate(model), formulate(apply_changes(model, [change]))
        verdicts.add((later.narrows(wider), Envelope.of(wider).holds(Envelope.of(later))))
    assert verdicts == {(True, True), (False, False)}
