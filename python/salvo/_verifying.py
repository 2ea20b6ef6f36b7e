"""Tests a claim, as the commands check and replay do."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from salvo import _core
from salvo._instances import Instance, InstanceLike, instance_of
from salvo._keywords import FilePath, ReadingOptions, ReplayOptions, SolutionLike
from salvo._options import Settings, content_of
from salvo._progress import Callback, follower
from salvo._results import Origin, Result
from salvo._tasks import Watch

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Check:
    """What `check` returns. It is true if the solution holds."""

    holds: bool
    """The solution is feasible, and any objective and bound that it states are right."""
    objective: float | None
    """Recomputed, or None if the solution is infeasible."""
    fault: str | None
    """Why it does not hold."""
    report: str
    """What the command prints."""

    @property
    def feasible(self) -> bool:
        """Whether it keeps every constraint, whatever objective it states."""
        return self.objective is not None

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self.report


@dataclass(frozen=True)
class Replay:
    """What `replay` returns. It is true if the search took the same path again."""

    agrees: bool
    is_of_other_release: bool
    """It differs since another release made the result, whose solution checks all the same."""
    trajectory: str
    """Of the repeated search."""
    report: str
    """What the command prints."""

    def __bool__(self) -> bool:
        return self.agrees

    def __str__(self) -> str:
        return self.report


def claim_of(name: str, claim: SolutionLike) -> tuple[_core.Input, Origin]:
    """A result or a solution as the library takes it, and what is known of its instance."""
    if isinstance(claim, Result):
        return claim._input(), claim._origin
    if isinstance(claim, (str, os.PathLike)):
        return Instance(os.fspath(claim))._input(), Origin(os.fspath(claim))
    return Instance(name, content_of(name, claim))._input(), Origin(name)


def check(
    instance: InstanceLike, solution: SolutionLike, **options: Unpack[ReadingOptions]
) -> Check:
    """Recomputes the feasibility and the objective of a solution.

    Args:
        instance: As for `solve`.
        solution: A result; its `record`, `solution` or `table()`; or a file of any solver.
        options: How the instance is read. A result brings its own.
    """
    settings = Settings("check", options, ReadingOptions.__annotations__)
    claim, origin = claim_of("solution", solution)
    origin = origin.with_changes(instance_of(instance), settings)
    settings.options.reading = dict(origin.reading)
    task = _core.check(origin.instance._input(origin.files), claim, settings.options)
    verdict = Watch().run(task, origin.instance)
    return Check(verdict.holds, verdict.objective, verdict.fault or None, verdict.report.rstrip())


def replay(
    result: Result | FilePath | Mapping[str, Any],
    instance: InstanceLike | None = None,
    *,
    progress: bool | Callback = False,
    **options: Unpack[ReplayOptions],
) -> Replay:
    """Runs a result's search again, on any backend, and compares the two.

    Args:
        result: A result, its `record`, or its JSON file.
        instance: Needed only if it has moved, or if a stored result's was in memory.
        progress: As for `solve`.
        options: Such as backend and threads, and the places of further files.
    """
    settings = Settings("replay", options, ReplayOptions.__annotations__)
    claim, origin = claim_of("result", result)
    origin = origin.with_changes(instance, settings)
    settings.options.reading = dict(origin.reading)
    task = _core.replay(origin.instance._input(origin.files), claim, settings.options)
    with follower(progress) as callback:
        verdict = Watch(callback).run(task, origin.instance)
    return Replay(
        verdict.agrees, verdict.is_of_other_release, verdict.trajectory, verdict.report.rstrip()
    )
