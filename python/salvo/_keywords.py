"""The keywords of the functions. Each means what the command line's option of its name does.

None is the same as leaving an option out.
"""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict

if TYPE_CHECKING:
    import pandas as pd

    from salvo._results import Result

FilePath: TypeAlias = str | os.PathLike[str]
Names: TypeAlias = str | Sequence[str]
Day: TypeAlias = str | datetime.date
FileLike: TypeAlias = "FilePath | pd.DataFrame | Mapping[str, Any]"
"""A file, or a table or a dict in place of its CSV or JSON."""
SolutionLike: TypeAlias = "FileLike | Result"


class FileOptions(TypedDict, total=False):
    """The further files of an instance."""

    fleet: FileLike | None
    matrix: FileLike | None
    profiles: FileLike | None
    locks: FileLike | None
    depots: FileLike | None
    deadheads: FileLike | None
    layovers: FileLike | None
    allowed: FileLike | None


class FormatOptions(FileOptions, total=False):
    """What a file does not say itself."""

    encoding: str | None
    decimal: Literal["point", "comma"] | None
    column: Mapping[str, str] | Names | None
    speed: float | None
    detour: float | None
    vehicle_cost: float | None
    waiting_cost: float | None

    # Routing
    split_deliveries: bool | None
    fewest_vehicles: bool | None
    vehicles_first: bool | None
    leave_out: bool | None
    open_routes: bool | None
    backhauls: Literal["strict", "mixed"] | None
    vehicles: int | None
    max_stops: int | None
    max_reloads: int | None
    least_delivery: float | None
    lateness_cost: float | None
    capacity: float | None
    distance_cost: float | None
    max_duration: float | None
    max_length: float | None
    hour_cost: float | None
    imbalance_cost: float | None

    # Buses
    date: Day | None
    dates: str | tuple[Day, Day] | None
    routes: Names | None
    agencies: Names | None
    modes: Names | None
    only_listed_deadheads: bool | None
    ignore_blocks: bool | None
    near: float | None
    layover: float | None
    max_block_hours: float | None
    range_km: float | None
    depot_return: float | None
    route_change_cost: float | None
    empty_cost: float | None

    # Factories
    objective: Literal["makespan", "tardiness"] | None
    machines: Names | None
    begin: str | float | datetime.datetime | datetime.time | None
    time_unit: str | None

    # Freight
    two_way: bool | None


class ReadingOptions(FormatOptions, total=False):
    """How an instance is read. `check` takes these."""

    problem: Literal["vrp", "upmsp", "mdvsp", "vap"] | None
    rounding: Literal["nint", "trunc1", "ceil", "none"] | None


class BackendOptions(TypedDict, total=False):
    """Where a search runs, which changes its speed and never its result."""

    backend: Literal["auto", "cuda", "cpu", "scalar", "emulated"] | None
    device: int | None
    threads: int | None
    isa: Literal["avx512", "avx2", "scalar"] | None
    tuning: FilePath | None
    trace: FilePath | None


class ReplayOptions(FormatOptions, BackendOptions, total=False):
    """All that `replay` takes."""


class SolveOptions(ReadingOptions, BackendOptions, total=False):
    """All that `solve` takes."""

    time_limit: float | None
    target: float | None
    iterations: int | None
    seed: int | None
    width: int | None
    trials: int | None
    aim: bool | None
    algorithm: str | None
    improvement: Literal["multiple", "best", "first"] | None
    start: Literal["greedy", "grasp", "random"] | None
    acceptance: Literal["annealing", "better", "record", "late"] | None
    neighbourhoods: Names | None
    initial: SolutionLike | None
    parameters: Mapping[str, float] | None
    """What --set takes."""
    config: FilePath | None
    checkpoint: FilePath | None
    plot: FilePath | None
    write_gtfs: FilePath | None
    checkpoint_interval: float | None
    output: FilePath | Sequence[FilePath] | None
