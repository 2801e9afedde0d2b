"""The open questions of a model. Each has two answers, and either one narrows what is known."""

from collections.abc import Iterator
from itertools import chain, combinations
from math import ceil, floor, log10
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np

from coreband.model.changes import AddWeight, SetScore, SetSynergyScore, with_ids
from coreband.model.formulation import WeightInformation
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import ends_of
from coreband.model.schema.model import Model
from coreband.model.schema.objectives import Weighed
from coreband.model.schema.projects import Project
from coreband.model.schema.statements import RankStatement, RatioStatement
from coreband.model.solution.results import Solution
from coreband.model.wording import format_number, listed
from coreband.rpm import api as rpm

Kind = Literal["order", "ratio", "score", "synergy"]
Reply = AddWeight | SetScore | SetSynergyScore

_NARROWEST = 0.01
"""Nobody can say on which side of a line a ratio or a score lies, within 1 % of its size."""
_EDGE = 0.05
"""An order is not asked for if less than this part of the open range speaks against it."""


class OpenQuestion(NamedTuple):
    kind: Kind
    text: str
    project: str | None
    criteria: list[str]
    answers: dict[str, Reply]
    """By their labels."""
    option: str | None = None
    ratio: float | None = None


def open_questions(solution: Solution) -> list[OpenQuestion]:
    """On weights, then on the scores that can matter, which are those of borderline items.

    That is Corollary 2. Synergies come first, and then the most evenly split projects.
    """
    if len(solution.portfolios) == 1:
        return []
    model, items = solution.model, solution.formulation.items
    indexes = rpm.holders(items.unpack(solution.portfolios), len(items)) / len(solution.portfolios)
    differing = (indexes > 0) & (indexes < 1) & ~items.auxiliary
    imbalance = np.full(len(items), np.inf)
    np.minimum.at(imbalance, items.scores_from[differing], np.abs(indexes[differing] - 0.5))
    alternatives = [
        (imbalance[items.of_project(project.id, option)], project, option)
        for project in model.projects
        for option in project.alternatives
    ]
    scores = chain.from_iterable(
        score_questions(model, project, option)
        for distance, project, option in sorted(alternatives, key=itemgetter(0))
        if distance < np.inf
    )
    return [*weight_questions(solution.formulation.weights), *_synergy_questions(solution), *scores]


def weight_questions(information: WeightInformation) -> Iterator[OpenQuestion]:
    """For each pair of siblings: which matters more, or a round ratio that splits what is open."""
    catalog = information.catalog
    weights = {key: information.weights_of(key, information.points) for key in catalog.weighed}
    tags = listed(catalog.emphasised_tags)
    does = f"Differences by {tags} aside, does" if tags else "Does"
    for parent in (None, *catalog.objectives):
        heaviest_first = sorted(catalog.tree.members(parent), key=lambda key: -weights[key].mean())
        for more, less in combinations(map(catalog.weighed.__getitem__, heaviest_first), 2):
            low, middle, high = _open_shares(weights[more.id], weights[less.id])
            if low + _EDGE * (high - low) < 0.5 < high:
                yield _order_question(does, more, less)
            # The ratio asked is a round one near the middle of the shares above a half.
            low = max(low, 0.5)
            if high - low > _NARROWEST / 4:
                middle = max(middle, (2 * low + high) / 3)
                near = (middle + (low - middle) / 3, middle + (high - middle) / 3)
                ratio = roundest(*(share / (1 - share) for share in near))
                yield _ratio_question(does, more, less, ratio)


def score_questions(
    model: Model, project: Project, option: str | None = None
) -> Iterator[OpenQuestion]:
    scores, name = project.alternatives[option].scores, project.label_with(option)
    for criterion in model.criteria:
        ends = criterion.ends(scores[criterion.id])
        if split := _split_levels(criterion, *ends) or _split(criterion, *ends):
            line, sides = split
            text = f"Does {name} score {line} on {criterion.label}?"
            answers: dict[str, Reply] = {
                label: SetScore(
                    kind="set_score",
                    project=project.id,
                    option=option,
                    criterion=criterion.id,
                    score=side,
                )
                for label, side in sides.items()
            }
            yield OpenQuestion("score", text, project.id, [criterion.id], answers, option)


def _synergy_questions(solution: Solution) -> Iterator[OpenQuestion]:
    if not solution.model.synergies:
        return
    items, catalog = solution.formulation.items, solution.model.catalog
    holders = items.by_synergy(rpm.holders(items.unpack(solution.portfolios), len(items)))
    for synergy, held in zip(with_ids(solution.model).synergies, holders, strict=True):
        if not 0 < held < len(solution.portfolios):
            continue
        names = listed([catalog.project_label(key) for key in synergy.projects])
        for key, score in synergy.scores.items():
            criterion = catalog.criteria[key]
            if split := _split(criterion, *ends_of(score)):
                line, sides = split
                text = f"Is what {names} add together on {criterion.label} {line}?"
                answers: dict[str, Reply] = {
                    label: SetSynergyScore(
                        kind="set_synergy_score", rule=synergy.id or "", criterion=key, score=ends
                    )
                    for label, ends in sides.items()
                }
                yield OpenQuestion("synergy", text, None, [key], answers)


def _split_levels(
    criterion: Criterion, low: float, high: float
) -> tuple[str, dict[str, tuple[float, float]]] | None:
    """As `_split`, for a range from one named level to another: the room knows only the names."""
    names = {
        level.score: level.name for level in criterion.levels or [] if low <= level.score <= high
    }
    if low == high or not {low, high} <= names.keys():
        return None
    scores = sorted(names)
    if len(scores) == 2:
        line = (low + high) / 2
        sides = {f"Nearer {names[high]}": (line, high), f"Nearer {names[low]}": (low, line)}
        return f"nearer {names[high]} or {names[low]}", sides
    line = scores[len(scores) // 2]
    name, rising = names[line], criterion.best > criterion.worst
    up, down = ("better", "worse") if rising else ("worse", "better")
    sides = {f"{name} or {up}": (line, high), f"{name} or {down}": (low, line)}
    return f"better or worse than {name}", sides


def _split(
    criterion: Criterion, low: float, high: float
) -> tuple[str, dict[str, tuple[float, float]]] | None:
    """A round figure near the middle of a range, and the range's two sides by their labels."""
    if high - low <= _NARROWEST * abs(criterion.best - criterion.worst) / 4:
        return None
    line = roundest(low + 0.35 * (high - low), high - 0.35 * (high - low))
    figure = f"{format_number(line)} {criterion.unit or ''}".rstrip()
    return f"above or below {figure}", {
        f"Above {figure}": (line, high),
        f"Below {figure}": (low, line),
    }


def roundest(low: float, high: float) -> float:
    """The number with the fewest digits from `low` to `high`, which must differ."""
    digits = -floor(log10(max(abs(low), abs(high)))) - 1
    while True:
        for step in (10.0**-digits, 10.0**-digits / 2):
            first, last = ceil(low / step), floor(high / step)
            if first <= last:
                return float(round((first + last) // 2 * step, digits + 1))
        digits += 1


def _open_shares(more: rpm.Floats, less: rpm.Floats) -> tuple[float, float, float]:
    """The least, the central and the greatest of `more / (more + less)` over the extreme points.

    This share stays finite where the ratio of the two weights does not.
    """
    counted = more + less > 0
    if not counted.any():
        return 0.5, 0.5, 0.5
    shares = more[counted] / (more + less)[counted]
    return float(shares.min()), float(more.sum() / np.sum(more + less)), float(shares.max())


def _order_question(does: str, first: Weighed, second: Weighed) -> OpenQuestion:
    answers: dict[str, Reply] = {
        f"{more.label} matters more": AddWeight(
            kind="add_weight", statement=RankStatement(kind="rank", order=[more.id, less.id])
        )
        for more, less in ((first, second), (second, first))
    }
    text = f"{does} {first.label} matter more than {second.label}?"
    return OpenQuestion("order", text, None, [first.id, second.id], answers)


def _ratio_question(does: str, more: Weighed, less: Weighed, ratio: float) -> OpenQuestion:
    times = "twice" if ratio == 2 else f"{format_number(ratio)} times"
    answers: dict[str, Reply] = {
        label: AddWeight(
            kind="add_weight",
            statement=RatioStatement(
                kind="ratio", criterion=more.id, to=less.id, min=least, max=most
            ),
        )
        for label, least, most in (
            (f"More than {times}", ratio, None),
            (f"Less than {times}", None, ratio),
        )
    }
    text = f"{does} {more.label} matter more than {times} as much as {less.label}?"
    return OpenQuestion("ratio", text, None, [more.id, less.id], answers, ratio=ratio)
