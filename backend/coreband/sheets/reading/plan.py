"""What the user has decided about a sheet. Whatever is left out is guessed, or asked for."""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from coreband.model.schema.fields import Amount, Id, Name, Number, Part, Text
from coreband.sheets.reading.numbers import DecimalMark

Letter = Annotated[str, Field(pattern=r"^[A-Z]{1,2}$")]
Address = Annotated[str, Field(pattern=r"^[A-Z]{1,2}[1-9][0-9]{0,4}$")]
RowNumber = Annotated[int, Field(ge=1)]
Role = Literal[
    "id",
    "name",
    "description",
    "option",
    "option_name",
    "starts",
    "cost",
    "later_cost",
    "criterion",
    "high",
    "tag",
    "ignored",
]
Blank = Literal["zero", "unknown"]
Direction = Literal["higher", "lower"]
Layout = Literal["rows", "columns", "reviews", "voters"]
Pooling = Literal["cover", "without_outliers", "mean"]
WordValues = Annotated[dict[Id, Number], Field(max_length=50)]


class ColumnPlan(Part):
    role: Role | None = None
    of: Letter | None = Field(
        default=None,
        description="For `high`: the criterion's low column. For `later_cost`: the first period's.",
    )
    id: Id | None = Field(default=None, description="Of the criterion, resource or tag.")
    unit: Name | None = None
    direction: Direction | None = Field(default=None, description="Which way is better.")
    worst: Number | None = None
    best: Number | None = None
    blank: Blank | None = None
    levels: WordValues | None = Field(default=None, description="The score that each word means.")
    decimal_mark: DecimalMark | None = None
    budget: Amount | None = Field(default=None, ge=0)
    budget_percent: Number | None = Field(default=None, ge=0, description="Of the column's sum.")
    keep: list[Text] | None = Field(default=None, description="Keep only rows with such a cell.")
    pot: Name | None = Field(
        default=None, description="For a tag: a pot of `budget` pays for the rows with this text."
    )
    pots: dict[Name, Annotated[Amount, Field(ge=0)]] | None = Field(
        default=None, max_length=200, description="For a tag: the budget of a pot for each text."
    )
    listed: Name | None = Field(
        default=None, description="For a tag: the rows with this text are the list to audit."
    )

    @property
    def pot_budgets(self) -> dict[str, float | None]:
        """By the text of the rows that each pot pays for."""
        return {**({self.pot: self.budget} if self.pot else {}), **(self.pots or {})}


class ImportPlan(Part):
    """Rows are numbered and columns lettered as in a spreadsheet."""

    # The OpenAPI document has named it Plan since 0.1.0.
    __qualname__ = "Plan"
    model_config = ConfigDict(title="Plan")

    header_row: int | None = Field(default=None, ge=0, description="0 where there is none.")
    layout: Layout | None = Field(
        default=None,
        description="A project in each row or in each column, or a review or a voter in each row.",
    )
    pooling: Pooling = Field(default="cover", description="Of the reviews of one project.")
    weights_row: RowNumber | None = None
    official_weights: Number | None = Field(
        default=None, ge=0, description="Take the row of weights, within this many percent."
    )
    objectives: bool = Field(default=False, description="Take them from the header's upper row.")
    blank_years: bool = Field(default=False, description="A blank year of a profile costs nothing.")
    more_tables: Literal["join", "leave"] | None = None
    columns: dict[Letter, ColumnPlan] = {}
    id_prefix: Letter | None = Field(default=None, description="A column to put before each id.")
    pick: int | None = Field(default=None, ge=1, le=1_000_000, description="At most this many.")
    blank: Blank | None = None
    decimal_mark: DecimalMark | None = Field(default=None, description="For ambiguous numbers.")
    levels: WordValues = Field(default={}, description="For every criterion that has these words.")
    unknown: list[Name] = Field(default=[], description="Texts that mean an unknown score.")
    units_from_signs: bool = Field(default=True, description="Take € or % as a column's unit.")
    edits: dict[Address, Text] = Field(default={}, description="Text in place of a cell's own.")
    rows: dict[RowNumber, bool] = Field(default={}, description="Whether a row is a project.")
    add_new: bool = Field(default=True, description="Add projects that the session lacks.")
    remove_missing: bool = Field(default=False, description="Remove those that the sheet lacks.")

    def column(self, letter: str) -> ColumnPlan:
        return self.columns.get(letter) or ColumnPlan()
