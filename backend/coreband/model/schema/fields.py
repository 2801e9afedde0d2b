"""The value types that every part of a model is built from."""

from fractions import Fraction
from functools import cache, lru_cache
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapValidator,
)

LARGEST_NUMBER = 1e15
COST_DECIMALS = 6


@lru_cache(maxsize=8_192, typed=True)
def exact(number: float) -> Fraction:
    """The decimal that the user wrote: 0.1 is one tenth, not the float nearest to it."""
    return Fraction(repr(number))


@cache
def adapter_for(annotation: Any) -> TypeAdapter[Any]:
    """A pydantic reader for a type. It is cached, as building one takes far longer than a use."""
    return TypeAdapter(annotation)


def one_message(cause: str) -> WrapValidator:
    """Gives a union one error, in place of one for each of its members."""

    def check(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        try:
            return validate(value)
        except ValidationError:
            raise ValueError(cause) from None

    return WrapValidator(check)


def _storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("contains a null character")
    return text


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("is blank")
    return text


def _not_huge(number: float) -> float:
    if abs(number) > LARGEST_NUMBER:
        raise ValueError("must lie within ±1e15; use a larger unit")
    return number


def _few_decimals(number: float) -> float:
    if 10**COST_DECIMALS % exact(number).denominator:
        raise ValueError(f"{number!r} has more than {COST_DECIMALS} decimals")
    return number


Id = Annotated[str, Field(max_length=200), AfterValidator(_storable), AfterValidator(_not_blank)]
Name = Annotated[str, Field(max_length=1_000), AfterValidator(_storable)]
Text = Annotated[str, Field(max_length=20_000), AfterValidator(_storable)]
# Bounds given here with Field would silently replace those of every field that uses the type.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False), AfterValidator(_not_huge)]
Amount = Annotated[Number, AfterValidator(_few_decimals)]


def _number_or_range(end: Any) -> WrapValidator:
    """Reads `end` or `[end, end]`, with the one error that fits what was written."""
    single, pair = TypeAdapter(end), TypeAdapter(tuple[end, end])

    def check(value: Any, _validate: ValidatorFunctionWrapHandler) -> Any:
        if not isinstance(value, list | tuple):
            return single.validate_python(value)
        if len(value) != 2:
            raise ValueError("must be a number or [low, high]")
        low, high = pair.validate_python(value)
        if low > high:
            raise ValueError("the range is reversed; write the lower number first")
        return low, high

    return WrapValidator(check)


Cost = Annotated[Amount | tuple[Amount, Amount], _number_or_range(Amount)]
Quantity = Annotated[Number | tuple[Number, Number], _number_or_range(Number)]


def ends_of(quantity: float | tuple[float, float]) -> tuple[float, float]:
    return quantity if isinstance(quantity, tuple) else (quantity, quantity)


def unused(value: object) -> bool:
    """For `exclude_if`: leaves a field out of the JSON while it is empty.

    A model that does without a newer feature is then written just as earlier releases wrote it.
    """
    return not value


class Shape(BaseModel):
    # The base of an answer's shape. Its schema requires every field, even one with a default.
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)


class Part(BaseModel):
    """An unchangeable piece of a model. A misspelt field is an error, never ignored."""

    model_config = ConfigDict(extra="forbid", frozen=True)
