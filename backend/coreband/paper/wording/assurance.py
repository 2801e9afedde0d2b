"""Page two: what changed from the list, what was contested, how sure it is, and a budget cut."""

from collections.abc import Iterator

from coreband.model.advice.close_calls import CloseCall, contested
from coreband.model.advice.cuts import Cut
from coreband.model.schema.official_weights import official_weights
from coreband.model.schema.plans import Plan
from coreband.model.solution.costs import bought_by, total_cost
from coreband.model.solution.results import is_level_open
from coreband.model.wording import counted, format_number, listed, plural
from coreband.paper.document import (
    Bar,
    Block,
    Bullets,
    Column,
    Figure,
    Paragraph,
    Row,
    Section,
    Swatch,
    Table,
    Text,
    joined,
    name,
    plain,
    quoted,
    strong,
)
from coreband.paper.facts import Facts, ProjectFacts
from coreband.paper.findings import MOST_CONTESTED
from coreband.paper.wording.phrases import (
    SPACE,
    Differences,
    added,
    amount,
    change_of,
    in_turn,
    override_of,
    percent,
    shortened,
)

_MOST_LETTERS_OF_NAMES = 220
_LONGEST_NAME, _LONGEST_REASON = 80, 240
_BAR_HEIGHT = 12


def changes_from_the_list(facts: Facts) -> Section | None:
    if (own := facts.listed) is None:
        return None
    own = facts.unfinished(own)
    differences = Differences.between(own, facts.still_to_do)
    origin = (" (", name(_continuing(facts.list_origin)), ")") if facts.list_origin else ""
    cost = _for(
        facts, total_cost(bought_by(facts.model, own), facts.money).counted if facts.money else 0
    )
    kept = f"keeps {len(own) - len(differences.removed):,} of them"
    outcome = f"The {facts.subject} {kept if any(differences) else 'changes nothing in it'}."
    blocks: list[Block] = [
        Paragraph(("Our list", origin, f" has {counted(len(own), 'project')}{cost}. {outcome}"))
    ]
    if any(differences):
        blocks.append(Bullets(list(_differences(facts, own, differences, "Left out"))))
    if audit := facts.findings and facts.findings.audit:
        # Overspending buys value, so a list that does not fit would only be flattered by more.
        more = [audit.loss_text, audit.weights_text] if audit.feasible else []
        blocks.append(Paragraph(joined([audit.verdict, *more])))
    return Section("What changed from our list", blocks)


def _continuing(phrase: str) -> str:
    return phrase[:1].lower() + phrase[1:]


def _for(facts: Facts, cost: float) -> str:
    return f", for {amount(cost, facts.money)}" if facts.money else ""


def _differences(facts: Facts, before: Plan, found: Differences, removal: str) -> Iterator[Text]:
    """Each kind with its count and cost, and then as many names as fit, the dearest first."""
    for verb, plan in (
        (removal, found.removed),
        ("Added", found.added),
        ("Changed", found.changed),
    ):
        names: list[Text] = []
        for key, entry in facts.dearest_first(plan).items():
            project = facts.projects[key].project
            label = (
                project.label if plan is found.changed else project.label_with(entry.get("option"))
            )
            how = f" ({change_of(project, before[key], entry)})" if plan is found.changed else ""
            names.append(name(shortened(label, _LONGEST_NAME) + how))
        if names:
            cost = _for(facts, added(facts.cost_of(*each) for each in plan.items()))
            size = counted(len(names), "project") + ("" if plan is found.changed else cost)
            room = _MOST_LETTERS_OF_NAMES * len(names) // (len(plain(names)) + 2 * len(names))
            yield strong(f"{verb}: {size}."), " ", in_turn(names, max(room, 2)), "."


def contested_projects(facts: Facts, record_appendix: str | None) -> Section:
    reasons = facts.decided.reasons if facts.decided else {}
    keys = list(dict.fromkeys([*reasons, *contested(facts.model, facts.result)]))
    if not keys:
        found = "" if facts.result.exact else " in what was found"
        return Section("The contested projects", [Paragraph(f"No project is a close call{found}.")])
    calls = {each.project: each for each in facts.findings.close_calls} if facts.findings else {}
    rows = []
    for key in keys[:MOST_CONTESTED]:
        one = facts.projects[key]
        why = _override(facts, one) if key in reasons else _close_call(facts, one, calls.get(key))
        cost = [_cost(facts, one)] if facts.money else []
        label = name(shortened(one.label, _LONGEST_NAME))
        rows.append(Row([label, *cost, "Yes" if one.chosen else "No", why]))
    columns = [
        Column("Project"),
        *[Column("Cost", "number")] * bool(facts.money),
        Column(facts.funded_title, "word"),
        Column("Why it is contested"),
    ]
    blocks: list[Block] = [Table("The contested projects", columns, rows)]
    if len(keys) > MOST_CONTESTED:
        first = "the choices made by hand, then " if reasons else ""
        where = f" {record_appendix} has every reason given." if record_appendix and reasons else ""
        note = f"These are {MOST_CONTESTED} of {len(keys):,}: {first}those with the most at stake."
        blocks.append(Paragraph(note + where, "quiet"))
    return Section("The contested projects", blocks)


def _cost(facts: Facts, one: ProjectFacts) -> str:
    if facts.money is None:
        return ""
    cost = amount(total_cost([one.priced(facts.money)], facts.money).counted, facts.money)
    return f"up{SPACE}to {cost}" if one.project.options and not one.chosen else cost


def _override(facts: Facts, one: ProjectFacts) -> Text:
    if facts.decided is None:
        return ""
    action, how = override_of(one.project, facts.decided.started_from, facts.plan)
    reason = facts.decided.reasons[one.project.id]
    said = quoted(shortened(reason, _LONGEST_REASON)) if reason else "No reason has been given yet."
    return f"{action} by hand", (" (", how, ")") if how else "", ". ", said


def _close_call(facts: Facts, one: ProjectFacts, call: CloseCall | None) -> Text:
    if is_level_open(one.standing):
        held = (each.id for each in one.standing.options if each.core_index > 0)
        levels = listed([one.project.alternatives[key].label for key in held])
        return "Only its level is in question: there is a case for ", name(levels), "."
    helped, hurt = (
        key and name(facts.model.catalog.criterion_label(key))
        for key in ((call.helped_by, call.hurt_by) if call else (None, None))
    )
    if helped and hurt:
        return "Gains if ", helped, " counts for more, loses if ", hurt, " does."
    if either := helped or hurt:
        return f"{'Gains' if helped else 'Loses'} if ", either, " counts for more."
    return "There are good choices both with it and without it."


def certainty(facts: Facts) -> Section:
    official = official_weights(facts.model.catalog, facts.model.weights)
    allowed = "every weighting of the criteria, and every score, within the ranges that were stated"
    if official and official.percent:
        margin = f"±{format_number(official.percent, 4)}{SPACE}%"
        allowed = f"a range of {margin} around each official weight, and any ranges in the scores"
    blocks: list[Block] = [Paragraph(f"The analysis allows for {allowed}."), *_footing(facts)]
    if risk := joined(_risk(facts)):
        blocks.append(Paragraph(risk))
    if not facts.result.exact:
        unproven = sum(not each.standing.proven for each in facts.candidates)
        doubt = f"The verdict on {counted(unproven, 'project')} is not proven, and could change."
        cause = " There are too many good choices to list, or the search was cut short. "
        proven = "The verdict on every project is proven all the same."
        blocks.append(
            Paragraph((strong("This is an estimate."), cause, doubt if unproven else proven))
        )
    if facts.findings is None:
        missing = "who gets what, the check of the list, the close calls and the budget cut"
        warning = strong("Part of this paper could not be worked out just now: ")
        blocks.append(
            Paragraph((warning, f"{missing}. Make it again before it goes out."), "notice")
        )
    blocks += [Paragraph(notice, "notice") for notice in facts.result.notices]
    return Section("How sure this is", blocks)


def _footing(facts: Facts) -> Iterator[Block]:
    """How much of what is funded is beyond doubt."""
    core = [each for each in facts.funded if each.standing.status == "core"]
    kinds = [
        (
            "core",
            [each for each in core if each.standing.proven],
            "certain, wherever in those ranges the truth lies",
        ),
        (
            "tint",
            [each for each in core if not each.standing.proven],
            "in every good choice that was found, but not proven",
        ),
        (
            "borderline",
            [each for each in facts.funded if each.standing.status != "core"],
            "a matter of judgement",
        ),
    ]
    sizes = [
        added(facts.cost_of(each.project.id, each.planned or {}) for each in own)
        if facts.money
        else len(own)
        for _, own, _ in kinds
    ]
    whole, start, stretches, legend = sum(max(size, 0) for size in sizes), 0.0, [], []
    for (colour, own, meaning), size in zip(kinds, sizes, strict=True):
        if own:
            cost = f" ({amount(size, facts.money)})" if facts.money else ""
            lead = strong(f"{counted(len(own), 'funded project')}{cost}")
            legend.append((Swatch(colour), lead, f" {plural(len(own), 'is', 'are')} {meaning}."))
            stretches.append((start, start := start + max(size, 0) / (whole or 1), colour))
    if whole:
        yield Figure(Bar(stretches).svg(_BAR_HEIGHT), _BAR_HEIGHT, plain(joined(legend)))
    yield from map(Paragraph, legend)


def _risk(facts: Facts) -> Iterator[Text]:
    if (check := facts.assessment) is None:
        return
    # Overspending buys value, so the regret would flatter a plan that cannot be had.
    if check.feasible and check.regret == 0:
        yield "Within those ranges, no other choice can be worth more."
    elif check.feasible and check.regret_share is not None:
        gain = percent(check.regret_share)
        bound = gain if gain.startswith("under") else f"at most {gain}"
        yield f"Within those ranges, another choice could be better by {bound} of this one’s value."
        if not check.regret_proven:
            yield "That is a ceiling, and the true figure may be lower."
    if check.dominated_by is not None:
        yield strong("There is another choice that is never worth less, and can be worth more.")
    elif not check.dominance_proven:
        yield "No choice that beats it in every case was found, though one may exist."


def budget_cut(facts: Facts) -> Section | None:
    if not (cut := facts.findings and facts.findings.cut) or not facts.funded:
        return None
    title = f"If the budget were cut by {format_number(cut.percent, 4)}{SPACE}%"
    return Section(title, list(_effect_of(facts, cut)))


def _effect_of(facts: Facts, cut: Cut) -> Iterator[Block]:
    resource = facts.model.resources[0]
    whose = f" for {resource.label}" if len(facts.model.resources) > 1 else ""
    pots = ", every pot cut alike" if len(resource.pots) > 1 else ""
    lead = f"With {amount(cut.budget, resource)}{whose}{pots},"
    if cut.plan is None:
        obstacle = "no part of this plan would keep to the budgets and rules"
        yield Paragraph(f"{lead} {obstacle if cut.exact else 'no answer was found in time'}.")
        return
    if not any(differences := Differences.between(facts.plan, cut.plan)):
        yield Paragraph(f"{lead} everything would still fit.")
        return
    found = "" if cut.exact else " that were found in time"
    loss = (
        f" They would lose {percent(cut.loss)} of the value." if cut.loss and cut.loss > 0 else ""
    )
    yield Paragraph(f"{lead} these are the least harmful savings{found}.{loss}")
    yield Bullets(list(_differences(facts, facts.plan, differences, "Removed")))
    basis = "This takes weights and scores in the middle of their ranges, and adds no project."
    yield Paragraph(basis, "quiet")
