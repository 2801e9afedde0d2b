"""A phase's portfolios in an archive, and the checks that they and its result belong together."""

from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np

from coreband.errors import InvalidInputError, LimitError
from coreband.model.formulation import Formulation, Packed, formulate
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan
from coreband.model.solution.results import (
    Maximin,
    MinimaxRegret,
    Result,
    Sizes,
    project_results,
)
from coreband.store.columns import NamedArrays
from coreband.store.tables import PortfolioSetRow
from coreband.workshop.archive.jsonl import MIB, Reader, flaw
from coreband.workshop.archive.schemas import PortfoliosLine
from coreband.workshop.phases.portfolio_sets import portfolio_row

MOST_BYTES_A_PHASE = 256 * MIB
_ROWS_AT_ONCE = 4_096
_PROOFS: dict[str, Any] = {"proven": True, "options": {"__all__": {"proven"}}}
_DOUBLE = np.dtype("<f8")


def portfolio_lines(bits: Packed, measures: NamedArrays) -> Iterator[PortfoliosLine]:
    _require_within_limit(bits.nbytes + sum(array.nbytes for array in measures.values()))
    for start in range(0, len(bits), _ROWS_AT_ONCE):
        some = slice(start, start + _ROWS_AT_ONCE)
        doubles = {name: array[some].astype(_DOUBLE).tobytes() for name, array in measures.items()}
        yield PortfoliosLine(bits=bits[some].tobytes(), measures=doubles)


def read_portfolios(reader: Reader, model: Model, result: Result) -> PortfolioSetRow:
    """Takes the lines that follow a phase with a result."""
    formulation = formulate(model)
    shapes, width = _shapes(model), formulation.packing.width
    row_bytes = width + _DOUBLE.itemsize * sum(map(prod, shapes.values()))
    _require_within_limit(result.portfolio_count * row_bytes)
    bits, doubles = bytearray(), {name: bytearray() for name in shapes}
    while not bits or reader.next_is(PortfoliosLine):
        line = reader.take(PortfoliosLine)
        with reader.checking():
            _check_lengths(line, width, shapes)
            bits += line.bits
            if len(bits) > result.portfolio_count * width:
                raise flaw("bits", "has more portfolios than the phase's result counts")
        for name, content in line.measures.items():
            doubles[name] += content
    portfolios = formulation.packing.read(bits)
    measures = {
        name: np.frombuffer(doubles[name], _DOUBLE).reshape(len(portfolios), *shape)
        for name, shape in shapes.items()
    }
    with reader.checking():
        _check_portfolios(formulation, result, portfolios)
    return portfolio_row(bytes(bits), measures)


def check_result(model: Model, result: Result) -> None:
    """What can be checked without the portfolios."""
    if [each.id for each in result.projects] != [each.id for each in model.projects]:
        raise flaw("result.projects", "must be the model's projects, in their order")
    if [each.criterion for each in result.weights] != [each.id for each in model.criteria]:
        raise flaw("result.weights", "must be the model's criteria, in their order")
    if [each.criterion for each in result.objectives] != [each.id for each in model.objectives]:
        raise flaw("result.objectives", "must be the model's objectives, in their order")
    standings = (one for each in result.projects for one in (each, *each.options))
    if result.exact and not all(each.proven for each in standings):
        raise flaw("result.exact", "cannot be true while a status is not proven")
    formulation = formulate(model)
    for rule in ("maximin", "minimax_regret"):
        if broken := formulation.broken_by(_whole_plan(formulation, getattr(result, rule), rule)):
            raise flaw(f"result.{rule}", f"is not feasible. {broken[0]}")


def _whole_plan(formulation: Formulation, recommended: Maximin | MinimaxRegret, rule: str) -> Plan:
    try:
        plan = formulation.packing.completed(recommended.projects, recommended.plan)
    except InvalidInputError as error:
        raise flaw(f"result.{rule}.{error.flaws[0].field}", error.flaws[0].cause) from None
    if plan != recommended.plan:
        raise flaw(f"result.{rule}.plan", "must have each project's option and start")
    return plan


def _shapes(model: Model) -> dict[str, tuple[int, ...]]:
    """The shape of each measure's array for one portfolio."""
    by_criterion = (len(model.criteria),)
    return {
        "value_low": (),
        "value_high": (),
        "regret": (),
        **dict.fromkeys(("costs", "costs_low", "costs_high"), (len(model.resources),)),
        "totals_low": by_criterion,
        "totals_high": by_criterion,
    }


def _require_within_limit(size: int) -> None:
    if size > MOST_BYTES_A_PHASE:
        limit = f"{MOST_BYTES_A_PHASE // MIB} MiB"
        raise LimitError(f"The portfolios of one phase are over an archive's limit of {limit}.")


def _check_lengths(line: PortfoliosLine, width: int, shapes: dict[str, tuple[int, ...]]) -> None:
    count, left_over = divmod(len(line.bits), width)
    if left_over or not count:
        raise flaw("bits", f"must have {width} bytes for each portfolio")
    if line.measures.keys() != shapes.keys():
        raise flaw("measures", f"must be {', '.join(shapes)}")
    for name, content in line.measures.items():
        numbers = count * prod(shapes[name])
        fits = len(content) == numbers * _DOUBLE.itemsize
        if not (fits and np.isfinite(np.frombuffer(content, _DOUBLE)).all()):
            raise flaw(f"measures.{name}", f"must be {numbers:,} finite numbers")


def _check_portfolios(formulation: Formulation, result: Result, portfolios: Packed) -> None:
    count, packing = len(portfolios), formulation.packing
    if count != result.portfolio_count:
        raise flaw("bits", "has fewer portfolios than the phase's result counts")
    if len(np.unique(portfolios.view(f"V{portfolios.shape[1]}"))) < count:
        raise flaw("bits", "has the same portfolio twice")
    if packing.has_stray_bits(portfolios):
        raise flaw("bits", "holds a project that the model does not have")
    holders = np.zeros(len(packing.owners), np.int64)
    for start in range(0, count, _ROWS_AT_ONCE):
        some = portfolios[start : start + _ROWS_AT_ONCE]
        holders += packing.flags(some).sum(axis=0)
        if broken := formulation.broken_by_any(some):
            raise flaw("bits", f"a portfolio breaks “{broken}”")
    due = project_results(formulation, holders, count, np.ones(len(holders), np.bool_))
    for stated, found in zip(result.projects, due, strict=True):
        if stated.model_dump(exclude=_PROOFS) != found.model_dump(exclude=_PROOFS):
            raise flaw("bits", f"does not give the core index or status stated for {stated.id!r}")
    if result.sizes != Sizes.of(result.projects, packing.sizes(portfolios)):
        raise flaw("bits", "does not give the sizes that the phase's result states")
