"""The label that a phase gets when nobody names it."""

import pytest

from coreband.model.changes.kinds import PutProject, RemoveProject, Rename
from coreband.model.schema.model import Model
from coreband.workshop.phases.wording import default_label, wording_of

MODEL = Model.model_validate(
    {
        "criteria": [{"id": "benefit", "worst": 0, "best": 1}],
        "projects": [{"id": key, "scores": {"benefit": 1}} for key in "ABC"],
    }
)
RENAMING = Rename(kind="rename", name="Roads")


def additions(count):
    projects = (MODEL.projects[0].model_copy(update={"id": f"N{n + 1}"}) for n in range(count))
    return [PutProject(kind="put_project", project=project) for project in projects]


@pytest.mark.parametrize(
    ("changes", "label"),
    [
        (additions(1), "New project: N1"),
        (additions(2), "2 new projects: N1 and N2"),
        (additions(7), "7 new projects: N1, N2 and 5 more"),
        ([*additions(6), RENAMING], "6 new projects, and 1 other change"),
        (additions(30), "30 changes, including new projects"),
        ([RENAMING, *additions(2)], "Renamed to Roads, and 2 other changes"),
        (
            [RemoveProject(kind="remove_project", id=key) for key in "AB"],
            "2 projects removed: A and B",
        ),
    ],
)
def test_changes_of_one_kind_are_counted_together(changes, label):
    assert default_label(wording_of(MODEL, changes, MODEL), first=False) == label
