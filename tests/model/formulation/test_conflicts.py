"""A conflict says how far off it is, and all that must go."""

import pytest

from coreband.errors import ConflictError
from coreband.model import parse_model, solve
from tests.support.models import roads

CRITERIA = ("damage", "delay", "safety")


def conflict_in(**replaced):
    with pytest.raises(ConflictError) as raised:
        solve(parse_model(roads(**replaced)))
    return raised.value


def each_weight(**bounds):
    return [{"kind": "range", "criterion": key, **bounds} for key in CRITERIA]


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        (each_weight(min=0.333, max=0.333), "at most 99.9 %"),
        (each_weight(min=0.334, max=0.334), "at least 100.2 %"),
        ([{"kind": "floor", "min": 0.2}, each_weight(min=0.7)[0]], "at least 110 %"),
    ],
)
def test_weights_that_cannot_sum_to_the_whole_are_told_their_sum(weights, total):
    shortfall = conflict_in(weights=weights).shortfall
    assert shortfall == f"These weights sum to {total}, and they must sum to 100 %."


def test_two_ranges_of_one_weight_are_told_no_sum():
    assert conflict_in(weights=[each_weight(min=0.6)[0], each_weight(max=0.5)[0]]).shortfall is None
