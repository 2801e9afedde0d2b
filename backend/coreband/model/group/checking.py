"""Checks one person's answer against the question that they were asked."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from coreband.errors import ConflictError, Culprit, Flaw, InvalidInputError
from coreband.model.consistency import score_flaw, statement_findings
from coreband.model.decision import Model
from coreband.model.flaws import path_of
from coreband.model.group.comparisons import is_comparison, runs_in_a_circle
from coreband.model.group.questions import Answer, Question, RoundKind, View
from coreband.model.group.views import region_of
from coreband.model.wording import describe_statement
from coreband.rpm.conflicts import smallest_conflict


class Checker:
    def __init__(self, kind: RoundKind, question: Question) -> None:
        self._kind = kind
        self._criteria = {criterion.id: criterion for criterion in question.criteria}
        self._projects = {project.id for project in question.projects}

    def check(self, answer: Answer) -> None:
        """Raises InvalidInputError, or ConflictError if the answer contradicts itself."""
        found = self._in_weights(answer) if self._kind == "weights" else self._in_scores(answer)
        if flaws := list(found):
            raise InvalidInputError(*flaws)
        if answer.weights and not self._holds(answer.weights):
            raise self._contradiction(answer.weights)

    def texts(self, view: View) -> list[str]:
        return [describe_statement(statement, self._names) for statement in view]

    @cached_property
    def _names(self) -> Model:
        return Model.model_construct(criteria=list(self._criteria.values()), projects=[])

    def _in_weights(self, answer: Answer) -> Iterator[Flaw]:
        for field in ("scores", "comments"):
            if getattr(answer, field):
                yield Flaw(field, "this round asks for weights")
        for position, statement in enumerate(answer.weights or []):
            for finding in statement_findings(("weights", position), statement, self._criteria):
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
                elif score is not None and (cause := score_flaw(score, self._criteria[key])):
                    yield Flaw(path_of(("scores", project, key)), cause)

    def _holds(self, view: View) -> bool:
        """A circle is met by giving its criteria no weight, but nobody means that."""
        criteria = list(self._criteria)
        if runs_in_a_circle(view, criteria):
            return False
        return all(map(is_comparison, view)) or not region_of(view, criteria).empty

    def _contradiction(self, view: View) -> ConflictError:
        def satisfiable(positions: Sequence[int]) -> bool:
            return self._holds([view[position] for position in positions])

        texts = self.texts(view)
        culprits = tuple(
            Culprit(f"weights[{position}]", view[position].id, texts[position])
            for position in sorted(smallest_conflict(len(view), satisfiable))
        )
        if len(culprits) == 1:
            return ConflictError("No weights that sum to 100 % fit this answer", culprits)
        return ConflictError("These parts of the answer cannot all be true", culprits)
