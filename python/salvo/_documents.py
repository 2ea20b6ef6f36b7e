"""Turns a dict with arrays and tables into JSON. Its matrices stay arrays, beside the text."""

from __future__ import annotations

import datetime
import decimal
import json
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from salvo._errors import InputError
from salvo._frames import duration_text, is_frame, with_index

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray

# What stands under these keys is a matrix or several, in salvo's formats, VROOM's or cuOpt's.
MATRIX_KEYS = frozenset(
    {
        "distances",
        "times",
        "processing",
        "setups",
        "costs",
        "travel_minutes",
        "travel_time",
        "profit",
        "empty_cost",
        "durations",
        "matrix",
        "cost_matrix_data",
        "travel_time_matrix_data",
    }
)
# These lists of objects may also be given as a dict of columns.
TABLE_KEYS = frozenset({"depots", "stops", "vehicles", "trips", "loads", "supply"})


def is_missing(cell: object) -> bool:
    """Whether a cell of a table is empty: None, NaN, NA or NaT."""
    if isinstance(cell, float):
        return math.isnan(cell)
    return cell is None or type(cell).__name__ in ("NAType", "NaTType")


def listed(values: Any) -> Any:
    """Gives an array, a column or a NumPy number as Python's own values."""
    import numpy as np

    # NumPy would lose the time zone of a column, or round its whole numbers beside a gap.
    if not isinstance(getattr(values, "dtype", np.dtype(object)), np.dtype):
        return list(values)
    array = np.asanyarray(values)
    if array.dtype.kind in "mM" and np.datetime_data(array.dtype)[0] != "D":
        array = array.astype(f"{array.dtype.kind}8[us]")
    if array.dtype.kind == "f" and array.dtype.itemsize < 8:
        # By way of its text, 0.1 in single precision stays 0.1.
        array = array.astype(str).astype(float)
    return array.tolist()


def rows_of(table: Any, pointer: str) -> list[dict[str, Any]]:
    """The rows of a pandas table or a dict of columns, in which a single value fills a column."""
    columns = list((with_index(table) if is_frame(table) else table).items())
    cells = {
        key: listed(column) if hasattr(column, "__array__") else column for key, column in columns
    }
    if len(cells) < len(columns):
        raise InputError(f"{pointer}: two columns have one name")
    sequences = (list, tuple, range)
    lengths = {key: len(column) for key, column in cells.items() if isinstance(column, sequences)}
    if len(set(lengths.values())) > 1:
        raise InputError(f"{pointer}: the columns differ in length: {lengths}")
    count = len(table) if is_frame(table) else max(lengths.values(), default=1)
    rows: list[dict[str, Any]] = [{} for _ in range(count)]
    for key, column in cells.items():
        for row, cell in zip(rows, column if key in lengths else [column] * count, strict=True):
            if not is_missing(cell):
                row[key] = cell
    return rows


def is_numbered(labels: pd.Index[Any]) -> bool:
    """Whether the labels are the numbers from 0 that pandas gives by default."""
    return labels.dtype.kind in "iu" and labels.tolist() == list(range(len(labels)))


class Document:
    """`text` is the JSON, in which a name stands for each of `matrices`."""

    def __init__(self, source: Any) -> None:
        self._source = source
        self.matrices: dict[str, NDArray[Any]] = {}
        self.text = json.dumps(self._plain(source, "", False))

    def _plain(self, value: Any, pointer: str, in_matrix: bool) -> Any:
        if value is None or isinstance(value, (str, int)):
            return value
        if isinstance(value, float):
            # JSON has no such numbers. The library takes "inf" for no limit, and refuses the rest.
            return value if math.isfinite(value) else str(value)
        if isinstance(value, Mapping):
            return {
                str(key): self._member(str(key), item, pointer, in_matrix)
                for key, item in value.items()
            }
        if isinstance(value, (list, tuple, range, set, frozenset)):
            items = sorted(value) if isinstance(value, (set, frozenset)) else list(value)
            if set(map(type, items)) <= {int, float} and math.isfinite(sum(items)):
                return items
            return [self._plain(item, f"{pointer}/{i}", in_matrix) for i, item in enumerate(items)]
        if in_matrix and getattr(value, "ndim", 0) >= 2:
            return self._matrix(value, pointer)
        if is_frame(value):
            return self._plain(rows_of(value, pointer), pointer, False)
        if hasattr(value, "__array__"):
            return self._plain(listed(value), pointer, False)
        if isinstance(value, datetime.timedelta):
            return duration_text(value)
        if isinstance(value, (datetime.date, datetime.time)):
            return value.isoformat()
        if isinstance(value, decimal.Decimal):
            return self._plain(float(value), pointer, False)
        raise TypeError(f"{pointer}: an instance cannot hold a {type(value).__name__}")

    def _member(self, key: str, value: Any, pointer: str, in_matrix: bool) -> Any:
        pointer = f"{pointer}/{key}"
        if key in TABLE_KEYS and isinstance(value, Mapping):
            value = rows_of(value, pointer)
        if key == "forbidden" and is_frame(value):
            value = value[["from", "to"]].to_numpy()
        return self._plain(value, pointer, in_matrix or key in MATRIX_KEYS)

    def _matrix(self, value: Any, pointer: str) -> Any:
        import numpy as np

        array = np.asanyarray(self._aligned(value, pointer) if is_frame(value) else value)
        if array.ndim > 2:
            return [self._matrix(layer, f"{pointer}/{i}") for i, layer in enumerate(array)]
        if array.dtype.kind == "O":
            return self._plain(array.tolist(), pointer, False)
        if array.dtype.kind not in "iuf":
            raise TypeError(f"{pointer}: a matrix must hold numbers, not {array.dtype}")
        if hasattr(array, "mask"):
            array = np.ma.filled(array.astype(float), np.inf)
        kind = array.dtype if array.dtype in ("f8", "f4", "i8", "i4") else np.dtype("f8")
        name = f"<matrix {pointer}>"
        self.matrices[name] = np.require(array, kind, ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])
        return name

    def _aligned(self, frame: pd.DataFrame, pointer: str) -> pd.DataFrame:
        """Puts labelled rows and columns in the order of the instance's own names."""
        if pointer == "/processing" or (is_numbered(frame.index) and is_numbered(frame.columns)):
            return frame
        names = self._names()
        if not names and (is_numbered(frame.index) or is_numbered(frame.columns)):
            return frame
        names = names or [str(label) for label in frame.index]
        for axis, labels in enumerate(frame.axes):
            places = {str(label): place for place, label in enumerate(labels)}
            lacking = [name for name in names if name not in places]
            if lacking and is_numbered(labels):
                continue
            if lacking or len(places) < len(labels):
                fault = f"lack {lacking[0]!r}" if lacking else "repeat a label"
                raise InputError(
                    f"{pointer}: its {('rows', 'columns')[axis]} {fault}; "
                    "its to_numpy() would be taken by position"
                )
            order = [places[name] for name in names]
            if order != list(range(len(labels))):
                frame = frame.take(order, axis=1 if axis else 0)
        return frame

    def _names(self) -> list[str]:
        """The names of the places, terminals or jobs in order, if they all have one."""
        source = self._source
        if "stops" in source:
            places = [
                row
                for key in ("depots", "stops")
                for row in self._member(key, source.get(key, []), "", False)
            ]
            names = [place.get("name") for place in places]
            if names[:1] == [None] and None not in names[1:]:
                raise InputError("/depots: beside a matrix with labels, a depot needs a name too")
            return [] if None in names else [str(name) for name in names]
        if is_frame(source.get("processing")):
            jobs = source["processing"].index
            return [] if is_numbered(jobs) else [str(label) for label in jobs]
        terminals = self._plain(source.get("terminals"), "/terminals", False)
        return [str(name) for name in terminals] if isinstance(terminals, list) else []
