"""The bands of some solutions as one SVG picture, for a notebook or a file."""

from collections.abc import Mapping, Sequence
from textwrap import wrap
from typing import NamedTuple

from coreband.errors import Flaw, InvalidInputError
from coreband.model.solution.results import TOO_EARLY, Result, Solution
from coreband.model.wording import counted
from coreband.paper.bands import LEFT, WIDTH, BandLayout
from coreband.paper.document import COLOURS, Figure, legal_in_xml
from coreband.paper.templating import template

Solutions = Solution | Sequence[Solution] | Mapping[str, Solution]

_CAPTION_HEIGHT, _GAP, _LEGEND_HEIGHT = 42, 14, 28
_BAR_HEIGHT_OF_ONE_BAND = 120
_LONGEST_TITLE = 80
_NOTE_HEIGHT, _LONGEST_NOTE_LINE = 15, 110
_GO_ON = "To go on from here, call solve(model, earlier=solution) with a longer time_limit."


class _Band(NamedTuple):
    top: float
    title: str
    summary: str
    figure: Figure | None
    """None where it is too early to draw one."""


def draw_bands(given: Solutions) -> str:
    """A band for each solution, from the top down. Each project keeps one column."""
    solutions = _titled(given)
    results = [solution.result for _, solution in solutions]
    drawn = [place for place, result in enumerate(results) if not result.too_early]
    layout = BandLayout([results[place] for place in drawn] or results)
    if len(results) == 1:
        layout.height = _BAR_HEIGHT_OF_ONE_BAND
    names = {each.id: each.label for _, one in solutions for each in one.model.projects}
    bands: list[_Band] = []
    top = 0.0
    for place, (title, solution) in enumerate(solutions):
        figure = None
        if place in drawn:
            axis = layout.axis(names) if place == drawn[-1] else None
            figure = layout.figure(solution.result, place, axis)
        bands.append(_Band(top, _shortened(title), _summary(solution.result), figure))
        top += _CAPTION_HEIGHT + (figure.height if figure else 0) + _GAP
    notes, notes_top = _notes(results), top + _LEGEND_HEIGHT if drawn else top - _GAP
    return legal_in_xml(
        template("chart.svg").render(
            bands=bands,
            colours=COLOURS,
            left=LEFT,
            width=WIDTH,
            bar_height=layout.height,
            caption_height=_CAPTION_HEIGHT,
            legend_top=top,
            notes=[(notes_top + at * _NOTE_HEIGHT, line) for at, line in enumerate(notes)],
            height=notes_top + len(notes) * _NOTE_HEIGHT + (_GAP if notes else 0),
            has_legend=bool(drawn),
            hatching=_hatching([results[place] for place in drawn]),
        )
    )


def _titled(solutions: Solutions) -> list[tuple[str, Solution]]:
    """One solution takes its model's name, and several with no titles are numbered as phases."""
    if isinstance(solutions, Solution):
        return [(solutions.model.name or "Core index of each project", solutions)]
    pairs = []
    if isinstance(solutions, Mapping):
        pairs = [(str(title), solution) for title, solution in solutions.items()]
    elif isinstance(solutions, Sequence):
        pairs = [(f"Phase {number}", solution) for number, solution in enumerate(solutions, 1)]
    if not pairs or not all(isinstance(solution, Solution) for _, solution in pairs):
        raise InvalidInputError(Flaw("solutions", "must be one or more results of solve()"))
    return pairs


def _summary(result: Result) -> str:
    portfolios, sizes = counted(result.portfolio_count, "portfolio"), result.sizes
    if result.too_early:
        return f"{TOO_EARLY}: an estimate from {portfolios}"
    basis = f"exact, {portfolios}" if result.exact else f"an estimate from {portfolios}"
    return f"Drop {sizes.exterior} · Discuss {sizes.borderline} · Fund {sizes.core} · {basis}"


def _notes(results: Sequence[Result]) -> list[str]:
    """As lines. A notebook shows only this picture, so it has what looks like a slip too."""
    notes = [_GO_ON] * any(result.too_early for result in results)
    notes += dict.fromkeys(f"Note: {each}" for result in results for each in result.notices)
    return [line for note in notes for line in wrap(note, _LONGEST_NOTE_LINE)]


def _hatching(results: Sequence[Result]) -> str:
    """What a hatched bar means, if there is one."""
    standings = [each for result in results for each in result.projects]
    meanings = ["not proven"] * any(not each.proven for each in standings)
    meanings += ["by choice"] * any(each.chosen for each in standings)
    return " or ".join(meanings)


def _shortened(title: str) -> str:
    return title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1] + "…"
