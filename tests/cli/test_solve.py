import json
import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

from coreband.cli.summaries.result import print_summary
from coreband.cli.summaries.sweep import print_sweep
from coreband.model import parse_model, solve
from coreband.model.advice import sweep
from coreband.model.solution.results import format_core_index
from tests.support import ROOT
from tests.support.coreband import COREBAND, environment, run_coreband
from tests.support.models import roads, too_hard


@pytest.fixture
def model_file(tmp_path):
    def write(data):
        (tmp_path / "model.json").write_text(json.dumps(data))
        return tmp_path / "model.json"

    return write


def test_json_output_is_the_result_and_nothing_else(model_file):
    ranked = roads(rules=[{"kind": "include", "project": "A"}])
    finished = run_coreband("solve", model_file(ranked), "--json", "--portfolios", "--threads", 1)
    result = json.loads(finished.stdout)
    assert finished.returncode == 0
    assert result["exact"] is True
    assert sorted(result["portfolios"]) == [["A", "B"], ["A", "C"]]
    assert [project["core_index"] for project in result["projects"]] == [1, 0.5, 0.5]


def test_the_summary_shows_names_as_written_and_obeys_none(model_file):
    data = roads(name="[bold]Roads[/oops] :smile:", rules=[{"kind": "include", "project": "A"}])
    data["projects"][0]["name"] = "[red]Ring\x1b[2J"
    data["resources"][0]["name"] = "[/Cost]"
    summary = run_coreband("solve", model_file(data), "--portfolios").stdout
    words = " ".join(summary.split())
    assert "[bold]Roads[/oops] :smile:" in words
    assert "Exact: 2 non-dominated portfolios" in words
    assert "Fund (core) 1 project €1.5 M Discuss (borderline) 2 projects €2.7 M" in words
    assert "[red]Ring [2J ██████████ 100 % core" in words
    assert "A, C" in words


def test_an_ascii_console_still_gets_a_summary(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    finished = run_coreband("solve", ROOT / "examples" / "town.json")
    assert finished.returncode == 0
    assert "School crossings" in finished.stdout


def test_an_estimate_says_so_with_its_unproven_statuses_and_gaps(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    solution = solve(parse_model(roads(rules=[{"kind": "include", "project": "A"}])))
    solution.result.exact = solution.result.projects[0].proven = False
    solution.result.maximin.gap = 0.25
    print_summary(solution, with_portfolios=False)
    summary = capsys.readouterr().out
    assert "This is an estimate." in summary
    assert "core so far" in summary
    assert "1 not proven" in summary
    assert "better by up to 0.25" in summary


def test_an_estimate_that_is_too_early_lists_no_status(capsys):
    model = parse_model(too_hard())
    print_summary(solve(model, time_limit=0), with_portfolios=False)
    print_sweep(model, "cost", sweep(model, "cost", [3_000], time_limit=0))
    words = " ".join(capsys.readouterr().out.split())
    assert words.count("too early to say") == 2
    assert "(core)" not in words
    assert "P0" not in words


def test_a_model_too_hard_for_the_time_limit_gives_an_estimate(model_file):
    finished = run_coreband("solve", model_file(too_hard()), "--json", "--time-limit", 1)
    result = json.loads(finished.stdout)
    assert result["exact"] is False
    assert "portfolios" not in result


def test_an_exact_search_that_runs_out_of_time_exits_with_1(model_file):
    arguments = ("--json", "--method", "exact", "--time-limit", 0.5)
    finished = run_coreband("solve", model_file(too_hard()), *arguments)
    assert (finished.returncode, finished.stdout) == (1, "")
    assert "Traceback" not in finished.stderr


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (roads(rules=[{"kind": "include", "project": "X"}]), [], "rules[0].project: there is no"),
        (roads(weights=[{"kind": "floor", "min": 0.5}]), [], "at least 50 % of the weight"),
        (roads(rules=[{"kind": "count", "min": 3}]), [], "At least 3 projects"),
        (roads(), ["--time-limit", "nan"], "above 0"),
        (roads(), ["--threads", "0"], "--threads"),
    ],
)
def test_bad_input_exits_with_2_and_a_plain_message(model_file, data, options, message):
    finished = run_coreband("solve", model_file(data), "--json", *options)
    assert (finished.returncode, finished.stdout) == (2, "")
    assert message in finished.stderr.splitlines()[-1]
    assert "Traceback" not in finished.stderr


@pytest.fixture
def interruptible():
    """A suite run in a shell's background ignores Ctrl-C, and its children would inherit that."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("interruptible")
def test_a_terminal_shows_progress_and_ctrl_c_ends_it_cleanly(model_file):
    screen, terminal = os.openpty()
    command = [COREBAND, "solve", model_file(too_hard()), "--json", "--time-limit", "300"]
    env = environment() | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal, env=env) as process:
        os.close(terminal)
        shown = b""
        while b" % |" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        with suppress(OSError):  # Linux ends a closed terminal with an error.
            while more := os.read(screen, 4096):
                shown += more
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    os.close(screen)
    assert b"Traceback" not in shown


def test_what_a_c_library_prints_stays_off_standard_output():
    script = (
        "import ctypes; from coreband.cli.terminal import stdout_diverted\n"
        "with stdout_diverted(): ctypes.CDLL(None).printf(b'noise')\n"
        "print('result')"
    )
    finished = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert (finished.stdout, finished.stderr) == (b"result\n", b"noise")


def test_the_command_starts_without_its_heavy_libraries():
    script = "import sys, coreband.cli; print({'numpy', 'fastapi', 'celery'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("index", "shown"),
    [(0, "0 %"), (0.001, "<1 %"), (0.125, "13 %"), (0.999, ">99 %"), (1, "100 %")],
)
def test_a_core_index_is_never_rounded_to_certainty(index, shown):
    assert format_core_index(index) == shown


def test_a_mistyped_data_folder_is_named_and_not_made(tmp_path):
    finished = run_coreband("sign-in-link", "--data", tmp_path / "typo")
    assert (finished.returncode, list(tmp_path.iterdir())) == (2, [])
    assert f"There is no database at {tmp_path / 'typo'}" in finished.stderr
