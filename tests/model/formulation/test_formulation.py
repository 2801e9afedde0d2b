"""A model is compiled once, and only the formulation knows which bit is which project."""

import random
import threading
from unittest.mock import patch

import numpy as np
import pytest

from coreband.caching import cached_property
from coreband.errors import InvalidInputError
from coreband.model import advise, assess, explain, measure, parse_model, solve, sweep
from coreband.model.formulation import formulate
from coreband.model.formulation.constraints import Constraints
from coreband.rpm import api as rpm
from tests.support.models import roads, too_hard

RANK = {"kind": "rank", "order": ["damage", "delay"]}


def counting(owner, name):
    return patch.object(owner, name, autospec=True, side_effect=getattr(owner, name))


def test_solving_measuring_and_assessing_share_one_formulation():
    with counting(rpm, "weight_set") as weights, counting(Constraints, "__init__") as constraints:
        solution = solve(parse_model(roads(weights=[RANK])))
        measure(solution)
        assess(solution, ["A"])
    assert (weights.call_count, constraints.call_count) == (1, 1)


def test_changing_scores_costs_or_budgets_does_not_find_the_weight_set_again():
    data = roads(weights=[RANK])
    first = solve(parse_model(data))
    data["projects"][0]["scores"]["damage"] = 85
    with counting(rpm, "weight_set") as weights:
        assert solve(parse_model(data), first).method == "filter"
        for project in "ABC":
            explain(first, project)
        assert weights.call_count == 0
        sweep(first.model, "cost", [1e6, 2e6, 3e6])
        assert weights.call_count == 1


def test_advice_compiles_no_constraints_of_its_own():
    solution = solve(parse_model(roads()))
    with counting(Constraints, "__init__") as constraints:
        assert advise(solution).questions
    assert constraints.call_count == 0


@pytest.mark.parametrize("count", [2, 7, 8, 9, 63, 64, 65, 120])
def test_a_portfolio_survives_packing_and_its_synergy_is_never_stored(count):
    data, draw = too_hard(), random.Random(count)
    data["projects"] = data["projects"][:count]
    ids = [project["id"] for project in data["projects"]]
    data["rules"] = [{"kind": "synergy", "projects": ids[:2], "costs": {"cost": 1_000}}]
    formulation = formulate(parse_model(data))
    items, packing = formulation.items, formulation.packing
    portfolios = [[], ids, *([key for key in ids if draw.random() < 0.5] for _ in range(6))]
    rows = np.array([packing.pack(each) for each in portfolios])
    assert (items.pack(items.unpack(rows)) == packing.read(rows.tobytes())).all()
    assert [items.project_ids(each) for each in items.unpack(rows)] == portfolios
    assert packing.sizes(rows).tolist() == list(map(len, portfolios))
    assert packing.holding(rows, ids[-1]).tolist() == [ids[-1] in each for each in portfolios]
    assert packing.find(rows, {key: {} for key in ids})[0] == 1
    assert not packing.has_stray_bits(rows)
    assert packing.has_stray_bits(rows | 1) == (count % 8 > 0)
    own_costs = sum(project["costs"]["cost"] for project in data["projects"])
    assert (items.select(ids) @ items.costs.counted).tolist() == [own_costs + 1_000]


def test_an_unknown_project_cannot_be_packed():
    with pytest.raises(InvalidInputError, match="there is no project 'Z'"):
        formulate(parse_model(roads())).packing.pack(["A", "Z"])


def test_one_objects_slow_property_does_not_hold_up_anothers():
    together = threading.Barrier(2, timeout=30)

    class Slow:
        @cached_property
        def place(self):
            return together.wait()

    first, second = Slow(), Slow()
    other = threading.Thread(target=lambda: first.place)
    other.start()
    assert {second.place, (other.join(), first.place)[1]} == {0, 1}
