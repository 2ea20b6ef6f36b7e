#!/usr/bin/env python3
"""Gaps to the best known values on one thread, for several configurations side by side.

A routing instance of n nodes gets n/20 seconds, and n jobs on m machines get n x m/2 x 10 ms.
500 bus trips get 10 seconds, and 1,000 get 30.
"""

import argparse
import csv
import math
import re
import shlex
import subprocess
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from runs import PROGRAM, solve


@dataclass
class Instance:
    path: Path
    best_known: float
    seconds: float

    def gap(self, objective: float) -> float:
        return 100 * (objective / self.best_known - 1)


@dataclass
class Gaps:
    objective: float
    seconds: float
    bound: float = math.nan


def standard_seconds(path: Path) -> float:
    solution = solve(path, "--time-limit", 0.3).record["solution"]
    if "machines" in solution:
        return sum(map(len, solution["machines"])) * len(solution["machines"]) / 200
    if "vehicles" in solution:
        trips = sum(len(vehicle["trips"]) for vehicle in solution["vehicles"])
        return max(trips / 50, trips / 25 - 10)
    return (1 + sum(len(route["customers"]) for route in solution["routes"])) / 20


def read_instances(options: argparse.Namespace) -> list[Instance]:
    instances = []
    with options.table.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if re.match(options.prefix, row["file"]) and row["best_known"]:
                path = options.table.parent / row["file"]
                seconds = options.seconds or round(options.scale * standard_seconds(path), 3)
                instances.append(Instance(path, float(row["best_known"]), seconds))
    return instances


def run_salvo(arguments: str, instance: Instance, seed: int) -> Gaps:
    limits = ["--time-limit", instance.seconds, "--seed", seed, "--threads", 1]
    record = solve(instance.path, *limits, *shlex.split(arguments)).record
    bound = math.nan if record["bound"] is None else instance.gap(record["bound"])
    return Gaps(instance.gap(record["objective"]), record["run"]["seconds"], bound)


def run_peer(template: str, instance: Instance, seed: int) -> Gaps:
    """The peer's solution is checked and costed by salvo."""
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder) / "peer.sol"
        values = {"instance": instance.path, "solution": solution, "seconds": instance.seconds}
        command = [word.format(seed=seed, **values) for word in shlex.split(template)]
        started = time.monotonic()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        seconds = time.monotonic() - started
        if not solution.exists():
            return Gaps(math.inf, seconds)
        verdict = subprocess.check_output([PROGRAM, "check", instance.path, solution], text=True)
    return Gaps(
        instance.gap(float(re.findall(r"feasible: objective ([^,]+)", verdict)[0])), seconds
    )


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="a CSV with the columns file and best_known")
    parser.add_argument("--prefix", default="", help="a pattern for the start of a file")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--scale", type=float, default=1, help="of the standard time")
    parser.add_argument("--seconds", type=float, help="in place of the standard time")
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time")
    parser.add_argument("--algorithms", nargs="+", default=["auto"], help="each with any options")
    parser.add_argument("--rules", nargs="+", default=["multiple"])
    parser.add_argument("--peer", help="a command with {instance} {solution} {seconds} {seed}")
    return parser.parse_args()


def main() -> None:
    options = parse_options()
    instances = read_instances(options)
    columns: dict[str, tuple[Callable[[str, Instance, int], Gaps], str]] = {
        f"{algorithm}/{rule}": (run_salvo, f"--algorithm {algorithm} --improvement {rule}")
        for algorithm in options.algorithms
        for rule in options.rules
    }
    if options.peer:
        columns["peer"] = (run_peer, options.peer)

    with ThreadPoolExecutor(options.jobs) as pool:
        # The columns take turns, so that a noisy spell hits them all.
        runs = {
            (instance.path, seed, name): pool.submit(run, setting, instance, seed)
            for instance in instances
            for seed in options.seeds
            for name, (run, setting) in columns.items()
        }

        def print_row(
            title: str,
            paths: list[Path],
            seeds: list[int],
            figure: str = "objective",
            summary: Callable[[list[float]], float] = mean,
        ) -> None:
            cells = [
                summary([getattr(runs[p, s, name].result(), figure) for p in paths for s in seeds])
                for name in columns
            ]
            print(f"{title:<24}" + "".join(f"{cell:10.4f}" for cell in cells), flush=True)

        paths = [instance.path for instance in instances]
        for number, name in enumerate(columns, 1):
            print(f"{number}: {name}")
        print(f"{'gap in %':<24}" + "".join(f"{n + 1:>10}" for n in range(len(columns))))
        for path in paths:
            print_row(path.stem, [path], options.seeds)
        for seed in options.seeds:
            print_row(f"seed {seed}", paths, [seed])
        print_row("mean", paths, options.seeds)
        print_row("worst", paths, options.seeds, summary=max)
        print_row("bound, mean", paths, options.seeds, "bound")
        print_row("bound, lowest", paths, options.seeds, "bound", min)
        print_row("bound, highest", paths, options.seeds, "bound", max)
        print_row("seconds, mean", paths, options.seeds, "seconds")
        print_row("seconds, most", paths, options.seeds, "seconds", max)


if __name__ == "__main__":
    main()
