"""Offers the upper row of a two-row header as objectives."""

from collections import defaultdict

from coreband.model.wording import listed
from coreband.sheets.reading.building.builder import Builder
from coreband.sheets.reading.building.matching import Fields
from coreband.sheets.reading.columns.column import Column
from coreband.sheets.reading.diagnostics import Diagnostics, ImportChoice
from coreband.sheets.reading.plan import ImportPlan
from coreband.sheets.reading.table.cutting import Table


def read_objectives(
    table: Table, columns: list[Column], built: Builder, plan: ImportPlan, diagnostics: Diagnostics
) -> list[Fields]:
    """The headings of a two-row header that stand over several criteria."""
    criteria = [column for column in columns if column.role == "criterion"]
    groups = defaultdict(list)
    for column in criteria:
        if heading := table.headings.get(column.letter):
            groups[heading[:180]].append(built.part_id(column))
    taken = set(map(built.part_id, criteria))
    found = [
        {"id": f"{name} (objective)" if name in taken else name, "members": members}
        for name, members in groups.items()
        if 1 < len(members) < len(criteria)
    ]
    if not found:
        return []
    names, wanted = listed([f"“{each['id']}”" for each in found]), plan.objectives
    verb = "gives the objectives" if wanted else "groups the criteria under"
    diagnostics.guess(
        "objectives",
        f"The header’s upper row {verb} {names}.",
        ImportChoice(
            label="Make no objectives" if wanted else "Make them objectives",
            plan={"objectives": not wanted},
        ),
    )
    return found if wanted else []
