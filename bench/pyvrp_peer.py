#!/usr/bin/env python3
"""Solves a routing instance with PyVRP 0.14, and writes a result that `salvo check` can cost.

The instance is read through `salvo export`, so both solvers see one problem. PyVRP gets its whole
time after reading. It has no split deliveries or soft windows, and of a working day this script
hands over only prizes, reloads, release times and pairs: for anything else no file is written.
Where vehicles come first, each costs ten of the longest edge.
"""

import argparse
import json
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

NEVER = 2**44
KNOWN = {
    "stops": "name x y lat lon ready due service demand pickup release prize deliver_to",
    "vehicles": "name count depot capacity fixed_cost distance_cost max_duration allowed "
    "max_reloads",
}


def exported(path: Path, salvo: str, rounding: str | None, vehicles_first: bool) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "instance.json"
        options = ["--rounding", rounding] if rounding else []
        options += ["--vehicles-first"] if vehicles_first else []
        subprocess.run([salvo, "export", path, target, *options], check=True)
        instance: dict[str, Any] = json.loads(target.read_text(encoding="utf-8"))
    return instance


def lengths_of(instance: dict[str, Any]) -> Any:
    if "distances" in instance:
        return np.array(instance["distances"])
    points = np.array(
        [[place["x"], place["y"]] for place in instance["depots"] + instance["stops"]]
    )
    exact = np.linalg.norm(points[:, None] - points[None, :], axis=2)
    rounded = {
        "none": exact,
        "nint": np.floor(exact + 0.5),
        "trunc1": np.floor(10 * exact) / 10,
        "ceil": np.ceil(exact),
    }
    return rounded[instance["rounding"]]


def scales_of(instance: dict[str, Any]) -> tuple[int, int]:
    """The factors that make lengths whole, and the costs of a unit of length."""
    whole = "distances" not in instance and instance["rounding"] != "none"
    scale = {"nint": 1, "ceil": 1, "trunc1": 10}[instance["rounding"]] if whole else 1000
    prices = [vehicle.get("distance_cost", 1) for vehicle in instance["vehicles"]]
    return scale, next(s for s in (1, 10, 100) if s == 100 or all(p * s % 1 == 0 for p in prices))


def can_state(instance: dict[str, Any]) -> bool:
    return not (instance["split_deliveries"] or instance.get("leave_out")) and all(
        key in keys.split() and (key == "allowed" or not isinstance(value, list))
        for kind, keys in KNOWN.items()
        for entry in instance[kind]
        for key, value in entry.items()
    )


def split_stops(stops: list[dict[str, Any]]) -> tuple[list[int], list[tuple[int, int]]]:
    """The places in the list of the single stops, and of the two stops of each pair."""
    places = {stop["name"]: index for index, stop in enumerate(stops)}
    pairs = [
        (index, places[stop["deliver_to"]])
        for index, stop in enumerate(stops)
        if "deliver_to" in stop
    ]
    paired = {index for pair in pairs for index in pair}
    return [index for index in range(len(stops)) if index not in paired], pairs


def problem_of(instance: dict[str, Any]) -> Any:
    """Scales as PyVRP's own benchmarks do, loads included, which its penalties rely on."""
    depots, stops, vehicles = instance["depots"], instance["stops"], instance["vehicles"]
    scale, cost_scale = scales_of(instance)

    def scaled(entry: dict[str, Any], key: str, standard: int = 0) -> int:
        return round(entry[key] * scale) if key in entry else standard

    lengths = lengths_of(instance) * scale
    distances = np.round(lengths).astype(np.int64)
    durations = np.ceil(lengths - 1e-6).astype(np.int64)
    collects = np.array([False] * len(depots) + ["pickup" in stop for stop in stops])
    if instance["backhauls"] == "strict" and collects.any():
        delivers = ~collects
        delivers[: len(depots)] = False
        distances[np.ix_(collects, delivers)] = NEVER
        distances[: len(depots), collects] = NEVER

    ranking = 10 * int(lengths.max()) if instance.get("vehicles_first") else 0
    profiles: dict[tuple[str, ...] | None, int] = {}
    types = []
    for vehicle in vehicles:
        depot = [place["name"] for place in depots].index(vehicle["depot"])
        allowed = tuple(vehicle["allowed"]) if "allowed" in vehicle else None
        reloads = vehicle.get("max_reloads", 0)
        types.append(
            pyvrp.VehicleType(
                num_available=min(vehicle.get("count", len(stops)), len(stops)),
                capacity=[scaled(vehicle, "capacity")],
                start_depot=depot,
                end_depot=depot,
                fixed_cost=(scaled(vehicle, "fixed_cost") + ranking) * cost_scale,
                reload_depots=[depot] if reloads else [],
                max_reloads=int(reloads) if reloads > 0 else len(stops),
                unit_distance_cost=round(vehicle.get("distance_cost", 1) * cost_scale),
                tw_early=scaled(depots[depot], "ready"),
                tw_late=scaled(depots[depot], "due", NEVER),
                shift_duration=scaled(vehicle, "max_duration", NEVER),
                profile=profiles.setdefault(allowed, len(profiles)),
            )
        )

    def barring(matrix: Any, allowed: tuple[str, ...] | None) -> Any:
        matrix = matrix.copy()
        for index, stop in enumerate(stops, len(depots)):
            if allowed is not None and stop["name"] not in allowed:
                matrix[:, index] = NEVER
        np.fill_diagonal(matrix, 0)
        return matrix

    timed = any("due" in stop for stop in stops) or any("max_duration" in v for v in vehicles)
    singles, pairs = split_stops(stops)

    def reward(*entries: dict[str, Any]) -> dict[str, Any]:
        prize = sum(scaled(entry, "prize") for entry in entries) * cost_scale
        return {"prize": prize, "required": all("prize" not in entry for entry in entries)}

    def times(stop: dict[str, Any]) -> list[int]:
        return [scaled(stop, "ready"), scaled(stop, "due", NEVER), scaled(stop, "service")]

    return pyvrp.ProblemData(
        [pyvrp.Location(place.get("x", 0), place.get("y", 0)) for place in depots + stops],
        [
            pyvrp.Client(
                len(depots) + index,
                delivery=[scaled(stop, "demand")],
                pickup=[scaled(stop, "pickup")],
                service_duration=scaled(stop, "service"),
                tw_early=scaled(stop, "ready"),
                tw_late=scaled(stop, "due", NEVER),
                release_time=scaled(stop, "release"),
                **reward(stop),
            )
            for index, stop in ((index, stops[index]) for index in singles)
        ],
        [pyvrp.Depot(index) for index in range(len(depots))],
        types,
        [barring(distances, allowed) for allowed in profiles],
        [durations if timed else np.zeros_like(durations) for _ in profiles],
        shipments=[
            pyvrp.Shipment(
                len(depots) + first,
                len(depots) + second,
                *times(stops[first]),
                *times(stops[second]),
                amount=[scaled(stops[first], "pickup")],
                **reward(stops[first], stops[second]),
            )
            for first, second in pairs
        ],
    )


def customers_of(route: Any, stops: list[dict[str, Any]]) -> list[int]:
    """A depot between its two ends is a reload, which a result writes as 0."""
    singles, pairs = split_stops(stops)
    return [
        0
        if visit.is_depot()
        else 1
        + (singles[visit.idx] if visit.is_client() else pairs[visit.idx][visit.is_delivery()])
        for visit in list(route)[1:-1]
    ]


def main() -> None:
    # Until here the process has only been computing, so that is how long it has run.
    started = time.monotonic() - time.process_time()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance", type=Path)
    parser.add_argument("solution", type=Path)
    parser.add_argument("seconds", type=float)
    parser.add_argument("seed", type=int)
    parser.add_argument("--salvo", default="salvo", help="the path of the program")
    parser.add_argument("--rounding", help="as salvo takes it")
    parser.add_argument("--vehicles-first", action="store_true", help="as salvo takes it")
    parser.add_argument("--history", type=Path, help="a CSV file for its improving costs")
    options = parser.parse_args()
    instance = exported(options.instance, options.salvo, options.rounding, options.vehicles_first)
    if not can_state(instance):
        return
    limit = MaxRuntime(options.seconds)
    found_at: dict[int, float] = {}

    def is_over(best_cost: int) -> bool:
        if best_cost < NEVER:
            found_at.setdefault(best_cost, time.monotonic() - started)
        return bool(limit(best_cost))

    result = pyvrp.solve(problem_of(instance), is_over, options.seed, collect_stats=False)
    if not result.is_feasible() or result.cost() >= NEVER:
        return
    routes = [
        {
            "vehicle_type": route.vehicle_type(),
            "customers": customers_of(route, instance["stops"]),
        }
        for route in result.best.routes()
    ]
    options.solution.write_text(json.dumps({"solution": {"routes": routes}}), encoding="utf-8")
    if options.history and not instance.get("vehicles_first"):
        scale, cost_scale = scales_of(instance)
        rows = [f"{seconds},{cost / scale / cost_scale}\n" for cost, seconds in found_at.items()]
        options.history.write_text("seconds,objective\n" + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
