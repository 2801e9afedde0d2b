"""The public library, as its manual describes it."""

import inspect
import os
import re
import shutil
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


def test_the_manuals_examples_run(capsys, monkeypatch, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    quoted, *examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(), re.DOTALL)
    assert (ROOT / "examples" / "audit.py").read_text().endswith(quoted)  # tests/frames runs it.
    for example in examples:
        exec(example, {})
    *wards, counted, narrowed, listed = capsys.readouterr().out.splitlines()
    assert wards[0].split() == ["group", "earmarked", "sure_to_get", "may_get"]
    assert model.read_model("bids.json").objectives[0].members == ["reach", "safety"]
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


def test_an_audit_says_in_a_notebook_what_it_found():
    found, printed = model.audit(model.solve(model.parse_model(roads())), ["A"]), []

    found._repr_pretty_(SimpleNamespace(text=printed.append), False)

    assert printed[0].splitlines() == [found.verdict, found.loss_text, found.weights_text]


def test_a_saved_model_reads_back_and_overwrites_no_spreadsheet(tmp_path):
    held = model.parse_model(roads() | {"name": "Väylät"})

    model.save_model(held, tmp_path / "roads.json")

    assert model.read_model(tmp_path / "roads.json") == held
    with pytest.raises(InvalidInputError, match=r"path: must end in \.json"):
        model.save_model(held, tmp_path / "roads.csv")


def test_changes_may_be_plain_dicts():
    held, rename = model.parse_model(roads()), {"kind": "rename", "name": "Lanes"}

    assert model.apply_changes(held, [*model.parse_changes([rename]), rename]).name == "Lanes"
    with pytest.raises(InvalidInputError, match=r"changes\[1\]"):
        model.apply_changes(held, [rename, {"kind": "rank"}])
    for alone in (rename, *model.parse_changes([rename])):
        with pytest.raises(InvalidInputError, match="changes: must be a list"):
            model.apply_changes(held, alone)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda one: model.solve("roads.json"), "model: must be a Model, from read_model.*not str"),
        (lambda one: model.solve(one.model, print), "earlier: must be a Solution"),
        (lambda one: frames.result_frame(one.result), "must be a Solution, from solve, not Result"),
        (frames.grouping_frame, "must be a Grouping, from group_by"),
        (frames.sweep_frame, "must be the list that sweep gives"),
        (lambda one: paper.save_paper("paper.html", one), "must be a Solution"),
        (lambda one: paper.save_paper(one, "a.html", robustness=True), "from check_robustness"),
        (lambda one: paper.save_paper(one, "a.html", zero=True), "from check_zero"),
        (lambda one: paper.save_bands("bands.svg", one), "results of solve"),
        (lambda one: model.solve(one.model, time_limit=None), "time_limit: must be a finite"),
        (lambda one: model.sweep(one.model, one.model.resources[0].id, 5), "budgets: takes 1 to"),
        (lambda one: model.explain(one, 1.0), "there is no project '1'"),
        (lambda one: model.audit(one, [7]), "there is no project '7'; the ids look like 'A'"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_refused_by_name(call, message):
    with pytest.raises(InvalidInputError, match=message):
        call(model.solve(model.parse_model(roads())))


def test_every_function_refuses_a_model_for_a_solution_and_the_reverse():
    solution = model.solve(model.parse_model(roads()))
    wrong = {"model": solution, "solution": solution.model}
    named = [getattr(module, name) for module in (model, frames, paper) for name in module.__all__]

    checked = 0
    for function in filter(inspect.isfunction, named):
        parameters = inspect.signature(function).parameters.values()
        needed = [each.name for each in parameters if each.default is each.empty]
        if needed and needed[0] in wrong:
            with pytest.raises(InvalidInputError, match=f"{needed[0]}: must be a"):
                function(wrong[needed[0]], *[None] * len(needed[1:]))
            checked += 1
    assert checked >= 20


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


def test_in_a_notebook_the_progress_bar_is_one_output_that_changes(capsys, monkeypatch):
    shown = []
    handle = SimpleNamespace(update=lambda data, raw: shown.append(data["text/plain"]))
    ipython = SimpleNamespace(
        get_ipython=lambda: SimpleNamespace(kernel=True),
        display=SimpleNamespace(display=lambda *_, **__: handle),
    )
    monkeypatch.setitem(sys.modules, "IPython", ipython)

    with model.progress_bar() as bar:
        bar(model.Progress("Starting", 0))
        bar(model.Progress("Nearly done", 0.9))
        assert shown[-1].startswith("Nearly done  90 % |█")

    assert (shown[-1], capsys.readouterr().err) == ("", "")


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
