import pytest

from coreband.model import parse_model
from coreband.model.formulation.funding import funding_of


@pytest.mark.parametrize(
    ("north", "shared", "binding"),
    [
        (24, 5, ["shared"]),
        (24, 20, []),
        (10, 20, []),
        (5, 20, ["shared"]),
        (10, 0, ["north", "shared"]),
    ],
)
def test_a_pot_binds_when_it_is_empty_or_all_that_it_may_pay_for_is_too_dear(
    north, shared, binding
):
    pots = [
        {"id": "north", "budget": north, "projects": ["funded"]},
        {"id": "shared", "budget": shared},
    ]
    model = parse_model(
        {
            "criteria": [{"id": "use", "worst": 0, "best": 1}],
            "resources": [{"id": "cost", "pots": pots}],
            "projects": [
                {"id": key, "costs": {"cost": cost}, "scores": {"use": 1}}
                for key, cost in (("funded", 10), ("unfunded", 20))
            ],
        }
    )
    (funding,) = funding_of(model, {"funded": {}})
    assert [pot.id for pot in funding.pots if pot.binds] == binding
