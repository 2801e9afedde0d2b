"""Says in words how an updated model differs from the session's."""

from collections.abc import Iterator
from typing import Any, Literal

from pydantic import BaseModel

from coreband.model.schema.criteria import Score
from coreband.model.schema.model import Model
from coreband.model.schema.projects import Option, Profile, Project
from coreband.model.wording import format_number, format_percent, listed
from coreband.sheets.layout import THEN
from coreband.sheets.reading.building.matching import Fields


class Difference(BaseModel):
    kind: Literal["added", "changed", "removed"]
    subject: str
    field: str | None = None
    before: str | None = None
    after: str | None = None


def differences(old: Model, new: Model) -> Iterator[Difference]:
    labels = {each.id: each.label for each in new.resources}
    labels |= {each.id: each.label for each in new.criteria}
    if old.periods != new.periods:
        loss = f", losing {format_percent(new.delay_loss)} in each" if new.delay_loss else ""
        yield Difference(kind="added", subject=listed(new.periods) + loss, field="Periods")
    for section in ("resources", "criteria", "projects"):
        before = {part.id: part for part in getattr(old, section)}
        for part in getattr(new, section):
            if (earlier := before.pop(part.id, None)) is None:
                noun = {"resources": "Budget", "criteria": "Criterion"}.get(section)
                yield Difference(kind="added", subject=part.label, field=noun)
            elif earlier != part:
                yield from _changes(earlier.label, earlier, part, labels)
                if isinstance(part, Project):
                    yield from _in_options(earlier, part, labels)
        yield from (Difference(kind="removed", subject=part.label) for part in before.values())


def _changes(subject: str, old: Any, new: Any, labels: dict[str, str]) -> Iterator[Difference]:
    was, now = _shown(old, labels), _shown(new, labels)
    for key in was | now:
        if (before := was.get(key)) != (after := now.get(key)):
            yield Difference(
                kind="changed", subject=subject, field=key[1], before=before, after=after
            )


def _in_options(old: Project, new: Project, labels: dict[str, str]) -> Iterator[Difference]:
    before = {option.id: option for option in old.options}
    for option in new.options:
        if earlier := before.pop(option.id, None):
            yield from _changes(old.label_with(option.id), earlier, option, labels)
        else:
            yield Difference(kind="added", subject=new.label_with(option.id), field="Option")
    for key in before:
        yield Difference(kind="removed", subject=old.label_with(key), field="Option")


def _shown(part: Any, labels: dict[str, str]) -> dict[tuple[str, str], str | None]:
    """Each field in words, by a key of its own and its label."""
    if not isinstance(part, Project | Option):
        fields = part.model_dump(include={"unit", "budget", "worst", "best"}, exclude_none=True)
        return {(key, key.capitalize()): in_words(value) for key, value in fields.items()}
    shown = {("name", "Name"): part.name}
    if isinstance(part, Project):
        shown |= {
            ("description", "Description"): part.description,
            ("starts", "May start in"): ", ".join(part.starts or []) or None,
            **{(f"tag {tag}", tag): text for tag, text in part.tags.items()},
        }
    return shown | {
        **{(f"cost {key}", labels[key]): in_words(cost) for key, cost in part.costs.items()},
        **{(f"score {key}", labels[key]): in_words(score) for key, score in part.scores.items()},
    }


def in_words(score: Score | Profile | Fields) -> str:
    if isinstance(score, Profile | dict):
        return THEN.join(map(in_words, dict(score)["profile"]))
    marks = score if isinstance(score, tuple) else (score,)
    return " to ".join(mark if isinstance(mark, str) else format_number(mark) for mark in marks)
