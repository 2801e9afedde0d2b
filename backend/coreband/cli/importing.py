"""`coreband import`: a spreadsheet in, a model file out."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from coreband.cli.terminal import printable


class Blank(StrEnum):
    ZERO = "zero"
    UNKNOWN = "unknown"


class Mark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class MoreTables(StrEnum):
    JOIN = "join"
    LEAVE = "leave"


class Layout(StrEnum):
    ROWS = "rows"
    COLUMNS = "columns"
    REVIEWS = "reviews"
    VOTERS = "voters"


class Pooling(StrEnum):
    COVER = "cover"
    WITHOUT_OUTLIERS = "without_outliers"
    MEAN = "mean"


def import_sheet(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A spreadsheet; - for input.")],
    *,
    criterion: Annotated[
        list[str] | None,
        typer.Option(metavar="COL", help="A column of scores, or LOW..HIGH for two. Repeat it."),
    ] = None,
    cost: Annotated[
        list[str] | None,
        typer.Option(metavar="COL", help="A column of costs, or FIRST..LAST for years."),
    ] = None,
    budget: Annotated[
        list[str] | None,
        typer.Option(metavar="AMOUNT", help="For each --cost: 5000000, or 60% of its sum."),
    ] = None,
    pick: Annotated[
        int | None, typer.Option(metavar="K", min=1, help="Choose at most K projects.")
    ] = None,
    scale: Annotated[
        list[str] | None,
        typer.Option(metavar="COL=WORST:BEST", help="By default, 0 to the highest score."),
    ] = None,
    id_column: Annotated[str | None, typer.Option("--id", metavar="COL", help="The ids.")] = None,
    id_prefix: Annotated[
        str | None, typer.Option(metavar="COL", help="Goes before ids that repeat without it.")
    ] = None,
    name: Annotated[str | None, typer.Option(metavar="COL", help="The names.")] = None,
    description: Annotated[
        str | None, typer.Option(metavar="COL", help="The descriptions.")
    ] = None,
    tag: Annotated[
        list[str] | None, typer.Option(metavar="COL", help="A column to keep as a tag.")
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="S", help="Its name or number.")] = None,
    blank: Annotated[Blank | None, typer.Option(help="What a blank score means.")] = None,
    level: Annotated[
        list[str] | None,
        typer.Option(metavar="[COL:]WORD=SCORE", help="What a score in words is worth. Repeat it."),
    ] = None,
    unknown: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="Means an unknown score, as TBD does.")
    ] = None,
    keep: Annotated[
        list[str] | None, typer.Option(metavar="COL=TEXT", help="Keep only such rows.")
    ] = None,
    skip_row: Annotated[
        list[int] | None, typer.Option(metavar="N", min=1, help="A row that is no project.")
    ] = None,
    keep_row: Annotated[
        list[int] | None, typer.Option(metavar="N", min=1, help="A row that is one after all.")
    ] = None,
    edit: Annotated[
        list[str] | None, typer.Option(metavar="CELL=TEXT", help="Read this in a cell's place.")
    ] = None,
    replace: Annotated[
        list[str] | None,
        typer.Option(metavar="COL:OLD=NEW", help="Read NEW in every such cell of a column."),
    ] = None,
    take_suggestions: Annotated[
        bool, typer.Option("--take-suggestions", help="Fix each cell that has a suggestion.")
    ] = False,
    skip_troubled: Annotated[
        bool, typer.Option("--skip-troubled", help="Leave out each row that is still asked about.")
    ] = False,
    blank_years: Annotated[
        bool, typer.Option("--blank-years", help="A blank year of a cost profile costs nothing.")
    ] = False,
    layout: Annotated[
        Layout | None, typer.Option(help="Projects in rows or columns, or reviews or voters.")
    ] = None,
    pooling: Annotated[Pooling, typer.Option(help="Of a project's reviews.")] = Pooling.COVER,
    option: Annotated[
        str | None, typer.Option(metavar="COL", help="Names the option on each row.")
    ] = None,
    pot: Annotated[
        list[str] | None,
        typer.Option(metavar="COL:TEXT=AMOUNT", help="A pot for the rows with this text."),
    ] = None,
    weights_row: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="The row that holds weights.")
    ] = None,
    official_weights: Annotated[
        float | None,
        typer.Option(metavar="PERCENT", min=0, help="Take the row of weights, within this margin."),
    ] = None,
    objectives: Annotated[
        bool, typer.Option("--objectives", help="Take them from the header's upper row.")
    ] = False,
    header_row: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="0 where there is none.")
    ] = None,
    more_tables: Annotated[
        MoreTables | None, typer.Option(help="What to do with tables below the first.")
    ] = None,
    decimal_mark: Annotated[Mark | None, typer.Option(help="Settles a number like 1,234.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of a text file, such as cp1250.")
    ] = None,
) -> None:
    """Print a model file made from a spreadsheet. A column is its title or its letter."""
    from coreband.cli import import_flags as flags
    from coreband.model.files import model_file
    from coreband.sheets.reading.files import read_sheet
    from coreband.sheets.reading.limits import MOST_BYTES
    from coreband.sheets.unattended.importing import content_of, import_model, sheet_notices
    from coreband.sheets.unattended.options import ImportOptions

    options = ImportOptions.of(
        {
            "criteria": criterion or [],
            "scales": flags.scales(scale or []),
            "budgets": flags.budgets(cost or [], budget or []),
            "pots": flags.pots(pot or []),
            "pick": pick,
            "id": id_column,
            "id_prefix": id_prefix,
            "name": name,
            "description": description,
            "option": option,
            "tags": tag or [],
            "objectives": objectives,
            "weights_row": weights_row,
            "official_weights": official_weights,
            "blank": blank and blank.value,
            "blank_years": blank_years,
            "levels": flags.levels(level or []),
            "unknown": unknown or [],
            "decimal_mark": decimal_mark and {Mark.POINT: ".", Mark.COMMA: ","}[decimal_mark],
            "edits": flags.edits(edit or []),
            "replace": flags.replacements(replace or []),
            "take_suggestions": take_suggestions,
            "layout": layout and layout.value,
            "pooling": pooling.value,
            "header_row": header_row,
            "more_tables": more_tables and more_tables.value,
            "keep": flags.kept_texts(keep or []),
            "skip_rows": skip_row or [],
            "keep_rows": keep_row or [],
            "skip_troubled": skip_troubled,
        }
    )
    content = sys.stdin.buffer.read(MOST_BYTES + 1) if str(file) == "-" else content_of(file)
    cells = read_sheet(content, sheet, encoding, options.titles)
    # A model file from this command has never had units that its sheet does not declare.
    model, notices, summary = import_model(
        cells,
        options,
        flags.WORDING,
        sheet_notices(cells, sheet, flags.WORDING),
        units_from_signs=False,
    )
    for line in (*notices, summary):
        typer.echo(printable(line), err=True)
    typer.echo(model_file(model).encode(), nl=False)  # UTF-8, whatever the console's encoding.
