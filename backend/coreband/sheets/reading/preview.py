"""A sheet as it would be imported: its columns and rows, its troubles, and at last its model."""

from collections import Counter
from collections.abc import Sequence

from pydantic import BaseModel, Field

from coreband.errors import InvalidInputError
from coreband.model.auditing.sources import ByTag
from coreband.model.changes import Change, changes_between
from coreband.model.effort import checkpoint
from coreband.model.files import parse_model
from coreband.model.schema.model import Model
from coreband.model.schema.validation import MOST_CRITERIA, MOST_PROJECTS
from coreband.model.wording import listed
from coreband.sheets.reading.building.builder import Builder
from coreband.sheets.reading.building.ids import prefix_that_tells_apart
from coreband.sheets.reading.building.marks import Marks
from coreband.sheets.reading.building.matching import Fields
from coreband.sheets.reading.building.objectives import read_objectives
from coreband.sheets.reading.building.official_weights import read_weights, with_official_weights
from coreband.sheets.reading.columns.column import Column, with_role
from coreband.sheets.reading.columns.hidden import hidden_notices
from coreband.sheets.reading.columns.roles import assign_roles, settle_ignored
from coreband.sheets.reading.columns.weak_guesses import show_weak_guesses
from coreband.sheets.reading.diagnostics import Diagnostics, Guess, Trouble
from coreband.sheets.reading.grid import Sheet, tidy
from coreband.sheets.reading.layouts.reviews import pool_by
from coreband.sheets.reading.layouts.reviews_and_options import settle_repeats
from coreband.sheets.reading.layouts.voters import as_reviews, has_voters, offer_voters
from coreband.sheets.reading.plan import Direction, ImportPlan, Layout, Role
from coreband.sheets.reading.rows.leaving_out import filter_rows, leave_out_rows
from coreband.sheets.reading.table.cutting import RowState, Table, cut_table
from coreband.sheets.reading.table.fill_down import fill_down
from coreband.sheets.reading.updating.differences import Difference, differences
from coreband.sheets.reading.updating.merging import follow_session, merged, without_blank_tags

_MOST_VALUES = 60
_LONGEST_SHOWN = 80


class ColumnView(BaseModel):
    letter: str
    label: str
    role: Role
    reason: str | None = Field(description="Why its role was guessed.")
    of: str | None
    values: dict[str, int] = Field(description="The rows with each text, where there are few.")
    unit: str | None = None
    direction: Direction | None = None
    worst: float | None = None
    best: float | None = None
    lowest: float | None = None
    highest: float | None = None
    levels: dict[str, float | None] = Field(
        default={}, description="Null for a word with no value."
    )
    total: float | None = None
    budget: float | None = None


class RowView(BaseModel):
    number: int
    state: RowState
    cells: list[str] = Field(description="One for each column, cut short.")


class ImportPreview(BaseModel):
    header_row: int
    layout: Layout
    columns: list[ColumnView]
    rows: list[RowView]
    project_count: int = Field(description="A project's options or reviews count once.")
    troubles: list[Trouble]
    notices: list[str] = Field(description="They include the texts of the guesses.")
    guesses: list[Guess]
    project_list: ByTag | None = Field(description="The source of the list to audit, if chosen.")
    id_prefix: str | None = Field(description="A column that would tell repeated ids apart.")
    model: Model | None = Field(description="Null while there are troubles.")
    differences: list[Difference] = Field(description="From the session's model.")
    changes: list[Change] = Field(description="Post these as a phase to make the differences.")


def survey(
    sheet: Sheet,
    plan: ImportPlan,
    diagnostics: Diagnostics,
    base: Model | None = None,
    titles: Sequence[str] = (),
) -> tuple[Table, list[Column]]:
    """The table and the role of each column, before any number is read."""
    table = cut_table(sheet, plan, diagnostics, titles)
    # Rows come before columns, since a row of totals or weights would mislead every guess there.
    leave_out_rows(table, plan, diagnostics)
    fill_down(table, diagnostics)
    hidden = sheet.hidden_columns if table.layout == "rows" else []
    # For voters, the plan's roles are those of the reshaped table, and so wait for it.
    first_plan = ImportPlan() if plan.layout == "voters" else plan
    columns = assign_roles(table, first_plan, base, diagnostics, hidden)
    # What a row is shows only in the roles: which column names it, and whether it has a cost.
    if table.layout == "rows" and plan.layout != "voters":
        settle_repeats(table, columns, plan, diagnostics)
    if table.layout == "rows" and has_voters(table, columns, plan, diagnostics):
        (table, columns), hidden = _voters_as_reviews(table, columns, plan, base, diagnostics), []
    elif table.layout == "rows" and not (base or diagnostics.doubts_the_layout):
        offer_voters(table, columns, plan, diagnostics)
    if base:
        follow_session(columns, plan, base)
    settle_ignored(columns, plan)
    diagnostics.notices += hidden_notices(columns, hidden)
    if sheet.hidden_columns and not hidden:
        diagnostics.notices.append(f"The sheet hides columns: {listed(sheet.hidden_columns)}.")
    # The filter comes last, so that narrowing the rows changes no guess.
    filter_rows(table, plan)
    return table, columns


def _voters_as_reviews(
    table: Table,
    columns: list[Column],
    plan: ImportPlan,
    base: Model | None,
    diagnostics: Diagnostics,
) -> tuple[Table, list[Column]]:
    """With a row for each voter and project, the votes are pooled as any reviews are."""
    reviews, key, scored = as_reviews(table, columns)
    columns = assign_roles(reviews, plan, base, diagnostics)
    for column in columns:
        if column.letter in scored and not plan.column(column.letter).role:
            column.role, column.reason = "criterion", None
    pool_by(next(each for each in columns if each.letter == key), columns, plan)
    return reviews, columns


def preview(
    sheet: Sheet, plan: ImportPlan, base: Model | None = None, titles: Sequence[str] = ()
) -> ImportPreview:
    """With a `base`, the sheet updates that model. `titles` help to find the header."""
    diagnostics = Diagnostics()
    diagnostics.notices += sheet.notices
    table, columns = survey(sheet, plan, diagnostics, base, titles)
    details: dict[str, Fields] = {}
    model = project_list = None
    if _is_readable(table, columns, base, diagnostics):
        built = Builder(sheet, table, columns, plan, base, diagnostics)
        for column in columns:
            checkpoint()
            if column.role == "criterion":
                built.read_criterion(column)
            elif column.role == "cost":
                built.read_cost(column)
        diagnostics.notices += built.levels.notices
        if table.pooled:
            built.describe_pooling()
        if not base:
            show_weak_guesses(columns, plan, diagnostics)
            project_list = Marks(table, columns, built, plan, diagnostics).project_list()
        details, model = built.details, _model(table, columns, built, plan, base, diagnostics)
    return ImportPreview(
        header_row=table.header_row,
        layout=table.layout,
        columns=[_column_view(column, details.get(column.letter, {})) for column in columns],
        rows=[
            RowView(
                number=row.number,
                state=row.state,
                cells=[tidy(row.entries[key].text[:_LONGEST_SHOWN]) for key in table.titles],
            )
            for row in table.rows
        ],
        project_count=_count_projects(table, columns),
        troubles=diagnostics.troubles,
        notices=[*diagnostics.notices, *(guess.text for guess in diagnostics.guesses)],
        guesses=diagnostics.guesses,
        project_list=project_list,
        id_prefix=None if table.pooled else prefix_that_tells_apart(table.projects, columns),
        model=model,
        differences=list(differences(base, model)) if base and model else [],
        changes=changes_between(base, model) if base and model else [],
    )


def _is_readable(
    table: Table, columns: list[Column], base: Model | None, diagnostics: Diagnostics
) -> bool:
    projects = _count_projects(table, columns)
    criteria = sum(column.role == "criterion" for column in columns)
    if not (criteria or base) and projects:
        diagnostics.report("table", "No column is a criterion yet.")
    if criteria > MOST_CRITERIA:
        diagnostics.report(
            "table", f"{criteria} columns are criteria; the limit is {MOST_CRITERIA}."
        )
    if projects > MOST_PROJECTS:
        cause = f"{projects:,} rows are projects; the limit is {MOST_PROJECTS:,}. Keep only some."
        diagnostics.report("table", cause)
    if not projects:
        diagnostics.report("table", "No row is a project. Check the header row and the rows kept.")
    return 0 < projects <= MOST_PROJECTS


def _count_projects(table: Table, columns: list[Column]) -> int:
    """The rows of a project's options or reviews count once."""
    if table.pooled and (key := with_role(columns, "id")):
        return len({key.key_of(row.entries[key.letter].text) for row in table.projects})
    ids = with_role(columns, "id") if with_role(columns, "option") else None
    return len({row.entries[ids.letter].text if ids else row.number for row in table.projects})


def _model(
    table: Table,
    columns: list[Column],
    built: Builder,
    plan: ImportPlan,
    base: Model | None,
    diagnostics: Diagnostics,
) -> Model | None:
    ids = Counter(criterion.id for criterion in built.criteria)
    costs = Counter(resource["id"] for resource in built.resources)
    for key in [key for key, count in (ids | costs).items() if count > 1]:
        diagnostics.report("table", f"Two columns are both {key!r}. Ignore one of them.")
    weights = None
    if base:
        fields = merged(base, built, plan, diagnostics)
    else:
        if not (built.resources or plan.pick):
            diagnostics.report("budget", "Choose a column of costs, or how many projects to pick.")
        weights = read_weights(table, columns, built, plan, diagnostics)
        marks = Marks(table, columns, built, plan, diagnostics)
        marks.offer_ticks()
        marks.offer_ranks()
        marks.add_pots()
        fields = {
            "criteria": built.criteria,
            "objectives": read_objectives(table, columns, built, plan, diagnostics),
            "periods": built.calendar.periods,
            "delay_loss": built.calendar.delay_loss,
            "resources": built.resources,
            "projects": list(map(without_blank_tags, built.projects)),
            "rules": [{"kind": "count", "max": plan.pick}] if plan.pick else [],
        }
    try:
        model = None if diagnostics.troubles else parse_model(fields)
        if model and weights:
            return parse_model(with_official_weights(model, weights, plan.official_weights or 0))
        return model
    except InvalidInputError as error:
        for flaw in error.flaws[:20]:
            diagnostics.report("table", f"The model would have a flaw in {flaw}.")
        return None


def _column_view(column: Column, details: Fields) -> ColumnView:
    # Texts that differ only in their spaces count as one, but never this many of them.
    varied = len(set(column.texts)) > 10 * _MOST_VALUES
    counts = Counter(() if varied else map(tidy, column.texts))
    few = len(counts) <= _MOST_VALUES and max(map(len, counts), default=0) <= _LONGEST_SHOWN
    return ColumnView(
        letter=column.letter,
        label=column.label,
        role=column.role,
        reason=column.reason,
        of=column.of,
        values=dict(sorted(counts.items())) if few else {},
        **details,
    )
