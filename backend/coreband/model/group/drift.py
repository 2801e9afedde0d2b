"""What has changed between a round's question and the model that its answers are applied to."""

from collections.abc import Sequence

from coreband.model.consistency import criteria_named
from coreband.model.criteria import Criterion
from coreband.model.decision import Model
from coreband.model.group.questions import Question, View
from coreband.model.statements import CentroidStatement, RankStatement, RatioStatement
from coreband.model.wording.phrases import listed


def unchanged_criteria(question: Question, model: Model) -> dict[str, Criterion]:
    """The model's criteria that still have the scale that people were shown."""
    shown = {criterion.id: criterion.scale for criterion in question.criteria}
    return {each.id: each for each in model.criteria if shown.get(each.id) == each.scale}


def why_views_do_not_fit(question: Question, model: Model, views: Sequence[View]) -> str | None:
    """A weight is the worth of a swing, so it means nothing once the swing is another.

    A comparison depends only on the criteria it names. A share of the whole depends on them all.
    """
    statements = [statement for view in views for statement in view]
    labels = {each.id: each.label for each in (*model.criteria, *question.criteria)}
    comparisons = (RankStatement, RatioStatement, CentroidStatement)
    if all(isinstance(statement, comparisons) for statement in statements):
        needed = {key for statement in statements for _, key in criteria_named(statement)}
    else:
        needed = set(labels)
    unchanged = unchanged_criteria(question, model)
    changed = [label for key, label in labels.items() if key in needed and key not in unchanged]
    if not changed:
        return None
    verb = "has" if len(changed) == 1 else "have"
    return f"{listed(changed)} {verb} been added, removed or given another scale since it opened"
