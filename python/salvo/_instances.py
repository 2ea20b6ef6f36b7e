"""An instance, wherever it is, in the form that the library takes."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from salvo import _core
from salvo._documents import Document
from salvo._errors import InputError
from salvo._frames import csv_of, is_frame
from salvo._keywords import FilePath

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

InstanceLike: TypeAlias = "FilePath | Mapping[str, Any] | pd.DataFrame | Instance"

IN_MEMORY = "instance"
"""What messages and results call an instance that has no file."""


@dataclass(frozen=True, eq=False)
class Instance:
    """What `routing`, `machines`, `buses`, `freight` and `tables` return.

    It refers to the arrays of its matrices and does not copy them, so they must not change during
    a search. It is checked when it is solved, and can be pickled.
    """

    path: str
    content: bytes | None = field(default=None, repr=False)
    matrices: Mapping[str, NDArray[Any]] = field(default_factory=dict, repr=False)

    def save(self, path: FilePath) -> None:
        """Writes a file that the command line reads: JSON, or a zip archive for `tables`."""
        if self.content is None:
            raise InputError(f"{self.path}: this instance is a file already")
        content = self.content
        for name, matrix in self.matrices.items():
            rows = Document(matrix.tolist()).text
            content = content.replace(json.dumps(name).encode(), rows.encode())
        Path(path).write_bytes(content)

    def _input(self, files: Mapping[str, bytes] | None = None) -> _core.Input:
        return _core.Input(self.path, self.content, dict(self.matrices), dict(files or {}))


def instance_of(given: InstanceLike) -> Instance:
    if isinstance(given, Instance):
        return given
    if isinstance(given, (str, os.PathLike)):
        if not os.fspath(given):
            raise InputError("the path of the instance is empty")
        return Instance(os.fspath(given))
    if isinstance(given, Mapping):
        document = Document(given)
        return Instance(IN_MEMORY, document.text.encode(), document.matrices)
    if is_frame(given):
        return Instance(IN_MEMORY, csv_of(given))
    raise TypeError(
        "an instance is a path, a dict, a pandas table of stops, or what salvo.routing() and its "
        f"like return, and not a {type(given).__name__}"
    )
