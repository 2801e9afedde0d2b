"""The paper's plan against the list, against a better one, and against what a cut would leave."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from coreband.model.advice.cuts import Cut
from coreband.model.auditing.schemas import Audit
from coreband.model.schema.plans import Plan
from coreband.model.solution.costs import bought_by, total_cost
from coreband.model.wording import counted, format_number, listed
from coreband.paper.document import (
    Block,
    Bullets,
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
from coreband.paper.wording.phrases import (
    LONGEST_NAME,
    SPACE,
    Differences,
    added,
    amount,
    at_most,
    change_of,
    in_turn,
    only_if,
    percent,
    shortened,
    signed_amount,
)

_MOST_LETTERS_OF_NAMES = 220


class _Change(NamedTuple):
    label: str
    how: str
    """Its other option or start, in brackets."""
    extra_cost: float


class _Kind(NamedTuple):
    """The changes of one kind, such as all the projects that are added."""

    verb: str
    changes: Sequence[_Change]
    """The dearest project first."""

    @property
    def names(self) -> list[str]:
        return [shortened(each.label, LONGEST_NAME) + each.how for each in self.changes]

    @property
    def most_named(self) -> int:
        """How many are named on the two pages."""
        letters = sum(len(each) + 2 for each in self.names)
        return max(_MOST_LETTERS_OF_NAMES * len(self.changes) // letters, 2)

    @property
    def is_abridged(self) -> bool:
        return len(self.changes) > self.most_named + 1


def changes_from_the_list(facts: Facts, appendix: str | None) -> Section | None:
    if facts.listed is None:
        return None
    own, kinds = facts.unfinished(facts.listed), _from_the_list(facts)
    origin = (" (", name(_uncapitalised(facts.list_origin)), ")") if facts.list_origin else ""
    cost = total_cost(bought_by(facts.model, own), facts.money).counted if facts.money else 0
    kept = f"keeps {len(own.keys() & facts.plan.keys()):,} of them"
    size = f" has {counted(len(own), 'project')}{_for_cost(facts, cost)}."
    outcome = f" The {facts.subject} {kept if kinds else 'changes nothing in it'}."
    blocks: list[Block] = [
        Paragraph(("Our list", origin, size, outcome, _see_appendix(kinds, appendix)))
    ]
    if facts.list_substitutions:
        blocks.append(Paragraph(facts.list_substitutions))
    if kinds:
        blocks.append(Bullets([_in_short(facts, each) for each in kinds]))
    if audit := facts.findings and facts.findings.audit:
        blocks.append(Paragraph(joined(_judgement(facts, audit))))
    return Section("What changed from our list", blocks)


def _uncapitalised(phrase: str) -> str:
    return phrase[:1].lower() + phrase[1:]


def _judgement(facts: Facts, audit: Audit) -> Iterator[str]:
    yield audit.headline
    if audit.too_early:
        return
    findings = [each for each in audit.overturned if not each.chosen]
    picks = sum(each.listed for each in findings)
    found = "" if all(each.proven for each in findings) else " found so far"
    faults = []
    if picks:
        faults.append(f"has {counted(picks, 'pick')} that no good choice{found} has")
    if missed := len(findings) - picks:
        faults.append(f"lacks {counted(missed, 'project')} that every good choice{found} has")
    if faults:
        yield f"It {listed(faults)}."
    elif audit.dominated and audit.feasible and not audit.overturned:
        so_far = "" if facts.result.exact else " found so far"
        yield f"Still, each of its picks is in some good choice{so_far}."
    # Overspending buys value, so a list that does not fit would only be flattered by more.
    if audit.feasible:
        texts = [*only_if(facts.departs_from_the_list, audit.loss_text), audit.weights_text]
        yield from (each.replace(" %", f"{SPACE}%") for each in texts)


def better_choice(facts: Facts, appendix: str | None) -> Text:
    """What it would take to get a plan that dominates the paper's. Empty if none is known."""
    if not (check := facts.assessment) or not (kinds := _from_the_better(facts)):
        return ""
    parts: list[Text] = [
        strong("There is a better choice,"),
        "which is never worth less, and can be worth more. It differs as follows.",
        *(_in_short(facts, each) for each in kinds),
    ]
    if check.regret_share is not None:
        parts.append(f"The best choice could be worth {at_most(check.regret_share)} more.")
    return joined(parts), _see_appendix(kinds, appendix)


def budget_cut(facts: Facts, appendix: str | None) -> Section | None:
    if not (cut := facts.findings and facts.findings.cut) or not facts.funded:
        return None
    return Section(f"If the budget were cut by {_size(cut)}", list(_effect(facts, cut, appendix)))


def _size(cut: Cut) -> str:
    return f"{format_number(cut.percent, 4)}{SPACE}%"


def _effect(facts: Facts, cut: Cut, appendix: str | None) -> Iterator[Block]:
    resource = facts.model.resources[0]
    whose = f" for {resource.label}" if len(facts.model.resources) > 1 else ""
    pots = ", every pot cut alike" if len(resource.pots) > 1 else ""
    lead = f"With {amount(cut.budget, resource)}{whose}{pots},"
    if cut.plan is None:
        obstacle = "no part of this plan would keep to the budgets and rules"
        yield Paragraph(f"{lead} {obstacle if cut.exact else 'no answer was found in time'}.")
        return
    if not (kinds := _from_the_cut(facts)):
        yield Paragraph(f"{lead} everything would still fit.")
        return
    found = "" if cut.exact else " that were found in time"
    share = cut.loss or 0
    lost = "all" if share > 1 else percent(share)
    loss = f" They would lose {lost} of the value." if share > 0 else ""
    yield Paragraph(f"{lead} these are the least harmful savings{found}.{loss}")
    yield Bullets([_in_short(facts, each) for each in kinds])
    basis = "This takes weights and scores in the middle of their ranges, and adds no project."
    if facts.model.has_settled:
        basis += " It may reopen what was settled without discussion."
    yield Paragraph(basis + _see_appendix(kinds, appendix), "quiet")


def changes_in_full(facts: Facts) -> Iterator[Section]:
    """For the appendix: each comparison that the two pages abridge."""
    comparisons = {"Every change from our list": _from_the_list(facts)}
    comparisons["Every change to reach the better choice"] = _from_the_better(facts)
    if cut := facts.findings and facts.findings.cut:
        comparisons[f"Every change in a cut of {_size(cut)}"] = _from_the_cut(facts)
    columns = [Column("Project"), Column("Change", "word")]
    columns += only_if(facts.money, Column("Effect on the cost", "number"))
    for title, kinds in comparisons.items():
        if any(each.is_abridged for each in kinds):
            rows = [_row(facts, kind, each) for kind in kinds for each in kind.changes]
            yield Section(title, [Table(title, columns, rows)])


def _row(facts: Facts, kind: _Kind, change: _Change) -> Row:
    cost = only_if(facts.money, signed_amount(change.extra_cost, facts.money))
    return Row([(name(change.label), quiet(change.how) if change.how else ""), kind.verb, *cost])


def _from_the_list(facts: Facts) -> list[_Kind]:
    return [] if facts.listed is None else _kinds(facts, facts.listed, facts.plan, "Left out")


def _from_the_better(facts: Facts) -> list[_Kind]:
    if not (check := facts.assessment) or not check.feasible or check.dominated_by is None:
        return []
    better = check.dominating_plan or {key: facts.plan.get(key, {}) for key in check.dominated_by}
    return _kinds(facts, facts.plan, better, "Left out")


def _from_the_cut(facts: Facts) -> list[_Kind]:
    cut = facts.findings.cut if facts.findings else None
    return [] if cut is None or cut.plan is None else _kinds(facts, facts.plan, cut.plan, "Removed")


def _kinds(facts: Facts, before: Plan, after: Plan, removal: str) -> list[_Kind]:
    def change(key: str) -> _Change:
        project, old, new = facts.projects[key].project, before.get(key), after.get(key)
        old_cost, new_cost = (0 if one is None else facts.cost_of(key, one) for one in (old, new))
        extra = added([new_cost, -old_cost])
        if old is not None and new is not None:
            return _Change(project.label, f" ({change_of(project, old, new)})", extra)
        return _Change(project.label_with((old or new or {}).get("option")), "", extra)

    found = Differences.between(facts.unfinished(before), facts.unfinished(after))
    plans = {removal: found.removed, "Added": found.added, "Changed": found.changed}
    return [
        _Kind(verb, list(map(change, facts.dearest_first(plan))))
        for verb, plan in plans.items()
        if plan
    ]


def _in_short(facts: Facts, kind: _Kind) -> Text:
    size = counted(len(kind.changes), "project")
    extra = added(each.extra_cost for each in kind.changes)
    if kind.verb != "Changed":
        size += _for_cost(facts, abs(extra))
    elif extra:
        size += f"{_for_cost(facts, abs(extra))} {'more' if extra > 0 else 'less'}"
    names = in_turn([name(each) for each in kind.names], kind.most_named)
    return strong(f"{kind.verb}: {size}."), " ", names, "."


def _for_cost(facts: Facts, cost: float) -> str:
    return f", for {amount(cost, facts.money)}" if facts.money else ""


def _see_appendix(kinds: Sequence[_Kind], appendix: str | None) -> str:
    abridged = appendix and any(each.is_abridged for each in kinds)
    return f" {appendix} has every change." if abridged else ""
