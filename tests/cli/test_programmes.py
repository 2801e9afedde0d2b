"""The commands, on a model with options, pots, periods and objectives."""

import json

import pytest

from coreband.cli.summaries.result import print_summary
from coreband.cli.summaries.sweep import print_sweep
from coreband.model import apply_changes, parse_changes, parse_model, solve, sweep
from coreband.sheets.layout import project_table
from tests.sheets.test_importing_again import as_csv
from tests.support.coreband import run_coreband
from tests.support.programmes import depot_plan
from tests.workshop.exports.test_programmes import OFFICIAL


@pytest.fixture
def printed(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "120")
    return lambda: [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_json_has_a_plan_for_each_portfolio(tmp_path):
    (file := tmp_path / "model.json").write_text(json.dumps(depot_plan()))
    result = json.loads(run_coreband("solve", file, "--json", "--portfolios").stdout)
    assert list(map(list, result["plans"])) == result["portfolios"]
    assert {plan["cyber"]["option"] for plan in result["plans"]} == {"bronze", "gold"}
    assert result["projects"][2]["starts"] == {"2027": 0, "2028": 0, "2029": 1}


def test_the_summary_has_options_starts_who_pays_and_the_tree(printed):
    safety_first = {"kind": "range", "criterion": "safety", "min": 0.8}
    print_summary(solve(parse_model(depot_plan(weights=[safety_first]))), with_portfolios=True)
    lines = printed()
    for line in (
        "Gold ██████████ 100 % core ▲ ▼ €50",
        "Buses ██████████ 100 % core ▲2029 ▼2029 €70",
        "2027 €90",
        "2027 money €90 €90 €0 binds",
        "Service 0 % 20 %",
        "1 cyber (gold) from 2027, depot from 2027, buses from 2029",
    ):
        assert line in lines


def test_the_summary_gives_official_weights_as_they_were_entered(printed):
    model = apply_changes(parse_model(depot_plan()), parse_changes([OFFICIAL]))
    print_summary(solve(model), with_portfolios=False)
    assert {"Weights Area urban Area rural", "Service 70 % 40 %"} <= set(printed())


def test_a_sweep_scales_the_pots_and_shows_each_option(printed):
    model = parse_model(depot_plan())
    print_sweep(model, "cost", sweep(model, "cost", [20, 50, 400]))
    lines = printed()
    assert "All pots change in proportion." in lines
    assert any(line.startswith("At €20: ") and "2027 money" in line for line in lines)
    assert "Gold 0 % ·· 100 % ██" in lines


def test_import_reads_options_starts_and_profiles(tmp_path):
    model = parse_model(depot_plan())
    (file := tmp_path / "projects.csv").write_text(as_csv(project_table(model)))
    done = run_coreband("import", file)
    assert parse_model(json.loads(done.stdout)).projects == model.projects
    assert "was paid from pots" in done.stderr
