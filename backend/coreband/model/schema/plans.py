"""A plan: the projects that a portfolio holds, each with its option and its start."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, TypeAlias

from pydantic import ConfigDict, Field, with_config
from typing_extensions import TypedDict

from coreband.errors import Flaw, InvalidInputError
from coreband.model.schema.fields import Id, Number
from coreband.model.schema.projects import MOST_PERIODS, Alternative, Project, duration

Periods = Annotated[list[Id], Field(max_length=MOST_PERIODS)]
DelayLoss = Annotated[
    Number,
    Field(
        ge=0, lt=1, description="The share of its value that a project loses each period it waits."
    ),
]


@with_config(ConfigDict(extra="forbid"))
class PlanEntry(TypedDict, total=False):
    """How a project is carried out. What does not apply to it is left out."""

    option: Id
    start: Id


Plan: TypeAlias = dict[str, PlanEntry]
"""By project id."""
ProjectIds: TypeAlias = Iterable[str | int]
PlanOrIds: TypeAlias = Mapping[str, PlanEntry] | ProjectIds


def as_plan(given: PlanOrIds) -> Plan:
    """A caller's list may be a column of a data frame, whose ids may be numbers."""
    if isinstance(given, Mapping):
        return {as_id(key): entry for key, entry in given.items()}
    if hasattr(given, "columns"):
        raise InvalidInputError(Flaw("projects", "must be one column of ids, not a whole frame"))
    keys = [given] if isinstance(given, str) else list(given)
    if len(keys) > 2 and all(map(_is_flag, keys)):  # Or 0 and 1 would pass as two ids.
        cause = "must be ids, not a flag for each project; select the ids with the flags"
        raise InvalidInputError(Flaw("projects", cause))
    return {as_id(key): {} for key in keys}


def _is_flag(key: object) -> bool:
    return not isinstance(key, str) and as_id(key) in ("0", "1", "False", "True")


def as_id(key: object) -> str:
    return str(int(key) if isinstance(key, float) and key.is_integer() else key)


def entry_for(option: str | None) -> PlanEntry:
    """An entry that names the option, if there is one, and no start."""
    return {} if option is None else {"option": option}


def open_starts(project: Project, alternative: Alternative, periods: Sequence[str]) -> list[int]:
    """The positions of the periods in which it may start, and still end by the last one."""
    if not periods:
        return [0]
    latest, allowed = len(periods) - duration(alternative), project.starts or periods[:1]
    return [start for start in range(latest + 1) if periods[start] in allowed]


def completed_entry(project: Project, entry: PlanEntry, periods: Sequence[str]) -> PlanEntry:
    """The entry with its start filled in, by default the earliest.

    Raises InvalidInputError for an option or a start that is not open to the project.
    """
    option, place = entry.get("option"), f"plan.{project.id}"
    if (own := project.alternatives.get(option)) is None:
        raise InvalidInputError(Flaw(f"{place}.option", project.options_allowed()))
    starts = [periods[at] for at in open_starts(project, own, periods) if periods]
    if "start" in entry and entry["start"] not in starts:
        cause = f"must be one of {', '.join(starts)}" if starts else "the model has no periods"
        raise InvalidInputError(Flaw(f"{place}.start", cause))
    return {**entry, "start": entry.get("start", starts[0])} if starts else {**entry}


def describe_entry(project: Project, entry: PlanEntry) -> str:
    """As in "Cyber (Gold) from 2028"."""
    start = f" from {entry['start']}" if "start" in entry else ""
    return project.label_with(entry.get("option")) + start
