"""Three ways to say which projects are on a list: by a tag, by name, and by a ranking."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher, get_close_matches
from typing import Annotated, Literal, NamedTuple

from pydantic import BaseModel, Discriminator, Field, StringConstraints

from coreband.errors import Flaw, InvalidInputError
from coreband.model.auditing.plans import entries_of
from coreband.model.effort import checkpoint
from coreband.model.schema.fields import Id, Name, Part
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry
from coreband.model.schema.projects import Project
from coreband.model.wording import listed

Lines = Annotated[str, StringConstraints(max_length=500_000, pattern=r"^[^\x00]*$")]
_MOST_SUGGESTED = 20
_BULLET = re.compile(r"(\d+[.)]|[-*•]) ")


class ByTag(Part):
    """The projects that have this value of a tag."""

    kind: Literal["tag"]
    tag: Id
    value: Name


class ByNames(Part):
    """A name or an id on each line, as in `Cyber` or `Cyber (Gold) from 2028`."""

    kind: Literal["names"]
    text: Lines


class ByRanking(Part):
    """Fund down a ranking while the money lasts."""

    kind: Literal["ranking"]
    by: Literal["value", "value_for_money", "tag", "names"]
    tag: Id | None = Field(default=None, description="With `tag`: one whose values are numbers.")
    highest_first: bool = Field(default=False, description="With `tag`.")
    text: Lines = Field(default="", description="With `names`: the best first.")
    skip: bool = Field(default=True, description="Go on past a project that does not fit.")


ListSource = Annotated[ByTag | ByNames | ByRanking, Discriminator("kind")]


class Unmatched(BaseModel):
    line: int
    text: str
    cause: str
    suggestion: str | None = Field(default=None, description="What the line may have meant.")


class Matches(NamedTuple):
    entries: Plan
    """In the order of the lines, each with as much as was said of it."""
    unmatched: list[Unmatched]
    repeated: Sequence[int] = ()
    """The lines that say again what an earlier one said."""


def tagged(model: Model, tag: str, value: str) -> list[str]:
    """Raises InvalidInputError if no project has that value. Case matters only if it must."""
    values = tag_values(model, tag)
    exactly = [key for key, own in values.items() if own == value]
    if found := exactly or [key for key, own in values.items() if _plain(own) == _plain(value)]:
        return found
    known = listed([repr(each) for each in dict.fromkeys(values.values())])
    raise InvalidInputError(Flaw("tag", f"no project has {tag} {value!r}; the values are {known}"))


def tag_values(model: Model, tag: str) -> dict[str, str]:
    """By project. Raises InvalidInputError if none has the tag."""
    if values := {each.id: each.tags[tag] for each in model.projects if tag in each.tags}:
        return values
    tags = list(dict.fromkeys(repr(key) for each in model.projects for key in each.tags))
    known = f"the tags are {listed(tags)}" if tags else "the model has no tags"
    raise InvalidInputError(Flaw("tag", f"no project has the tag {tag!r}; {known}"))


def matched(model: Model, lines: Sequence[str]) -> Matches:
    """Nothing is guessed: a line that fits no project, or several, is handed back."""
    index, repeated = _Index(model), list[int]()
    matches = Matches({}, [], repeated)
    for number, line in enumerate(lines, start=1):
        checkpoint()
        if not line.strip():
            continue
        found, cause, suggestion = index.find(line), None, None
        if not found:
            cause, suggestion = index.why_not(
                line, suggest=len(matches.unmatched) < _MOST_SUGGESTED
            )
            cause += f"; is it “{suggestion}”?" if suggestion else ""
        elif len(found) > 1:
            cause = f"fits several projects; use an id: {listed(list(found))}"
        else:
            [(key, entry)] = found.items()
            if matches.entries.get(key) == entry:
                repeated.append(number)
            elif matches.entries.setdefault(key, entry) != entry:
                cause = "names a project again, with another option or start"
        if cause:
            text = line.strip()[:200]
            matches.unmatched.append(
                Unmatched(line=number, text=text, cause=cause, suggestion=suggestion)
            )
    return matches


class _Index:
    """Every way to write each project. An id goes before a name."""

    def __init__(self, model: Model) -> None:
        self._model, self._projects = model, model.catalog.projects
        self._by_id: dict[str, Plan] = defaultdict(dict)
        self._by_name: dict[str, Plan] = defaultdict(dict)
        self._labels = {_plain(each.label): each for each in model.projects}
        for project in model.projects:
            checkpoint()
            for suffix, entry in _suffixes(model, project):
                self._by_id[_plain(project.id + suffix)][project.id] = entry
                self._by_name[_plain(project.label + suffix)][project.id] = entry

    def find(self, line: str) -> Plan:
        """The line may be a row of a spreadsheet, or have a bullet or a number before it."""
        if whole := self._exactly(line) or self._exactly(_BULLET.sub("", line.strip(), count=1)):
            return whole
        cells = line.split("\t")
        # A number in another column, such as a rank, may happen to be a project's id.
        named = [found for cell in cells if (found := self._by_name.get(_plain(cell)))]
        by_id = [found for cell in cells if (found := self._by_id.get(_plain(cell)))]
        either = {key: entry for found in named or by_id for key, entry in found.items()}
        both = {key: either[key] for found in by_id for key in found if key in either}
        return both or either

    def why_not(self, line: str, *, suggest: bool) -> tuple[str, str | None]:
        """The cause, and the nearest way to write a project, if one is near."""
        text = _plain(_BULLET.sub("", line.strip()[:2_000], count=1))
        stem = re.sub(r"( \([^()]*\))?( from (?!.* from ).+)?$", "", text, count=1)
        cause, project = "is no project's name or id", None
        if len(found := self._exactly(stem)) == 1:
            project = self._projects[next(iter(found))]
            cause = f"has an option or a start that is not open to {project.label}"
        elif suggest and (close := get_close_matches(stem[:200], self._labels, 1, 0.8)):
            project = self._labels[close[0]]
        if project is None or not suggest:
            return cause, None
        ways = (project.label + suffix for suffix, _ in _suffixes(self._model, project))
        return cause, max(
            ways, key=lambda way: SequenceMatcher(a=_plain(way), b=text[:400]).ratio()
        )

    def _exactly(self, text: str) -> Plan:
        if text.strip() in self._projects:
            return {text.strip(): {}}
        return self._by_id.get(_plain(text)) or self._by_name.get(_plain(text), {})


def _suffixes(model: Model, project: Project) -> Iterator[tuple[str, PlanEntry]]:
    yield "", {}
    for entry in entries_of(model, project, {}) if model.has_plans else ():
        start = f" from {entry['start']}" if "start" in entry else ""
        if start:
            yield start, {"start": entry["start"]}
        if option := entry.get("option"):
            for name in (project.alternatives[option].label, option):
                yield f" ({name})", {"option": option}
                yield f" ({name}){start}", entry


def _plain(text: str) -> str:
    """Without what a word processor changes: case, spacing, dashes and quotation marks."""
    folded = unicodedata.normalize("NFKC", text).casefold()
    return " ".join(
        re.sub("[\u2010-\u2015]", "-", re.sub("[\"'\u2018-\u201f]", "", folded)).split()
    )
