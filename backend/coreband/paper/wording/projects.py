"""The appendix of projects: the lists, the timeline, and who pays."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from coreband.model.formulation.funding import Financing
from coreband.model.schema.projects import Alternative, duration
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import SynergyRule
from coreband.model.solution.costs import has_cost_ranges, synergies_among, total_cost
from coreband.model.solution.results import format_core_index
from coreband.model.wording import capitalised, counted, listed, plural
from coreband.paper.document import (
    Block,
    Cell,
    Column,
    Paragraph,
    Row,
    Section,
    Shaded,
    Span,
    Table,
    Text,
    joined,
    name,
    quiet,
    strong,
)
from coreband.paper.facts import Facts, ProjectFacts
from coreband.paper.wording.phrases import (
    MOST_RESOURCES,
    SPACE,
    added,
    amount,
    amount_range,
    fit_of,
    only_if,
    percent,
    share_bar,
    verdict,
)

_MOST_PERIODS_WITH_AMOUNTS = 6
_MOST_UNDER_THEIR_POTS = 40
_MOST_UNGROUPED = 40
_MOST_POTS_NAMED = 12
_ABOUT_POTS = (
    "This is one way to pay, in which the most restricted pots pay first. A pot binds if, however"
    " the pots share the bill, it is empty, or too little is left for any of the unfunded projects"
    " that it may pay for."
)


def project_sections(facts: Facts) -> Iterator[Section]:
    if facts.funded:
        yield _project_list(facts, facts.funded_title, facts.funded)
        if facts.model.periods:
            yield _timeline(facts)
    for place, funding in enumerate(facts.funding):
        resource = facts.model.catalog.resources[funding.resource]
        named = f": {resource.label}" if len(facts.model.resources) > 1 else ""
        # Without pots, the timeline's totals say all there is to say of the first budget.
        in_timeline = place == 0 and not resource.pots and _has_room_for_amounts(facts)
        if funding.periods and not in_timeline:
            yield Section(f"Spending in each period{named}", list(_periods(funding, resource)))
        if resource.pots:
            yield Section(f"Who pays{named}", list(_pots(facts, funding, resource)))
    if rest := [each for each in facts.candidates if not each.chosen]:
        yield _project_list(facts, f"Not {facts.funded_title.lower()}", rest)


def _project_list(facts: Facts, title: str, projects: Sequence[ProjectFacts]) -> Section:
    resources = facts.model.resources[:MOST_RESOURCES]
    shows_ids = any(each.name for each in facts.model.projects)
    no_id = only_if(shows_ids, "")
    judged = _judgement_columns(facts)
    columns = [
        *only_if(shows_ids, Column("Id", share=0.07)),
        Column(f"Projects {title.lower()}"),  # A later page has no other title.
        *(Column(_cost_title(facts, each), "number") for each in resources),
        *judged,
    ]
    payers = _payers(facts) if len(facts.funded) > _MOST_UNDER_THEIR_POTS else {}
    rows = []
    for heading, members in _in_groups(facts, projects):
        if heading:
            rows.append(Row([heading], "heading"))
        for one in members:
            key = one.project.id
            cells: list[Cell] = [*only_if(shows_ids, quiet(key))]
            cells.append(_described(facts, one, payers.get(key)))
            cells += [_cost([one], each) for each in resources]
            rows.append(Row([*cells, *(_judgement(facts, one) if judged else ())]))
    synergies = synergies_among(facts.model, facts.plan) if projects[0].chosen else []
    joint = [each for each in synergies if each.costs]
    for synergy in joint:
        names = listed([facts.projects[key].project.label for key in synergy.projects])
        costs = (_cost([], each, [synergy]) for each in resources)
        rows.append(Row([*no_id, ("Doing ", name(names), " together"), *costs]))
    if resources:
        totals = (_cost(projects, each, joint) for each in resources)
        rows.append(Row([*no_id, "Total", *totals], "total"))
    return Section(f"{title}: {counted(len(projects), 'project')}", [Table(title, columns, rows)])


def _in_groups(
    facts: Facts, projects: Sequence[ProjectFacts]
) -> Iterator[tuple[Text, Sequence[ProjectFacts]]]:
    """A long list follows the tag of "Who gets what", so that each group can find its own."""
    tag = facts.findings.grouping.tag if facts.findings and facts.findings.grouping else ""
    groups = defaultdict(list)
    for one in projects:
        groups[one.project.tags.get(tag)].append(one)
    if len(projects) <= _MOST_UNGROUPED or not 1 < len(groups) <= len(projects) / 3:
        yield "", projects
        return
    for value in sorted(groups, key=lambda each: (each is None, (each or "").casefold())):
        label = f"{capitalised(tag)}: {'not given' if value is None else value}"
        yield (strong(label), quiet(f" · {counted(len(groups[value]), 'project')}")), groups[value]


def _judgement_columns(facts: Facts) -> list[Column]:
    if facts.result.too_early:
        return []
    return [
        Column("Analysis", "word"),
        Column("Core index" if facts.result.exact else "Core index (estimate)", "number"),
        *only_if(facts.settled_in is not None, Column("Settled in", "word")),
    ]


def _judgement(facts: Facts, one: ProjectFacts) -> Iterator[Text]:
    yield verdict(one.standing)
    yield format_core_index(one.standing.core_index)
    if facts.settled_in is not None:
        since = facts.settled_in.get(one.project.id)
        yield f"Phase {since}" if since else quiet("Not settled")


def _cost_title(facts: Facts, resource: Resource) -> str:
    end = f", {fit_of(resource)}" if has_cost_ranges(facts.model, resource) else ""
    return capitalised(resource.label) + end


def _described(facts: Facts, one: ProjectFacts, payers: Sequence[str] | None) -> Text:
    options = 0 if one.chosen else len(one.project.options)
    overridden = facts.decided is not None and one.project.id in facts.decided.reasons
    return joined(
        [
            name(one.label),
            quiet(counted(options, "option")) if options else "",
            strong("(override)") if overridden else "",
            quiet(f"paid{SPACE}by{SPACE}{listed(payers)}") if payers else "",
        ]
    )


def _cost(
    projects: Sequence[ProjectFacts], resource: Resource, joint: Sequence[SynergyRule] = ()
) -> Text:
    """The figure that the budget counts comes first, so that a column adds up to what is taken."""
    parts: list[Alternative | SynergyRule] = [*(each.priced(resource) for each in projects), *joint]
    total = total_cost(parts, resource)
    at_most = any(each.project.options and not each.chosen for each in projects)
    return (
        quiet(f"up{SPACE}to{SPACE}") if at_most else "",
        amount(total.counted, resource),
        (" ", Span(amount_range(total, resource), "below")) if total.low != total.high else "",
    )


def _payers(facts: Facts) -> dict[str, list[str]]:
    """By project, the names of the pots that pay for it."""
    payers = defaultdict(list)
    for funding in facts.funding:
        names = {pot.id: pot.name for pot in funding.pots}
        for key, pot in dict.fromkeys((each.project, each.pot) for each in funding.payments):
            if pot is not None:
                payers[key].append(names[pot])
    return payers


def _has_room_for_amounts(facts: Facts) -> bool:
    return len(facts.model.periods) <= _MOST_PERIODS_WITH_AMOUNTS


def _timeline(facts: Facts) -> Section:
    periods, roomy = facts.model.periods, _has_room_for_amounts(facts)
    resource = facts.money if roomy else None
    rows = []

    def timing(one: ProjectFacts) -> tuple[int, int]:
        start = periods.index(facts.plan[one.project.id]["start"])
        return start, duration(one.project.alternatives[one.option])

    for one in sorted(facts.funded, key=timing):
        start, length = timing(one)
        own = one.project.alternatives[one.option]
        spending = resource.spending(own, start) if resource else {}
        cells: list[Cell] = [""] * len(periods)
        for period in range(start, start + length):
            spent = amount(float(spending.get(period, 0)), resource)
            cells[period] = Shaded(spent if resource else "•")
        rows.append(Row([name(one.label), *cells]))
    if resource:
        totals = (amount(each.spent, resource) for each in facts.funding[0].periods)
        rows.append(Row(["Total", *totals], "total"))
    columns = [
        Column("Project"),
        *(Column(each, "number", 0.62 / len(periods)) for each in periods),
    ]
    table = Table("Timeline", columns, rows, upright_titles=roomy)
    return Section(
        "Timeline", [Paragraph(joined(_timeline_notes(facts, resource)), "quiet"), table]
    )


def _timeline_notes(facts: Facts, resource: Resource | None) -> Iterator[str]:
    if resource:
        whose = f" for {resource.label}" if len(facts.model.resources) > 1 else ""
        yield f"What each project takes from the budget{whose}, in each period that it lasts."
    if any(each.costs for each in synergies_among(facts.model, facts.plan)):
        yield "What projects cost or save together belongs to no period, and is left out."
    if loss := facts.model.delay_loss:
        yield f"A project loses {percent(loss)} of its value for each period that it waits."
    else:
        yield "No loss for delay was stated, so these starts are one schedule that fits."
        yield "Others may fit too."


def _periods(funding: Financing, resource: Resource) -> Iterator[Block]:
    if not resource.pots:
        budget = amount(resource.budget, resource)
        yield Paragraph(f"One budget of {budget} pays for all periods.", "quiet")
    elif any(len(pot.periods or ()) != 1 for pot in resource.pots):
        shared = "What is left in a pot that may pay in several periods is shown in each of them"
        yield Paragraph(f"{shared}, and can be spent once.", "quiet")
    unpaid = bool(resource.pots) and any(each.pot is None for each in funding.payments)
    titles = ["Spent", *only_if(unpaid, "No pot can pay")]
    titles += ["Left", "Money for the period"] if resource.pots else []
    held = [added([each.spent, -each.unpaid, each.left]) for each in funding.periods]
    most = max(held if resource.pots else [each.spent for each in funding.periods])
    rows = []
    for balance, money in zip(funding.periods, held, strict=True):
        figures = [balance.spent, *only_if(unpaid, balance.unpaid)]
        figures += [balance.left, money] if resource.pots else []
        bar = share_bar(money - balance.left, money if resource.pots else 0, most)
        rows.append(Row([name(balance.period), *(amount(one, resource) for one in figures), bar]))
    columns = [Column("Period"), *(Column(one, "number") for one in titles), Column("Spent", "bar")]
    yield Table("Spending in each period", columns, rows)


def _pots(facts: Facts, funding: Financing, resource: Resource) -> Iterator[Block]:
    few = len(facts.funded) <= _MOST_UNDER_THEIR_POTS
    where = "" if few else "The list of projects says which pots pay for each."
    yield Paragraph(joined([_which_pots_bind(funding), _ABOUT_POTS, where]), "quiet")
    rows = []
    for pot, balance in zip(resource.pots, funding.pots, strict=True):
        scope = quiet(pot.scope(facts.model.catalog.project_label))
        figures = (amount(one, resource) for one in (balance.budget, balance.paid, balance.left))
        rows.append(
            Row([(strong(pot.label), " ", scope), *figures, "Yes" if balance.binds else "No"])
        )
        if few:
            rows.append(_payments(facts, funding, pot.id, resource))
    if unpaid := [each.amount for each in funding.payments if each.pot is None]:
        rows.append(Row([strong("No pot can pay"), "", amount(added(unpaid), resource)]))
        rows.append(_payments(facts, funding, None, resource))
    paid, left = (one.amount for one in funding.payments), (one.left for one in funding.pots)
    totals = (amount(each, resource) for each in (resource.budget, added(paid), added(left)))
    rows.append(Row(["Total", *totals], "total"))
    numbers = (Column(title, "number") for title in ("Holds", "Pays", "Left"))
    yield Table("Who pays", [Column("Pot"), *numbers, Column("Binds", "word")], rows)


def _which_pots_bind(funding: Financing) -> str:
    binding = [one.name for one in funding.pots if one.binds]
    if not binding:
        return "No pot binds."
    if len(binding) == len(funding.pots) > 1:
        return "Every pot binds."
    return f"{listed(binding, _MOST_POTS_NAMED)} {plural(len(binding), 'binds', 'bind')}."


def _payments(facts: Facts, funding: Financing, pot: str | None, resource: Resource) -> Row:
    """What a pot pays for each project over all periods, the most first."""
    amounts = defaultdict(list)
    for each in funding.payments:
        if each.pot == pot and each.project not in facts.finished:
            amounts[each.project].append(each.amount)
    ranked = sorted(((added(own), key) for key, own in amounts.items()), key=lambda pair: -pair[0])
    parts = [
        (name(facts.projects[key].label), f":{SPACE}{amount(paid, resource)}")
        for paid, key in ranked
    ]
    return Row([joined(parts, f"{SPACE}· ") or "It pays for nothing"], "note")
