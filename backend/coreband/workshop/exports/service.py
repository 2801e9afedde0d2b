"""A phase as a spreadsheet, or as a model file."""

from collections.abc import Callable
from functools import partial
from typing import Literal

from coreband.model.files import model_file
from coreband.model.formulation import formulate
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan
from coreband.model.solution.results import Result
from coreband.sheets import funding, results
from coreband.sheets.writing import Table, csv_chunks, write_workbook
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.exports.downloads import Download, file_name, spooled
from coreband.workshop.phases.tree import PhaseTree, has_result, require_result

TableName = Literal["projects", "indexes", "portfolios", "funding"]
Extension = Literal["xlsx", "csv"]


def export_model(access: SessionAccess, number: int) -> Download:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        model = tree.model(tree.get(number))
    text = model_file(model)
    return Download(file_name(session.name, f"phase-{number}-model.json"), [text.encode()])


def export_table(
    access: SessionAccess, number: int, name: TableName, extension: Extension
) -> Download:
    with access.reading() as (db, session):
        lay_out = _table(db, session, number, name, workbook=extension == "xlsx")
        called = file_name(session.name, f"phase-{number}-{name}.{extension}")
    table = lay_out()
    if extension == "csv":
        return Download(called, csv_chunks(table))
    return Download(called, spooled(partial(write_workbook, table)))


def _table(
    db: Transaction, session: SessionRow, number: int, name: TableName, *, workbook: bool
) -> Callable[[], Table]:
    """Reads what a table needs. Returns a function to lay it out after the snapshot closes."""
    tree = PhaseTree(db, session.id)
    phase = tree.get(number)
    title = f"{session.name}, phase {number}: {phase.label}"
    choice = decision_response(db, session).choice
    chosen = choice.plan if choice and choice.phase == number else None
    if name == "projects":
        result = tree.result_if_any(phase)
        return partial(_projects, title, tree.model(phase), result, chosen, session.signed_off)
    require_result(phase)
    if name == "indexes":
        return _indexes(title, tree, phase)
    if name == "funding":
        model, result = tree.model(phase), tree.result(phase)
        return partial(_funding, title, model, result, chosen, session.signed_off)
    stored = tree.portfolio_set(phase)
    return lambda: results.portfolios(title, stored.solution, stored.measures, workbook=workbook)


def _projects(
    title: str, model: Model, result: Result | None, chosen: Plan | None, signed_off: bool
) -> Table:
    return results.projects(title, model, result, _decided(model, chosen, signed_off))


def _funding(
    title: str, model: Model, result: Result, chosen: Plan | None, signed_off: bool
) -> Table:
    return funding.who_pays(title, model, result, _decided(model, chosen, signed_off))


def _decided(model: Model, chosen: Plan | None, signed_off: bool) -> results.Decided | None:
    if chosen is None:
        return None
    return results.Decided(chosen, signed_off, formulate(model).broken_by(chosen))


def _indexes(title: str, tree: PhaseTree, last: PhaseRow) -> Callable[[], Table]:
    line = list(filter(has_result, tree.lineage(last.number)))
    models: list[Model] = []
    named: set[tuple[str, str | None]] = set()
    for phase in line:  # An earlier model is read only to name what the later ones lack.
        if unnamed := results.standings_of(tree.result(phase)).keys() - named:
            models.append(tree.model(phase))
            named |= unnamed
    solved = [results.Solved(each.number, each.label, tree.result(each)) for each in reversed(line)]
    return partial(results.indexes, title, models, solved)
