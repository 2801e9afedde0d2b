"""What each line of an archive must obey, given the lines before it. Nothing is written."""

from collections import defaultdict
from fractions import Fraction
from math import isclose

from coreband.errors import Flaw, InvalidInputError
from coreband.model.auditing.plans import plan_in
from coreband.model.changes import with_ids
from coreband.model.formulation import formulate
from coreband.model.formulation.funding import Financing, funding_of
from coreband.model.group.questions import (
    flaws_in_pair,
    scores_question,
    vote_question,
    weights_question,
)
from coreband.model.group.validation import Checker
from coreband.model.schema.fields import exact
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, completed_entry
from coreband.store.database import Database
from coreband.workshop.archive import schemas
from coreband.workshop.archive.jsonl import flaw
from coreband.workshop.archive.portfolios import check_result
from coreband.workshop.archive.schemas import Answers, RoundLine, SessionLine
from coreband.workshop.decisions.overrides import overridden
from coreband.workshop.decisions.schemas import Choice, DecisionRecord
from coreband.workshop.lists.schemas import ProjectList
from coreband.workshop.phases.service import phase_from_model
from coreband.workshop.phases.tree import PhaseTree, load_phase_model
from coreband.workshop.queue.computations import Computer
from coreband.workshop.room.answer_rows import ENTERED, OWN
from coreband.workshop.room.queries import MOST_ROUNDS


def check_phase(computer: Computer, line: schemas.PhaseLine, number: int) -> None:
    if line.number != number:
        raise flaw("number", f"must be {number}, since phases come in order")
    _check_phase_number("parent", line.parent, number - 1)
    if with_ids(line.model) != line.model:
        raise flaw("model", "needs an id on every statement and rule")
    computer.run(phase_from_model, line.model)  # Refuses statements that contradict each other.
    if (line.state == "failed") != (line.failure is not None):
        raise flaw("failure", "must be given for a failed phase, and for no other")
    if line.result is None:
        if line.method is not None or line.state == "done":
            raise flaw("result", "is missing")
    elif line.method is None or line.result.exact == (line.method == "estimate"):
        raise flaw("method", "must be 'estimate' for an estimate, and 'dp' or 'filter' otherwise")
    else:
        check_result(line.model, line.result)


def check_round(line: RoundLine, last: int, phases: int) -> None:
    if not last < line.number <= MOST_ROUNDS:
        raise flaw("number", f"must count up from 1, to at most {MOST_ROUNDS:,}")
    if (line.state == "revealed") != (line.findings is not None):
        raise flaw("findings", "must be given for a revealed round, and for no other")
    named = {
        "phase": line.phase,
        "pooled_phase": line.pooled_phase,
        "findings.consensus.phase": line.findings.consensus.phase if line.findings else None,
    }
    for field, phase in named.items():
        if phase is not None and not 1 <= phase <= phases:
            raise flaw(field, f"the archive has no phase {phase}")


def check_question(line: RoundLine, tree: PhaseTree) -> None:
    model, question = tree.model(tree.get(line.phase)), line.question
    listed = [project.id for project in question.projects]
    if line.asks_for == "vote":
        known = len(listed) == 1 and listed[0] in model.catalog.projects
        if not known or question.scored != vote_question(model, listed[0]).scored:
            raise flaw("question", f"must be a vote on one project of phase {line.phase}")
        if line.share_size:
            raise flaw("share_size", "must be null in a vote")
        return
    if line.asks_for == "scores":
        options = {each.id: {one.id for one in each.options} or None for each in question.projects}
        asked = scores_question(model, question.catalog.criteria, set(listed), options)
    elif question.pair:
        if any(flaws_in_pair(model, question.pair)) or question.adds_as is None:
            raise flaw("question.pair", f"must be siblings in phase {line.phase}, with `adds_as`")
        asked = weights_question(model, None, question.pair)
    elif question.objective is None or question.objective in model.catalog.objectives:
        asked = weights_question(model, question.objective)
    else:
        raise flaw("question.objective", f"must be an objective of phase {line.phase}")
    if not asked.criteria or question.criteria != asked.criteria:
        raise flaw("question.criteria", f"must be criteria of phase {line.phase}, in their order")
    if (question.objectives, question.objective) != (asked.objectives, asked.objective):
        raise flaw("question.objectives", f"must be the part of phase {line.phase} that is weighed")
    if listed != [project.id for project in asked.projects]:
        raise flaw("question.projects", f"must be projects of phase {line.phase}, in their order")
    if question.scored != asked.scored:
        raise flaw("question.projects", f"must have options of phase {line.phase}, with their keys")


def check_answers(line: RoundLine, people: int) -> None:
    checker, seen = Checker(line.asks_for, line.question), set()
    for place, answers in enumerate(line.findings.answers if line.findings else []):
        field = f"findings.answers[{place}]"
        if line.anonymous and answers != Answers(own=answers.own):
            raise flaw(field, "may hold only `own` in an anonymous round")
        if answers.person is not None and (answers.person >= people or answers.person in seen):
            raise flaw(f"{field}.person", "must be one of the people, and each only once")
        seen.add(answers.person)
        for source in (OWN, ENTERED):
            try:
                checker.check(getattr(answers, source))
            except InvalidInputError as error:
                flaws = (Flaw(f"{field}.{source}.{inner}", cause) for inner, cause in error.flaws)
                raise InvalidInputError(*flaws) from None


def check_session(database: Database, session_id: str, last: SessionLine, phases: int) -> None:
    _check_phase_number("current", last.current, phases)
    if history := last.undo_history:
        for number in (*history.undo, *history.redo):
            _check_phase_number("undo_history", number, phases)
    if last.draft:
        _check_phase_number("draft.base", last.draft.base, phases)
    with database.reading() as db:
        _check_decision(PhaseTree(db, session_id), last)
    for place, entry in enumerate(last.record):
        if entry.action == "signed_off":
            model = load_phase_model(database, session_id, entry.choice.phase)
            _check_sign_off(model, entry, f"record[{place}]")
    if last.approved:
        if not phases:
            raise flaw("approved", "needs a first phase, with the model that was approved")
        _check_approved(load_phase_model(database, session_id, 1), last.approved.plan)


def _check_approved(model: Model, plan: Plan) -> None:
    for key, entry in plan.items():
        if not _is_complete_entry(model, key, entry):
            raise flaw(f"approved.plan.{key}", "must be in phase 1, with its option and start")


def _is_complete_entry(model: Model, key: str, entry: PlanEntry) -> bool:
    """Whether the model has the project, and the entry gives it a valid option and start."""
    project = model.catalog.projects.get(key)
    try:
        return project is not None and completed_entry(project, entry, model.periods) == entry
    except InvalidInputError:
        return False


def _check_phase_number(field: str, number: int | None, phases: int) -> None:
    if not phases and number is not None:
        raise flaw(field, "must be null, since no phase comes before it")
    if phases and not 1 <= (number or 0) <= phases:
        raise flaw(field, f"must be a phase from 1 to {phases}")


def _check_decision(tree: PhaseTree, line: SessionLine) -> None:
    if line.choice:
        _check_choice(tree, line.choice, "choice")
        if line.choice.rule == "list":
            _check_list(tree, line.choice, line.project_list)
    elif line.record:
        raise flaw("choice", "is missing, though a sign-off is on record")
    for place, entry in enumerate(line.record):
        field, due = f"record[{place}]", "reopened" if place % 2 else "signed_off"
        if entry.action != due:
            raise flaw(f"{field}.action", f"must be {due!r}, since the two take turns")
        _check_choice(tree, entry.choice, f"{field}.choice")
    if line.record and line.record[-1].action == "signed_off":
        signed = line.record[-1].choice
        if (line.choice, line.current) != (signed, signed.phase):
            raise flaw("choice", "must be the one signed off, and rest on the current phase")


def _check_list(tree: PhaseTree, choice: Choice, listed: ProjectList | None) -> None:
    if not listed or listed.plan_in(tree.model(tree.get(choice.phase))) != choice.recommended_plan:
        raise flaw("project_list", "must be the list that the decision starts from")


def _check_choice(tree: PhaseTree, choice: Choice, field: str) -> None:
    if not any(phase.number == choice.phase and phase.state == "done" for phase in tree):
        raise flaw(f"{field}.phase", "must be a phase that is done")
    result, chosen = tree.result(tree.get(choice.phase)), set(choice.projects)
    if choice.projects != [each.id for each in result.projects if each.id in chosen]:
        raise flaw(f"{field}.projects", "must be projects of that phase, in their order")
    model = tree.model(tree.get(choice.phase))
    if (choice.rule == "compromise") != (choice.round is not None):
        raise flaw(f"{field}.round", "must be given for a compromise, and for nothing else")
    # A list or a compromise may have been replaced since.
    start = (
        plan_in(model, choice.recommended_plan)
        if choice.rule in ("list", "compromise")
        else getattr(result, choice.rule).plan
    )
    if choice.recommended != list(start):
        raise flaw(f"{field}.recommended", "must be the rule's portfolio in that phase")
    if choice.unproven != [each.id for each in result.projects if not each.proven]:
        raise flaw(f"{field}.unproven", "must be the projects that are unproven in that phase")
    if choice.recommended_plan != start:
        raise flaw(f"{field}.recommended_plan", "must be the rule's plan in that phase")
    plan, effective, _ = overridden(model, choice.recommended_plan, choice.overrides)
    if (plan, list(plan), effective) != (choice.plan, choice.projects, choice.overrides):
        raise flaw(f"{field}.overrides", "must be where the choice differs from the rule's")
    named = [each.project for each in (*choice.overrides, *choice.dormant_overrides)]
    if len(set(named)) < len(named) or overridden(model, plan, choice.dormant_overrides).effective:
        raise flaw(f"{field}.dormant_overrides", "must change nothing, and name a project once")


def _check_sign_off(model: Model, entry: DecisionRecord, field: str) -> None:
    if broken := formulate(model).broken_by(entry.choice.plan):
        raise flaw(f"{field}.choice", f"is not feasible. {broken[0]}")
    if not all(override.reason for override in entry.choice.overrides):
        raise flaw(f"{field}.choice.overrides", "must each have a reason")
    if entry.assessment is None or not entry.assessment.feasible:
        raise flaw(f"{field}.assessment", "must find the choice feasible")
    if entry.assessment.costs.keys() != {resource.id for resource in model.resources}:
        raise flaw(f"{field}.assessment.costs", "must name the model's resources")
    plan, funding = entry.choice.plan, entry.assessment.funding
    if model.has_plans and entry.assessment.plan != plan:
        raise flaw(f"{field}.assessment.plan", "must be the plan that was signed off")
    stated, due = (list(map(_invariants, each)) for each in (funding, funding_of(model, plan)))
    if stated != due or not all(map(_pots_add_up, funding)):
        raise flaw(f"{field}.assessment.funding", "must pay for that plan from the model's pots")


def _invariants(funding: Financing) -> object:
    """What all ways to pay for one plan have in common. Which pot pays for what may differ."""
    outlays: dict[tuple[str, str | None], Fraction] = defaultdict(Fraction)
    for payment in funding.payments:
        outlays[payment.project, payment.period] += exact(payment.amount)
    periods = [(each.period, each.spent) for each in funding.periods]
    return funding.resource, outlays, periods, [(pot.id, pot.budget) for pot in funding.pots]


def _pots_add_up(funding: Financing) -> bool:
    paid: dict[str | None, Fraction] = defaultdict(Fraction)
    for payment in funding.payments:
        paid[payment.pot] += exact(payment.amount)
    payers: set[str | None] = {pot.id for pot in funding.pots}
    return paid.keys() <= (payers or {None}) and all(
        isclose(paid[pot.id], pot.paid) and isclose(pot.paid + pot.left, pot.budget)
        for pot in funding.pots
    )
