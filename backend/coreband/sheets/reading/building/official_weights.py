"""Offers a sheet's row of weights as the official ones, and takes it once the plan says so."""

from coreband.model.schema.model import Model
from coreband.model.schema.official_weights import OfficialWeights, WeightColumn
from coreband.model.wording import format_number
from coreband.sheets.reading.building.builder import Builder
from coreband.sheets.reading.building.matching import Fields
from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.numbers import readings
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import Table

_MARGINS = (20, 0)


def read_weights(
    table: Table, columns: list[Column], built: Builder, plan: ImportPlan, diagnostics: Diagnostics
) -> dict[str, float] | None:
    """By criterion, if the row of weights is to be the official ones."""
    row, margin = table.weights, plan.official_weights
    if row is None:
        if margin is not None:
            diagnostics.report("table", "No row holds weights. Say which one does.")
        return None
    choices = [
        ImportChoice(
            label=f"Use as official weights, {_within(each)}", plan={"official_weights": each}
        )
        for each in _MARGINS
        if each != margin
    ]
    if margin is None:
        text = f"Row {row.number} has weights, which are not used."
        diagnostics.guess("weights", text, *choices)
        return None
    unused = ImportChoice(label="Do not use them", plan={"official_weights": None})
    text = f"Row {row.number} gives the official weights, {_within(margin)}."
    diagnostics.guess("weights", text, *choices, unused)
    weights = {}
    for column in (each for each in columns if each.role == "criterion"):
        cell = row.entries[column.letter]
        found = min(readings(cell.text).values(), key=lambda each: each.low, default=None)
        if found is None or found.high is not None or found.low < 0:
            cause = "A weight is one number, 0 or more. Give one, or ignore the column."
            diagnostics.report("cell", cause, column.place, cell.troubled())
        else:
            weights[built.part_id(column)] = found.low
    if weights and not any(weights.values()):
        diagnostics.report("table", f"The weights in row {row.number} are all 0.")
    return weights


def with_official_weights(model: Model, weights: dict[str, float], percent: float) -> Fields:
    """An objective weighs what its criteria do together."""
    sums = {each.id: sum(weights[key] for key in each.members) for each in model.objectives}
    unweighed = {key for each in model.objectives if not sums[each.id] for key in each.members}
    figures = {key: weight for key, weight in weights.items() if key not in unweighed} | sums
    scaled = {key: 100 * figure / max(figures.values()) for key, figure in figures.items()}
    official = OfficialWeights(columns=[WeightColumn(weights=scaled)], percent=percent)
    return model.model_dump() | {"weights": official.expressed(model.catalog, []).statements}


def _within(percent: float) -> str:
    return f"within ±{format_number(percent)} %" if percent else "exactly"
