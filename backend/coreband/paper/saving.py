"""The paper and the bands of a solution as files, with no server."""

from datetime import UTC, datetime
from os import PathLike
from pathlib import Path

from pydantic import ValidationError

from coreband.errors import Flaw, InvalidInputError
from coreband.model.advice import Robustness, ZeroCheck
from coreband.model.arguments import require
from coreband.model.schema.plans import PlanOrIds, as_plan
from coreband.model.schema.validation import flaws_of
from coreband.model.solution.grouping import dividing_tags
from coreband.model.solution.results import Solution
from coreband.paper.chart import Solutions, draw_bands
from coreband.paper.contents import Appendices, Format, History, compose, write
from coreband.paper.cover import Cover
from coreband.paper.facts import Facts
from coreband.paper.findings import FindingsRequest, find
from coreband.paper.logo import MOST_BYTES, read_logo

_FORMATS: dict[str, Format] = {".html": "html", ".docx": "docx"}


def save_paper(
    solution: Solution,
    path: str | PathLike[str],
    *,
    purpose: str = "",
    recommendation: str = "",
    logo: str | PathLike[str] | None = None,
    listed: PlanOrIds | None = None,
    tag: str | None = None,
    cut_percent: float = 10,
    robustness: Robustness | None = None,
    zero: ZeroCheck | None = None,
    project_lists: bool = True,
    record: bool = True,
) -> None:
    """Writes the board paper for the minimax regret portfolio, as `.html` or `.docx`.

    `logo` is a picture's path, `listed` the organisation's own list, and `tag` says by what to
    show who gets what. `robustness` and `zero` are checks of this solution to report.
    `project_lists` and `record` are the appendices. Raises InvalidInputError
    for an argument that cannot be used, and OSError for a file that cannot be read or written.
    """
    require(solution, Solution, "solution")
    if robustness is not None:
        require(robustness, Robustness, "robustness")
    if zero is not None:
        require(zero, ZeroCheck, "zero")
    model, plan = solution.model, solution.result.minimax_regret.plan
    if (file_format := _FORMATS.get(Path(path).suffix.lower())) is None:
        raise InvalidInputError(Flaw("path", "must end in .html or .docx"))
    if tag is not None and tag not in dividing_tags(model):
        raise InvalidInputError(Flaw("tag", f"the projects do not differ in a tag {tag!r}"))
    try:
        cover = Cover(
            purpose=purpose, recommendation=recommendation, tag=tag, cut_percent=cut_percent
        )
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None
    picture = None if logo is None else _logo_at(Path(logo))
    own = None if listed is None else as_plan(listed)
    findings = find(
        solution, FindingsRequest(plan=plan, listed=own, tag=tag, cut_percent=cut_percent)
    )
    facts = Facts(
        title=model.name or "Projects to fund",
        made_at=datetime.now(UTC),
        model=model,
        result=solution.result,
        plan=plan,
        cover=cover,
        logo=picture,
        findings=findings,
        listed=findings.audit.plan if findings.audit else None,
        robustness=robustness,
        zero=zero,
    )
    document = compose(facts, Appendices(project_lists, record), History())
    Path(path).write_bytes(write(document, file_format))


def save_bands(solutions: Solutions, path: str | PathLike[str]) -> None:
    """Writes each project's core index as an SVG picture, with a band for each solution.

    A mapping gives the bands their titles. Raises InvalidInputError for an argument that cannot
    be used, and OSError for a file that cannot be written.
    """
    picture = draw_bands(solutions)
    if Path(path).suffix.lower() != ".svg":
        raise InvalidInputError(Flaw("path", "must end in .svg"))
    Path(path).write_text(picture, encoding="utf-8")


def _logo_at(path: Path) -> bytes:
    with path.open("rb") as file:
        return read_logo(file.read(MOST_BYTES + 1))
