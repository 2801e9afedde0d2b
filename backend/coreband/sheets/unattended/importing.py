"""From a sheet and a caller's options to a model, or to one error that lists every trouble."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from coreband.errors import Flaw, InvalidInputError
from coreband.model.files import parse_model
from coreband.model.schema.model import Model
from coreband.model.schema.projects import cost_ends
from coreband.model.schema.validation import flaws_of
from coreband.model.wording import counted, format_full_amount, listed
from coreband.sheets.reading.building.ids import prefix_that_tells_apart
from coreband.sheets.reading.diagnostics import Diagnostics
from coreband.sheets.reading.grid import Sheet, tidy
from coreband.sheets.reading.limits import MOST_BYTES, input_error
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.preview import ImportPreview, preview, survey
from coreband.sheets.unattended.messages import Wording, summary_of
from coreband.sheets.unattended.options import ImportOptions
from coreband.sheets.unattended.planning import ColumnChoices, find_column, replacements

_SAME_IN_THE_PLAN = {
    "pick",
    "layout",
    "pooling",
    "weights_row",
    "official_weights",
    "blank_years",
    "blank",
    "unknown",
    "header_row",
    "more_tables",
    "decimal_mark",
}


class Imported(NamedTuple):
    model: Model
    notices: list[str]
    """What the caller should know about how the sheet was read."""
    summary: str


def content_of(path: Path) -> bytes:
    """One byte more than the limit at most, which is enough to refuse the file."""
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise input_error(f"cannot be read: {error.strerror}", str(path)) from None


def sheet_notices(sheet: Sheet, name: str | None, wording: Wording) -> list[str]:
    if name or len(sheet.others) < 2:
        return []
    return [f"Read the sheet {sheet.name!r}. Choose another with {wording.usages['sheet']}."]


def import_model(
    sheet: Sheet,
    options: ImportOptions,
    wording: Wording,
    notices: list[str],
    *,
    units_from_signs: bool = True,
) -> Imported:
    """`notices` are those so far. Raises InvalidInputError."""
    plan, prefix = _plan(sheet, options, wording)
    plan = plan.model_copy(update={"units_from_signs": units_from_signs})
    outcome, answers = _answered_in_bulk(
        plan, options, lambda each: preview(sheet, each, titles=options.titles)
    )
    notices = [*notices, *answers, *wording.notices(outcome)]
    if prefix is not None:
        example = f", as in {outcome.model.projects[0].id!r}" if outcome.model else ""
        notices.append(f"The ids repeat, so each starts with its {prefix!r}{example}.")
    if outcome.model is None:
        raise input_error("\n".join([*map(wording.explained, outcome.troubles), *notices]))
    notices += _budgets_that_buy_nothing(outcome.model)
    return Imported(_completed(outcome.model, options), notices, summary_of(outcome))


def _plan(sheet: Sheet, options: ImportOptions, wording: Wording) -> tuple[ImportPlan, str | None]:
    """The plan, and the title of any column that it puts before ids which repeat.

    Titles become letters only once the table is found, so the plan is made in two steps.
    """
    fields: dict[str, Any] = options.model_dump(include=_SAME_IN_THE_PLAN)
    fields |= {
        "objectives": options.objectives is True,
        "edits": {address.upper(): text for address, text in options.edits.items()},
        "rows": dict.fromkeys(options.keep_rows, True) | dict.fromkeys(options.skip_rows, False),
    }
    first = Diagnostics()
    table, columns = survey(sheet, _checked(fields), first, titles=options.titles)
    doubts = [wording.explained(each) for each in first.troubles if each.kind == "layout"]
    try:
        choices = ColumnChoices(options, columns)
        fields["edits"] = replacements(options, table, columns) | fields["edits"]
        if options.id_prefix:
            fields["id_prefix"] = find_column(options.id_prefix, columns, "id_prefix").letter
    except InvalidInputError as error:  # The layout may be why a column is not found.
        guesses = [
            wording.guess("layout", one.text) for one in first.guesses if one.topic == "layout"
        ]
        [(option, cause)] = error.flaws
        hints = (Flaw("", hint) for hint in doubts + guesses)
        raise InvalidInputError(Flaw(wording.name_of(option), cause), *hints) from None
    fields.update(
        header_row=table.header_row, columns=choices.by_letter, levels=choices.common_levels
    )
    if not (options.id_prefix or options.id or table.pooled or doubts):
        table, columns = survey(sheet, _checked(fields), Diagnostics(), titles=options.titles)
        if prefix := prefix_that_tells_apart(table.projects, columns):
            return _checked(fields | {"id_prefix": prefix}), table.titles[prefix]
    return _checked(fields), None


def _checked(fields: dict[str, Any]) -> ImportPlan:
    try:
        return ImportPlan.model_validate(fields)
    except ValidationError as error:
        raise InvalidInputError(*flaws_of(error.errors())) from None


def _answered_in_bulk(
    plan: ImportPlan, options: ImportOptions, read: Callable[[ImportPlan], ImportPreview]
) -> tuple[ImportPreview, list[str]]:
    """The preview once the suggestions are taken and the rest skipped, and what that took."""
    outcome, notices = read(plan), []
    cells = [cell for each in outcome.troubles if each.kind == "cell" for cell in each.cells]
    if options.take_suggestions and (fixed := [cell for cell in cells if cell.suggestion]):
        notices += [f"{cell.address}: read {cell.text!r} as {cell.suggestion}." for cell in fixed]
        edits = {cell.address: cell.suggestion for cell in fixed}
        plan = plan.model_copy(update={"edits": plan.edits | edits})
        outcome = read(plan)
    skippable = (each for each in outcome.troubles if each.kind in ("cell", "odd_row"))
    rows = sorted({cell.row for each in skippable for cell in each.cells})
    if options.skip_troubled and rows:
        numbers = listed(list(map(str, rows)), len(rows))
        notices.append(f"Left out {counted(len(rows), 'troubled row')}: {numbers}.")
        outcome = read(plan.model_copy(update={"rows": plan.rows | dict.fromkeys(rows, False)}))
    return outcome, notices


def _budgets_that_buy_nothing(model: Model) -> Iterator[str]:
    """Most often a share was written as 0.5, or the budget in millions."""
    ways = [way for project in model.projects for way in project.alternatives.values()]
    for resource in model.resources:
        lows = (cost_ends(way.costs[resource.id])[0] for way in ways)
        if 0 < resource.budget < min(filter(None, lows), default=0):
            budget = format_full_amount(resource.budget, resource.unit)
            yield (
                f"The budget of {budget} is less than any cost in “{resource.label}”. Give it in "
                'the unit of the costs, or as a share such as "60%".'
            )


def _completed(model: Model, options: ImportOptions) -> Model:
    """With the parts that no sheet holds, and the criteria in the order of the options."""
    ranks = {tidy(name): rank for rank, name in enumerate(options.criteria)}
    criteria = sorted(model.criteria, key=lambda criterion: ranks.get(criterion.id, len(ranks)))
    projects = [
        each.with_each("scores", lambda scores: {part.id: scores[part.id] for part in criteria})
        for each in model.projects
    ]
    fields = model.model_copy(update={"criteria": criteria, "projects": projects}).model_dump()
    # The caller's come first, so that an error's `weights[0]` is the caller's first.
    fields["weights"] = [*options.weights, *fields["weights"]]
    fields["rules"] = [*options.rules, *fields["rules"]]
    if isinstance(options.objectives, list):
        fields["objectives"] = options.objectives
    return parse_model(fields | {"name": options.title})
