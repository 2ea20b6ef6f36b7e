#!/usr/bin/env python3
"""Gaps to the best known values at n/20 seconds on one thread, beside another solver if given."""

import argparse
import csv
import re
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from runs import PROGRAM, solve


@dataclass
class Instance:
    path: Path
    best_known: float
    nodes: int

    def gap(self, objective: float) -> float:
        return 100 * (objective / self.best_known - 1)


def read_instances(table: Path, prefix: str) -> list[Instance]:
    instances = []
    with table.open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["file"].startswith(prefix):
                path = table.parent / row["file"]
                routes = solve(path, "--iterations", 2000).record["solution"]["routes"]
                nodes = 1 + sum(len(route["customers"]) for route in routes)
                instances.append(Instance(path, float(row["best_known"]), nodes))
    return instances


def run_salvo(instance: Instance, seconds: float, seed: int) -> float:
    run = solve(instance.path, "--time-limit", seconds, "--seed", seed, "--threads", 1)
    return instance.gap(run.record["objective"])


def run_peer(template: str, instance: Instance, seconds: float, seed: int) -> float:
    """The peer's solution is checked and costed by salvo."""
    with tempfile.TemporaryDirectory() as folder:
        solution = Path(folder) / "peer.sol"
        values = {"instance": instance.path, "solution": solution, "seconds": seconds, "seed": seed}
        command = [word.format(**values) for word in shlex.split(template)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        verdict = subprocess.check_output([PROGRAM, "check", instance.path, solution], text=True)
    return instance.gap(float(re.findall(r"feasible: objective ([^,]+)", verdict)[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path, help="a CSV with the columns file and best_known")
    parser.add_argument("--prefix", default="", help="take only the files that start with this")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--seconds-per-node", type=float, default=1 / 20)
    parser.add_argument("--jobs", type=int, default=2, help="runs at a time")
    parser.add_argument("--peer", help="a command with {instance} {solution} {seconds} {seed}")
    options = parser.parse_args()

    instances = read_instances(options.table, options.prefix)
    with ThreadPoolExecutor(options.jobs) as pool:
        # The two solvers take turns, so that a noisy spell hits both.
        pending = {}
        for instance in instances:
            seconds = round(instance.nodes * options.seconds_per_node, 3)
            for seed in options.seeds:
                work = (instance, seconds, seed)
                pending[instance.path, seed] = [pool.submit(run_salvo, *work)]
                if options.peer:
                    pending[instance.path, seed].append(pool.submit(run_peer, options.peer, *work))

        def print_row(name: str, keys: list[tuple[Path, int]]) -> None:
            columns = zip(*(pending[key] for key in keys), strict=True)
            gaps = (mean(run.result() for run in column) for column in columns)
            print(f"{name:<20}" + "".join(f"{gap:9.3f}" for gap in gaps), flush=True)

        print(f"{'gap in %':<20}{'salvo':>9}{'peer' if options.peer else '':>9}")
        for instance in instances:
            print_row(instance.path.stem, [(instance.path, seed) for seed in options.seeds])
        for seed in options.seeds:
            print_row(f"seed {seed}", [(instance.path, seed) for instance in instances])
        print_row("mean", list(pending))


if __name__ == "__main__":
    main()
