"""Turns keywords into the library's options."""

from __future__ import annotations

import datetime
import difflib
import json
import numbers
import os
from collections.abc import Collection, Iterable, Mapping
from typing import Any

from salvo import _core
from salvo._documents import Document
from salvo._errors import InputError
from salvo._frames import csv_of, is_flag, is_frame, number_text

WHOLE_NUMBERS = ("iterations", "seed", "width", "trials", "device", "threads")
NUMBERS = ("time_limit", "target", "checkpoint_interval")
PATHS = ("checkpoint", "trace", "tuning", "config", "plot", "write_gtfs")
SOLUTION_KEYS = {"routes", "machines", "vehicles", "moves"}


def wrong(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {value!r:.60}")


def number_in(name: str, value: object) -> float:
    if is_flag(value) or not isinstance(value, numbers.Real):
        raise wrong(name, "a number", value)
    return float(value)


def path_in(name: str, value: object) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise wrong(name, "a path", value)
    return os.fsdecode(value)


def text_in(name: str, value: object) -> str:
    """The value as it would stand on the command line."""
    if isinstance(value, str):
        return value
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, Mapping):
        return "\n".join(f"{key}={item}" for key, item in value.items())
    if isinstance(value, Iterable) and not is_frame(value):
        separator = {"column": "\n", "dates": ".."}.get(name, ",")
        return separator.join(text_in(name, item) for item in value)
    if is_flag(value) or not isinstance(value, numbers.Real):
        raise wrong(name, "text or a number", value)
    return number_text(float(value))


def content_of(name: str, value: Any) -> bytes:
    """What a file would hold for a table, a result, its record, or its solution alone."""
    if is_frame(value):
        return csv_of(value)
    if hasattr(value, "record"):
        return json.dumps(value.record).encode()
    if not isinstance(value, Mapping):
        hint = "; salvo.routing() takes arrays" if hasattr(value, "ndim") else ""
        raise TypeError(
            f"{name} must be a path, a table or a dict, not a {type(value).__name__}{hint}"
        )
    is_bare = name in ("initial", "solution") and SOLUTION_KEYS & set(value)
    return Document({"solution": value} if is_bare else value).text.encode()


class Settings:
    """The options of one call, with the contents of the files that they give in memory."""

    def __init__(self, function: str, keywords: Mapping[str, Any], known: Collection[str]) -> None:
        self.options = _core.Options()
        self.files: dict[str, bytes] = {}
        self._reading: dict[str, str] = {}
        self._others: dict[str, Any] = {}
        for name, value in keywords.items():
            if name not in known:
                near = difflib.get_close_matches(name, known, 1, 0.7)
                hint = f"; did you mean {near[0]}?" if near else ""
                if function == "solve" and not near:
                    hint = "; an algorithm's parameters go in parameters={...}"
                raise TypeError(f"{function}() has no option {name}{hint}")
            if value is not None:
                self._take(name, value)
        self.options.reading = self._reading
        config = self._others.get("config")
        stored = _core.read_config(config) if config else {}
        self.options.parameters = stored | self._others.get("parameters", {})

    def outputs(self) -> _core.Outputs:
        get = self._others.get
        return _core.Outputs(
            get("output", []), get("plot", ""), get("write_gtfs", ""), get("checkpoint_interval")
        )

    def _take(self, name: str, value: Any) -> None:
        dashed = name.replace("_", "-")
        kind = _core.reading_options.get(dashed)
        if (kind == "flag" or name == "aim") and not is_flag(value):
            raise wrong(name, "True or False", value)
        if kind == "flag":
            self._reading |= {dashed: "true"} if value else {}
        elif kind:
            self._reading[dashed] = (self._file if kind == "file" else text_in)(name, value)
        elif name != "parameters" and hasattr(self.options, name):
            converted = self._converted(name, value)
            try:
                setattr(self.options, name, converted)
            except TypeError:
                raise InputError(f"{name} cannot be {value}") from None
        else:
            self._others[name] = self._converted(name, value)

    def _converted(self, name: str, value: Any) -> Any:
        if name in WHOLE_NUMBERS:
            if not number_in(name, value).is_integer():
                raise wrong(name, "a whole number", value)
            return int(value)
        if name in NUMBERS:
            return number_in(name, value)
        if name in PATHS:
            return path_in(name, value)
        if name == "output":
            paths = value if isinstance(value, (list, tuple)) else [value]
            return [path_in(name, path) for path in paths]
        if name == "parameters":
            if not isinstance(value, Mapping):
                raise wrong(name, "a dict", value)
            return {
                str(key): float(item) if is_flag(item) else number_in(key, item)
                for key, item in value.items()
            }
        if name == "initial":
            return self._file(name, value)
        return bool(value) if name == "aim" else text_in(name, value)

    def _file(self, name: str, value: Any) -> str:
        if isinstance(value, (str, os.PathLike)):
            return os.fsdecode(value)
        self.files[f"<{name}>"] = content_of(name, value)
        return f"<{name}>"
