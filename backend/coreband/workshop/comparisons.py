"""Two phases side by side."""

from coreband.model.changes import changes_between
from coreband.model.schema.model import Model
from coreband.model.solution.results import Result
from coreband.workshop.access import SessionAccess
from coreband.workshop.outlines import settlement
from coreband.workshop.phase_tree import PhaseTree
from coreband.workshop.sentences import change_texts
from coreband.workshop.views.phases import Comparison, Exchange, StatusMove, TradeOff


def compare_phases(access: SessionAccess, before: int, after: int) -> Comparison:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        old_model, new_model = tree.model(tree.get(before)), tree.model(tree.get(after))
        old, new = tree.result(tree.get(before)), tree.result(tree.get(after))
    changes = changes_between(old_model, new_model)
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
    return TradeOff(
        maximin=exchange(old.maximin.projects, new.maximin.projects),
        minimax_regret=exchange(old.minimax_regret.projects, new.minimax_regret.projects),
        value_lost=lost if same_scales else None,
        value_lost_share=lost / had if same_scales and had > 0 else None,
        value_lost_proven=same_scales and old.maximin.gap == new.maximin.gap == 0,
    )


def exchange(before: list[str], after: list[str]) -> Exchange:
    old, new = set(before), set(after)
    return Exchange(
        entering=[project for project in after if project not in old],
        leaving=[project for project in before if project not in new],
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


def _scales(model: Model) -> dict[str, object]:
    return {each.id: (each.worst, each.best, each.curve) for each in model.criteria}
