"""Checks that an archive's decision and its record could have come about in a session."""

from coreband.model.formulation import formulate
from coreband.workshop.archive.lines import SessionLine
from coreband.workshop.archive.packing import flaw
from coreband.workshop.comparisons import exchange
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.views.portfolios import Choice, DecisionRecord


def check_decision(tree: PhaseTree, line: SessionLine) -> None:
    if line.choice:
        _check_choice(tree, line.choice, "choice")
    elif line.record:
        raise flaw("choice", "is missing, though a sign-off is on record")
    for place, entry in enumerate(line.record):
        field, due = f"record[{place}]", "reopened" if place % 2 else "signed_off"
        if entry.action != due:
            raise flaw(f"{field}.action", f"must be {due!r}, since the two take turns")
        _check_choice(tree, entry.choice, f"{field}.choice")
        if entry.action == "signed_off":
            _check_sign_off(tree, entry, field)
    if line.record and line.record[-1].action == "signed_off":
        signed = line.record[-1].choice
        if (line.choice, line.current) != (signed, signed.phase):
            raise flaw("choice", "must be the one signed off, and rest on the current phase")


def _check_choice(tree: PhaseTree, choice: Choice, field: str) -> None:
    if not any(phase.number == choice.phase and phase.state == "done" for phase in tree):
        raise flaw(f"{field}.phase", "must be a phase that is done")
    result, chosen = tree.result(tree.get(choice.phase)), set(choice.projects)
    if choice.projects != [each.id for each in result.projects if each.id in chosen]:
        raise flaw(f"{field}.projects", "must be projects of that phase, in their order")
    if choice.recommended != getattr(result, choice.rule).projects:
        raise flaw(f"{field}.recommended", "must be the rule's portfolio in that phase")
    if choice.unproven != [each.id for each in result.projects if not each.proven]:
        raise flaw(f"{field}.unproven", "must be the projects that are unproven in that phase")
    swaps = exchange(choice.recommended, choice.projects)
    due = [
        *((key, "added") for key in swaps.entering),
        *((key, "removed") for key in swaps.leaving),
    ]
    if [(each.project, each.action) for each in choice.overrides] != due:
        raise flaw(f"{field}.overrides", "must be where the choice differs from the rule's")


def _check_sign_off(tree: PhaseTree, entry: DecisionRecord, field: str) -> None:
    model = tree.model(tree.get(entry.choice.phase))
    if broken := formulate(model).broken_by(entry.choice.projects):
        raise flaw(f"{field}.choice", f"is not feasible. {broken[0]}")
    if not all(override.reason for override in entry.choice.overrides):
        raise flaw(f"{field}.choice.overrides", "must each have a reason")
    if entry.assessment is None or not entry.assessment.feasible:
        raise flaw(f"{field}.assessment", "must find the choice feasible")
    if entry.assessment.costs.keys() != {resource.id for resource in model.resources}:
        raise flaw(f"{field}.assessment.costs", "must name the model's resources")
