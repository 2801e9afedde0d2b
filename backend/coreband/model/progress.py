"""A progress bar for the calls that take `on_progress`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from shutil import get_terminal_size

from coreband.rpm.api import Progress

_LAYOUT = "{desc} {percentage:3.0f} % |{bar:20}| {elapsed}"


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None]]:
    """Gives an `on_progress` that draws one line on standard error, in a terminal or a notebook.

    The line appears with the first report, and is cleared at the end of the block.
    """
    from tqdm import tqdm

    bar: tqdm | None = None

    def show(progress: Progress) -> None:
        nonlocal bar
        if bar is None:
            # Left to itself, tqdm draws nothing on a terminal that does not know its size.
            columns, lines = get_terminal_size()
            bar = tqdm(
                desc=progress.stage,
                total=1,
                bar_format=_LAYOUT,
                ncols=columns - 1,
                nrows=lines,
                miniters=0,
                leave=False,
            )
        bar.n = min(progress.fraction, 1)
        bar.set_description_str(progress.stage, refresh=progress.stage != bar.desc)
        bar.update(0)  # Draws at most ten times a second.

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()
