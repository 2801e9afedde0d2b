"""The k-d tree, through the dominance index, against comparing every pair."""

import numpy as np
import pytest

from coreband.rpm.arrays import to_bits
from coreband.rpm.compiled.bits import with_totals
from coreband.rpm.dominance import build_index, dominance_test, dominators
from coreband.rpm.effort import Effort
from coreband.rpm.problem import FREE, Problem


@pytest.mark.parametrize("count", [0, 1, 15, 16, 17, 256, 257, 4_097])
@pytest.mark.parametrize(("criteria", "width"), [(2, 0), (9, 0), (4, 2), (18, 1)])
def test_a_dominator_is_found_just_where_there_is_one(count, criteria, width):
    """The counts leave the last node of each level empty, full, or with one child."""
    random, size = np.random.default_rng(count), 70
    low = random.integers(0, 30, (size, criteria)) * 1.0
    high = low + width * random.integers(0, 3, low.shape)
    no_rows = np.zeros((0, size), np.int64), np.zeros(0, np.int64)
    problem = Problem(low, high, np.eye(criteria), *no_rows, np.full(size, FREE))
    rivals = random.random((count, size)) < 0.5
    candidates = random.random((60, size)) < np.linspace(0.2, 0.8, 60)[:, None]
    test = dominance_test(problem)
    index = build_index(test, with_totals(to_bits(rivals), problem.mid))
    found = dominators(test, index, with_totals(to_bits(candidates), problem.mid), Effort())
    for candidate, rival in zip(candidates, found, strict=True):
        its, theirs = rivals > candidate, rivals < candidate
        above = (its @ low >= theirs @ high).all(axis=1) & (its @ high > theirs @ low).any(axis=1)
        assert above[index.tree.order[rival]] if rival >= 0 else not above.any()
    assert count < 15 or 0 < (found >= 0).sum() < len(found)
