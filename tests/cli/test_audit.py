import json

import pytest

from tests.support.coreband import run_coreband
from tests.support.programmes import depot_plan
from tests.support.sessions import parks


@pytest.fixture
def audit(tmp_path):
    def run(*options, model=None):
        if model is None:
            model = parks()
            for project, funded in zip(model["projects"], ("No", "Yes", "No", "Yes"), strict=True):
                project["tags"] = {"funded": funded}
        path = tmp_path / "model.json"
        path.write_text(json.dumps(model))
        return run_coreband("audit", path, *options)

    return run


def test_json_output_has_the_verdicts_and_the_losses(audit):
    found = json.loads(audit("--tag", "funded=Yes", "--json").stdout)
    assert (found["feasible"], found["dominated"], found["exact"]) == (True, True, True)
    assert (found["regret"], found["least_shortfall"]) == pytest.approx((1.3, 0.8))
    assert list(found["weights"]) == ["people", "nature"]


def test_the_summary_says_how_open_starts_were_filled_in(audit):
    words = " ".join(audit("--projects", "Cyber (Gold), depot", model=depot_plan()).stdout.split())
    assert words.startswith("The list can be improved")
    assert "On the list" in words
    assert words.endswith("Audited as: cyber (gold) from 2027, depot from 2027")


def test_every_rule_that_the_list_breaks_is_in_a_sentence(audit):
    model = parks(rules=[{"kind": "include", "project": key} for key in "AB"])
    assert "It also breaks “B must be funded”." in audit("--projects", "D", model=model).stdout


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ((), "give one of the two"),
        (("--projects", "A,E"), "“E” is no project's name or id"),
        (("--tag", "funded"), "must be NAME=VALUE"),
    ],
)
def test_bad_input_is_refused_plainly(audit, options, cause):
    finished = audit(*options)
    assert (finished.returncode, finished.stdout) == (2, "")
    assert cause in finished.stderr
