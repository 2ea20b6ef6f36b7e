"""The result of a search."""

from __future__ import annotations

import base64
import html
import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from salvo import _core
from salvo._errors import InputError
from salvo._frames import frame_of
from salvo._instances import Instance, InstanceLike, instance_of
from salvo._keywords import FileOptions, FilePath
from salvo._options import Settings
from salvo._tasks import Watch

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Unpack

AS_RECORDED = Instance("")
"""The library looks for this instance where its result says."""


@dataclass(frozen=True)
class Origin:
    """What it takes to read a result's instance again. The instance is not kept once it is read."""

    path: str
    """The result's name. Files that it names by a relative path are also looked for beside it."""
    instance: Instance = AS_RECORDED
    files: Mapping[str, bytes] = field(default_factory=dict)
    reading: Mapping[str, str] = field(default_factory=dict)
    """The options that name further files which have moved."""

    def with_changes(self, instance: InstanceLike | None, settings: Settings) -> Origin:
        return replace(
            self,
            instance=self.instance if instance is None else instance_of(instance),
            files={**self.files, **settings.files},
            reading={**self.reading, **settings.options.reading},
        )


class Result:
    """What `solve` returns. It can be pickled, and draws itself in a notebook.

    Attributes:
        record: The whole result, as in the JSON file.
        log: What the search has said, beginning with all that was assumed in reading.
    """

    def __init__(self, text: str, origin: Origin, csv: str = "", log: Sequence[str] = ()) -> None:
        self.record: dict[str, Any] = json.loads(text)
        self.log = list(log)
        self._text = text
        self._origin = origin
        self._rendered = {".csv": csv} if csv else {}

    @property
    def feasible(self) -> bool:
        """Whether it has a solution. If not, `reason` says why."""
        return bool(self.record["feasible"])

    @property
    def reason(self) -> str | None:
        """Why there is no solution, or None if there is one."""
        return self.record.get("reason")

    @property
    def objective(self) -> float | None:
        """Recomputed from the solution, in the instance's own units."""
        return self.record.get("objective")

    @property
    def bound(self) -> float | None:
        """A proven bound on the optimum, if there is one."""
        return self.record.get("bound")

    @property
    def gap(self) -> float | None:
        """The distance of the bound, in percent of the objective."""
        return self.record.get("gap")

    @property
    def solution(self) -> dict[str, Any] | None:
        """Its `routes`, `machines`, `vehicles` or `moves`, as in the JSON file."""
        return self.record.get("solution")

    @property
    def statistics(self) -> dict[str, Any]:
        """The counts of `trials`, and those of each of the `neighbourhoods`."""
        return dict(self.record.get("statistics") or {})

    @property
    def history(self) -> list[dict[str, float]]:
        """The `seconds`, `iteration` and `objective` of improving solutions."""
        return list(self.record["history"])

    @property
    def warnings(self) -> list[str]:
        """The warnings that the run gave."""
        return list(self.record.get("warnings", []))

    @property
    def stopped_by(self) -> str:
        """Such as "time" or "optimal". Ctrl-C and any other request to stop are "signal"."""
        return str(self.record["run"]["stopped_by"])

    @property
    def trajectory(self) -> str:
        """A hash of every step. Searches that share it have done the same work."""
        return str(self.record["run"]["trajectory"])

    def table(self) -> pd.DataFrame:
        """The plan, with a row for each visit, job, trip or move. `check` and `initial` take it."""
        return frame_of(self.render(".csv"))

    def render(self, ending: str) -> str:
        """The text of a file with this ending, such as ".svg", ".html", ".sol" or ".json".

        All but the last read the instance again, and raise InputError if it has changed.
        """
        ending = "." + ending.removeprefix(".")
        if ending == ".json":
            return self._text
        if ending not in self._rendered:
            task = _core.render(*self._arguments(), ending)
            self._rendered[ending] = Watch().run(task, self._origin.instance)
        return self._rendered[ending]

    def save(self, path: FilePath) -> None:
        """Writes the file that `output`, `plot` (.svg) or `write_gtfs` (.zip) would have."""
        name = os.fspath(path)
        ending = name.lower()
        if ending.endswith(".json") and not ending.endswith((".vroom.json", ".cuopt.json")):
            # The result itself is saved even if its instance is gone.
            self._require_no_input(name)
            _core.write_file(name, self._text)
            return
        plot = name if ending.endswith(".svg") else ""
        feed = name if ending.endswith(".zip") else ""
        outputs = _core.Outputs([] if plot or feed else [name], plot, feed, None)
        Watch().run(_core.save(*self._arguments(), outputs), self._origin.instance)

    def _require_no_input(self, name: str) -> None:
        recorded = [self.record["instance"], *self.record["options"].values()]
        inputs = [file["path"] for file in recorded if isinstance(file, dict)]
        for given in (self._origin.instance.path, *self._origin.reading.values(), *inputs):
            for place in (Path(given), Path(self._origin.path).parent / given):
                if place.exists() and Path(name).exists() and place.samefile(name):
                    raise InputError(f"{name}: this would overwrite a file of the instance")

    def _arguments(self) -> tuple[_core.Input, _core.Input, _core.Options]:
        if not self.feasible:
            raise InputError(f"there is no solution: {self.reason}")
        options = _core.Options()
        options.reading = dict(self._origin.reading)
        return self._origin.instance._input(self._origin.files), self._input(), options

    def _input(self) -> _core.Input:
        return Instance(self._origin.path, self._text.encode())._input()

    def _summary(self) -> dict[str, str]:
        run = self.record["run"]
        lines = {"instance": self.log[0] if self.log else self.record["instance"]["name"]}
        if self.feasible:
            lines["objective"] = f"{self.objective:.15g}"
        else:
            lines["no solution"] = str(self.reason)
        if self.bound is not None:
            gap = "" if self.gap is None else f" (a gap of {self.gap:.3g} %)"
            lines["bound"] = f"{self.bound:.15g}{gap}"
        lines["search"] = (
            f"{run['algorithm']} on {run['backend']} for {run['seconds']:.2f} s, "
            f"stopped by {self.stopped_by}"
        )
        return lines

    def __str__(self) -> str:
        return "\n".join(f"{heading:<12}{line}" for heading, line in self._summary().items())

    def __repr__(self) -> str:
        name = self.record["instance"]["name"]
        state = f"objective={self.objective}" if self.feasible else f"reason={self.reason!r}"
        return f"<salvo.Result {name}: {state}, bound={self.bound}, stopped_by={self.stopped_by!r}>"

    def _repr_svg_(self) -> str | None:
        try:
            return self.render(".svg")
        except InputError:
            return None

    def _repr_html_(self) -> str:
        lines = self._summary()
        picture = ""
        try:
            if self.feasible:
                # As an image, its styles cannot reach the notebook's page.
                data = base64.b64encode(self.render(".svg").encode()).decode()
                picture = f'<img alt="The solution" src="data:image/svg+xml;base64,{data}">'
        except InputError as error:
            lines["no picture"] = str(error)
        rows = (
            f'<tr><th>{heading}</th><td style="text-align:left">{html.escape(line)}</td></tr>'
            for heading, line in lines.items()
        )
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>{picture}'


def load_result(
    path: FilePath, instance: InstanceLike | None = None, **files: Unpack[FileOptions]
) -> Result:
    """Opens a result's JSON file.

    Its table and its picture need the instance, which is looked for as by `replay`. `instance`,
    and options such as `fleet`, give what has moved or never had a file.
    """
    settings = Settings("load_result", files, FileOptions.__annotations__)
    origin = Origin(os.path.abspath(path)).with_changes(instance, settings)
    return Result(_core.read_result(os.fspath(path)), origin)
