import json

import pytest

from tests.support.coreband import run_coreband
from tests.support.sessions import parks


@pytest.fixture
def sweep(tmp_path):
    path = tmp_path / "model.json"
    path.write_text(json.dumps(parks(rules=[{"kind": "include", "project": "A"}])))
    return lambda resource, budgets, *options: run_coreband(
        "sweep", path, "--resource", resource, "--budgets", budgets, *options
    )


def test_json_output_is_a_flat_result_for_each_budget_in_the_order_given(sweep):
    finished = sweep("cost", "200, 50,340", "--json")
    present, small, ample = json.loads(finished.stdout)
    assert finished.returncode == 0
    assert (present["budget"], present["exact"], present["portfolio_count"]) == (200, True, 2)
    assert [each["core_index"] for each in present["projects"]] == [1, 0.5, 0.5, 0]
    assert (present["value_low"], present["value_high"]) == pytest.approx((1.3, 1.7))
    assert small.keys() == {"budget", "conflict"}
    assert ample["sizes"]["core"] == 4


def test_the_summary_has_a_line_for_each_budget_and_each_project(sweep):
    words = " ".join(sweep("cost", "50,200,340").stdout.split())
    assert "1 €50 no portfolio 2 €200 1 2 1 1.3 to 1.7 exact" in words
    assert "At €50:" in words
    assert "D 0 % ·· 100 % ██" in words


@pytest.mark.parametrize(
    ("resource", "budgets", "cause"),
    [
        ("staff", "5", "there is no resource 'staff'"),
        ("cost", "5,lots", "'lots' is not a number"),
        ("cost", "5,-1", "budgets[1]"),
        ("cost", "1,200,000", "without thousands separators"),
        ("cost", "nan", "budgets[0]"),
    ],
)
def test_bad_input_names_its_cause(sweep, resource, budgets, cause):
    finished = sweep(resource, budgets, "--json")
    assert (finished.returncode, finished.stdout) == (2, "")
    assert cause in finished.stderr
