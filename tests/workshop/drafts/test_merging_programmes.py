import pytest

from coreband.model import apply_changes, parse_model
from coreband.workshop.drafts.merging import carry_over
from coreband.workshop.errors import ClashError
from tests.support.programmes import depot_plan


def edited(option, pot, amount):
    data = depot_plan()
    data["projects"][0]["options"][option]["costs"]["cost"] = amount
    data["resources"][0]["pots"][pot] |= {"name": f"Pot {amount}", "budget": amount}
    return parse_model(data)


def test_edits_to_different_options_and_pots_are_both_kept():
    current = edited(1, 1, 44)
    merged = apply_changes(
        current, carry_over(parse_model(depot_plan()), edited(0, 0, 11), current)
    )
    assert [each.costs["cost"] for each in merged.projects[0].options] == [11, 44]
    assert [pot.budget for pot in merged.resources[0].pots] == [11, 44, 30]
    assert merged.resources[0].budget == 85


def test_edits_to_the_same_option_clash():
    with pytest.raises(ClashError, match="cyber / options / bronze / costs / cost"):
        carry_over(parse_model(depot_plan()), edited(0, 0, 11), edited(0, 1, 44))
