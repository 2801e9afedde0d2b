"""Page one: what is recommended, what it costs, what it buys, and who gets what."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from coreband.model.replanning.work import marked_work
from coreband.model.schema.criteria import Criterion
from coreband.model.schema.fields import ends_of
from coreband.model.schema.plans import Plan
from coreband.model.schema.projects import Alternative
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import synergies_among, total_cost
from coreband.model.solution.grouping import Group, Grouping, Receipts
from coreband.model.wording import capitalised, counted, format_number, from_to
from coreband.paper.document import (
    Block,
    Cell,
    Column,
    Paragraph,
    Row,
    Section,
    Table,
    Text,
    joined,
    name,
    quiet,
    strong,
)
from coreband.paper.facts import Facts
from coreband.paper.wording.changes import better_choice
from coreband.paper.wording.phrases import (
    SPACE,
    added,
    amount,
    amount_range,
    day,
    fit_of,
    in_turn,
    only_if,
    share_bar,
    shortened,
    signed_amount,
    whole_percent,
)

_MOST_LETTERS_OF_NAMES = 600
_MOST_LARGEST = 3
_MOST_RULES, _LONGEST_RULE = 3, 120
_MOST_POTS = 4
_MOST_PERIODS = 6
_MOST_GROUPS = 12


def standing(facts: Facts) -> Text:
    words: Text = "A recommendation only, not a decision"
    if facts.decided:
        words = "Draft decision, not signed off"
        if signature := facts.decided.signature:
            words = "Signed off by ", name(signature.author), f" on {day(signature.at)}"
    estimate = "an early estimate" if facts.result.too_early else "an estimate"
    return words if facts.result.exact else (words, f" · based on {estimate}")


def purpose(facts: Facts) -> Section:
    own = facts.cover.purpose.strip()
    default = f"To choose which of {counted(len(facts.candidates), 'proposed project')} to fund."
    return Section("Purpose", [Paragraph(own, "words") if own else Paragraph(default)])


def recommendation(facts: Facts, projects_appendix: str | None) -> Section:
    headline = f"Fund {len(facts.funded):,} of {counted(len(facts.candidates), 'project')}"
    if money := facts.money:
        headline += f", for {amount_range(total_cost(facts.bought, money), money)}"
    blocks: list[Block] = [Paragraph(headline, "headline")]
    if facts.broken:
        warning = strong("This draft cannot be carried out as it stands.")
        blocks.append(Paragraph((warning, f" {'. '.join(facts.broken)}."), "notice"))
    if facts.result.too_early:
        warning = strong("It is too early to rely on this.")
        blocks.append(Paragraph((warning, " A longer search may find a better choice."), "notice"))
    blocks += [Paragraph(notice, "notice") for notice in facts.notices]
    if words := facts.cover.recommendation.strip() or (facts.decided and facts.decided.note):
        blocks.append(Paragraph(words, "words"))
    blocks += map(Paragraph, _funded(facts, projects_appendix))
    if better := better_choice(facts, projects_appendix):
        blocks.append(Paragraph(better, "notice"))
    if facts.rules:
        blocks.append(Paragraph(_rules(facts)))
    return Section("Recommendation", blocks, tinted=True)


def _rules(facts: Facts) -> Text:
    catalog = facts.model.catalog
    rules = [name(shortened(each.describe(catalog), _LONGEST_RULE)) for each in facts.rules]
    return strong("Rules that shape this answer: "), in_turn(rules, _MOST_RULES), "."


def _funded(facts: Facts, appendix: str | None) -> Iterator[Text]:
    plan = facts.still_to_do
    labels = {key: facts.projects[key].label for key in plan}
    if sum(len(label) + 2 for label in labels.values()) > _MOST_LETTERS_OF_NAMES:
        largest = [name(labels[key]) for key in facts.dearest_first(plan)][:_MOST_LARGEST]
        where = f" {appendix} lists them all." if appendix else ""
        lead = strong("The largest: " if facts.money else "Among them: ")
        yield lead, in_turn(largest), f".{where}"
        return
    for start in [*facts.model.periods, None]:
        names = [name(labels[key]) for key, entry in plan.items() if entry.get("start") == start]
        if names:
            yield strong(f"From {start}: " if start else "To be funded: "), in_turn(names), "."


def costs(facts: Facts) -> Section | None:
    resources = facts.model.resources
    if not resources:
        return None
    blocks: list[Block] = []
    for resource in resources:
        blocks.append(Paragraph(joined(_cost_in(facts, resource))))
        blocks += map(Paragraph, _sources(facts, resource))
    if facts.finished:
        count = counted(len(facts.finished), "finished project")
        blocks.append(Paragraph(f"That is from now on. The figures leave out {count}.", "quiet"))
    return Section("What it costs", blocks)


def _cost_in(facts: Facts, resource: Resource) -> Iterator[Text]:
    total = total_cost(facts.bought, resource)
    left, budget = added([resource.budget, -total.counted]), amount(resource.budget, resource)
    if len(facts.model.resources) > 1:
        yield strong(f"{capitalised(resource.label)}:")
    ranged = f"With each cost at the {fit_of(resource)} of its range, it"
    takes = f"{ranged if total.low != total.high else 'It'} takes {amount(total.counted, resource)}"
    if left < 0:
        over = strong(f"{amount(-left, resource)} over")
        yield f"{takes}, which is ", over, f" the budget of {budget}."
    elif left > 0:
        yield f"{takes} of the budget of {budget}, and leaves {amount(left, resource)}."
    else:
        yield f"{takes}, the whole budget."
    if total.high > resource.budget and left >= 0:
        yield strong("At worst, it goes over the budget.")
    if len(resource.pots) > _MOST_POTS:
        yield f"The money is in {len(resource.pots)} pots."


def _sources(facts: Facts, resource: Resource) -> Iterator[Text]:
    for funding in (each for each in facts.funding if each.resource == resource.id):
        if 1 < len(funding.periods) <= _MOST_PERIODS:
            spent = [f"{amount(one.spent, resource)} in {one.period}" for one in funding.periods]
            yield strong("When: "), in_turn(spent), "."
        if 1 < len(funding.pots) <= _MOST_POTS:
            paid = [(name(one.name), f" ({amount(one.paid, resource)})") for one in funding.pots]
            yield strong("From the pots: "), in_turn(paid), "."


def benefits(facts: Facts) -> Section | None:
    if not facts.funded:
        return None
    plans = [*only_if(facts.departs_from_the_list, facts.listed or {}), facts.plan]
    titles = [*only_if(facts.departs_from_the_list, "Our list"), facts.funded_title]
    grouped = bool(facts.model.objectives)
    columns = [
        *only_if(grouped, Column("Objective")),
        Column("Criterion"),
        *(Column(title, "number") for title in titles),
        Column("Share", "number"),
        Column("That share, as a bar", "bar"),
    ]
    rows = []
    for objective, criterion in _by_objective(facts):
        cells: list[Cell] = [*only_if(grouped, name(objective)), name(criterion.label)]
        cells += [_benefit(facts, criterion, plan) for plan in plans]
        if (share := _share_of_all(facts, criterion)) is not None:
            cells += [whole_percent(share), share_bar(share, 1)]
        rows.append(Row(cells))
    note = Paragraph(joined(_about_benefits(facts)), "quiet")
    return Section("What it buys", [Table("What it buys", columns, rows), note])


def _by_objective(facts: Facts) -> Iterator[tuple[str, Criterion]]:
    """Each objective at the top is named beside its first criterion. Those in none come last."""
    catalog, groups = facts.model.catalog, defaultdict[str, list[Criterion]](list)
    for criterion in facts.model.criteria:
        above = list(catalog.tree.ancestors(criterion.id))
        groups[above[-1] if above else ""].append(criterion)
    for key in sorted(groups, key=lambda each: not each):
        for place, criterion in enumerate(groups[key]):
            label = catalog.criterion_label(key) if key else "Other"
            yield "" if place else label, criterion


def _about_benefits(facts: Facts) -> Iterator[str]:
    yield "The share is of what all the proposals together would give."
    if any(each.unit is None and _adds_up(each) for each in facts.model.criteria):
        yield "A figure with no unit is the sum of the projects’ scores."
    if facts.finished:
        yield "Finished work is left out."
    if "started" in marked_work(facts.model).values():
        yield "Work under way counts in full."


def _adds_up(criterion: Criterion) -> bool:
    """Only a scale that rises from nothing has a sum that means something."""
    return criterion.worst == 0 and not criterion.levels


def _benefit(facts: Facts, criterion: Criterion, plan: Plan) -> Text:
    scores = [criterion.ends(own.scores[criterion.id]) for own in _unfinished(facts, plan)]
    unit = f"{SPACE}{criterion.unit}" if criterion.unit else ""
    if not scores:
        return "None"
    if _adds_up(criterion):
        scores += [
            ends_of(synergy.scores.get(criterion.id, 0))
            for synergy in synergies_among(facts.model, plan)
            if not facts.finished.issuperset(synergy.projects)
        ]
        return _span([sum(ends) for ends in zip(*scores, strict=True)]) + unit
    means = [sum(ends) / len(scores) for ends in zip(*scores, strict=True)]
    return _span(means) + unit, quiet(" on average")


def _span(ends: Sequence[float]) -> str:
    figures = (
        format_number(round(end) if abs(end) >= 100 else float(f"{end:.3g}")) for end in ends
    )
    return from_to(figures).replace("-", "−")


def _share_of_all(facts: Facts, criterion: Criterion) -> float | None:
    """Of the gain over the worst end, were every project funded at its best option."""

    def gain(own: Alternative) -> float:
        middle = sum(criterion.ends(own.scores[criterion.id])) / 2
        return (middle - criterion.worst) / (criterion.best - criterion.worst)

    bought = sum(map(gain, _unfinished(facts, facts.plan)))
    on_offer = sum(
        max(0, *map(gain, one.project.alternatives.values())) for one in facts.candidates
    )
    return bought / on_offer if on_offer > 0 and bought >= 0 else None


def _unfinished(facts: Facts, plan: Plan) -> list[Alternative]:
    return [
        facts.projects[key].project.alternatives[entry.get("option")]
        for key, entry in facts.unfinished(plan).items()
    ]


def shares(facts: Facts) -> Section | None:
    if not (grouping := facts.findings and facts.findings.grouping):
        return None
    if not (groups := open_groups(facts, grouping)):
        return None
    groups.sort(key=lambda each: (each.value is None, -each.recommended))
    lines: list[tuple[Text, Sequence[Group]]] = [(group_name(each), [each]) for each in groups]
    if len(groups) > _MOST_GROUPS:
        rest = groups[_MOST_GROUPS - 1 :]
        lines[_MOST_GROUPS - 1 :] = [(f"{len(rest):,} others", rest)]
    scale = max(added(each.requested for each in own) for _, own in lines)
    rows = [
        Row([label, _projects_of(facts, grouping.tag, own), *_receipts(facts, own, scale)])
        for label, own in lines
    ]
    if grouping.shared:
        rows.append(Row(["Between groups", "", *_receipts(facts, [grouping.shared])]))
    everyone = _projects_of(facts, grouping.tag, groups)
    rows.append(Row(["Total", everyone, *_receipts(facts, [grouping.total])], "total"))
    titles = ["Projects", "Requested", facts.funded_title] if facts.money else ["Projects"]
    columns = [
        Column(capitalised(grouping.tag)),
        *(Column(title, "number") for title in titles),
        Column("What it gets of what it requested, as a bar", "bar"),
        *only_if(facts.departs_from_the_list, Column("Change from our list", "number")),
    ]
    note = Paragraph("Each bar shows what a group requested, and the part that it gets.", "quiet")
    return Section("Who gets what", [Table("Who gets what", columns, rows), note])


def open_groups(facts: Facts, grouping: Grouping) -> list[Group]:
    """Not those whose work is all finished."""
    values = {each.project.tags.get(grouping.tag) for each in facts.candidates}
    return [each for each in grouping.groups if each.value in values]


def group_name(group: Group) -> Text:
    return quiet("Not given") if group.value is None else name(group.value)


def _projects_of(facts: Facts, tag: str, groups: Sequence[Group]) -> str:
    values = {each.value for each in groups}
    members = [each for each in facts.candidates if each.project.tags.get(tag) in values]
    return f"{sum(each.chosen for each in members):,} of {len(members):,}"


def _receipts(facts: Facts, parts: Sequence[Receipts], scale: float | None = None) -> list[Cell]:
    """With a bar, if there is a `scale` for its full width."""
    requested = added(each.requested for each in parts)
    given = added(each.recommended for each in parts)
    cells: list[Cell] = [amount(each, facts.money) for each in (requested, given) if facts.money]
    cells.append("" if scale is None else share_bar(given, requested, scale))
    if facts.departs_from_the_list:
        cells.append(signed_amount(added(each.change or 0 for each in parts), facts.money))
    return cells
