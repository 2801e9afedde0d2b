"""Checks an answer against its question, and a question against a model that has changed since."""

from collections.abc import Iterator, Sequence

from coreband.errors import ConflictError, Culprit, Flaw, InvalidInputError
from coreband.model.formulation import WeightInformation
from coreband.model.group.schemas import Answer, Question, RoundKind
from coreband.model.group.views import is_comparison, runs_in_a_circle
from coreband.model.schema.consistency import findings_in
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.kinds import Catalog
from coreband.model.schema.model import Model
from coreband.model.schema.statements import CentroidStatement, RankStatement, RatioStatement, View
from coreband.model.schema.validation import path_of
from coreband.model.wording import listed, plural
from coreband.rpm import api as rpm


class Checker:
    def __init__(self, kind: RoundKind, question: Question) -> None:
        self._kind = kind
        self._catalog = Catalog(question.criteria)
        self._criteria = self._catalog.criteria
        self._projects = {project.id for project in question.projects}

    def check(self, answer: Answer) -> None:
        """Raises InvalidInputError, or ConflictError if the answer contradicts itself."""
        found = self._in_weights(answer) if self._kind == "weights" else self._in_scores(answer)
        if flaws := list(found):
            raise InvalidInputError(*flaws)
        if answer.weights and not self._holds(answer.weights):
            raise self._contradiction(answer.weights)

    def texts(self, view: View) -> list[str]:
        return [statement.describe(self._catalog) for statement in view]

    def _in_weights(self, answer: Answer) -> Iterator[Flaw]:
        for field in ("scores", "comments"):
            if getattr(answer, field):
                yield Flaw(field, "this round asks for weights")
        for position, statement in enumerate(answer.weights or []):
            for finding in findings_in(("weights", position), statement, self._catalog):
                yield Flaw(path_of(finding.place), finding.cause)

    def _in_scores(self, answer: Answer) -> Iterator[Flaw]:
        if answer.weights:
            yield Flaw("weights", "this round asks for scores")
        for field in ("scores", "comments"):
            for project in getattr(answer, field):
                if project not in self._projects:
                    yield Flaw(path_of((field, project)), "is not a project of this round")
        for project, scores in answer.scores.items():
            for key, score in scores.items():
                if key not in self._criteria:
                    yield Flaw(
                        path_of(("scores", project, key)), "is not a criterion of this round"
                    )
                elif (
                    score is not None
                    and score != ""
                    and (cause := self._criteria[key].flaw_in(score))
                ):
                    yield Flaw(path_of(("scores", project, key)), cause)

    def _holds(self, view: View) -> bool:
        """A circle is met by giving its criteria no weight, but nobody means that."""
        criteria = list(self._criteria.values())
        if runs_in_a_circle(view, criteria):
            return False
        return all(map(is_comparison, view)) or WeightInformation(criteria).admits(view)

    def _contradiction(self, view: View) -> ConflictError:
        def satisfiable(positions: Sequence[int]) -> bool:
            return self._holds([view[position] for position in positions])

        texts = self.texts(view)
        culprits = tuple(
            Culprit(f"weights[{position}]", view[position].id, texts[position])
            for position in sorted(rpm.smallest_conflict(len(view), satisfiable))
        )
        if len(culprits) == 1:
            return ConflictError("No weights that sum to 100 % fit this answer", culprits)
        return ConflictError("These parts of the answer cannot all be true", culprits)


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
        needed = {named.id for statement in statements for named in statement.references()}
    else:
        needed = set(labels)
    unchanged = unchanged_criteria(question, model)
    changed = [label for key, label in labels.items() if key in needed and key not in unchanged]
    if not changed:
        return None
    verb = plural(len(changed), "has", "have")
    return f"{listed(changed)} {verb} been added, removed or given another scale since it opened"
