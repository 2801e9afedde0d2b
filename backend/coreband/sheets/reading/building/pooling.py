"""Makes one project of the rows that are its reviews."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from coreband.model.group.score_pooling import POOLING_WORDS, pooled_range
from coreband.model.schema.criteria import Criterion
from coreband.model.wording import counted, from_to
from coreband.sheets.reading.building.matching import Fields
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.plan import Pooling

COUNT_TAG = "Reviews"
_LABELS: dict[Pooling, str] = {
    "cover": "The full span",
    "without_outliers": "Without outliers",
    "mean": "The means",
}


def pooled(
    lines: Sequence[Fields], criteria: Sequence[Criterion], pooling: Pooling
) -> list[Fields]:
    """One line for each id, with the number of its reviews as a tag."""
    reviews = defaultdict(list)
    for line in lines:
        reviews[line["id"]].append(line)
    return [_project(own, criteria, pooling) for own in reviews.values()]


def describe_pooling(lines: Sequence[Fields], pooling: Pooling, diagnostics: Diagnostics) -> None:
    counts = Counter(line["id"] for line in lines if line["scores"]).values()
    if not counts:
        return
    each = from_to(map(str, (min(counts), max(counts))))
    diagnostics.guess(
        "pooling",
        f"{counted(sum(counts), 'review')} of {counted(len(counts), 'project')}, {each} each."
        f" A score runs {POOLING_WORDS[pooling]}. The tag “{COUNT_TAG}” has a project’s number.",
        *(
            ImportChoice(label=label, plan={"pooling": other})
            for other, label in _LABELS.items()
            if other != pooling
        ),
    )


def _project(reviews: list[Fields], criteria: Sequence[Criterion], pooling: Pooling) -> Fields:
    project: Fields = reviews[0] | {"scores": {}, "costs": {}, "tags": {}}
    for review in reviews:
        project["costs"] |= review["costs"]
        project["tags"] |= {tag: text for tag, text in review["tags"].items() if text}
        project |= {key: review[key] for key in ("name", "description") if review.get(key)}
    for criterion in criteria:
        given = [each["scores"][criterion.id] for each in reviews if criterion.id in each["scores"]]
        if given:
            low, high = pooled_range(list(map(criterion.ends, given)), pooling)
            project["scores"][criterion.id] = low if low == high else (low, high)
    project["tags"][COUNT_TAG] = str(sum(bool(each["scores"]) for each in reviews))
    return project
