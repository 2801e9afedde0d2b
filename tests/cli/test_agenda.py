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
    assert words.endswith("0 27 % 28 % 1 27 % 28 % 2 0 % 0 %")


def test_a_negative_size_is_refused(agenda):
    finished = agenda("--size", "-1")
    assert (finished.returncode, finished.stdout) == (2, "")
    assert "--size" in finished.stderr
