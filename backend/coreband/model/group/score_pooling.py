"""Pools people's scores, cell by cell."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from decimal import MAX_PREC, Decimal, localcontext
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from coreband.model.changes import Change, SetScore
from coreband.model.group.schemas import Pooled, Pooling, PoolingEffect, Question, Scored, Scores
from coreband.model.group.validation import unchanged_criteria
from coreband.model.schema.criteria import Score
from coreband.model.schema.model import Model
from coreband.model.wording import counted
from coreband.rpm import api as rpm

ScoreKey = tuple[Scored, str]
Range = tuple[float, float]

FEWEST_FOR_OUTLIERS = 4
FENCE = 1.5
"""Tukey's: an outlier lies this many interquartile ranges beyond the nearer quartile."""

POOLING_WORDS: dict[Pooling, str] = {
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
    return {
        (scored, criterion): sorted(cells[key, criterion])
        for key, scored in question.scored.items()
        for criterion in ends
        if (key, criterion) in cells
    }


def scores_in(model: Model) -> dict[Scored, dict[str, Score]]:
    return {
        Scored(project.id, option): own.scores
        for project in model.projects
        for option, own in project.alternatives.items()
    }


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
    """Replaces the cells that were answered, except where the project, option or scale has gone.

    A cell in `replaced` whose answers have all been withdrawn gets its earlier score back.
    """
    criteria = unchanged_criteria(question, model)
    present = scores_in(model)
    cells = answered_cells(question, answers)
    pooled: dict[ScoreKey, Score] = {}
    for (scored, key), ranges in cells.items():
        rpm.checkpoint()
        if scored in present and (criterion := criteria.get(key)):
            low, high = pooled_range(ranges, pooling)
            # A tolerance would widen a single number a second time.
            pooled[scored, key] = (
                low if low == high and criterion.tolerance is None else (low, high)
            )
    withdrawn = {
        (scored, key): before
        for (scored, key), (before, score) in (replaced or {}).items()
        if (scored, key) not in cells and key in criteria and scored in present
        if present[scored][key] == score and score != before
    }
    restored = {cell: score for cell, score in withdrawn.items() if score is not None}
    changes: list[Change] = []
    narrowed = widened = 0
    for (scored, key), score in (pooled | restored).items():
        low, high = criteria[key].ends(score)
        old_low, old_high = criteria[key].ends(present[scored][key])
        narrowed += low > old_low or high < old_high
        widened += low < old_low or high > old_high
        changes.append(SetScore(kind="set_score", **scored._asdict(), criterion=key, score=score))
    texts = (
        [f"{counted(len(pooled), 'score')}, {POOLING_WORDS[pooling]}"]
        if pooled or not restored
        else []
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
    options = any(scored.option for scored in (*present, *question.scored.values()))
    effect.notes = _notes(effect, pooling, options=options) + _withdrawal_notes(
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


def _notes(effect: PoolingEffect, pooling: Pooling, *, options: bool) -> list[str]:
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
        gone = (
            "option has gone, whose project has gone or gained options,"
            if options
            else "project has gone"
        )
        notes.append(
            f"This leaves out {counted(effect.skipped_cells, 'score')} whose {gone} or"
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
