"""How large a spreadsheet may be."""

from coreband.errors import Flaw, InvalidInputError

MIB = 1024**2
MOST_BYTES = 16 * MIB
MOST_UNPACKED_BYTES = 64 * MIB
# Strings and styles are held in memory whole, while a sheet is streamed.
MOST_BYTES_HELD = 16 * MIB
MOST_ROWS = 10_000
MOST_COLUMNS = 256
MOST_CELLS = 500_000
LONGEST_CELL = 32_767
MOST_SHEETS = 250
MOST_SECONDS = 40
MOST_MEMORY = 512 * MIB
# So many rows of each sheet are read to choose the likeliest.
TOP_ROWS = 60

TOO_MANY_BYTES = f"The file is over the limit of {MOST_BYTES // MIB} MiB."
_ADVICE = "Copy the table of projects to a file of its own."
TOO_MUCH_TEXT = f"The sheet goes past the limit of {MOST_BYTES // MIB} MiB of text. {_ADVICE}"
TOO_SLOW = f"The workbook takes too long to read. {_ADVICE}"
TOO_MUCH_MEMORY = f"The workbook takes too much memory to read. {_ADVICE}"


def input_error(cause: str, place: str = "") -> InvalidInputError:
    return InvalidInputError(Flaw(place, cause))


def check_sheets(count: int) -> None:
    if count > MOST_SHEETS:
        raise input_error(f"The workbook goes past the limit of {MOST_SHEETS} sheets. {_ADVICE}")


def check_extent(rows: int, columns: int) -> None:
    if rows > MOST_ROWS:
        raise input_error(f"The sheet goes past the limit of {MOST_ROWS:,} rows. {_ADVICE}")
    if columns > MOST_COLUMNS:
        raise input_error(f"The sheet goes past the limit of {MOST_COLUMNS:,} columns. {_ADVICE}")
    if rows * columns > MOST_CELLS:
        raise input_error(f"The sheet goes past the limit of {MOST_CELLS:,} cells. {_ADVICE}")
