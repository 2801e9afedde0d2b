"""Puts the sections of a paper in order, and writes it in either format."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from coreband.paper.document import Appendix, Document, Section
from coreband.paper.facts import Facts
from coreband.paper.html import write_html
from coreband.paper.wording import changes, record, summary
from coreband.paper.wording.certainty import certainty
from coreband.paper.wording.contested import contested_projects
from coreband.paper.wording.phrases import day
from coreband.paper.wording.projects import project_sections
from coreband.paper.wording.terms import terms
from coreband.paper.wording.votes import votes_taken

Format = Literal["html", "docx"]


class Appendices(NamedTuple):
    project_lists: bool
    record: bool


class History(NamedTuple):
    """What only a session can tell."""

    bands: Sequence[record.Band] = ()
    """Of the phases that led here. By default, the result's own."""
    changes: Section | None = None
    """Against an approved plan."""
    phases: Sequence[Section] = ()
    proceedings: Sequence[Section] = ()


def compose(facts: Facts, appendices: Appendices, history: History) -> Document:
    in_projects = "Appendix A" if appendices.project_lists else None
    in_record = f"Appendix {'B' if in_projects else 'A'}" if appendices.record else None
    sections = [
        summary.purpose(facts),
        summary.recommendation(facts, in_projects),
        summary.costs(facts),
        summary.benefits(facts),
        summary.shares(facts),
        history.changes,
        changes.changes_from_the_list(facts, in_projects),
        contested_projects(facts, in_record),
        certainty(facts),
        changes.budget_cut(facts, in_projects),
    ]
    attached = []
    if in_projects:
        lists = [*project_sections(facts), *changes.changes_in_full(facts)]
        attached.append(Appendix(f"{in_projects}: The projects", lists))
    if in_record:
        attached.append(Appendix(f"{in_record}: The full record", _record(facts, history)))
    return Document(
        title=facts.title,
        dateline=f"Board paper · {day(facts.made_at)}",
        standing=summary.standing(facts),
        logo=facts.logo,
        sections=_present(sections),
        appendices=attached,
    )


def write(document: Document, file_format: Format) -> bytes:
    if file_format == "html":
        return write_html(document)
    from coreband.paper.word import write_docx  # Its libraries are slow to load.

    return write_docx(document)


def _record(facts: Facts, history: History) -> list[Section]:
    exactness = "Exact" if facts.result.exact else "Estimate"
    bands = history.bands or [record.Band("The result", facts.result, exactness)]
    return _present(
        [
            record.analysis(facts),
            record.overrides(facts),
            votes_taken(facts),
            record.group_ranges(facts),
            record.bands(facts, [each for each in bands if not each.result.too_early]),
            *history.phases,
            record.basis(facts),
            *history.proceedings,
            terms(facts),
        ]
    )


def _present(sections: Iterable[Section | None]) -> list[Section]:
    return [each for each in sections if each]
