"""How sure the paper is: what was allowed for, what is beyond doubt, and what could be lost."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from coreband.model.schema.official_weights import official_statements
from coreband.model.schema.rules import ForceRule, SettledRule
from coreband.model.solution.results import is_level_open
from coreband.model.wording import counted, format_number, listed, plural
from coreband.paper.document import (
    Bar,
    Block,
    Figure,
    Paragraph,
    Section,
    Swatch,
    Text,
    joined,
    plain,
    strong,
)
from coreband.paper.facts import Facts, ProjectFacts
from coreband.paper.wording.phrases import SPACE, added, amount, at_most_of

_BAR_HEIGHT = 12
_MEANINGS = {
    "muted": "fixed by a rule or by the room’s choice",
    "core": "certain{ruled}, wherever in those ranges the truth lies",
    "tint": "in every good choice that was found, but not proven",
    "borderline": "a matter of judgement",
    "exterior": "in no good choice that was found",
}
"""Why a project is funded, by its colour in the bar."""


def certainty(facts: Facts) -> Section:
    scope = f"The analysis allows for {_ranges(facts)}."
    if facts.rules:
        scope += (
            f" It takes {counted(len(facts.rules), 'rule')} as given, and a project may owe its"
            " place to a rule and not to its merit."
        )
    blocks: list[Block] = [Paragraph(scope)]
    if not facts.result.too_early:
        blocks += _bar_and_legend(facts)
    texts = [joined(_risk(facts)), joined(_estimate(facts))]
    blocks += [Paragraph(text) for text in texts if text]
    blocks += map(Paragraph, _checks(facts))
    if facts.findings is None:
        missing = "who gets what, the check of the list, the close calls and the budget cut"
        warning = strong("Part of this paper could not be worked out just now: ")
        blocks.append(
            Paragraph((warning, f"{missing}. Make it again before it goes out."), "notice")
        )
    blocks += [Paragraph(notice, "notice") for notice in facts.result.notices]
    return Section("How sure this is", blocks)


def _ranges(facts: Facts) -> str:
    model = facts.model
    official = official_statements(model.catalog, model.weights)
    weights = "every weighting of the criteria within the ranges that were stated"
    # Any other statement may rule out a part of the margin.
    if None in official and len(official) == len(model.weights):
        weights = "the official weights exactly as they stand"
        if margin := official[None].percent:
            weights = f"a range of ±{format_number(margin, 4)}{SPACE}% around each official weight"
        if tags := model.catalog.emphasised_tags:
            weights += f" (there is a set for each {listed(tags)})"
    alternatives = (own for each in model.projects for own in each.alternatives.values())
    ranged = any(isinstance(one, tuple) for own in alternatives for one in own.scores.values())
    return f"{weights}, and for the ranges in the scores" if ranged else weights


def _bar_and_legend(facts: Facts) -> Iterator[Block]:
    """How much of what is funded is beyond doubt."""
    groups = _by_colour(facts)
    sizes = {colour: _size(facts, own) for colour, own in groups.items()}
    legend = [_legend_line(facts, colour, own, sizes[colour]) for colour, own in groups.items()]
    if whole := sum(max(size, 0) for size in sizes.values()):
        stretches = []
        start = 0.0
        for colour, size in sizes.items():
            end = start + max(size, 0) / whole
            stretches.append((start, end, colour))
            start = end
        yield Figure(Bar(stretches).svg(_BAR_HEIGHT), _BAR_HEIGHT, plain(joined(legend)))
    yield from map(Paragraph, legend)


def _size(facts: Facts, projects: Sequence[ProjectFacts]) -> float:
    """Their cost, or with no budget, their number."""
    if not facts.money:
        return len(projects)
    return added(facts.cost_of(each.project.id, each.planned or {}) for each in projects)


def _legend_line(facts: Facts, colour: str, projects: Sequence[ProjectFacts], size: float) -> Text:
    cost = f" ({amount(size, facts.money)})" if facts.money else ""
    lead = strong(counted(len(projects), f"{facts.funded_title.lower()} project") + cost)
    meaning = _MEANINGS[colour].format(ruled=" under the rules" if facts.rules else "")
    if colour == "core" and facts.model.chosen:
        meaning += ", given what the room settled"
    rest = f" {plural(len(projects), 'is', 'are')} {meaning}."
    if open_levels := sum(is_level_open(each.standing) for each in projects):
        which = "it" if len(projects) == 1 else f"{open_levels:,} of them"
        rest += f" Which option is best for {which} is a matter of judgement."
    return Swatch(colour), lead, rest


def _by_colour(facts: Facts) -> dict[str, list[ProjectFacts]]:
    """A project that had to be funded is in every portfolio, but that is no finding."""
    rules = (each for each in facts.model.rules if isinstance(each, ForceRule))
    required = {each.project for each in rules if each.kind == "include"}
    groups = defaultdict(list)
    for one in facts.funded:
        colour: str = one.standing.status
        if colour == "core" and (one.standing.chosen or one.project.id in required):
            colour = "muted"
        elif colour == "core" and not one.standing.proven:
            colour = "tint"
        groups[colour].append(one)
    return {colour: groups[colour] for colour in _MEANINGS if colour in groups}


def _risk(facts: Facts) -> Iterator[Text]:
    if (check := facts.assessment) is None:
        return
    # Overspending buys value, so the regret would flatter a plan that cannot be had.
    if check.feasible and check.regret == 0:
        yield "Within those ranges, no other choice can be worth more."
    elif check.feasible and check.regret_share is not None:
        whole = "this one’s value" + (", finished work included" if facts.finished else "")
        gain = at_most_of(check.regret_share, whole)
        yield f"Within those ranges, another choice could be better by {gain}."
        if not check.regret_proven:
            yield "That is a ceiling, and the true figure may be lower."
    if check.feasible and facts.model.chosen:
        yield "That takes what the room settled as given."
        yield from _settling_loss(facts)
    if check.dominated_by is not None:
        yield strong("There is another choice that is never worth less, and can be worth more.")
    elif not check.dominance_proven:
        yield "No choice that beats it in every case was found, though one may exist."


def _settling_loss(facts: Facts) -> Iterator[str]:
    """A later change may have raised the loss. The shares of two settlements do not add up."""
    rules = [each for each in facts.model.rules if isinstance(each, SettledRule) and each.chosen()]
    if rules:
        yield "Any loss from settling projects without discussion comes on top."
    if len(rules) == 1 and (ceiling := rules[0].loss_at_most) is not None:
        loss = at_most_of(ceiling, "the value")
        yield f"As things stood when they were settled, that was {loss}."


def _checks(facts: Facts) -> Iterator[Text]:
    if facts.robustness:
        yield strong("The weights: "), " ".join(facts.robustness.sentences)
    if facts.zero and facts.zero.cases:
        yield strong("Where the scales start: "), " ".join(facts.zero.sentences)


def _estimate(facts: Facts) -> Iterator[Text]:
    if facts.result.exact:
        return
    yield strong("This is an estimate.")
    if facts.result.too_early:
        yield "It is too early to say which projects are certain, and which a matter of judgement."
        return
    yield "There are too many good choices to list, or the search was cut short."
    if unproven := sum(not each.standing.proven for each in facts.candidates):
        among = f"{unproven:,} of the {counted(len(facts.candidates), 'project')}"
        yield f"The verdict on {among} is not proven, and could change."
    else:
        which = " that the room did not settle" if facts.model.chosen else ""
        yield f"The verdict on every project{which} is proven all the same."
