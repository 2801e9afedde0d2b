"""Phases compared: two side by side, and one project over all of them."""

from itertools import takewhile

from coreband.model.changes import changes_in_brief
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan
from coreband.model.schema.rules import ForceRule
from coreband.model.solution.results import Result, shown
from coreband.store.tables import PhaseRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.errors import NotFoundError
from coreband.workshop.phases.outlines import settled_statuses, settlement
from coreband.workshop.phases.schemas import (
    Comparison,
    Exchange,
    ProjectHistory,
    SettledBy,
    Standing,
    StatusMove,
    TradeOff,
    Wording,
)
from coreband.workshop.phases.tree import PhaseTree, has_result
from coreband.workshop.phases.wording import change_texts


def compare_phases(access: SessionAccess, before: int, after: int) -> Comparison:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        old_model, new_model = tree.model(tree.get(before)), tree.model(tree.get(after))
        old, new = tree.result(tree.get(before)), tree.result(tree.get(after))
    changes = changes_in_brief(old_model, new_model)
    return Comparison(
        **dict(trade_off(old_model, old, new_model, new)),
        before=before,
        after=after,
        exact=old.exact and new.exact,
        change_texts=change_texts(changes, old_model, new_model),
        change_count=len(changes),
        moves=_moves(old, new),
        settled=settlement(old, new),
    )


def trade_off(old_model: Model, old: Result, new_model: Model, new: Result) -> TradeOff:
    same_scales = _scales(old_model) == _scales(new_model)
    had = old.maximin.value
    lost = had - new.maximin.value

    def compared(plan: Plan) -> Plan:
        """With no delay loss, plans that differ only in their starts are the same portfolio."""
        if old_model.delay_loss or new_model.delay_loss:
            return plan
        return {
            key: {"option": one["option"]} if "option" in one else {} for key, one in plan.items()
        }

    return TradeOff(
        maximin=exchange(compared(old.maximin.plan), compared(new.maximin.plan)),
        minimax_regret=exchange(
            compared(old.minimax_regret.plan), compared(new.minimax_regret.plan)
        ),
        value_lost=lost if same_scales else None,
        value_lost_share=lost / had if same_scales and had > 0 else None,
        value_lost_proven=same_scales and old.maximin.gap == new.maximin.gap == 0,
    )


def exchange(before: Plan, after: Plan) -> Exchange:
    return Exchange(
        entering=[project for project in after if project not in before],
        leaving=[project for project in before if project not in after],
        changed=[
            project for project, entry in after.items() if before.get(project, entry) != entry
        ],
    )


def _moves(before: Result, after: Result) -> list[StatusMove]:
    old = {each.id: each.status for each in before.projects}
    new = {each.id: each.status for each in after.projects}
    unproven = {each.id for each in (*before.projects, *after.projects) if not each.proven}
    return [
        StatusMove(project=key, before=old.get(key), after=new.get(key), proven=key not in unproven)
        for key in new | old
        if old.get(key) != new.get(key)
    ]


def _scales(model: Model) -> object:
    """All that decides what a score is worth. Two models' values compare only if this is equal."""
    catalog = model.catalog
    return model.delay_loss, {
        each.id: (each.worst, each.best, each.curve, catalog.emphases(each.id))
        for each in model.criteria
    }


def get_history(access: SessionAccess, number: int, project: str) -> ProjectHistory:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        phases = [phase for phase in tree.lineage(number) if has_result(phase)]
        standings = [
            Standing(phase=phase.number, label=phase.label, **each.model_dump(exclude={"id"}))
            for phase in reversed(phases)
            for each in tree.result(phase).projects
            if each.id == project and shown(tree.result(phase), each)
        ]
        if not standings and all(
            each.id != project for each in tree.model(tree.get(number)).projects
        ):
            raise NotFoundError(f"Phase {number} has no project {project!r}.")
        settled_by = _settled_by(tree, number, project) if has_result(tree.get(number)) else None
        return ProjectHistory(project=project, standings=standings, settled_by=settled_by)


def settled_since(tree: PhaseTree, number: int) -> dict[str, PhaseRow]:
    """For each settled project, the first phase of the unbroken run with its present status."""
    unchanged = settled_statuses(tree.result(tree.get(number)))
    first_phases: dict[str, PhaseRow] = {}
    for phase in filter(has_result, tree.lineage(number)):
        statuses = settled_statuses(tree.result(phase))
        unchanged = {
            key: status for key, status in unchanged.items() if statuses.get(key) == status
        }
        first_phases |= dict.fromkeys(unchanged, phase)
    return first_phases


def _settled_by(tree: PhaseTree, number: int, project: str) -> SettledBy | None:
    settler = settled_since(tree, number).get(project)
    if settler is None:
        return None
    # A phase with no result of its own passes its changes on to the next that has one.
    unanswered = takewhile(lambda phase: not has_result(phase), tree.lineage(settler.parent))
    phases = reversed([settler, *unanswered])
    texts = [text for phase in phases for text in _what_was_said(tree, phase, project)]
    return SettledBy(phase=settler.number, label=settler.label, change_texts=texts)


def _what_was_said(tree: PhaseTree, phase: PhaseRow, project: str) -> list[str]:
    """A phase's changes in words.

    The first phase has no changes, so it gives the rules that force the project in or out, which
    are the only part of its model that is sure to have settled it.
    """
    if phase.parent is not None:
        return Wording.model_validate(phase.wording).change_texts
    model = tree.model(phase)
    forcing = (rule for rule in model.rules if isinstance(rule, ForceRule))
    return [rule.describe(model.catalog) for rule in forcing if rule.project == project]
