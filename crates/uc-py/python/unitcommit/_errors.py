"""Faults in the input, and warnings about it."""

import importlib
import sys
import warnings
from collections.abc import Iterable
from types import ModuleType
from typing import Any, NamedTuple

MOST_SHOWN = 40


class Fault(NamedTuple):
    """One thing that is wrong. It prints as `text`, which has all of the rest."""

    text: str
    table: str | None = None
    """The file, the data frame or the kind of PyPSA component."""
    line: int | None = None
    """In a file, or in a data frame's CSV text, where the header is line 1."""
    column: str | None = None
    value: str | None = None
    remedy: str | None = None

    def __str__(self) -> str:
        return self.text


class InputError(ValueError):
    """The data or a keyword is wrong. `faults` has each fault, and the message has the first 40."""

    def __init__(self, message: str, faults: Iterable[tuple[Any, ...]] = ()) -> None:
        super().__init__(message)
        self.faults: list[Fault] = [Fault(*fault) for fault in faults] or [Fault(message)]


class KeywordError(InputError, TypeError):
    """A call has a keyword that it does not take, for which Python itself raises `TypeError`."""


class UcWarning(UserWarning):
    """Something was assumed, left unread or cut short."""


def input_error(faults: list[Fault], where: str) -> InputError:
    """The error that lists these faults."""
    lines = [fault.text for fault in faults[:MOST_SHOWN]]
    if len(faults) > MOST_SHOWN:
        lines.append(f"and {len(faults) - MOST_SHOWN} more")
    if len(faults) > 1:
        lines.insert(0, f"{len(faults)} faults in {where}:")
    return InputError("\n  ".join(lines), faults)


def warn(message: str) -> None:
    """Warns, at the line of the user's code that led here."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UcWarning, stacklevel=level)


def optional(module: str, extra: str) -> ModuleType:
    """Imports what an extra brings, or says how to install it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ImportError(f'this needs {module}: pip install "unitcommit[{extra}]"') from error
