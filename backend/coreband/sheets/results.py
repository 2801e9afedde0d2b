"""Tables that can be downloaded: projects, indexes by phase, and portfolios."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry
from coreband.model.schema.projects import Profile, Project
from coreband.model.solution.costs import has_cost_ranges, synergies_among, total_cost
from coreband.model.solution.results import (
    TOO_EARLY,
    OptionResult,
    Result,
    Solution,
    describe_certainty,
    describe_verdict,
    shown,
)
from coreband.sheets.layout import THEN, project_rows, project_table
from coreband.sheets.plan_columns import PlanColumns
from coreband.sheets.writing import OutputCell, Table, fits_workbook

_INDEX_NOTE = (
    "A core index is the share, from 0 to 1, of the non-dominated portfolios that hold the "
    "project; in an estimate, of those that were found. It is not a probability."
)
_ROWS_NOTE = (
    "Each row is a {}, the least regret first. “No.” is its number in the app, and “Portfolio” "
    "its index in the API. A project's column has 1 where the portfolio holds it."
)
_OPTIONS_NOTE = (
    "A project with options has a row for each, and a portfolio holds at most one of them. They "
    "share the project's name, description, tags and starts."
)
_PERIODS_NOTE = (
    f"A cost such as “600{THEN}400” falls in successive periods from the start. A project with "
    "nothing under “May start in” starts in the first period."
)
_NOT_HERE_NOTE = (
    "Pots, objectives, weights and rules are not in this sheet. They stay as they are when it "
    "updates a session, and the model file has them all."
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

    plan: Plan
    signed_off: bool
    broken: Sequence[str]
    """The budgets and rules that it breaks, in words."""

    @property
    def state(self) -> str:
        if self.signed_off:
            return "signed off"
        if self.broken:
            return ". ".join(["a draft that cannot be carried out", *self.broken])
        return "a draft, not signed off"


def projects(title: str, model: Model, result: Result | None, decided: Decided | None) -> Table:
    """The project sheet with its result.

    Import passes over the added columns, marked `[ignored]`.
    """
    header, *rows = project_table(model)
    notes = [title, "Edit the sheet and import it again. The brackets say what each column is."]
    notes += _layout_notes(model)
    added = list(_profile_totals(model))
    if result:
        added += _standings(model, result)
        notes += [describe_certainty(result), _INDEX_NOTE]
    if decided:
        state, entries = decided.state, _entries(model, decided.plan)
        added.append(("In the decision", ["no" if each is None else "yes" for each in entries]))
        if model.periods:
            added.append(("Start in the decision", [(each or {}).get("start") for each in entries]))
        added += [("The decision is", [state] * len(rows)), *_spending(model, decided.plan)]
        notes.append(f"The decision is {state}.")
    for name, cells in added:
        header.append(f"{name} [ignored]")
        for row, cell in zip(rows, cells, strict=True):
            row.append(cell)
    return Table("Projects", header, rows, len(rows), notes)


def _layout_notes(model: Model) -> Iterator[str]:
    if any(project.options for project in model.projects):
        yield _OPTIONS_NOTE
    if model.periods:
        yield _PERIODS_NOTE
    if model.objectives or any(resource.pots for resource in model.resources):
        yield _NOT_HERE_NOTE


def _profile_totals(model: Model) -> Iterator[_Column]:
    """A spreadsheet cannot add up a profile's cell."""
    owns = [project.alternatives[option] for project, option in project_rows(model)]
    for resource in model.resources:
        if any(isinstance(own.costs[resource.id], Profile) for own in owns):
            totals = [total_cost([own], resource).counted for own in owns]
            yield f"{resource.label} in all periods", totals


def _standings(model: Model, result: Result) -> Iterator[_Column]:
    pairs: list[tuple[OptionResult, OptionResult | None]] = []
    for each in result.projects:
        pairs += [(each, option) for option in each.options] or [(each, None)]
    yield "Status", [_status(result, each) for each, _ in pairs]
    yield f"Core index{_estimate_mark(result)}", [_index(result, each) for each, _ in pairs]
    if any(project.options for project in model.projects):
        yield "Option's status", [_status(result, one) for _, one in pairs]
        indexes = [_index(result, one) for _, one in pairs]
        yield f"Option's core index{_estimate_mark(result)}", indexes


def _entries(model: Model, plan: Plan) -> list[PlanEntry | None]:
    """For each row of the project sheet, its entry if the plan holds it."""
    held = {(key, entry.get("option")): entry for key, entry in plan.items()}
    return [held.get((project.id, option)) for project, option in project_rows(model)]


def _spending(model: Model, plan: Plan) -> Iterator[_Column]:
    """Columns that add up to what the decision takes from a budget, where its costs alone do not.

    A synergy's cost is put in the row of its first project, since import would read a row of its
    own as a project.
    """
    synergies = synergies_among(model, plan)
    rows = zip(project_rows(model), _entries(model, plan), strict=True)
    held = [None if entry is None else row for row, entry in rows]
    for resource in model.resources:
        joint = [rule for rule in synergies if resource.id in rule.costs]
        if not (joint or model.has_plans or has_cost_ranges(model, resource)):
            continue
        own = [
            total_cost([row[0].alternatives[row[1]]], resource).counted if row else None
            for row in held
        ]
        yield f"Taken from the budget for {resource.label}", own
        if joint:
            led = (
                [rule for rule in joint if row and rule.projects[0] == row[0].id] for row in held
            )
            shared = [total_cost(rules, resource).counted if rules else None for rules in led]
            yield f"Taken from the budget for {resource.label} by its synergies", shared


def indexes(title: str, models: Sequence[Model], line: Sequence[Solved]) -> Table:
    """A row for each project, and below it one for each option. `models` give their names.

    Its cells are empty in a phase that lacks it.
    """
    known: dict[str, dict[str | None, Project]] = {}
    for project in (project for model in models for project in model.projects):
        for option in (None, *project.alternatives):
            known.setdefault(project.id, {}).setdefault(option, project)
    keys = [(key, option) for key, options in known.items() for option in options]
    with_options = len(keys) > len(known)
    header: list[OutputCell] = ["Id", "Name", *(["Option", "Option name"] if with_options else [])]
    header += [f"Phase {each.number} core index{_estimate_mark(each.result)}" for each in line]
    header += [f"Phase {each.number} status" for each in line]
    by_phase = [(each.result, standings_of(each.result)) for each in line]

    def row(key: str, option: str | None) -> list[OutputCell]:
        standings = [(result, phase.get((key, option))) for result, phase in by_phase]
        option_name = known[key][option].alternatives[option].name if option else None
        return [
            key,
            known[key][None].name,
            *([option, option_name] if with_options else []),
            *(_index(*each) for each in standings),
            *(_status(*each) for each in standings),
        ]

    phases = (
        f"Phase {each.number}: {each.label}. {describe_certainty(each.result)}" for each in line
    )
    notes = [title, _INDEX_NOTE, *phases]
    return Table("Indexes", header, (row(*each) for each in keys), len(keys), notes)


def standings_of(result: Result) -> dict[tuple[str, str | None], OptionResult]:
    """By project and option. A project's own is under None."""
    return {
        (project.id, None if each is project else each.id): each
        for project in result.projects
        for each in (project, *project.options)
    }


def portfolios(
    title: str, solution: Solution, measures: Mapping[str, NDArray[Any]], *, workbook: bool
) -> Table:
    """The least regret first, with a column of ones and zeros for each synergy and project.

    People read a project's column under its name, and programs the same again under its id.
    """
    model, result = solution.model, solution.result
    figures = _figures(model, measures, exact=result.exact and not result.regrets_cut_short)
    count = len(solution.portfolios)
    places = {project.id: place for place, project in enumerate(model.projects)}
    synergies = [[places[key] for key in rule.projects] for rule in model.synergies]
    plans = PlanColumns(model)
    leading = [
        "No.",
        f"Portfolio{_estimate_mark(result)}",
        "Recommended by",
        "Projects",
        *(name for name, _ in figures),
        *(rule.describe(model.catalog) for rule in model.synergies),
        *plans.header,
    ]
    kind = "non-dominated portfolio" if result.exact else "portfolio that the search found"
    notes = [title, describe_certainty(result), _ROWS_NOTE.format(kind), _VALUE_NOTE, *plans.notes]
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
                *(plans.cells(packing.plan(solution.portfolios[index])) if plans.header else []),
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


def _index(result: Result, standing: OptionResult | None) -> float | None:
    return None if standing is None or result.too_early else standing.core_index


def _status(result: Result, standing: OptionResult | None) -> str | None:
    if standing is None:
        return None
    if not shown(result, standing):
        return TOO_EARLY
    return describe_verdict(standing) + ("" if standing.proven else " (not proven)")


def _estimate_mark(result: Result) -> str:
    """For a header, since a CSV file has no notes to say that the result is an estimate."""
    return "" if result.exact else " (estimate)"
