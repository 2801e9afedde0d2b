"""Which of a model's statements a weights round replaces, and which stand."""

from hashlib import blake2s

from coreband.errors import ConflictError
from coreband.model.formulation import WeightInformation
from coreband.model.group.siblings import Siblings
from coreband.model.schema.model import Model
from coreband.model.schema.statements import Statement, View

POOLED = "pooled"
"""The id of the statement that a round on a flat list, or on the top of a tree, puts in."""
_LONGEST_ID_SPELT_OUT = 150


def pooled_id(siblings: Siblings | None) -> str:
    if siblings and siblings.adds_as:
        return siblings.adds_as
    if siblings is None or (key := siblings.parent) is None:
        return POOLED
    if len(key) > _LONGEST_ID_SPELT_OUT:
        key = blake2s(key.encode(), digest_size=10).hexdigest()
    return f"{POOLED}:{key}"


def is_replaced(statement: Statement, siblings: Siblings | None) -> bool:
    """Whether an earlier round on the same weights put the statement in.

    Its id may name another objective, if the tree has changed since.
    """
    if statement.id == pooled_id(siblings):
        return True
    if siblings is None or siblings.adds_as or (statement.id or "").partition(":")[0] != POOLED:
        return False
    named = {each.id for each in statement.references()} - {siblings.parent}
    return bool(named) and named <= set(siblings.ids)


def without_replaced(model: Model, siblings: Siblings | None) -> Model:
    kept = [each for each in model.weights if not is_replaced(each, siblings)]
    return model.model_copy(update={"weights": kept})


def with_view(model: Model, siblings: Siblings | None, view: View) -> Model:
    """The model with one person's view. Its statements stay apart, so a conflict can name one."""
    alone = model.model_copy(
        update={"weights": [*without_replaced(model, siblings).weights, *view]}
    )
    if siblings and (conflict := siblings.contradiction(WeightInformation.of(alone))):
        raise ConflictError("These statements contradict each other", tuple(conflict))
    return alone
