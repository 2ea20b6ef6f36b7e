#!/usr/bin/env python3
"""Compares salvo with pyvroom on seeded days that use all that both can state.

pyvroom runs on one thread at its highest level of exploration, and salvo then gets the time that
it took. Each answer is driven again here, by the rules of VROOM's documentation. Its cost is
worked out here too, since pyvroom's own also pays per_task_hour for breaks.
"""

import argparse
import json
import math
import random
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

Json = dict[str, Any]
HOUR = 3600


def windows_of(draw: random.Random) -> list[list[int]]:
    kind = draw.random()
    if kind < 0.3:
        return [[7 * HOUR, 19 * HOUR]]
    first = draw.randrange(7 * HOUR, (16 if kind < 0.7 else 11) * HOUR, 900)
    if kind < 0.7:
        return [[first, first + draw.choice([1, 2, 3]) * HOUR]]
    return [[first, first + 5400], [first + 5 * HOUR, first + 7 * HOUR]]


def task_of(draw: random.Random, number: int, places: int) -> Json:
    return {
        "id": number,
        "location_index": draw.randrange(3, places),
        "setup": draw.choice([0, 120, 300]),
        "service": draw.choice([180, 300, 600]),
        "time_windows": windows_of(draw),
    }


def order_of(draw: random.Random) -> Json:
    return {
        "skills": draw.choice([[], [], [], [1], [2]]),
        "priority": draw.choice([0, 0, 0, 10, 50]),
    }


def vehicle_of(draw: random.Random, number: int) -> Json:
    is_truck = number % 3 == 0
    start = draw.choice([7, 8, 9]) * HOUR
    vehicle: Json = {
        "id": number,
        "profile": "truck" if is_truck else "car",
        "start_index": draw.randrange(3),
        "capacity": [160, 40] if is_truck else [90, 26],
        "skills": [[1], [1, 2], [2], []][number % 4],
        "time_window": [start, start + 9 * HOUR],
        "breaks": [{"id": 1, "time_windows": [[41400, 48600]], "service": 1800}],
        "costs": {
            "fixed": 4000 if is_truck else 2500,
            "per_hour": 4500 if is_truck else 3600,
            "per_task_hour": 900,
            "per_km": 60 if is_truck else 30,
        },
        "speed_factor": draw.choice([1, 1, 1.25]),
        "max_tasks": draw.choice([18, 22, 30]),
        "max_distance": draw.choice([140_000, 200_000]),
        "max_travel_time": 5 * HOUR,
    }
    if draw.random() < 0.8:
        vehicle["end_index"] = draw.randrange(3)
    return vehicle


def day_of(tasks: int, seed: int) -> Json:
    """A fifth of the tasks are in shipments. With an odd seed the fleet is too small for all."""
    draw = random.Random(f"{tasks} {seed}")
    places = 3 + tasks
    points = [(draw.uniform(0, 25_000), draw.uniform(0, 25_000)) for _ in range(places)]
    heights = [draw.uniform(0, 300) for _ in points]

    def roads(detour: float, metres_a_second: float) -> Json:
        distances = [
            [
                round(detour * math.dist(a, b) + max(up - down, 0))
                for b, up in zip(points, heights, strict=True)
            ]
            for a, down in zip(points, heights, strict=True)
        ]
        durations = [[round(cell / metres_a_second) for cell in row] for row in distances]
        return {"distances": distances, "durations": durations}

    def amount() -> list[int]:
        return [draw.randint(1, 12), draw.randint(0, 3)]

    jobs = [
        task_of(draw, number, places)
        | order_of(draw)
        | {draw.choice(["delivery", "delivery", "delivery", "pickup"]): amount()}
        for number in range(1, tasks - 2 * (tasks // 10) + 1)
    ]
    shipments = [
        order_of(draw)
        | {
            "amount": amount(),
            "pickup": task_of(draw, 10_000 + number, places),
            "delivery": task_of(draw, 20_000 + number, places)
            | {"time_windows": [[9 * HOUR, 18 * HOUR]]},
        }
        for number in range(tasks // 10)
    ]
    fleet = math.ceil(tasks / (22 if seed % 2 else 12))
    return {
        "vehicles": [vehicle_of(draw, number) for number in range(1, fleet + 1)],
        "jobs": jobs,
        "shipments": shipments,
        "matrices": {"car": roads(1.3, 9.0), "truck": roads(1.45, 7.5)},
    }


def require(holds: bool, rule: str) -> None:
    if not holds:
        raise SystemExit(f"an answer breaks a rule: {rule}")


def cost_of_route(day: Json, tasks: dict[int, Json], route: Json) -> float:
    """Follows the answer's own order of tasks and breaks, as early as it can."""
    vehicle = next(one for one in day["vehicles"] if one["id"] == route["vehicle"])
    roads = day["matrices"][vehicle["profile"]]
    slowness = round(100 / vehicle["speed_factor"]) / 100
    steps = [step for step in route["steps"] if step["type"] not in ("start", "end")]
    served = [tasks[step["id"]] for step in steps if step["type"] != "break"]
    require(len(steps) - len(served) == len(vehicle["breaks"]), "breaks")
    require(len(served) <= vehicle["max_tasks"], "max_tasks")
    load = [sum(task["from_depot"][k] for task in served) for k in range(2)]
    path = [vehicle["start_index"], *(task["location_index"] for task in served)]
    legs = list(zip(path, [*path[1:], vehicle.get("end_index", path[-1])], strict=True))
    times = [roads["durations"][a][b] * slowness for a, b in legs]
    metres = sum(roads["distances"][a][b] for a, b in legs)
    require(metres <= vehicle["max_distance"], "max_distance")
    require(sum(times) <= vehicle["max_travel_time"] + 1, "max_travel_time")
    clock, left, done, worked = vehicle["time_window"][0], times[0], 0, 0
    for step in steps:
        require(
            all(own <= most for own, most in zip(load, vehicle["capacity"], strict=True)),
            "capacity",
        )
        is_break = step["type"] == "break"
        task = vehicle["breaks"][0] if is_break else served[done]
        arrival = clock if is_break else clock + left
        begins = [max(arrival, ready) for ready, due in task["time_windows"] if arrival <= due + 1]
        require(bool(begins), "time_windows")
        if is_break:
            left -= min(left, begins[0] - clock)
            clock = begins[0] + task["service"]
            continue
        require(set(task["skills"]) <= set(vehicle["skills"]), "skills")
        require(task.get("after") in [None, *(one["id"] for one in served[:done])], "precedence")
        work = task["service"] + (task["setup"] if path[done] != path[done + 1] else 0)
        load = [own + change for own, change in zip(load, task["change"], strict=True)]
        done += 1
        clock, left, worked = begins[0] + work, times[done], worked + work
    require(
        all(own <= most for own, most in zip(load, vehicle["capacity"], strict=True)), "capacity"
    )
    require(
        2 * sum("after" in task for task in served) == sum(task["id"] >= 10_000 for task in served),
        "pairs",
    )
    require(clock + left <= vehicle["time_window"][1] + 1, "time_window")
    costs = vehicle["costs"]
    hourly = costs["per_hour"] * sum(times) + costs["per_task_hour"] * worked
    return float(costs["fixed"] + hourly / HOUR + costs["per_km"] * metres / 1000)


def score_of(day: Json, answer: Json) -> tuple[int, int, float]:
    """Returns the priority and the number of the tasks that are served, and the cost."""
    none = [0, 0]
    tasks = {}
    for job in day["jobs"]:
        out, back = job.get("delivery", none), job.get("pickup", none)
        tasks[job["id"]] = job | {
            "from_depot": out,
            "change": [b - a for a, b in zip(out, back, strict=True)],
        }
    for order in day["shipments"]:
        shared = {"from_depot": none, "skills": order["skills"], "priority": order["priority"]}
        pickup, delivery = order["pickup"], order["delivery"]
        tasks[pickup["id"]] = pickup | shared | {"change": order["amount"]}
        tasks[delivery["id"]] = (
            delivery
            | shared
            | {"change": [-part for part in order["amount"]], "after": pickup["id"]}
        )
    kinds = ("job", "pickup", "delivery")
    served = [
        step["id"] for route in answer["routes"] for step in route["steps"] if step["type"] in kinds
    ]
    require(len(set(served)) == len(served), "a task is served twice")
    cost = sum(cost_of_route(day, tasks, route) for route in answer["routes"])
    return sum(tasks[number]["priority"] for number in served), len(served), cost


def solve_with_pyvroom(path: Path) -> tuple[Json, float]:
    import vroom

    began = time.monotonic()
    solution = vroom.Input.from_json(path, geometry=False).solve(exploration_level=5, nb_threads=1)
    seconds = time.monotonic() - began
    answer: Json = solution.to_dict()
    return answer, seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--salvo", default="salvo", help="the path of the program")
    parser.add_argument("--tasks", type=int, nargs="+", default=[60, 100, 150, 200])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4])
    options = parser.parse_args()
    print("tasks,seed,seconds,priority,served,cost,pyvroom_priority,pyvroom_served,pyvroom_cost")
    with tempfile.TemporaryDirectory() as folder:
        path, answer = Path(folder) / "day.json", Path(folder) / "answer.vroom.json"
        for tasks in options.tasks:
            for seed in options.seeds:
                day = day_of(tasks, seed)
                path.write_text(json.dumps(day), encoding="utf-8")
                theirs, seconds = solve_with_pyvroom(path)
                limits = ["--time-limit", f"{seconds:.3f}", "--threads", "1", "--backend", "cpu"]
                command = [options.salvo, "solve", path, "--quiet", "--output", answer, *limits]
                subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
                ours = json.loads(answer.read_text(encoding="utf-8"))
                stated = ours["summary"]["cost"]
                require(
                    abs(stated - score_of(day, ours)[2]) <= len(ours["routes"]), "the stated cost"
                )
                figures = [round(value) for one in (ours, theirs) for value in score_of(day, one)]
                print(tasks, seed, f"{seconds:.2f}", *figures, sep=",", flush=True)


if __name__ == "__main__":
    main()
