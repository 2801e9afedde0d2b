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

TOO_MANY_BYTES = f"The file is over the limit of {MOST_BYTES // MIB} MiB."


def input_error(cause: str, place: str = "") -> InvalidInputError:
    return InvalidInputError(Flaw(place, cause))


def check_extent(rows: int, columns: int) -> None:
    advice = "Copy the table of projects to a file of its own."
    if rows > MOST_ROWS:
        raise input_error(f"The sheet goes past the limit of {MOST_ROWS:,} rows. {advice}")
    if columns > MOST_COLUMNS:
        raise input_error(f"The sheet goes past the limit of {MOST_COLUMNS:,} columns. {advice}")
    if rows * columns > MOST_CELLS:
        raise input_error(f"The sheet goes past the limit of {MOST_CELLS:,} cells. {advice}")
