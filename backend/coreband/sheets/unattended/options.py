"""What a caller says about a sheet. A column is named by its title or its letter."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, FiniteFloat, ValidationError

from coreband.errors import Flaw, InvalidInputError
from coreband.model.arguments import plain
from coreband.model.schema.validation import flaws_of
from coreband.model.wording import listed
from coreband.sheets.layout import plain_number
from coreband.sheets.reading.limits import input_error
from coreband.sheets.reading.numbers import DecimalMark, readings
from coreband.sheets.reading.plan import Blank, Layout, Pooling


def _as_text(given: object) -> object:
    """A frame's titles and cells may be numbers or truth values, and are named as such."""
    given = plain(given)
    if isinstance(given, float):
        return plain_number(given)
    return str(given) if isinstance(given, int) else given


def _as_list(given: object) -> object:
    return [given] if isinstance(given, str | int | float) else given


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[list[Text], BeforeValidator(_as_list)]
_LISTS = {"criteria", "tags", "unknown", "keep", "skip_rows", "keep_rows"}
"""The options in which a Series stands for its values alone."""
_SHAPES = {
    "scales": 'a dict of the worst and the best score, as in {"Delay": (24, 0)}',
    "budgets": 'a dict by column of costs, as in {"Cost": 5000} or {"Cost": "60%"}',
    "pots": 'a dict by column and text, as in {"Ward": {"North": 2000, "South": 3000}}',
    "units": 'a dict by column, as in {"Cost": "EUR"}',
    "weights": 'a list of statements, as in [{"kind": "rank", "order": ["Safety", "Delay"]}] or '
    '[{"kind": "near", "weights": {"Safety": 60, "Delay": 40}, "percent": 20}]',
    "objectives": 'True, or a list such as [{"id": "Service", "members": ["Speed", "Comfort"]}]',
    "official_weights": "the margin in percent around the sheet's own row of weights. To give the "
    'weights, write weights=[{"kind": "near", "weights": {"Safety": 60, "Delay": 40}, "percent": '
    "20}]. Where they differ by a tag, apply the change set_official_weights to the model",
    "levels": 'a dict of scores by word, as in {"Low": 1}, or by column: {"Risk": {"Low": 3}}',
    "edits": 'a dict of texts by cell, as in {"C7": "3..5"}',
    "replace": 'a dict by column and old text, as in {"Safety": {"lots": 5}}',
    "keep": 'a dict by column, as in {"Ward": ["North", "South"]}',
}
"""An example says more than pydantic's account of each way in which a union failed."""
_TAKEN_FOR = {"cost": "budgets", "costs": "budgets", "scores": "criteria"}


class ImportOptions(BaseModel):
    """docs/library.md describes each. They are public, as the keywords of `read_spreadsheet`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    criteria: Texts = []
    scales: dict[Text, tuple[FiniteFloat, FiniteFloat]] = {}
    budgets: dict[Text, FiniteFloat | str | None] = {}
    pots: dict[Text, dict[Text, FiniteFloat]] = {}
    pick: int | None = None
    units: dict[Text, str] = {}

    id: Text | None = None
    id_prefix: Text | None = None
    name: Text | None = None
    description: Text | None = None
    option: Text | None = None
    tags: Texts = []

    title: str | None = None
    weights: list[dict[str, Any]] = []
    rules: list[dict[str, Any]] = []
    objectives: bool | list[dict[str, Any]] = False
    weights_row: int | None = None
    official_weights: FiniteFloat | None = None

    blank: Blank | None = None
    blank_years: bool = False
    levels: dict[Text, FiniteFloat | dict[Text, FiniteFloat]] = {}
    unknown: Texts = []
    decimal_mark: DecimalMark | None = None
    edits: dict[str, Text] = {}
    replace: dict[Text, dict[Text, Text]] = {}
    take_suggestions: bool = False

    layout: Layout | None = None
    pooling: Pooling = "cover"
    header_row: int | None = None
    more_tables: Literal["join", "leave"] | None = None
    keep: dict[Text, Texts] = {}
    skip_rows: list[int] = []
    keep_rows: list[int] = []
    skip_troubled: bool = False

    @classmethod
    def of(cls, keywords: Mapping[str, object]) -> Self:
        """Raises InvalidInputError, which names each keyword that cannot be used."""
        if unknown := [key for key in keywords if key not in cls.model_fields]:
            raise InvalidInputError(*map(cls._no_such_option, unknown))
        try:
            return cls.model_validate(
                {key: value if key in _LISTS else plain(value) for key, value in keywords.items()}
            )
        except ValidationError as error:
            misshapen = dict.fromkeys(str(each["loc"][0]) for each in error.errors())
            flaws = [Flaw(key, f"must be {_SHAPES[key]}") for key in misshapen if key in _SHAPES]
            flaws += flaws_of(each for each in error.errors() if each["loc"][0] not in _SHAPES)
            raise InvalidInputError(*flaws) from None

    @classmethod
    def _no_such_option(cls, key: str) -> Flaw:
        close = get_close_matches(_TAKEN_FOR.get(key, key), cls.model_fields, n=1)
        hint = f"is it {close[0]}?" if close else f"there are {listed(list(cls.model_fields), 50)}"
        return Flaw(key, f"there is no such option; {hint}")

    @property
    def labels(self) -> dict[str, str]:
        """The columns that are named for the roles which only one column can have."""
        named = {
            "id": self.id,
            "name": self.name,
            "description": self.description,
            "option": self.option,
        }
        return {role: title for role, title in named.items() if title}

    @property
    def titles(self) -> list[str]:
        """Those that help to find the sheet and its header. A column's letter does not."""
        named = [*self.criteria, *self.budgets, *self.labels.values()]
        return [title for title in named if not re.fullmatch("[A-Z]{1,2}", title)]


def number_in(text: str, option: str) -> float:
    """A number that was typed, unless its decimal mark is in doubt."""
    found = readings(text)
    reading = found.get(".") if "," not in text or len(found) == 1 else None
    if reading is None or reading.high is not None or not re.search(r"\d", text):
        raise input_error(f"{text!r} is not a plain number, such as 5000000 or 2.5", option)
    return reading.low
