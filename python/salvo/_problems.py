"""Builds instances of the four problems from arrays and tables.

Each function but `tables` fills in its problem's JSON format, whose page says what the fields mean.
"""

from __future__ import annotations

import io
import zipfile
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from salvo._frames import csv_of, is_frame
from salvo._instances import IN_MEMORY, Instance, instance_of

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike

Table: TypeAlias = "pd.DataFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]]"
"""A pandas table, a dict of columns, or a list of dicts."""

FACTORY_TABLES = ("jobs", "changeovers", "machines")
CARRIER_TABLES = ("lanes", "loads", "vehicles", "fleet")


def stated(problem: str, /, **keys: Any) -> Instance:
    return instance_of({"problem": problem} | {k: v for k, v in keys.items() if v is not None})


def routing(
    stops: Table,
    vehicles: Table,
    *,
    depots: Table | None = None,
    distances: ArrayLike | None = None,
    times: ArrayLike | None = None,
    **keys: Any,
) -> Instance:
    """Vehicle routing.

    Args:
        stops: A row for each, with columns such as name, x, y or lat, lon, demand, ready and due.
        vehicles: A row for each type, with columns such as count, capacity and fixed_cost.
        depots: A row for each. Beside `distances`, the default is one depot, in its first row.
        distances: A matrix over the depots and then the stops. Infinity is a missing road.
        times: The same for the travel times.
        keys: Further keys of the JSON format, such as name, rounding or profiles.
    """
    if depots is None and distances is None:
        raise TypeError("routing() needs depots, unless it has distances")
    if depots is None:
        labels = list(distances.index[:1]) if is_frame(distances) else []
        depots = [{"name": label} for label in labels if isinstance(label, str)] or [{}]
    return stated(
        "vrp",
        depots=depots,
        stops=stops,
        vehicles=vehicles,
        distances=distances,
        times=times,
        **keys,
    )


def machines(
    processing: ArrayLike, setups: ArrayLike, *, first_setups: bool = False, name: str | None = None
) -> Instance:
    """Parallel machines with setups, for the least makespan. For due dates, see `tables`.

    Args:
        processing: Whole times, with a row for each job and a column for each machine.
        setups: Whole times by machine, job and next job; or one matrix for all machines.
        first_setups: Whether the diagonal is the setup of a machine's first job.
        name: A label.
    """
    return stated(
        "upmsp", name=name, processing=processing, setups=setups, first_setups=first_setups
    )


def buses(
    capacities: ArrayLike,
    *,
    costs: ArrayLike | None = None,
    trips: Table | None = None,
    travel_minutes: ArrayLike | None = None,
    name: str | None = None,
) -> Instance:
    """Bus scheduling, from either `costs` or a timetable. For a GTFS feed, see `tables`.

    Args:
        capacities: How many vehicles each depot holds.
        costs: Whole costs over the depots and then the trips. -1 or infinity is no connection.
        trips: A row for each: the places `from` and `to`, and the minutes `start` and `end`.
        travel_minutes: Whole minutes between the places, of which the first are the depots.
        name: A label.
    """
    return stated(
        "mdvsp",
        name=name,
        capacities=capacities,
        costs=costs,
        trips=trips,
        travel_minutes=travel_minutes,
    )


def freight(
    *,
    terminals: int | Sequence[str],
    periods: int,
    travel_time: ArrayLike,
    vehicle_types: Sequence[Mapping[str, Any]],
    loads: Table,
    name: str | None = None,
) -> Instance:
    """Freight vehicle allocation. For a carrier's tables of lanes, see `tables`.

    Args:
        terminals: Their number, or their names.
        periods: The horizon.
        travel_time: A matrix of whole periods.
        vehicle_types: Each has the matrices `profit` and `empty_cost`; a table `supply` of
            terminal, period and count; and optionally a `name` and `forbidden` pairs.
        loads: A row for each, with from, to, period and count.
        name: A label.
    """
    return stated(
        "vap",
        name=name,
        terminals=terminals,
        periods=periods,
        travel_time=travel_time,
        vehicle_types=vehicle_types,
        loads=loads,
    )


def tables(**frames: pd.DataFrame) -> Instance:
    """An instance that would be a folder of tables, each under its file's name.

    A factory has jobs, changeovers and machines; a carrier has lanes, vehicles and loads; and a
    GTFS feed has trips, stop_times, stops, routes, calendar and so on.
    """
    is_feed = "trips" in frames
    known = FACTORY_TABLES if "jobs" in frames else CARRIER_TABLES
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, frame in sorted(frames.items()):
            if not is_feed and name not in known:
                raise TypeError(
                    f"tables() takes no {name} here: a factory has {', '.join(FACTORY_TABLES)}; "
                    f"a carrier has {', '.join(CARRIER_TABLES)}; and a feed has trips"
                )
            if not is_frame(frame):
                raise TypeError(f"{name} must be a pandas table, not a {type(frame).__name__}")
            # A bare ZipInfo has a fixed date, so equal tables have an equal checksum.
            archive.writestr(zipfile.ZipInfo(name + (".txt" if is_feed else ".csv")), csv_of(frame))
    return Instance(IN_MEMORY, packed.getvalue())
