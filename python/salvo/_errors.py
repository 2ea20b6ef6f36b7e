"""The exceptions and the warning."""

from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from salvo._results import Result


class Error(Exception):
    """The base of salvo's own exceptions."""

    __module__ = "salvo"


class InputError(Error, ValueError):
    """A wrong option or an unreadable input. The message names the place and the cause."""

    __module__ = "salvo"


class BackendError(Error, RuntimeError):
    """The backend that was asked for cannot run."""

    __module__ = "salvo"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a search that had `raise_on_interrupt`. `result` is its best so far."""

    __module__ = "salvo"

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


class SalvoWarning(UserWarning):
    """Something was ignored, overridden or assumed."""

    __module__ = "salvo"


def warn(message: str) -> None:
    """Gives a warning at the line from which the package was called."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, SalvoWarning, stacklevel=level)
