import numpy as np
import pytest
from pydantic import ValidationError

from coreband.model.schema.criteria import Criterion

LEVELS = [{"name": "Slow", "score": 80}, {"name": "Fast", "score": 20}]


def criterion(**fields):
    return Criterion.model_validate({"id": "delay", "worst": 100, "best": 0, **fields})


@pytest.mark.parametrize("pair", [("Slow", "Fast"), ("Fast", "Slow"), ("Slow", 20.0)])
def test_level_names_span_a_range_in_either_order(pair):
    assert criterion(levels=LEVELS).ends(pair) == (20, 80)


def test_a_tolerance_widens_plain_numbers_only():
    delay = criterion(levels=LEVELS, tolerance={"kind": "percent", "amount": 2.5})
    assert delay.ends(45.9) == (44.7525, 47.0475)
    assert delay.ends(-40.0) == (-41, -39)
    assert delay.ends((40.0, 40.0)) == (40, 40)
    assert delay.ends("Fast") == (20, 20)


def test_an_absolute_tolerance_is_in_the_criterions_unit():
    assert criterion(tolerance={"kind": "absolute", "amount": 0.1}).ends(0.3) == (0.2, 0.4)


def test_values_follow_the_curve_and_its_outer_stretches():
    delay = criterion(curve=[{"score": 50, "value": 0.8}])
    scores = np.array([125.0, 100, 75, 50, 25, 0, -25])
    assert delay.values(scores) == pytest.approx([-0.4, 0, 0.4, 0.8, 0.9, 1, 1.1])


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"best": 100}, "must differ"),
        ({"curve": [{"score": 120, "value": 0.5}]}, "between worst and best"),
        ({"curve": [{"score": 70, "value": 0.5}, {"score": 30, "value": 0.4}]}, "must not fall"),
        ({"curve": [{"score": 50, "value": 80}]}, "less than or equal to 1"),
        ({"tolerance": {"kind": "percent", "amount": -1}}, "greater than or equal to 0"),
        ({"levels": LEVELS * 2}, "the same name"),
    ],
)
def test_a_scale_must_make_sense(fields, cause):
    with pytest.raises(ValidationError, match=cause):
        criterion(**fields)
