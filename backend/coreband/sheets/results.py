"""The three tables that can be downloaded: projects, indexes by phase, and portfolios."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coreband.model.schema.model import Model
from coreband.model.solution.costs import has_cost_ranges, synergies_among, total_cost
from coreband.model.solution.results import (
    VERDICTS,
    ProjectResult,
    Result,
    Solution,
    describe_certainty,
)
from coreband.sheets.layout import project_table
from coreband.sheets.writing import OutputCell, Table, fits_workbook

_INDEX_NOTE = (
    "A core index is the share, from 0 to 1, of the non-dominated portfolios that hold the "
    "project; in an estimate, of those that were found. It is not a probability."
)
_ROWS_NOTE = (
    "Each row is a {}, the least regret first. “No.” is its number in the app, and “Portfolio” "
    "its index in the API. A project's column has 1 where the portfolio holds it."
)
_VALUE_NOTE = (
    "Value and regret are in weighted points: a project that is best on every criterion is "
    "worth 1. Totals are in each criterion's own units."
)


_Column = tuple[str, Sequence[OutputCell]]


class Solved(NamedTuple):
    number: int
    label: str
    result: Result


class Decided(NamedTuple):
    """The decision that rests on a phase."""

    projects: Collection[str]
    signed_off: bool
    broken: Sequence[str]
    """The budgets and rules that it breaks, in words."""


def projects(title: str, model: Model, result: Result | None, decided: Decided | None) -> Table:
    """Import knows this layout, and passes over the columns that are added to it here."""
    header, *rows = project_table(model)
    notes = [title, "Edit the sheet and import it again. The brackets say what each column is."]
    added: list[_Column] = []
    if result:
        added += [
            ("Status", [_status(each) for each in result.projects]),
            (f"Core index{_hedge(result)}", [each.core_index for each in result.projects]),
        ]
        notes += [describe_certainty(result), _INDEX_NOTE]
    if decided:
        funded, state = set(decided.projects), _state(decided)
        added += [
            ("In the decision", ["yes" if each.id in funded else "no" for each in model.projects]),
            ("The decision is", [state] * len(rows)),
            *_spending(model, funded),
        ]
        notes.append(f"The decision is {state}.")
    for name, cells in added:
        header.append(f"{name} [ignored]")
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell)
    return Table("Projects", header, rows, len(rows), notes)


def _state(decided: Decided) -> str:
    if decided.signed_off:
        return "signed off"
    if decided.broken:
        return ". ".join(["a draft that cannot be carried out", *decided.broken])
    return "a draft, not signed off"


def _spending(model: Model, funded: set[str]) -> Iterator[_Column]:
    """Columns that add up to what the decision takes from a budget, where its costs alone do not.

    A row for a synergy would be imported as a project, so it stands beside its first project.
    """
    synergies = synergies_among(model, funded)
    for resource in model.resources:
        joint = [rule for rule in synergies if resource.id in rule.costs]
        if not joint and not has_cost_ranges(model, resource):
            continue
        own = [
            total_cost([each], resource).counted if each.id in funded else None
            for each in model.projects
        ]
        yield f"Taken from the budget for {resource.label}", own
        if joint:
            led = (
                [rule for rule in joint if rule.projects[0] == each.id] for each in model.projects
            )
            shared = [total_cost(rules, resource).counted if rules else None for rules in led]
            yield f"Taken from the budget for {resource.label} by its synergies", shared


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


def portfolios(
    title: str, solution: Solution, measures: Mapping[str, NDArray[Any]], *, workbook: bool
) -> Table:
    """The least regret first, with a column of ones and zeros for each synergy and project.

    People read a project's column under its name, and programs the same again under its id.
    """
    model, result = solution.model, solution.result
    count, figures = len(solution.portfolios), _figures(model, measures, exact=result.exact)
    places = {project.id: place for place, project in enumerate(model.projects)}
    synergies = [[places[key] for key in rule.projects] for rule in model.synergies]
    leading = [
        "No.",
        f"Portfolio{_hedge(result)}",
        "Recommended by",
        "Projects",
        *(name for name, _ in figures),
        *(rule.describe(model.catalog) for rule in model.synergies),
    ]
    kind = "non-dominated portfolio" if result.exact else "portfolio that the search found"
    notes = [title, describe_certainty(result), _ROWS_NOTE.format(kind), _VALUE_NOTE]
    names = [f"{project.label} ({project.id})" for project in model.projects]
    named = any(project.label != project.id for project in model.projects)
    if named and workbook and not fits_workbook(count + 1, len(leading) + 2 * len(names)):
        named = False
        notes += ["The projects' names do not fit in the table. They are:", *names]
    packing = solution.formulation.packing
    rules = {
        name + (" (best found)" if rule.gap > 0 else ""): packing.find(
            solution.portfolios, rule.plan
        )
        for name, rule in (("maximin", result.maximin), ("minimax regret", result.minimax_regret))
    }

    def rows() -> Iterator[list[OutputCell]]:
        for index in map(int, np.argsort(measures["regret"], kind="stable")):
            held = packing.membership(solution.portfolios[index]).astype(int).tolist()
            yield [
                index + 1,
                index,
                ", ".join(rule for rule, indexes in rules.items() if index in indexes) or None,
                sum(held),
                *(float(column[index]) for _, column in figures),
                *(min(held[place] for place in synergy) for synergy in synergies),
                *(held if named else []),
                *held,
            ]

    header = [*leading, *(names if named else []), *places]
    return Table("Portfolios", header, rows(), count, notes)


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
