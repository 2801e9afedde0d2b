"""A phase as a spreadsheet, or as a model file."""

from functools import partial
from typing import Literal

from coreband.model.files import model_file
from coreband.model.formulation import formulate
from coreband.sheets import results
from coreband.sheets.writing import Table, csv_chunks, write_workbook
from coreband.store.database import Transaction
from coreband.store.tables import PhaseRow, PortfolioSetRow, SessionRow
from coreband.workshop.auth.access import SessionAccess
from coreband.workshop.decisions.service import decision_response
from coreband.workshop.exports.downloads import Download, file_name, spooled
from coreband.workshop.phases.tree import PhaseTree, has_result, require_result

TableName = Literal["projects", "indexes", "portfolios"]
Extension = Literal["xlsx", "csv"]


def export_model(access: SessionAccess, number: int) -> Download:
    with access.reading() as (db, session):
        tree = PhaseTree(db, session.id)
        text = model_file(tree.model(tree.get(number)))
        return Download(file_name(session.name, f"phase-{number}-model.json"), [text.encode()])


def export_table(
    access: SessionAccess, number: int, name: TableName, extension: Extension
) -> Download:
    with access.reading() as (db, session):
        table = _table(db, session, number, name, workbook=extension == "xlsx")
        called = file_name(session.name, f"phase-{number}-{name}.{extension}")
    if extension == "csv":
        return Download(called, csv_chunks(table))
    return Download(called, spooled(partial(write_workbook, table)))


def _table(
    db: Transaction, session: SessionRow, number: int, name: TableName, *, workbook: bool
) -> Table:
    tree = PhaseTree(db, session.id)
    phase = tree.get(number)
    title = f"{session.name}, phase {number}: {phase.label}"
    if name == "projects":
        model, choice, decided = tree.model(phase), decision_response(db, session).choice, None
        if choice and choice.phase == number:
            broken = formulate(model).broken_by(choice.projects)
            decided = results.Decided(choice.projects, session.signed_off, broken)
        result = tree.result(phase) if has_result(phase) else None
        return results.projects(title, model, result, decided)
    require_result(phase)
    if name == "indexes":
        return _indexes(title, tree, phase)
    measures = db.get_one(PortfolioSetRow, phase.id).measures
    return results.portfolios(title, tree.solution(phase), measures, workbook=workbook)


def _indexes(title: str, tree: PhaseTree, last: PhaseRow) -> Table:
    line = list(filter(has_result, tree.lineage(last.number)))
    names: dict[str, str | None] = {}
    for phase in line:
        if any(each.id not in names for each in tree.result(phase).projects):
            for project in tree.model(phase).projects:
                names.setdefault(project.id, project.name)
    solved = [results.Solved(each.number, each.label, tree.result(each)) for each in reversed(line)]
    return results.indexes(title, names, solved)
