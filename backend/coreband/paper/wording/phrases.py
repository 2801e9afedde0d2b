"""Amounts, dates and names, as every part of the paper gives them."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import NamedTuple, TypeVar

from coreband.model.schema.fields import exact
from coreband.model.schema.plans import Plan, PlanEntry
from coreband.model.schema.projects import Project
from coreband.model.schema.resources import Resource
from coreband.model.solution.costs import Total
from coreband.model.solution.results import ProjectResult, describe_verdict, format_core_index
from coreband.model.wording import (
    format_bound,
    format_full_amount,
    format_number,
    format_share_bound,
    from_to,
)
from coreband.paper.document import Bar, Swatch, Text, joined, name, plain

SPACE = "\N{NO-BREAK SPACE}"
LONGEST_NAME = 80
"""On the two pages."""
_LONGEST_PLAIN_NAME = 30
MOST_RESOURCES = 3
"""More columns would not fit across a page. The spreadsheet has them all."""
NO_REASON = "No reason has been given yet."
STARTS = {
    "maximin": "the portfolio with the best worst case (maximin)",
    "minimax_regret": "the portfolio that the analysis recommends (minimax regret)",
    "list": "the organisation’s own list",
    "compromise": "the compromise found between the participants’ own weights",
}

_Item = TypeVar("_Item")


def only_if(condition: object, item: _Item) -> list[_Item]:
    """For a column, cell or block that is not always there: `[first, *only_if(shown, second)]`."""
    return [item] if condition else []


def amount(figure: float, resource: Resource | None) -> str:
    """Every digit: a board must be able to add the figures up."""
    unit = resource.unit if resource else None
    return format_full_amount(figure, unit).replace(" ", SPACE, 1)


def signed_amount(figure: float, resource: Resource | None) -> str:
    if not figure:
        return "None"
    return ("+" if figure > 0 else "") + amount(figure, resource)


def amount_range(total: Total, resource: Resource) -> str:
    ends = sorted({total.low, total.high})
    return from_to((amount(end, resource) for end in ends), resource.unit)


def added(amounts: Iterable[float]) -> float:
    return float(sum(map(exact, amounts)))


def fit_of(resource: Resource) -> str:
    """The point of a cost's range that the budget counts."""
    return "middle" if resource.fit == "middle" else f"{resource.fit or 'high'} end"


def percent(share: float) -> str:
    """It reads 0 % only if it is."""
    if 0 < share < 0.001:
        return f"under 0.1{SPACE}%"
    return f"{format_number(round(share * 100, 1))}{SPACE}%"


def at_most(share: float) -> str:
    return f"at most {format_bound(share, ceiling=True).replace(' ', SPACE)}"


def at_most_of(share: float, whole: str) -> str:
    """As in "at most 3.2 % of the value", or "at most 1.1 times the value"."""
    return f"at most {format_share_bound(share, whole, ceiling=True).replace(' ', SPACE, 1)}"


def whole_percent(share: float) -> str:
    return format_core_index(share).replace(" ", SPACE)


def day(moment: datetime) -> str:
    return f"{moment.day} {moment:%B %Y}"


def moment(at: datetime) -> str:
    return f"{day(at)}, {at:%H:%M} UTC"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def in_turn(items: Sequence[Text], most: int | None = None) -> Text:
    """As in "A, B, and 3 more". Semicolons separate names that are long, or have commas."""
    texts = list(map(plain, items))
    separator = (
        "; " if any(", " in text or len(text) > _LONGEST_PLAIN_NAME for text in texts) else ", "
    )
    if most is not None and len(items) > most + 1:
        return joined(items[:most], separator), f"{separator}and {len(items) - most:,} more"
    return joined(items, separator)


def verdict(standing: ProjectResult) -> Text:
    doubt = "" if standing.proven else ", not proven"
    return Swatch(standing.status), describe_verdict(standing) + doubt


def share_bar(part: float, whole: float, scale: float | None = None) -> Bar:
    """The part within the whole, where the full width stands for `scale`."""
    scale = max(whole if scale is None else scale, 0) or 1
    ends = (min(max(each / scale, 0), 1) for each in (whole, part))
    return Bar([(0, end, colour) for end, colour in zip(ends, ("line", "accent"), strict=True)])


class Differences(NamedTuple):
    added: Plan
    removed: Plan
    changed: Plan
    """With their new options and starts."""

    @staticmethod
    def between(before: Plan, after: Plan) -> "Differences":
        return Differences(
            added={key: entry for key, entry in after.items() if key not in before},
            removed={key: entry for key, entry in before.items() if key not in after},
            changed={key: entry for key, entry in after.items() if before.get(key, entry) != entry},
        )


def change_of(project: Project, before: PlanEntry, after: PlanEntry) -> str:
    """As in "Bronze instead of Gold, starts in 2028 instead of 2027"."""
    changes = []
    if after.get("option") != before.get("option"):
        new, old = (project.alternatives[each.get("option")].label for each in (after, before))
        changes.append(f"{new} instead of {old}")
    if after.get("start") != before.get("start"):
        changes.append(f"starts in {after.get('start')} instead of {before.get('start')}")
    return ", ".join(changes)


def override_of(project: Project, before: Plan, after: Plan) -> tuple[str, Text]:
    """What an override does to a plan: "Changed", and "Bronze instead of Gold"."""
    old, new = before.get(project.id), after.get(project.id)
    if new is None:
        return "Removed", ""
    if old is not None:
        return "Changed", name(change_of(project, old, new))
    option, start = new.get("option"), new.get("start")
    terms = [option and project.alternatives[option].label, start and f"from {start}"]
    return "Added", name(", ".join(filter(None, terms))) if any(terms) else ""
