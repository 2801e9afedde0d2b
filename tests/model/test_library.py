"""The public library, as its manual describes it."""

import os
import re
import subprocess
import sys
from types import SimpleNamespace

import pytest

from coreband import frames, model, paper, sheets
from coreband.errors import InvalidInputError
from coreband.rpm import non_dominated_portfolios
from coreband.sheets.unattended.options import ImportOptions
from tests.support import ROOT
from tests.support.models import roads

MANUAL = ROOT / "docs" / "library.md"


def test_the_manuals_examples_run(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    quoted, *examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert (ROOT / "examples" / "audit.py").read_text().endswith(quoted)  # tests/frames runs it.
    for example in examples:
        exec(example, {})
    counted, narrowed, listed = capsys.readouterr().out.splitlines()
    assert counted.endswith("True")
    assert narrowed.startswith("filter ['")
    assert sorted(eval(listed)) == [[False, True, False], [True, False, False]]


def test_every_public_name_is_in_the_manual():
    names = [name for module in (frames, model, paper, sheets) for name in module.__all__]
    names += ImportOptions.model_fields
    assert [name for name in names if not re.search(rf"`{name}\b", MANUAL.read_text())] == []


def test_a_model_says_in_a_notebook_what_it_holds():
    rank, force = (
        {"kind": "rank", "order": ["delay", "safety"]},
        {"kind": "include", "project": "C"},
    )
    printed = []

    held = model.parse_model(roads(weights=[rank], rules=[force]))
    held._repr_pretty_(SimpleNamespace(text=printed.append), False)

    heading, budget, statement, rule = printed[0].splitlines()
    assert heading == "Roads: 3 projects, scored on damage, delay and safety"
    assert ("€3 M" in budget, "Delay" in statement, "Bypass" in rule) == (True, True, True)


WARM_UP = [sys.executable, "-c", "import coreband.model as model; model.warm_up()"]


def test_the_first_call_says_that_it_is_compiling(tmp_path):
    no_cache = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen(WARM_UP, env=no_cache, stderr=subprocess.PIPE, text=True) as first:
        said = first.stderr.readline()
        first.kill()

    assert said.startswith("Coreband is compiling its search")


def test_a_later_call_says_nothing():
    model.warm_up()

    assert subprocess.run(WARM_UP, capture_output=True, check=True).stderr == b""


def test_the_progress_bar_shows_each_stage_and_then_clears_its_line(capsys):
    with model.progress_bar() as bar:
        model.solve(model.parse_model(roads()), on_progress=bar)
        bar(model.Progress("Solving each case", 0.25))
        bar(model.Progress("Nearly done", 0.9))

    printed = capsys.readouterr()
    *lines, cleared, _ = printed.err.split("\r")
    assert printed.out == ""
    assert lines[1].startswith("Finding good portfolios   0 %")
    assert lines[-1].startswith("Nearly done  90 %")
    assert cleared.isspace()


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
