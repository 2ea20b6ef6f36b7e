"""Converts between pandas tables and the CSV that the library reads and writes."""

from __future__ import annotations

import csv
import datetime
import io
import math
import re
import sys
from collections.abc import Collection
from typing import TYPE_CHECKING, Any, TypeGuard

if TYPE_CHECKING:
    import pandas as pd

# A number as the library writes it. Anything else, such as 007 or 1.10, is a name.
NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.0|\.\d*[1-9])?(e[-+]\d\d+)?", re.ASCII)
# The library puts a quote before text that a spreadsheet would take for a formula.
GUARD = re.compile(r"^'(?=\s*[-=+@])")


def is_frame(value: object) -> TypeGuard[pd.DataFrame]:
    """Answers without importing pandas."""
    return isinstance(value, getattr(sys.modules.get("pandas"), "DataFrame", ()))


def is_flag(value: object) -> bool:
    """Whether it is Python's bool or NumPy's."""
    return type(value).__name__ in ("bool", "bool_")


def with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """Makes a column of an index that has a name, or that holds the rows' only names."""
    if all(name is not None and name not in frame.columns for name in frame.index.names):
        return frame.reset_index()
    if (
        frame.index.inferred_type == "string"
        and frame.index.name is None
        and "name" not in frame.columns
    ):
        return frame.rename_axis("name").reset_index()
    return frame


def duration_text(duration: datetime.timedelta) -> str:
    """Writes hours, minutes and seconds, which mean the same in any unit of time."""
    minutes, seconds = divmod(abs(duration.total_seconds()), 60)
    sign = "-" if duration < datetime.timedelta(0) else ""
    return f"{sign}{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:02g}"


def number_text(number: Any) -> str:
    """A column of whole numbers with a gap holds floats, and an id must not become 7.0."""
    return str(int(number)) if float(number).is_integer() else str(number)


def cell_text(cell: Any) -> Any:
    if isinstance(cell, datetime.timedelta):
        return duration_text(cell)
    if isinstance(cell, float) and math.isfinite(cell):
        return number_text(cell)
    if isinstance(cell, (set, frozenset)):
        cell = sorted(cell)
    if isinstance(cell, (list, tuple)) or getattr(cell, "ndim", 0) == 1:
        return "|".join(str(cell_text(item)) for item in cell)
    return cell


def csv_of(frame: pd.DataFrame) -> bytes:
    """The byte order mark outranks any encoding that an option names for other files."""
    frame = with_index(frame).copy(deep=False)
    for index, dtype in enumerate(frame.dtypes):
        if dtype == "object" or dtype.kind == "m":
            frame.isetitem(index, frame.iloc[:, index].astype(object).map(cell_text).array)
    text = frame.to_csv(index=False, quoting=csv.QUOTE_ALL, float_format=number_text)
    return text.encode("utf-8-sig")


def column_of(cells: list[str], is_text: bool) -> list[Any]:
    if is_text or not all(NUMBER.fullmatch(cell) for cell in cells if cell):
        return [GUARD.sub("", cell) if cell else None for cell in cells]
    if all(cell.lstrip("-").isdigit() for cell in cells):
        return [int(cell) for cell in cells]
    return [float(cell) if cell else math.nan for cell in cells]


def frame_of(text: str, texts: Collection[str] = ()) -> pd.DataFrame:
    """Reads CSV. A column stays text if `texts` names it, or if a cell is no plain number."""
    import pandas as pd

    header, *rows = csv.reader(io.StringIO(text))
    columns = {
        index: column_of([row[index] for row in rows], heading in texts)
        for index, heading in enumerate(header)
    }
    return pd.DataFrame(columns).set_axis([GUARD.sub("", heading) for heading in header], axis=1)
