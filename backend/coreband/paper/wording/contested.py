"""The projects that a board may ask about, and why each went as it did."""

from collections.abc import Iterator, Mapping

from babel import Locale

from coreband.model.advice.close_calls import CloseCall, contested
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import ForceRule
from coreband.model.solution.costs import total_cost
from coreband.model.solution.results import is_level_open
from coreband.model.wording import listed
from coreband.paper.document import (
    Cell,
    Column,
    Paragraph,
    Row,
    Section,
    Table,
    Text,
    joined,
    name,
    quoted,
)
from coreband.paper.facts import Facts, ProjectFacts
from coreband.paper.findings import MOST_CONTESTED
from coreband.paper.wording.phrases import (
    LONGEST_NAME,
    NO_REASON,
    SPACE,
    amount,
    only_if,
    override_of,
    shortened,
)
from coreband.paper.wording.votes import tally_in_words

_TITLE = "The contested projects"
_LONGEST_REASON = 160
_ORDINAL_ENDINGS = {"one": "st", "two": "nd", "few": "rd", "other": "th"}

Reasons = Iterator[tuple[str, Text]]
"""By project."""


def contested_projects(facts: Facts, record_appendix: str | None) -> Section:
    """What people chose comes first. A project has the first of its reasons."""
    reasons: dict[str, Text] = {}
    for source in (_overrides, _decided_in_the_room, _against_the_analysis, _close_calls):
        for key, reason in source(facts):
            reasons.setdefault(key, reason)
    if not reasons:
        return Section(_TITLE, [Paragraph(_none_contested(facts))])
    for vote in facts.votes:
        if vote.project in reasons and any(each.votes for each in vote.tally):
            reasons[vote.project] = reasons[vote.project], " Votes: ", tally_in_words(vote), "."
    ranks = facts.findings.ranks if facts.findings else {}
    rows = []
    for key, reason in list(reasons.items())[:MOST_CONTESTED]:
        one = facts.projects[key]
        cells: list[Cell] = [name(shortened(one.label, LONGEST_NAME))]
        if facts.money:
            cells.append(_cost(one, facts.money))
        if ranks:
            cells.append(_ordinal(ranks[key]) if key in ranks else "")
        rows.append(Row([*cells, "Yes" if one.chosen else "No", reason]))
    columns = [
        Column("Project"),
        *only_if(facts.money, Column("Cost", "number")),
        *only_if(ranks, Column("Rank", "number")),
        Column(facts.funded_title, "word"),
        Column("Why it is contested"),
    ]
    note = joined(_notes(facts, len(reasons), ranks, record_appendix))
    table = Table(_TITLE, columns, rows)
    return Section(_TITLE, [table, *only_if(note, Paragraph(note, "quiet"))])


def _none_contested(facts: Facts) -> str:
    if facts.result.too_early:
        return "It is too early to say which projects are close calls."
    return f"No project is a close call{'' if facts.result.exact else ' in what was found'}."


def _notes(
    facts: Facts, count: int, ranks: Mapping[str, int], appendix: str | None
) -> Iterator[str]:
    chosen = any(_overrides(facts)) or any(_decided_in_the_room(facts))
    if count > MOST_CONTESTED:
        first = "people’s own choices, then " if chosen else ""
        yield f"These are {MOST_CONTESTED} of {count:,}: {first}those with the most at stake."
    if ranks:
        yield f"The rank is by value for money, among {len(ranks):,}."
    if chosen and appendix:
        yield f"{appendix} has every reason in full."


def _ordinal(number: int) -> str:
    return f"{number:,}{_ORDINAL_ENDINGS[Locale('en').ordinal_form(number)]}"


def _cost(one: ProjectFacts, money: Resource) -> str:
    cost = amount(total_cost([one.priced(money)], money).counted, money)
    return f"up{SPACE}to {cost}" if one.project.options and not one.chosen else cost


def _said(reason: str | None) -> Text:
    return quoted(shortened(reason, _LONGEST_REASON)) if reason else ""


def _overrides(facts: Facts) -> Reasons:
    if (decided := facts.decided) is None:
        return
    for key, reason in decided.reasons.items():
        action, how = override_of(facts.projects[key].project, decided.started_from, facts.plan)
        said = _said(reason) or NO_REASON
        yield key, (f"{action} by hand", (" (", how, ")") if how else "", ". ", said)


def _decided_in_the_room(facts: Facts) -> Reasons:
    for rule in facts.model.rules:
        if isinstance(rule, ForceRule) and rule.decided and rule.project not in facts.finished:
            yield rule.project, joined(["Decided by the room.", _said(rule.reason)])


def _against_the_analysis(facts: Facts) -> Reasons:
    """A decision that starts from the list keeps what an audit would overturn, with no override."""
    audit = facts.findings.audit if facts.findings else None
    if audit is None or facts.decided is None or facts.decided.start != "list":
        return
    for each in audit.overturned:
        found = "" if each.proven else " found so far"
        level = " at this level" if each.option else ""
        if each.chosen:
            where = "On our list" if each.listed else "Not on our list"
            yield each.project, f"{where}, though the room settled otherwise."
        elif each.listed:
            yield each.project, f"On our list, though no good choice{found} has it{level}."
        else:
            yield each.project, f"Not on our list, though every good choice{found} has it."


def _close_calls(facts: Facts) -> Reasons:
    calls = {each.project: each for each in facts.findings.close_calls} if facts.findings else {}
    for key in contested(facts.model, facts.result):
        yield key, _close_call(facts, facts.projects[key], calls.get(key))


def _close_call(facts: Facts, one: ProjectFacts, call: CloseCall | None) -> Text:
    if is_level_open(one.standing):
        held = (each.id for each in one.standing.options if each.core_index > 0)
        levels = listed([one.project.alternatives[key].label for key in held])
        return "Only its level is in question: there is a case for ", name(levels), "."
    label = facts.model.catalog.criterion_label
    helped = name(label(call.helped_by)) if call and call.helped_by else None
    hurt = name(label(call.hurt_by)) if call and call.hurt_by else None
    if helped and hurt:
        return "Stronger if ", helped, " counts for more, weaker if ", hurt, " does."
    if helped:
        return "Stronger if ", helped, " counts for more."
    if hurt:
        return "Weaker if ", hurt, " counts for more."
    return "There are good choices both with it and without it."
