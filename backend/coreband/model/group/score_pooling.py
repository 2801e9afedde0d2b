"""Pools people's scores, cell by cell."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from coreband.model.changes import Change, SetScore
from coreband.model.group.schemas import Pooled, Pooling, PoolingEffect, Question, Scores
from coreband.model.group.validation import unchanged_criteria
from coreband.model.schema.criteria import Score
from coreband.model.schema.model import Model
from coreband.model.wording import counted
from coreband.rpm import api as rpm

ScoreKey = tuple[str, str]
Range = tuple[float, float]

FEWEST_FOR_OUTLIERS = 4
FENCE = 1.5
"""Tukey's: an outlier lies this many interquartile ranges beyond the nearer quartile."""

_WORDS: dict[Pooling, str] = {
    "cover": "from the lowest answer to the highest",
    "without_outliers": "from the lowest answer to the highest, without outliers",
    "mean": "from the mean of the lows to the mean of the highs",
}


class Replaced(NamedTuple):
    """What an earlier pooling of the same round did to a cell."""

    before: Score | None
    """None if that is not known."""
    pooled: Score


def answered_cells(question: Question, answers: Sequence[Scores]) -> dict[ScoreKey, list[Range]]:
    """Everyone's ranges, read on the round's own scales, in an order that tells of nobody."""
    ends = {criterion.id: cache(criterion.ends) for criterion in question.criteria}
    cells = defaultdict(list)
    for answer in answers:
        rpm.checkpoint()
        for project, scores in answer.items():
            for criterion, score in scores.items():
                if score is not None:
                    cells[project, criterion].append(ends[criterion](score))
    asked = ((project.id, criterion) for project in question.projects for criterion in ends)
    return {cell: sorted(cells[cell]) for cell in asked if cell in cells}


def pooled_range(ranges: Sequence[Range], pooling: Pooling) -> Range:
    lows, highs = zip(*ranges, strict=True)
    if pooling == "mean":
        return _mean(lows), _mean(highs)
    if pooling == "without_outliers":
        return min(_within_fences(lows)), max(_within_fences(highs))
    return min(lows), max(highs)


def pool_scores(
    model: Model,
    question: Question,
    answers: Sequence[Scores],
    pooling: Pooling,
    replaced: Mapping[ScoreKey, Replaced] | None = None,
) -> Pooled:
    """Replaces the cells that were answered, except where the project or the scale has changed.

    A cell in `replaced` whose answers have all been withdrawn gets its earlier score back.
    """
    criteria = unchanged_criteria(question, model)
    projects = {project.id: project for project in model.projects}
    cells = answered_cells(question, answers)
    pooled: dict[ScoreKey, Score] = {}
    for (project, key), ranges in cells.items():
        rpm.checkpoint()
        if project in projects and (criterion := criteria.get(key)):
            low, high = pooled_range(ranges, pooling)
            # A tolerance would widen a single number a second time.
            pooled[project, key] = (
                low if low == high and criterion.tolerance is None else (low, high)
            )
    withdrawn = {
        (project, key): before
        for (project, key), (before, score) in (replaced or {}).items()
        if (project, key) not in cells and key in criteria and project in projects
        if projects[project].scores[key] == score != before
    }
    restored = {cell: score for cell, score in withdrawn.items() if score is not None}
    changes: list[Change] = []
    narrowed = widened = 0
    for (project, key), score in (pooled | restored).items():
        low, high = criteria[key].ends(score)
        old_low, old_high = criteria[key].ends(projects[project].scores[key])
        narrowed += low > old_low or high < old_high
        widened += low < old_low or high > old_high
        changes.append(SetScore(kind="set_score", project=project, criterion=key, score=score))
    texts = (
        [f"{counted(len(pooled), 'score')}, {_WORDS[pooling]}"] if pooled or not restored else []
    )
    if restored:
        texts.append(f"{counted(len(restored), 'score')} back as before this round")
    effect = PoolingEffect(
        text="; ".join(texts),
        notes=[],
        answers=sum(map(_has_a_score, answers)),
        excluded_views=0,
        narrows_nothing=not narrowed,
        widens=widened > 0,
        weights=[],
        cells=len(changes),
        widened_cells=widened,
        skipped_cells=len(cells) - len(pooled),
    )
    effect.notes = _notes(effect, pooling) + _withdrawal_notes(
        len(restored), len(withdrawn) - len(restored)
    )
    return Pooled(changes, effect)


def _has_a_score(answer: Scores) -> bool:
    return any(score is not None for scores in answer.values() for score in scores.values())


def _mean(numbers: Sequence[float]) -> float:
    """Of the decimals that were written, so that the mean of equal answers is that answer."""
    with localcontext(prec=MAX_PREC):
        total = sum(Decimal(repr(number)) * times for number, times in Counter(numbers).items())
    return float(Fraction(total) / len(numbers))


def _within_fences(ends: Sequence[float]) -> Sequence[float]:
    if len(ends) < FEWEST_FOR_OUTLIERS:
        return ends
    lower, upper = np.quantile(ends, [0.25, 0.75])
    reach = FENCE * (upper - lower)
    return [end for end in ends if lower - reach <= end <= upper + reach]


def _notes(effect: PoolingEffect, pooling: Pooling) -> list[str]:
    notes = []
    if effect.narrows_nothing and effect.answers:
        advice = " Leaving out the outliers, or taking the means, is tighter."
        notes.append(f"This narrows no score.{advice if pooling == 'cover' else ''}")
    if effect.widens:
        notes.append(
            f"This widens {counted(effect.widened_cells, 'score')} beyond the present range,"
            " so settled projects may reopen."
        )
    if effect.skipped_cells:
        notes.append(
            f"This leaves out {counted(effect.skipped_cells, 'score')} whose project has gone or"
            " whose scale has changed since the round opened."
        )
    return notes


def _withdrawal_notes(restored: int, kept: int) -> list[str]:
    notes = []
    if restored:
        notes.append(
            f"This puts back {counted(restored, 'earlier score')} whose answers were withdrawn."
        )
    if kept:
        notes.append(
            f"This keeps {counted(kept, 'score')} with no answer, set by a phase that applied this"
            " round among other changes. Check for answers that were withdrawn."
        )
    return notes
