"""Checks an answer against its question, and a question against a model that has changed since."""

from collections.abc import Iterator, Sequence

from coreband.errors import ConflictError, Culprit, Flaw, InvalidInputError
from coreband.model.formulation import WeightInformation
from coreband.model.group.schemas import Answer, Question, RoundKind
from coreband.model.group.siblings import Siblings
from coreband.model.group.views import is_comparison, runs_in_a_circle
from coreband.model.group.votes import flaws_in
from coreband.model.schema.consistency import findings_in
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.kinds import Finding
from coreband.model.schema.model import Model
from coreband.model.schema.statements import (
    CentroidStatement,
    FloorStatement,
    LinearStatement,
    PlainStatement,
    RangeStatement,
    RankStatement,
    RatioStatement,
    View,
)
from coreband.model.schema.validation import path_of
from coreband.model.wording import listed, plural
from coreband.rpm import api as rpm


class Checker:
    """Checks people's answers against one round's question."""

    def __init__(self, kind: RoundKind, question: Question) -> None:
        self._kind = kind
        self._catalog = question.catalog
        self._siblings = question.siblings_in(self._catalog)
        self._criteria = self._catalog.criteria
        self._projects = {project.id: project for project in question.projects}
        self._scored = question.scored

    def check(self, answer: Answer) -> None:
        """Raises InvalidInputError, or ConflictError if the answer contradicts itself."""
        finders = {"weights": self._in_weights, "scores": self._in_scores, "vote": self._in_vote}
        if flaws := list(finders[self._kind](answer)):
            raise InvalidInputError(*flaws)
        if answer.weights and not self._holds(answer.weights):
            raise self._contradiction(answer.weights)

    def texts(self, view: View) -> list[str]:
        return [statement.describe(self._catalog) for statement in view]

    def _in_vote(self, answer: Answer) -> Iterator[Flaw]:
        for field in ("weights", "scores", "comments"):
            if getattr(answer, field):
                yield Flaw(field, "this round asks for a vote")
        if answer.vote:
            (project,) = self._projects.values()
            yield from flaws_in(answer.vote, project, "vote")

    def _in_weights(self, answer: Answer) -> Iterator[Flaw]:
        for field in ("scores", "comments", "vote"):
            if getattr(answer, field):
                yield Flaw(field, "this round asks for weights")
        for position, statement in enumerate(answer.weights or []):
            place = ("weights", position)
            findings = list(findings_in(place, statement, self._catalog))
            if self._siblings and not findings:
                beyond = _beyond(self._siblings, statement)
                findings = [each._replace(place=(*place, *each.place)) for each in beyond]
            yield from (Flaw(path_of(each.place), each.cause) for each in findings)

    def _in_scores(self, answer: Answer) -> Iterator[Flaw]:
        for field in ("weights", "vote"):
            if getattr(answer, field):
                yield Flaw(field, "this round asks for scores")
        for field, known in (("scores", self._scored), ("comments", self._projects)):
            for key in getattr(answer, field):
                if key not in known:
                    yield Flaw(path_of((field, key)), self._why_unknown(key))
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

    def _why_unknown(self, key: str) -> str:
        if key in self._projects:
            keys = ", ".join(map(repr, self._projects[key].scored))
            return f"has options, which are scored under {keys}"
        if key in self._scored:
            return f"is an option; comment on its project, {self._scored[key].project!r}"
        return "is not a project of this round"

    def _holds(self, view: View) -> bool:
        """Whether it can hold. A circle of ratios holds at weights of 0, but nobody means that."""
        criteria = list(self._criteria.values())
        if self._siblings:
            criteria, view = self._siblings.criteria, self._siblings.flat(view)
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


def _beyond(siblings: Siblings, statement: PlainStatement) -> Iterator[Finding]:
    """Where a statement says something of weights that the round does not ask about."""
    for named in statement.references():
        if named.section == "weighed" and named.id not in siblings.ids:
            yield Finding(named.place, f"this round weighs only {', '.join(siblings.ids)}")
    if siblings.is_pair:
        if not is_comparison(statement):
            yield Finding(("kind",), "a pair takes only a ranking, or a ratio above 0")
        return
    inside = f"this round asks about shares within {siblings.parent!r}"
    match statement:
        case FloorStatement():
            yield Finding(("kind",), "a floor is on every criterion; give a range for each weight")
        case RangeStatement() if siblings.parent and statement.within != siblings.parent:
            yield Finding(("within",), f"must be given, as {inside}")
        case LinearStatement() if siblings.parent and (statement.min or statement.max):
            yield Finding(("min" if statement.min else "max",), f"must be 0, as {inside}")


def unchanged_criteria(question: Question, model: Model) -> dict[str, Criterion]:
    """The model's criteria that still have the scale that people were shown."""
    shown = {criterion.id: criterion.scale for criterion in question.criteria}
    return {each.id: each for each in model.criteria if shown.get(each.id) == each.scale}


def why_views_do_not_fit(question: Question, model: Model, views: Sequence[View]) -> str | None:
    """A weight is the worth of a swing, so it means nothing once the swing is another.

    A comparison depends only on the criteria it names. A share of the whole depends on them all.
    """
    statements = [statement for view in views for statement in view]
    then, now = question.catalog, model.catalog
    labels = {key: each.label for key, each in (now.weighed | then.weighed).items()}
    if question.pair:
        asked, present = question.pair.ids, list(now.weighed)
    elif question.objectives:
        asked, present = (each.tree.members(question.objective) for each in (then, now))
    else:
        asked, present = list(then.criteria), list(now.criteria)
    comparisons = (RankStatement, RatioStatement, CentroidStatement)
    if question.pair:
        needed = set(asked)
    elif all(isinstance(statement, comparisons) for statement in statements):
        needed = {named.id for statement in statements for named in statement.references()}
    else:
        needed = {*asked, *present}
    unchanged = unchanged_criteria(question, model)

    def is_the_same(key: str) -> bool:
        under = set(then.tree.criteria_of(key))
        in_place = key in asked and key in present and under == set(now.tree.criteria_of(key))
        return in_place and under <= unchanged.keys()

    changed = [label for key, label in labels.items() if key in needed and not is_the_same(key)]
    if not changed:
        return None
    verb = plural(len(changed), "has", "have")
    how = "added, removed or given another scale"
    if question.objectives:
        how = "added, removed, moved or given other members or scales"
    return f"{listed(changed)} {verb} been {how} since it opened"
