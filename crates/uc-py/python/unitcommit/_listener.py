"""Hears from the compiled part: shows its progress, and turns its warnings into Python's."""

import shutil
import sys
import time
from collections.abc import Callable
from typing import Any, Self

from ._errors import Fault, warn

BAR_WIDTH = 12
# A notebook's front end cannot keep up with more.
REDRAW_SECONDS = 0.2


def _is_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


class Listener:
    """Its warnings come once its `with` block ends, so that none can break into a solve.

    With `progress` None, a bar is shown in a terminal or a notebook. `place` may add to a warning.
    """

    def __init__(
        self, progress: bool | None = False, place: Callable[[Fault], Fault] | None = None
    ) -> None:
        self.warnings: list[str] = []
        self._place, self._is_notebook = place, _is_notebook()
        is_watched = self._is_notebook or (sys.stderr is not None and sys.stderr.isatty())
        self._is_shown = is_watched if progress is None else progress
        self._drawn_at, self._width = float("-inf"), 0
        self._display: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
        for message in self.warnings:
            warn(message)

    def tell(self, message: str) -> None:
        """Prints a line of a trace."""
        print(message, file=sys.stderr)

    def warn(self, warning: tuple[Any, ...]) -> None:
        """Keeps a warning, given as the fields of a `Fault`."""
        fault = Fault(*warning)
        self.warnings.append((self._place(fault) if self._place else fault).text)

    def draw(self, share: float, message: str) -> None:
        """Shows a bar that is this full, and the message."""
        if self._is_shown and time.monotonic() - self._drawn_at >= REDRAW_SECONDS:
            self._drawn_at = time.monotonic()
            self._show(f"[{'=' * round(share * BAR_WIDTH):{BAR_WIDTH}}] {message}")

    def clear(self) -> None:
        """Takes the bar away."""
        if self._width:
            self._show("")

    def _show(self, text: str) -> None:
        if not self._is_notebook:
            text = text[: shutil.get_terminal_size().columns - 1]
            print(f"\r{text:{self._width}}", end="" if text else "\r", file=sys.stderr, flush=True)
        elif self._display is None:
            display = sys.modules["IPython"].display.display
            self._display = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self._display.update({"text/plain": text}, raw=True)
        self._width = len(text)
