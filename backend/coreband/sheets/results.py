"""The three tables that can be downloaded: projects, indexes by phase, and portfolios."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coreband.model.schema.model import Model
from coreband.model.solution.results import (
    VERDICTS,
    ProjectResult,
    Result,
    Solution,
    describe_certainty,
)
from coreband.sheets.layout import project_table
from coreband.sheets.writing import OutputCell, Table

_INDEX_NOTE = (
    "A core index is the share, from 0 to 1, of the non-dominated portfolios that hold the "
    "project. It is not a probability."
)
_ROWS_NOTE = (
    "Each row is a non-dominated portfolio, the least regret first. A project's column has 1 "
    "where the portfolio holds it."
)
_VALUE_NOTE = (
    "Value and regret are in weighted points: a project that is best on every criterion is "
    "worth 1. Totals are in each criterion's own units."
)


class Solved(NamedTuple):
    number: int
    label: str
    result: Result


def projects(
    title: str, model: Model, result: Result | None, funded: Collection[str] | None
) -> Table:
    """Import knows this layout, and passes over the columns that are added to it here."""
    header, *rows = project_table(model)
    notes = [title, "Edit the sheet and import it again. The brackets say what each column is."]
    if result:
        header += ["Status [ignored]", f"Core index{_hedge(result)} [ignored]"]
        notes += [describe_certainty(result), _INDEX_NOTE]
        for row, standing in zip(rows, result.projects, strict=True):
            row.extend([_status(standing), standing.core_index])
    if funded is not None:
        header.append("In the decision [ignored]")
        for row, project in zip(rows, model.projects, strict=True):
            row.append("yes" if project.id in funded else "no")
    return Table("Projects", header, rows, len(rows), notes)


def indexes(title: str, names: Mapping[str, str | None], line: Sequence[Solved]) -> Table:
    """A project's cells are empty in a phase that lacks it."""
    header: list[OutputCell] = ["Id", "Name"]
    header += [f"Phase {each.number} core index{_hedge(each.result)}" for each in line]
    header += [f"Phase {each.number} status" for each in line]
    by_phase = [{standing.id: standing for standing in each.result.projects} for each in line]

    def row(key: str) -> list[OutputCell]:
        standings = [phase.get(key) for phase in by_phase]
        return [
            key,
            names[key],
            *(each.core_index if each else None for each in standings),
            *(_status(each) if each else None for each in standings),
        ]

    phases = (
        f"Phase {each.number}: {each.label}. {describe_certainty(each.result)}" for each in line
    )
    return Table("Indexes", header, map(row, names), len(names), [title, _INDEX_NOTE, *phases])


def portfolios(title: str, solution: Solution, measures: Mapping[str, NDArray[Any]]) -> Table:
    """The least regret first, with a column of ones and zeros for each project."""
    model, result = solution.model, solution.result
    figures = _figures(model, measures, exact=result.exact)
    header = [
        f"Portfolio{_hedge(result)}",
        "Recommended by",
        "Projects",
        *(name for name, _ in figures),
        *(project.id for project in model.projects),
    ]
    packing = solution.formulation.packing
    rules = {
        "maximin": packing.find(solution.portfolios, result.maximin.projects),
        "minimax regret": packing.find(solution.portfolios, result.minimax_regret.projects),
    }

    def rows() -> Iterator[list[OutputCell]]:
        for index in map(int, np.argsort(measures["regret"], kind="stable")):
            held = packing.membership(solution.portfolios[index]).astype(int).tolist()
            named = [rule for rule, indexes in rules.items() if index in indexes]
            numbers = (float(column[index]) for _, column in figures)
            yield [index, ", ".join(named) or None, sum(held), *numbers, *held]

    notes = [title, describe_certainty(result), _ROWS_NOTE, _VALUE_NOTE]
    return Table("Portfolios", header, rows(), len(solution.portfolios), notes)


def _figures(
    model: Model, measures: Mapping[str, NDArray[Any]], *, exact: bool
) -> list[tuple[str, NDArray[Any]]]:
    figures = []
    for place, resource in enumerate(model.resources):
        name = f"{resource.label} ({resource.unit})" if resource.unit else resource.label
        low, high = measures["costs_low"][:, place], measures["costs_high"][:, place]
        figures.append((name, measures["costs"][:, place]))
        if (low != high).any():
            figures += [(f"{name}, lowest", low), (f"{name}, highest", high)]
    figures += [
        ("Lowest value", measures["value_low"]),
        ("Highest value", measures["value_high"]),
        ("Greatest regret" if exact else "Greatest regret (at least)", measures["regret"]),
    ]
    for place, criterion in enumerate(model.criteria):
        figures += [
            (f"{criterion.label}, {end} total", measures[f"totals_{end}"][:, place])
            for end in ("low", "high")
        ]
    return figures


def _status(standing: ProjectResult) -> str:
    return VERDICTS[standing.status] + ("" if standing.proven else " (not proven)")


def _hedge(result: Result) -> str:
    """A CSV file has no room for notes, so its headers say it."""
    return "" if result.exact else " (estimate)"
