"""Which statuses depend on where the scales have their zero.

A project is worth its distance from the worst end, so a worst end far below every score gives each
project a bonus for merely being funded, which favours cheap ones. To test that alone, a scale is
moved whole: its length stays, and so does the meaning of every weight.
"""

from collections.abc import Callable, Iterator
from typing import Literal

from pydantic import Field

from coreband.model.advice.variants import solve_variants, status_and_level
from coreband.model.arguments import require
from coreband.model.changes import Change, PutCriterion, apply_changes
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import Shape, exact
from coreband.model.schema.model import Model
from coreband.model.solution.results import ProjectResult, Solution
from coreband.model.wording import counted, listed
from coreband.rpm import api as rpm

Origin = Literal["worst_score", "zero"]

_ORIGINS: dict[Origin, str] = {"worst_score": "the worst score of any project", "zero": "0"}


class ZeroMove(Shape):
    id: str
    before: ProjectResult
    after: ProjectResult


class ZeroCase(Shape):
    origin: Origin = Field(description="Where the scales start instead.")
    label: str
    changes: list[Change] = Field(description="They make the what-if.")
    moved: list[ZeroMove] = Field(
        description="Proven to get another status or settled option; reversals come first."
    )
    unproven: int = Field(description="How many projects could not be compared for certain.")
    sentence: str


class ZeroCheck(Shape):
    cases: list[ZeroCase] = Field(description="Empty if no scale has an obvious other start.")
    dependent: list[str] = Field(description="The projects that any case moves.")
    exact: bool = Field(description="If not, other statuses may depend on it too.")
    sentences: list[str] = Field(description="The answer in plain words.")


def check_zero(
    solution: Solution,
    *,
    time_limit: float = 20,
    on_progress: Callable[[rpm.Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> ZeroCheck:
    """Solves the model with its scales started at the worst scores, or at 0 if they start there."""
    require(solution, Solution, "solution")
    effort = rpm.start(time_limit, cancelled=cancelled, on_progress=on_progress)
    model, what_ifs = solution.model, _what_ifs(solution.model)
    outcomes = _solved(solution, list(what_ifs.values()), effort)
    cases = [
        _case(origin, changes, solution, outcome)
        for (origin, changes), outcome in zip(what_ifs.items(), outcomes, strict=True)
    ]
    sentences = [case.sentence for case in cases] or ["No scale has an obvious other zero to try."]
    if cases and (chosen := len(model.chosen)):
        sentences.append(f"That takes the room’s choice on {counted(chosen, 'project')} as given.")
    if curved := [each.label for each in model.criteria if each.curve]:
        sentences.append(f"A scale with a curve is not moved: {listed(curved)}.")
    return ZeroCheck(
        cases=cases,
        dependent=list(dict.fromkeys(move.id for case in cases for move in case.moved)),
        exact=not any(case.unproven for case in cases),
        sentences=sentences,
    )


def _solved(
    solution: Solution, what_ifs: list[list[Change]], effort: rpm.Effort
) -> list[Solution | None]:
    """None for a what-if that has no answer in time. Moving a scale leaves the weight set as is."""
    if not what_ifs:
        return []
    weights = solution.formulation.weights
    try:
        weights.find_points(effort)
    except rpm.OutOfTimeError:
        return [None] * len(what_ifs)
    variants = [apply_changes(solution.model, changes) for changes in what_ifs]
    outcomes = solve_variants(variants, effort, weights)
    return [each if isinstance(each, Solution) else None for each in outcomes]


def _what_ifs(model: Model) -> dict[Origin, list[Change]]:
    what_ifs: dict[Origin, list[Change]] = {}
    for criterion in model.criteria:
        for origin, worst in _other_starts(criterion, model):
            best = float(exact(criterion.best) + exact(worst) - exact(criterion.worst))
            moved = criterion.model_copy(update={"worst": worst, "best": best})
            change = PutCriterion(kind="put_criterion", criterion=moved)
            what_ifs.setdefault(origin, []).append(change)
    return what_ifs


def _other_starts(criterion: Criterion, model: Model) -> Iterator[tuple[Origin, float]]:
    """The other worst ends that are worth trying for a scale.

    There are none if a curve, or a score beyond the worst end, shows that it was placed with care.
    """
    ends = [
        end
        for project in model.projects
        for own in project.alternatives.values()
        for end in criterion.ends(own.scores[criterion.id])
    ]
    rising = criterion.best > criterion.worst
    worst_score = min(ends) if rising else max(ends)
    room = (worst_score - criterion.worst) * (1 if rising else -1)
    if criterion.curve or room < 0:
        return
    if room > 0:
        yield "worst_score", worst_score
    if rising and criterion.worst > 0 and not criterion.dwarfed_by(max(ends)):
        yield "zero", 0.0


def _case(
    origin: Origin, changes: list[Change], solution: Solution, other: Solution | None
) -> ZeroCase:
    own = solution.result.projects
    pairs = zip(own, other.result.projects, strict=True) if other else ()
    certain = [
        ZeroMove(id=before.id, before=before, after=after)
        for before, after in pairs
        if _is_comparable(before, after)
    ]
    moved = [one for one in certain if status_and_level(one.before) != status_and_level(one.after)]
    moved.sort(key=lambda move: not _is_reversal(move))
    unproven = len(own) - len(certain)
    return ZeroCase(
        origin=origin,
        label=f"Scales start at {_ORIGINS[origin]}",
        changes=changes,
        moved=moved,
        unproven=unproven,
        sentence=_sentence(origin, moved, unproven),
    )


def _is_comparable(before: ProjectResult, after: ProjectResult) -> bool:
    """Options matter only to a project that is funded both ways."""
    options = [*before.options, *after.options] if before.status == after.status == "core" else []
    return all(each.proven for each in (before, after, *options))


def _is_reversal(move: ZeroMove) -> bool:
    return {move.before.status, move.after.status} == {"core", "exterior"}


def _sentence(origin: Origin, moved: list[ZeroMove], unproven: int) -> str:
    condition = f"If the scales started at {_ORIGINS[origin]}"
    doubt = f" For {counted(unproven, 'project')} it is not proven either way." if unproven else ""
    if not moved:
        return f"{condition}, no status {'is known to' if unproven else 'would'} change.{doubt}"
    count = f"{'at least ' if unproven else ''}{counted(len(moved), 'project')}"
    reversals = sum(map(_is_reversal, moved))
    turning = f", {reversals:,} of them between Fund and Drop" if reversals else ""
    if reversals == len(moved):
        turning = ", between Fund and Drop"
    levels = sum(move.before.status == move.after.status for move in moved)
    what = "level" if levels == len(moved) else "status or level" if levels else "status"
    return f"{condition}, {count} would change {what}{turning}.{doubt}"
