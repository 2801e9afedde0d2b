"""Writes the report as one HTML file, with no script and nothing to fetch."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from datetime import datetime
from functools import cache
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from coreband.model import wording
from coreband.model.formulation.funding import PeriodBalance
from coreband.model.schema.fields import exact
from coreband.model.schema.projects import Alternative
from coreband.model.schema.resources import Resource
from coreband.model.schema.rules import SynergyRule
from coreband.model.solution import results
from coreband.model.solution.assessment import Assessment
from coreband.model.solution.costs import Total, total_cost
from coreband.workshop.exports.downloads import Download, file_name
from coreband.workshop.exports.report.bands import Frame
from coreband.workshop.exports.report.facts import Facts, ProjectFacts

_SPACE = "\N{NO-BREAK SPACE}"
_ALPHABETS = {
    "latin-ext": (0x100, 0x2FF),
    "greek": (0x370, 0x3FF),
    "cyrillic": (0x400, 0x45F),
    "latin": (0x20, 0xFF),
}


def export_report(facts: Facts, check: Assessment | None, *, fonts: Path) -> Download:
    """`check` is the assessment of `facts.unchecked`, if it could be had.

    `fonts` is the folder with the app's typeface. Without it, the reader's own is used.
    """
    check = facts.signature.assessment if facts.signature else check
    frame = Frame([stage.result for stage in facts.line if stage.result])
    body = _templates().get_template("report.html").render(facts=facts, frame=frame, check=check)
    page = _templates().get_template("page.html")
    html = page.render(facts=facts, body=body, typefaces=_typefaces(fonts, set(body)))
    ending = "report.html" if facts.asked is None else f"phase-{facts.asked}-report.html"
    return Download(file_name(facts.name, ending), [html.encode()])


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"VERDICTS": results.VERDICTS}
    templates.filters |= {
        "added": _added,
        "amount": _amount,
        "certainty": results.describe_certainty,
        "core_index": results.format_core_index,
        "cost": _cost,
        "counted": wording.counted,
        "left_of": _left,
        "span": _span,
        "total": total_cost,
        "listed": wording.listed,
        "moment": _moment,
        "money": _money,
        "number": wording.format_number,
        "percent": _percent,
        "priced": _priced,
        "verdict": results.describe_verdict,
    }
    templates.tests |= {"level_open": results.is_level_open}
    return templates


def _typefaces(folder: Path, letters: set[str]) -> Iterator[tuple[str, str]]:
    """The range and the file of each alphabet in use. The last serves all other signs."""
    for alphabet, (first, last) in _ALPHABETS.items():
        file = next(folder.glob(f"inter-{alphabet}-wght-normal-*.woff2"), None)
        if file and any(first <= ord(letter) <= last for letter in letters):
            covers = "U+0-FFFF" if alphabet == "latin" else f"U+{first:X}-{last:X}"
            yield covers, b64encode(file.read_bytes()).decode()


def _amount(amount: float, resource: Resource) -> str:
    """Every digit: a board must be able to add the figures up."""
    return wording.format_amount(amount, resource.unit, rounded=False).replace(" ", _SPACE, 1)


def _cost(parts: Iterable[Alternative | SynergyRule], resource: Resource) -> str:
    return _span(total_cost(parts, resource), resource)


def _span(total: Total, resource: Resource) -> str:
    return " to ".join(_amount(end, resource) for end in sorted({total.low, total.high}))


def _priced(entries: Iterable[ProjectFacts], resource: Resource) -> list[Alternative]:
    return [entry.priced(resource) for entry in entries]


def _added(amounts: Iterable[float]) -> float:
    return float(sum(map(exact, amounts)))


def _money(balance: PeriodBalance) -> float:
    """What the pots pay in a period, and what they still could."""
    return _added([balance.spent, -balance.unpaid, balance.left])


def _left(total: Total, resource: Resource) -> float:
    return float(exact(resource.budget) - exact(total.counted))


def _percent(share: float) -> str:
    """It reads 0 % only if it is."""
    if 0 < share < 0.001:
        return f"under 0.1{_SPACE}%"
    return f"{wording.format_number(round(share * 100, 1))}{_SPACE}%"


def _moment(moment: datetime) -> str:
    return f"{moment.day} {moment:%B %Y, %H:%M} UTC"
