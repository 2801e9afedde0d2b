"""The public library, as its manual describes it."""

import re

import pytest

from coreband import model
from coreband.errors import InvalidInputError
from coreband.rpm import non_dominated_portfolios
from tests.support import ROOT

MANUAL = ROOT / "docs" / "library.md"


def test_the_manuals_examples_run(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    for example in re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL):
        exec(example, {})
    counted, narrowed, listed = capsys.readouterr().out.splitlines()
    assert counted.endswith("True")
    assert narrowed.startswith("filter ['")
    assert sorted(eval(listed)) == [[False, True, False], [True, False, False]]


def test_every_public_name_is_in_the_manual():
    assert [
        name for name in model.__all__ if not re.search(rf"`{name}\b", MANUAL.read_text())
    ] == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"high": [[1, 1]]}, r"high: has the shape \(1, 2\)"),
        ({"high": [[0], [0]]}, "low: .*above"),
        ({"weights": [[float("nan")]]}, "weights: must be finite"),
        ({"usage": [[0.5, 1]]}, "usage: must be whole"),
        ({"limits": "many"}, "limits: must be an array"),
    ],
)
def test_flawed_arrays_are_refused_by_name(change, message):
    arrays = {
        "low": [[1], [2]],
        "high": [[1], [2]],
        "weights": [[1]],
        "usage": [[1, 1]],
        "limits": [1],
    }
    with pytest.raises(InvalidInputError, match=message):
        non_dominated_portfolios(**arrays | change)
