"""A progress bar for the calls that take `on_progress`."""

import sys
from shutil import get_terminal_size
from typing import Any, Self

from coreband.rpm.api import Progress

_LAYOUT = "{desc} {percentage:3.0f} % |{bar:20}| {elapsed}"


class _CellOutput:
    """A stream that shows only its latest line, as one output of a notebook's cell.

    On standard error the line would be red, and an exported notebook would keep every state.
    """

    encoding = "utf-8"

    def __init__(self) -> None:
        self._handle = sys.modules["IPython"].display.display(
            {"text/plain": ""}, raw=True, display_id=True
        )

    def write(self, text: str) -> None:
        if text:
            self._handle.update({"text/plain": text.strip()}, raw=True)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _ProgressBar:
    def __init__(self) -> None:
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def __call__(self, progress: Progress) -> None:
        if self._bar is None:
            from tqdm import tqdm

            # Left to itself, tqdm draws nothing on a terminal that does not know its size.
            columns, lines = get_terminal_size()
            self._bar = tqdm(
                desc=progress.stage,
                total=1,
                file=_CellOutput() if _in_notebook() else None,
                bar_format=_LAYOUT,
                ncols=columns - 1,
                nrows=lines,
                position=0,
                miniters=0,
                leave=False,
            )
        bar = self._bar
        bar.n = min(progress.fraction, 1)
        bar.set_description_str(progress.stage, refresh=progress.stage != bar.desc)
        bar.update(0)  # Draws at most ten times a second.


def progress_bar() -> _ProgressBar:
    """An `on_progress` that draws one line, in a notebook's cell or else on standard error.

    The line appears with the first report, and is cleared at the end of a `with` block.
    """
    return _ProgressBar()
