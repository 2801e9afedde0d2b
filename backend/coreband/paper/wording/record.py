"""The appendix with the full record, as far as it follows from a model and its result."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from coreband.model.schema.official_weights import (
    WeightColumn,
    describe_emphasis,
    official_statements,
)
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import cost_by_status
from coreband.model.solution.grouping import GroupLimit
from coreband.model.solution.results import VERDICTS, Result, describe_certainty, is_level_open
from coreband.model.solution.weight_outline import Branch, WeightOutline, weight_outline
from coreband.model.wording import bounds, capitalised, counted, format_number, from_to, listed
from coreband.paper.bands import BandLayout
from coreband.paper.document import (
    Bar,
    Block,
    Bullets,
    Cell,
    Column,
    Paragraph,
    Row,
    Section,
    Subheading,
    Swatch,
    Table,
    Text,
    joined,
    name,
    quiet,
    quoted,
    strong,
)
from coreband.paper.facts import Facts
from coreband.paper.wording.phrases import (
    MOST_RESOURCES,
    NO_REASON,
    STARTS,
    amount,
    amount_range,
    only_if,
    override_of,
    percent,
    verdict,
)
from coreband.paper.wording.summary import group_name, open_groups

_MEANINGS = {"core": "every portfolio", "borderline": "some portfolios", "exterior": "no portfolio"}
_BANDS_BETWEEN_LABELS = 8
_FIRST_OFFICIAL_COLUMNS, _MORE_OFFICIAL_COLUMNS = 5, 7


def analysis(facts: Facts) -> Section:
    blocks: list[Block] = [Paragraph(joined(_basis_of_the_plan(facts)))]
    if not facts.result.too_early:
        blocks += _split(facts)
    if facts.decided and facts.decided.note and facts.cover.recommendation.strip():
        blocks.append(Paragraph(("The decision’s note: ", quoted(facts.decided.note))))
    return Section("What the analysis says", blocks)


def _split(facts: Facts) -> Iterator[Block]:
    yield _statuses(facts)
    if open_levels := sum(is_level_open(each.standing) for each in facts.candidates):
        yield Paragraph(f"The level is still open for {open_levels:,} under Fund.")
    if facts.money and any(each.options for each in facts.model.projects):
        committed = (
            "The money under Fund is what is surely committed: each project at its cheapest option"
            " that is still open. What dearer options would add is under Discuss. Other projects"
            " count at their dearest open option."
        )
        yield Paragraph(committed, "quiet")


def _basis_of_the_plan(facts: Facts) -> Iterator[Text]:
    start = facts.decided.start if facts.decided else "minimax_regret"
    overrides = len(facts.decided.reasons) if facts.decided else 0
    unsure = start in ("maximin", "minimax_regret") and getattr(facts.result, start).gap > 0
    found = STARTS[start] + (" among those found" if unsure else "")
    if overrides:
        departure = f"departs from it in {counted(overrides, 'project')}"
        yield f"The decision starts from {found}, and {departure}."
    else:
        yield f"The {facts.subject} is {found}."
    if facts.assessment and facts.assessment.dominated_by is not None:
        yield strong("This portfolio is dominated.")
    yield describe_certainty(facts.result)


def _statuses(facts: Facts) -> Table:
    resources = facts.model.resources[:MOST_RESOURCES]
    costs = [cost_by_status(facts.model, facts.result, each) for each in resources]
    among = "worth considering" if facts.result.exact else "found so far"
    titles = [
        "Projects",
        *only_if(facts.model.chosen, "By choice"),
        *only_if(not facts.result.exact, "Not proven"),
        *only_if(facts.decided, "Funded"),
    ]
    rows = []
    for status, word in VERDICTS.items():
        own = [each for each in facts.candidates if each.standing.status == status]
        counts = {
            "Projects": len(own),
            "By choice": sum(each.standing.chosen for each in own),
            "Not proven": sum(not each.standing.proven for each in own),
            "Funded": sum(each.chosen for each in own),
        }
        meaning = f"{capitalised(status)}: in {_MEANINGS[status]} {among}"
        money = (
            amount_range(one[status], each) for one, each in zip(costs, resources, strict=True)
        )
        rows.append(
            Row(
                [
                    (Swatch(status), strong(word)),
                    meaning,
                    *(f"{counts[one]:,}" for one in titles),
                    *money,
                ]
            )
        )
    titles += [capitalised(each.label) for each in resources]
    columns = [
        Column("Status", "word"),
        Column("Meaning"),
        *(Column(one, "number") for one in titles),
    ]
    return Table("Statuses", columns, rows)


def overrides(facts: Facts) -> Section | None:
    if not (facts.decided and facts.decided.reasons):
        return None
    rows, judged = [], not facts.result.too_early
    for key, reason in facts.decided.reasons.items():
        one = facts.projects[key]
        action = joined(override_of(one.project, facts.decided.started_from, facts.plan), ": ")
        said = name(reason) if reason else NO_REASON
        status = only_if(judged, verdict(one.standing))
        rows.append(Row([name(one.project.label), action, *status, said]))
    columns = [
        Column("Project"),
        Column("Override"),
        *only_if(judged, Column("Analysis", "word")),
        Column("Reason", share=0.4),
    ]
    return Section("Overrides, and the reasons given", [Table("Overrides", columns, rows)])


def group_ranges(facts: Facts) -> Section | None:
    if not (grouping := facts.findings and facts.findings.grouping) or grouping.too_early:
        return None
    groups = open_groups(facts, grouping)
    limits = [_limit(each.limit, facts.money) for each in groups]
    rows = []
    for group, limit in zip(groups, limits, strict=True):
        figures = (group.sure_to_get, group.may_get, group.recommended)
        cells = (amount(each, facts.money) for each in figures)
        rows.append(Row([group_name(group), *cells, *only_if(any(limits), limit)]))
    titles = ["Sure to get", "May get"] if grouping.exact else ["Least so far", "Most so far"]
    titles.append(facts.funded_title)
    columns = [Column(capitalised(grouping.tag)), *(Column(one, "number") for one in titles)]
    columns += only_if(any(limits), Column("Its limit"))
    among = (
        "worth considering" if grouping.exact else "found. In an estimate, the range may be wider"
    )
    note = Paragraph(f"The least and the most in any portfolio {among}.", "quiet")
    return Section("What each group could get", [note, Table("Each group’s range", columns, rows)])


def _limit(limit: GroupLimit, resource: Resource | None) -> Text:
    parts = []
    if limit.floor is not None or limit.ceiling is not None:
        unit = resource.unit if resource else None
        parts.append(bounds(limit.floor, limit.ceiling, lambda end: amount(end, resource), unit))
    if limit.earmarked:
        parts.append(f"{amount(limit.earmarked, resource)} earmarked")
    return capitalised("; ".join(parts))


class Band(NamedTuple):
    title: Text
    result: Result
    exactness: str


def bands(facts: Facts, drawn: Sequence[Band]) -> Section | None:
    if not drawn:
        return None
    layout = BandLayout([each.result for each in drawn])
    estimated = not all(one.result.exact for one in drawn)
    chosen = any(each.chosen for one in drawn for each in one.result.projects)
    axis = layout.axis({key: each.project.label for key, each in facts.projects.items()})
    about = [
        "Each bar is a project"
        + (", and keeps its place from phase to phase." if len(drawn) > 1 else "."),
        "Its height is its core index: the share of the portfolios worth considering that hold it"
        + (
            ", or in an estimate of those found. A hatched bar is not proven." if estimated else "."
        ),
        "What the room chose is hatched, since it is not proven." if chosen else "",
        "" if axis else "There are too many projects to name here.",
    ]
    legend: list[Text] = [(Swatch(status), word) for status, word in reversed(VERDICTS.items())]
    legend += ["▲ in the maximin portfolio", "▼ in the minimax regret portfolio"]
    blocks: list[Block] = [
        Paragraph(joined(about), "quiet"),
        Paragraph(joined(legend, "\N{EM SPACE}"), "quiet"),
    ]
    for place, (title, result, exactness) in enumerate(drawn, 1):
        count = counted(result.portfolio_count, "portfolio") + ("" if result.exact else " found")
        labelled = place == len(drawn) or place % _BANDS_BETWEEN_LABELS == 0
        blocks.append(Subheading(title, f"{exactness} · {count}"))
        blocks.append(layout.figure(result, place, axis if labelled else None))
    heading = "How the choice narrowed" if len(drawn) > 1 else "Every project’s core index"
    return Section(heading, blocks)


def basis(facts: Facts) -> Section:
    outline = weight_outline(facts.model, facts.result)
    blocks: list[Block] = [Paragraph(joined(_about_weights(facts, outline)), "quiet")]
    blocks += _weight_tables(facts, outline)
    blocks += [
        Subheading("Statements about the weights"),
        Bullets(list(_statements(facts, outline))),
    ]
    catalog = facts.model.catalog
    rules: list[Text] = [each.describe() for each in facts.model.resources]
    for rule in facts.model.rules:
        reason = getattr(rule, "reason", None)
        rules.append(
            (rule.describe(catalog), (". The reason given: ", quoted(reason)) if reason else "")
        )
    if rules:
        blocks += [Subheading("Budgets and rules"), Bullets(rules)]
    return Section("What the answer rests on", blocks)


def _about_weights(facts: Facts, outline: WeightOutline) -> Iterator[str]:
    yield "A criterion’s weight is the worth of moving it from its worst to its best."
    if facts.result.exact:
        yield "Every weighting that the statements allow was taken into account."
    else:
        yield "This is an estimate, so a weighting that the statements allow may favour a portfolio"
        yield "that was not found."
    if nested := facts.model.objectives:
        yield "An objective’s weight is the sum of its members’."
    if official := outline.official:
        each = f" for each {official.tag}" if official.tag else ""
        inner = any(
            one.depth and one.part.id in official.columns[0].weights for one in outline.branches
        )
        shares = "; under an objective, they are shares of it" if inner else ""
        yield f"The official weights are the organisation’s own percentages{each}{shares}."
        if official.percent:
            margin = percent(official.percent / 100)
            yield f"Each {'at the top ' if nested else ''}may lie within ±{margin} of its figure."
    elif outline.tags:
        yield f"Weights differ by {listed(outline.tags)}. These are the weights before that."


def _weight_tables(facts: Facts, outline: WeightOutline) -> Iterator[Table]:
    tag = outline.official.tag if outline.official else None
    official = outline.official.columns if outline.official else []
    first, more = official[:_FIRST_OFFICIAL_COLUMNS], official[_FIRST_OFFICIAL_COLUMNS:]

    def titles(of: Sequence[WeightColumn]) -> list[Column]:
        return [Column(f"{tag} {each.value}" if tag else "Official", "number") for each in of]

    nested, rows = bool(facts.model.objectives), []
    columns = [Column("Objective or criterion" if nested else "Criterion")]
    columns += [Column("Worst", "number"), Column("Best", "number"), *titles(first)]
    # Where weights differ by a tag, the ranges are no project's own, so they are left out.
    if not tag:
        columns.append(Column("Weight in the whole" if nested else "Weight", "number"))
        columns.append(Column("Range of the weight", "bar"))
    for branch in outline.branches:
        scale = branch.criterion
        ends = [format_number(end, 6) for end in (scale.worst, scale.best)] if scale else ["", ""]
        cells = [_branch_name(branch), *ends, *_official(branch, first)]
        rows.append(Row(cells if tag else [*cells, *_weight_range(branch)], indent=branch.depth))
    yield Table("Criteria", columns, rows)
    for start in range(0, len(more), _MORE_OFFICIAL_COLUMNS):
        part = more[start : start + _MORE_OFFICIAL_COLUMNS]
        weighed = [each for each in outline.branches if each.part.id in part[0].weights]
        rows = [
            Row([_branch_name(one), *_official(one, part)], indent=one.depth) for one in weighed
        ]
        yield Table(
            "Official weights", [Column("Official weights, continued"), *titles(part)], rows
        )


def _branch_name(branch: Branch) -> Text:
    if branch.criterion is None:
        return strong(branch.part.label)
    unit = branch.criterion.unit
    return name(branch.part.label), quiet(f" {unit}") if unit else ""


def _official(branch: Branch, columns: Sequence[WeightColumn]) -> list[Text]:
    figures = (each.weights.get(branch.part.id) for each in columns)
    texts = ["" if figure is None else percent(figure / 100) for figure in figures]
    return [quiet(text) if branch.depth else text for text in texts]


def _weight_range(branch: Branch) -> list[Cell]:
    least, most = branch.weight.min, branch.weight.max
    text = from_to(percent(round(end, 9)) for end in (least, most))
    # The bar is at least 1 % wide, so that a fixed weight still shows.
    return [text, Bar([(0, 1, "sunken"), (0.99 * least, 0.99 * most + 0.01, "muted")])]


def _statements(facts: Facts, outline: WeightOutline) -> Iterator[str]:
    catalog, statements = facts.model.catalog, facts.model.weights
    covered = list(official_statements(catalog, statements).values()) if outline.official else []
    if summary := outline.official.describe() if outline.official else describe_emphasis(catalog):
        yield summary
    yield from (each.describe(catalog) for each in statements if each not in covered)
    if not statements:
        yield f"Nothing {'else ' if summary else ''}was stated, so any weighting may hold"
