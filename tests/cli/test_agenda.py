import json

import pytest

from tests.support.coreband import run_coreband
from tests.support.sessions import parks


@pytest.fixture
def agenda(tmp_path):
    path = tmp_path / "model.json"
    path.write_text(json.dumps(parks()))
    return lambda *options: run_coreband("agenda", path, *options)


def test_json_output_has_the_three_lists_and_both_bounds(agenda):
    found = json.loads(agenda("--size", "0", "--json").stdout)
    assert (found["discuss"], found["fund"], found["drop"]) == ([], ["A", "C"], ["B", "D"])
    assert (found["loss_found"], found["loss_at_most"]) == pytest.approx((0.4, 0.4))


def test_the_summary_gives_the_loss_as_a_share(agenda):
    words = " ".join(agenda("--size", "1").stdout.split())
    assert "Settling 3 others can lose at most 28 % of the value." in words
    assert "It includes 2 projects whose status is proven now." in words
    assert words.endswith("0 27 % 28 % 1 27 % 28 % 2 0 % 0 %")


def test_nothing_is_called_a_choice_when_all_that_is_open_fits(agenda):
    words = " ".join(agenda("--size", "2").stdout.split())
    assert "No other project is open, so nothing needs settling." in words
    assert "choice" not in words


def test_a_project_that_a_rule_fixes_is_not_counted_as_settled(tmp_path):
    path = tmp_path / "model.json"
    path.write_text(json.dumps(parks(rules=[{"kind": "include", "project": "A"}])))
    words = " ".join(run_coreband("agenda", path, "--size", "0").stdout.split())
    assert words.startswith("Discuss no project Settling 3 others can lose")
    assert "A rule already fixes 1 more project, listed here too. Fund 2: A, C Drop 2" in words


def test_a_negative_size_is_refused(agenda):
    finished = agenda("--size", "-1")
    assert (finished.returncode, finished.stdout) == (2, "")
    assert "--size" in finished.stderr
