"""The flags of `coreband import` that have several parts, and how messages write each flag."""

from collections import defaultdict
from itertools import zip_longest

from coreband.sheets.reading.limits import input_error
from coreband.sheets.unattended.messages import Wording
from coreband.sheets.unattended.options import number_in
from coreband.sheets.unattended.planning import budget_choice

WORDING = Wording(
    {
        "blank": "--blank zero or --blank unknown",
        "blank_years": "--blank-years",
        "budgets": "--cost COL with --budget AMOUNT",
        "criteria": "--criterion COL",
        "decimal_mark": "--decimal-mark point or --decimal-mark comma",
        "description": "--description COL",
        "edits": "--edit CELL=TEXT",
        "header_row": "--header-row N",
        "id": "--id COL",
        "id_prefix": "--id-prefix COL",
        "keep": "--keep COL=TEXT",
        "keep_rows": "--keep-row N",
        "layout": "--layout rows, columns, reviews or voters",
        "levels": "--level WORD=SCORE",
        "more_tables": "--more-tables join or --more-tables leave",
        "name": "--name COL",
        "objectives": "--objectives",
        "official_weights": "--official-weights PERCENT",
        "option": "--option COL",
        "pick": "--pick K",
        "pooling": "--pooling cover, without_outliers or mean",
        "pots": "--pot COL:TEXT=AMOUNT",
        "replace": "--replace COL:OLD=NEW",
        "scales": "--scale COL=WORST:BEST",
        "sheet": "--sheet S",
        "skip_rows": "--skip-row N",
        "skip_troubled": "--skip-troubled",
        "tags": "--tag COL",
        "take_suggestions": "--take-suggestions",
        "weights_row": "--weights-row N",
    }
)


def budgets(costs: list[str], amounts: list[str]) -> dict[str, str | None]:
    if len(amounts) > len(costs):
        raise input_error("needs a --cost to go with it", "--budget")
    for amount in amounts:
        budget_choice(amount, "--budget")  # A flaw must name this flag, and not --cost.
    return dict(zip_longest(costs, amounts))


def scales(flags: list[str]) -> dict[str, list[float]]:
    ends_by_column = {}
    for flag in flags:
        name, _, ends = flag.rpartition("=")
        if not name or ends.count(":") != 1:
            raise _misshapen(flag, "scales")
        ends_by_column[name] = [number_in(end, "--scale") for end in ends.split(":")]
    return ends_by_column


def levels(flags: list[str]) -> dict[str, float]:
    scores = {}
    for flag in flags:
        word, _, score = flag.rpartition("=")
        if not word:
            raise _misshapen(flag, "levels")
        scores[word] = number_in(score, "--level")
    return scores


def edits(flags: list[str]) -> dict[str, str]:
    return dict(_pair(flag, "edits") for flag in flags)


def kept_texts(flags: list[str]) -> dict[str, list[str]]:
    texts = defaultdict(list)
    for name, text in (_pair(flag, "keep") for flag in flags):
        texts[name].append(text)
    return texts


def replacements(flags: list[str]) -> dict[str, dict[str, str]]:
    return _by_column_and_text(flags, "replace")


def pots(flags: list[str]) -> dict[str, dict[str, float]]:
    return {
        name: {text: number_in(amount, "--pot") for text, amount in amounts.items()}
        for name, amounts in _by_column_and_text(flags, "pots").items()
    }


def _pair(flag: str, option: str) -> tuple[str, str]:
    left, equals, right = flag.partition("=")
    if not (left and equals):
        raise _misshapen(flag, option)
    return left, right


def _by_column_and_text(flags: list[str], option: str) -> dict[str, dict[str, str]]:
    values: dict[str, dict[str, str]] = defaultdict(dict)
    for flag in flags:
        left, equals, value = flag.rpartition("=")
        name, colon, text = left.partition(":")
        if not (name and colon and equals):
            raise _misshapen(flag, option)
        values[name][text] = value
    return values


def _misshapen(flag: str, option: str) -> Exception:
    name, shape = WORDING.usages[option].split(" ")
    return input_error(f"{flag!r} is not {shape}", name)
