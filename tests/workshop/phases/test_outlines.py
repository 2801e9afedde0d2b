from coreband.model import parse_model
from coreband.model.solution.results import ProjectResult, Result
from coreband.workshop.phases.outlines import settlement, spending_of
from tests.support.sessions import parks


def result(**statuses):
    """A question mark makes a status unproven."""
    projects = [
        ProjectResult(id=key, core_index=0, status=status.rstrip("?"), proven="?" not in status)
        for key, status in statuses.items()
    ]
    return Result.model_construct(projects=projects)


def test_only_a_proven_status_is_settled():
    moved = settlement(None, result(A="core", B="core?", C="exterior?", D="exterior"))
    assert (moved.now_core, moved.now_exterior) == (["A"], ["D"])


def test_a_status_is_settled_by_the_phase_that_proves_it():
    moved = settlement(result(A="core?", B="core"), result(A="core", B="core"))
    assert moved.now_core == ["A"]


def test_only_a_settled_project_can_reopen():
    moved = settlement(result(A="core", B="core?"), result(A="borderline", B="borderline"))
    assert moved.reopened == ["A"]


def test_a_project_that_changes_sides_is_reopened_and_settled_again():
    moved = settlement(result(A="core"), result(A="exterior"))
    assert (moved.reopened, moved.now_exterior) == (["A"], ["A"])


def test_a_synergy_is_spent_with_the_least_certain_of_its_projects():
    savings = {"AB": -30, "AC": -2, "CD": -0.1}
    rules = [
        {"kind": "synergy", "projects": list(pair), "costs": {"cost": saving}}
        for pair, saving in savings.items()
    ]
    statuses = result(A="core", B="core", C="borderline", D="exterior")
    (spending,) = spending_of(parse_model(parks(rules=rules)), statuses)
    assert (spending.core, spending.borderline, spending.exterior) == (160, 78, 69.9)
