"""Recognises sheets in which a project has several rows: its reviews, or its options."""

from collections import Counter, defaultdict
from itertools import groupby, pairwise, takewhile
from statistics import fmean, median, pvariance
from typing import NamedTuple

from coreband.model.schema.projects import MOST_OPTIONS
from coreband.model.wording import counted, listed
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.levels import SAME_WORDS
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.layouts.voters import is_in_a_grid
from coreband.sheets.reading.numbers import rough_number, sizes_of
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import Table
from coreband.sheets.reading.table.transposing import IN_ROWS

_PROJECTS = {"project", "proposal", "idea", "title", "application"}
_PEOPLE = {"reviewer", "assessor", "judge", "evaluator", "voter", "respondent"}
_OPTIONS = {"option", "alternative", "variant"}
_LONGEST_NAME = 80
_MOST_TRIED = 12
_USUAL_OPTIONS = 4


class Repeats(NamedTuple):
    """`key` names the project of each row, and `partner` tells the rows of a project apart."""

    key: Column
    partner: Column | None


def settle_repeats(
    table: Table, columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics
) -> None:
    """Marks a table of reviews as pooled, or asks what the rows of one project are."""
    if (
        plan.layout == "rows"
        or plan.id_prefix
        or any(each.declared is not None for each in columns)
    ):
        return
    chosen = plan.layout == "reviews"
    if with_role(columns, "option") and not chosen:
        return
    found = _repeats(columns, plan, chosen=chosen)
    if found is None:
        if chosen:
            diagnostics.report("table", "Make the column that names each review’s project the id.")
        else:
            _offer_options(columns, plan, diagnostics)
        return
    key, partner = found
    costs = [column for column in columns if column.role == "cost"]
    if chosen or (partner and _is_people(partner)) or any(each.is_times for each in columns):
        costs = [each for each in costs if not each.doubted or _depends_on(each, key)]
    priced_alike = all(_depends_on(cost, key) for cost in costs)
    if chosen or (priced_alike and (sign := _sign_of_reviews(columns, partner))):
        if not chosen:
            text = f"Each row is read as a review: “{key.label}” repeats, and {sign}."
            diagnostics.guess("layout", text, IN_ROWS)
        table.layout = "reviews"
        pool_by(key, columns, plan)
        _note_second_reviews(found, diagnostics)
        _leave_out_counts(columns, plan, diagnostics)
    elif partner and partner.words & _OPTIONS and not plan.column(partner.letter).role:
        _make_the_id(key, columns, plan)
        partner.role, partner.reason = "option", "Tells a project’s rows apart"
        text = f"Rows with the same “{key.label}” are read as options, named by “{partner.label}”."
        diagnostics.guess("layout", text, IN_ROWS)
    elif priced_alike or not any(each.role == "id" and each.variety > 0.9 for each in columns):
        _ask(found, table, diagnostics, reviews=priced_alike)


def pool_by(key: Column, columns: list[Column], plan: ImportPlan) -> None:
    """Keeps the scores, and whatever else is the same in all the reviews of a project."""
    for column in columns:
        if column is key or plan.column(column.letter).role:
            continue
        if column.doubted and not _depends_on(column, key):  # Neither a cost nor a decision, then.
            column.role, column.reason = "criterion", None
        elif column.role in ("id", "name", "description", "tag") and not _depends_on(column, key):
            column.ignore("Differs between a project’s reviews")
        elif column.role == "criterion" and (column.words & _PEOPLE or _is_a_roll(column, key)):
            column.ignore("Numbers the reviewers")
        elif column.role == "tag" and column.is_links:
            column.ignore("Links")
    _make_the_id(key, columns, plan)


def _is_a_roll(column: Column, key: Column) -> bool:
    """Whether each of its values comes once with each project, as a panel's members do."""
    values, projects = len(set(column.texts)), len(set(key.keys))
    if values * projects != len(key.keys) or values < 2 or projects < 3:
        return False
    return len(set(zip(key.keys, column.texts, strict=True))) == len(key.keys)


def _leave_out_counts(columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """A form's ratings share a scale. Numbers far past it that add up to a total are tallies."""
    tallied = {letter for column in columns for letter in column.adds_up}
    criteria = [each for each in columns if each.role == "criterion" and each.numeric]
    tops = {each.letter: max(sizes_of(set(each.written)), default=0) for each in criteria}
    scales = [top for letter, top in tops.items() if letter not in tallied]
    counts = [each for each in criteria if each.letter in tallied]
    if len(scales) < 2 or len(set(scales)) > 1 or len({tops[one.letter] for one in counts}) < 2:
        return
    if not all("0" in each.written and tops[each.letter] > 2 * scales[0] for each in counts):
        return
    if counts := [each for each in counts if not plan.column(each.letter).role]:
        for column in counts:
            column.ignore("Looks like a count of votes on the review")
        roles = {each.letter: {"role": "criterion"} for each in counts}
        diagnostics.guess(
            "columns",
            f"Ignored, as counts: {listed([f'“{each.label}”' for each in counts])}. They add up to"
            " another column, and go far past the scale that the other scores share.",
            ImportChoice(label="Make them criteria", plan={"columns": roles}),
        )


def _make_the_id(key: Column, columns: list[Column], plan: ImportPlan) -> None:
    for column in columns:
        if column.role == "id" and column is not key:
            column.ignore("Numbers the rows")
    if not plan.column(key.letter).role:
        key.role, key.reason = "id", "Names the project of each row"
    if not with_role(columns, "name"):
        free = (each for each in columns if each is not key and not plan.column(each.letter).role)
        twins = (
            each for each in free if not each.numeric and _is_a_label(each) and _is_twin(each, key)
        )
        for column in [each for each in twins if not each.is_links][:1]:
            column.role, column.reason = "name", None


def _repeats(columns: list[Column], plan: ImportPlan, *, chosen: bool) -> Repeats | None:
    given = next((each for each in columns if plan.column(each.letter).role == "id"), None)
    if not chosen and given and not _repeats_itself(given):
        return None
    if not chosen and _is_named(columns):
        return _named_parts(columns)
    first = next((each for each in columns if each.role == "criterion"), None)
    labels = [
        each for each in columns if _is_a_label(each) or (each is first and _numbers_projects(each))
    ]
    labels = list(filter(_repeats_itself, labels))[:_MOST_TRIED]
    keys = [given] if given else [each for each in labels if not _is_people(each)]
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
        """The reviews of one project agree more than those by one reviewer."""
        return (
            bool(each.key.words & _PROJECTS) or each.key.role == "id",
            cost is not None and _depends_on(cost, each.key),
            each.partner is not None
            and each.partner.letter > each.key.letter
            and not (timed or chosen),
            -sum(_variance_within(score, each.key) for score in scores),
        )

    best = max(found, key=merit)
    # Two projects may share a title, which another column such as a link then shows.
    twins = [best.key, *(each for each in keys if _is_twin(best.key, each))]
    key = max(twins, key=lambda each: (len(set(each.keys)), not each.is_links, each.role == "id"))
    return best._replace(key=key)


def _is_named(columns: list[Column]) -> bool:
    """Whether a column before the scores gives every row a name or a code of its own.

    Beside a column of reviewers, an id may be the review's.
    """
    reviewed = any(_is_people(column) and _repeats_itself(column) for column in columns)
    for column in columns:
        if reviewed and column.role == "id":
            continue
        if column.role == "criterion":
            break
        own = column.variety > 0.9 and not (column.numeric or column.is_times or column.is_emails)
        if own and median(map(len, column.written)) <= _LONGEST_NAME and not _is_people(column):
            return True
    return False


def _named_parts(columns: list[Column]) -> Repeats | None:
    """With no ids, names that repeat before a column of texts that all differ."""
    for name, after in pairwise(columns):
        names_projects = name.role == "name" or name.words in ({"project"}, {"projekt"})
        if names_projects and _repeats_itself(name) and not with_role(columns, "id"):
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
    return not column.numeric or column.role == "id" or bool(column.words & (_PEOPLE | {"id"}))


def _is_people(column: Column) -> bool:
    return column.is_emails or bool(column.words & _PEOPLE)


def _repeats_itself(column: Column) -> bool:
    counts = Counter(column.keys)
    repeated = sum(count for count in counts.values() if count > 1)
    return len(counts) > 1 and repeated * 3 >= len(column.keys)


def _partner(key: Column, labels: list[Column]) -> Column | None:
    """A few rows may be sent twice."""
    pairs = [(len(set(zip(key.keys, each.keys, strict=True))), each) for each in labels]
    fitting = [each for count, each in pairs if each is not key and count >= 0.95 * len(key.keys)]
    return max(fitting, key=_is_people, default=None)


def _depends_on(column: Column, key: Column) -> bool:
    """Whether all the rows of a project that fill it say the same. Among ticks, blanks count."""
    ticks = len(set(column.written)) == 1 and not column.numeric
    pairs = {pair for pair in zip(key.keys, column.keys, strict=True) if pair[1] or ticks}
    return len(pairs) == len(dict(pairs))


def _is_twin(name: Column, key: Column) -> bool:
    return _depends_on(name, key) and len(set(name.keys)) >= 0.8 * len(set(key.keys))


def _variance_within(score: Column, key: Column) -> float:
    groups = defaultdict(list)
    for name, text in zip(key.keys[:2_000], score.texts, strict=False):
        if (number := rough_number(text)) is not None:
            groups[name].append(number)
    spreads = [
        pvariance(each) * len(each) / (len(each) - 1) for each in groups.values() if each[1:]
    ]
    overall = pvariance([number for each in groups.values() for number in each] or [0])
    return fmean(spreads) / overall if spreads and overall else 1.0


def _sign_of_reviews(columns: list[Column], partner: Column | None) -> str | None:
    if partner and (_is_people(partner) or len(set(partner.keys)) > MOST_OPTIONS):
        return f"“{partner.label}” tells its rows apart"
    if timed := next((each for each in columns if each.is_times or each.is_emails), None):
        return f"“{timed.label}” says {'when' if timed.is_times else 'by whom'} each was sent"
    return None


def _note_second_reviews(found: Repeats, diagnostics: Diagnostics) -> None:
    key, partner = found
    if partner and (extra := len(key.keys) - len(set(zip(key.keys, partner.keys, strict=True)))):
        diagnostics.notices.append(
            f"The same “{partner.label}” comes again for the same project in"
            f" {counted(extra, 'row')}. Every row counts, unless you leave it out."
        )


def _as_reviews_of(key: Column) -> ImportChoice:
    plan = {"layout": "reviews", "columns": {key.letter: {"role": "id"}}}
    return ImportChoice(label=f"Reviews of each “{key.label}”", plan=plan)


def _as_options_of(key: Column, option: Column) -> ImportChoice:
    roles = {key.letter: {"role": "id"}, option.letter: {"role": "option"}}
    plan = {"layout": "rows", "columns": roles}
    return ImportChoice(label=f"Options of each “{key.label}”", plan=plan)


def _offer_options(columns: list[Column], plan: ImportPlan, diagnostics: Diagnostics) -> None:
    """For a text that repeats in short runs just before the rows' names, whatever the titles.

    A district before its projects looks the same, but most often in longer runs or in no order.
    So this is never more than an offer.
    """
    if any(each.role == "id" and not each.is_serial for each in columns):
        return
    labels = takewhile(lambda each: not each.numeric, (one for one in columns if not one.is_serial))
    for key, name in pairwise(labels):
        if plan.column(key.letter).role == "tag" or plan.column(name.letter).role in ("id", "name"):
            continue
        if name.role != "name" or not (all(key.keys) and _repeats_itself(key)):
            continue
        runs = [len(list(run)) for _, run in groupby(key.keys)]
        short = fmean(runs) <= _USUAL_OPTIONS and max(runs) <= MOST_OPTIONS
        if short and len(runs) == len(set(key.keys)):
            text = (
                f"Each row is read as a project. A few rows in turn share a “{key.label}”, so"
                f" “{name.label}” may name its options."
            )
            diagnostics.guess("layout", text, _as_options_of(key, name))


def _ask(found: Repeats, table: Table, diagnostics: Diagnostics, *, reviews: bool) -> None:
    key, partner = found
    if partner is None:
        if reviews:
            cause = f"Rows share a “{key.label}”, and nothing tells them apart. What are they?"
            _ask_at(key, table, diagnostics, cause, [_as_reviews_of(key), IN_ROWS])
        return
    choices = [
        _as_reviews_of(key),
        _as_options_of(key, partner),
        IN_ROWS,
        _as_reviews_of(partner),  # The reviewer may as well come first.
    ][not reviews :]
    text = f"Rows share a “{key.label}”, and “{partner.label}” tells them apart."
    if not reviews:  # Rows with costs of their own are most often projects of their own.
        diagnostics.guess("layout", f"{text} They are not read as options.", choices[0])
        return
    _ask_at(key, table, diagnostics, f"{text} What are they?", choices)


def _ask_at(
    key: Column, table: Table, diagnostics: Diagnostics, cause: str, choices: list[ImportChoice]
) -> None:
    commonest = Counter(key.keys).most_common(1)[0][0]
    cells = [row.entries[key.letter] for row in table.projects]
    for cell in [cell for cell in cells if key.key_of(cell.original) == commonest][:3]:
        diagnostics.report("layout", cause, None, cell.troubled(), choices)
