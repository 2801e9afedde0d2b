"""Finds the column that names each row's project, where a project has several rows."""

from collections import Counter, defaultdict
from itertools import pairwise
from statistics import fmean, median, pvariance
from typing import NamedTuple

from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.levels import SAME_WORDS
from coreband.sheets.reading.layouts.voters import is_in_a_grid
from coreband.sheets.reading.numbers import rough_number
from coreband.sheets.reading.plan import ImportPlan

_PROJECTS = {"project", "proposal", "idea", "title", "application"}
PEOPLE = {"reviewer", "assessor", "judge", "evaluator", "voter", "respondent"}
_LONGEST_NAME = 80
_MOST_TRIED = 12


class Repeats(NamedTuple):
    """`key` names the project of each row, and `partner` tells the rows of a project apart."""

    key: Column
    partner: Column | None


def find_repeats(columns: list[Column], plan: ImportPlan, *, chosen: bool) -> Repeats | None:
    """`chosen` is whether the user has said that the rows are reviews."""
    given = next((each for each in columns if plan.column(each.letter).role == "id"), None)
    if not chosen and given and not repeats_itself(given):
        return None
    if not chosen and _is_named(columns):
        return _named_parts(columns)
    first = next((each for each in columns if each.role == "criterion"), None)
    labels = [
        each for each in columns if _is_a_label(each) or (each is first and _numbers_projects(each))
    ]
    labels = list(filter(repeats_itself, labels))[:_MOST_TRIED]
    keys = [given] if given else [each for each in labels if not is_people(each)]
    timed = any(column.is_times or column.is_emails for column in columns)
    found = [
        Repeats(key, partner)
        for key in keys
        if (partner := _partner(key, labels)) or timed or chosen
    ]
    if not found:
        alone = keys[:1] == columns[:1] and not (keys[0].numeric or with_role(columns, "id"))
        return _named_parts(columns) or (Repeats(keys[0], None) if alone else None)
    scores = [each for each in columns if each.role == "criterion"][:8]
    cost = with_role(columns, "cost")

    def merit(each: Repeats) -> tuple[bool, bool, bool, float]:
        titled = bool(each.key.words & _PROJECTS) or each.key.role == "id"
        has_one_cost = cost is not None and depends_on(cost, each.key)
        comes_first = each.partner is not None and each.partner.position > each.key.position
        # The reviews of one project agree more than those by one reviewer.
        agreement = -sum(_variance_within(score, each.key) for score in scores)
        return titled, has_one_cost, comes_first and not (timed or chosen), agreement

    best = max(found, key=merit)
    # Two projects may share a title, which another column such as a link then shows.
    alike = [best.key, *(each for each in keys if _names_the_same(best.key, each))]
    key = max(alike, key=lambda each: (len(set(each.keys)), not each.is_links, each.role == "id"))
    return best._replace(key=key)


def _is_named(columns: list[Column]) -> bool:
    """Whether a column before the scores gives every row a name or a code of its own.

    Beside a column of reviewers, an id may be the review's.
    """
    reviewed = any(is_people(column) and repeats_itself(column) for column in columns)
    for column in columns:
        if reviewed and column.role == "id":
            continue
        if column.role == "criterion":
            break
        own = column.variety > 0.9 and not (column.numeric or column.is_times or column.is_emails)
        if own and median(map(len, column.written)) <= _LONGEST_NAME and not is_people(column):
            return True
    return False


def _named_parts(columns: list[Column]) -> Repeats | None:
    """With no ids, names that repeat before a column of texts that all differ."""
    for name, after in pairwise(columns):
        names_projects = name.role == "name" or name.words in ({"project"}, {"projekt"})
        if names_projects and repeats_itself(name) and not with_role(columns, "id"):
            distinct = len(set(after.written)) == len(after.written) > len(after.texts) / 2
            priced = with_role(columns, "cost") and after.role in ("ignored", "name")
            return Repeats(name, after) if distinct and priced and not after.numeric else None
    return None


def _numbers_projects(column: Column) -> bool:
    """Codes, or 1 to n equally often, where the first score might be."""
    counts = Counter(column.texts)
    evenly = len(set(counts.values())) == 1 and len(counts) > 2
    return column.is_codes or (evenly and counts.keys() == set(map(str, range(1, len(counts) + 1))))


def _is_a_label(column: Column) -> bool:
    if column.is_times or len(column.written) < 0.9 * len(column.texts):
        return False
    if is_in_a_grid(column) or column.reason == SAME_WORDS:
        return False
    return not column.numeric or column.role == "id" or bool(column.words & (PEOPLE | {"id"}))


def is_people(column: Column) -> bool:
    return column.is_emails or bool(column.words & PEOPLE)


def repeats_itself(column: Column) -> bool:
    """Whether a third of the rows have a text that another row has too."""
    counts = Counter(column.keys)
    repeated = sum(count for count in counts.values() if count > 1)
    return len(counts) > 1 and repeated * 3 >= len(column.keys)


def _partner(key: Column, labels: list[Column]) -> Column | None:
    """A few rows may be sent twice."""
    pairs = [(len(set(zip(key.keys, each.keys, strict=True))), each) for each in labels]
    fitting = [each for count, each in pairs if each is not key and count >= 0.95 * len(key.keys)]
    return max(fitting, key=is_people, default=None)


def depends_on(column: Column, key: Column) -> bool:
    """Whether all the rows of a project that fill it say the same. Among ticks, blanks count."""
    ticks = len(set(column.written)) == 1 and not column.numeric
    pairs = {pair for pair in zip(key.keys, column.keys, strict=True) if pair[1] or ticks}
    return len(pairs) == len(dict(pairs))


def _names_the_same(name: Column, key: Column) -> bool:
    return depends_on(name, key) and len(set(name.keys)) >= 0.8 * len(set(key.keys))


def _variance_within(score: Column, key: Column) -> float:
    """Among rows with the same key, as a share of the variance among all."""
    groups = defaultdict(list)
    for name, text in zip(key.keys[:2_000], score.texts, strict=False):
        if (number := rough_number(text)) is not None:
            groups[name].append(number)
    spreads = [
        pvariance(each) * len(each) / (len(each) - 1) for each in groups.values() if each[1:]
    ]
    overall = pvariance([number for each in groups.values() for number in each] or [0])
    return fmean(spreads) / overall if spreads and overall else 1.0


def make_the_id(key: Column, columns: list[Column], plan: ImportPlan) -> None:
    for column in columns:
        if column.role == "id" and column is not key:
            column.ignore("Numbers the rows")
    if not plan.column(key.letter).role:
        key.role, key.reason = "id", "Names the project of each row"
    if not with_role(columns, "name"):
        free = (each for each in columns if each is not key and not plan.column(each.letter).role)
        texts = (each for each in free if not (each.numeric or each.is_links) and _is_a_label(each))
        if name := next((each for each in texts if _names_the_same(each, key)), None):
            name.role, name.reason = "name", None
