#!/usr/bin/env python3
"""One search on each backend: its trajectory and speed, then start-up, memory and punctuality."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from runs import PROGRAM, solve

SCALAR = "--backend scalar --threads 1"
TIMED = [
    SCALAR,
    "--backend cpu --threads 1 --isa avx2",
    "--backend cpu --threads 1",
    "--backend cpu --threads 2 --isa avx2",
    "--backend cpu --threads 2",
]
COMPARED = [*TIMED, "--backend cpu --threads 3", "--backend emulated"]


def trajectories_agree(instance: Path, programs: list[Path]) -> bool:
    agree = True
    for rule in ("multiple", "best", "first"):
        # Descending often makes the rules take different paths.
        search = f"--algorithm ils --iterations 60 --set descent_chance=1 --improvement {rule}"
        search += " --set descent_margin=20"
        runs = [
            solve(instance, *f"{search} {where}".split(), program=program)
            for program in programs
            for where in COMPARED
        ]
        found = [run.record["run"]["trajectory"] for run in runs]
        print(f"  {rule:<9} {len(found)} runs, trajectories: {' '.join(sorted(set(found)))}")
        agree = agree and len(set(found)) == 1
    return agree


def print_speedups(instance: Path, iterations: int, repeats: int) -> None:
    seconds: dict[str, list[float]] = {where: [] for where in TIMED}
    for seed in range(1, repeats + 1):
        for where in TIMED:
            run = solve(instance, "--iterations", iterations, "--seed", seed, *where.split())
            seconds[where].append(run.record["run"]["search_seconds"])
    for where, times in seconds.items():
        speedup = median(base / time for base, time in zip(seconds[SCALAR], times, strict=True))
        print(f"  {where:<38} {median(times):7.3f} s  {speedup:5.2f} x")


def timed_run_replays(instance: Path, limit: float) -> bool:
    run = solve(instance, "--time-limit", limit)
    print(
        f"  first solution after {run.record['history'][0]['seconds']:.3f} s, "
        f"{run.peak_megabytes:.0f} MB, a limit of {limit} s kept in {run.wall_seconds:.3f} s",
        flush=True,
    )
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump(run.record, file)
        file.flush()
        replay = [str(PROGRAM), "replay", file.name, "--backend", "scalar", "--quiet"]
        return subprocess.run(replay, check=False).returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path, nargs="+")
    parser.add_argument("--other", type=Path, action="append", default=[], help="another build")
    parser.add_argument("--iterations", type=int, default=100_000)
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()

    holds = True
    for instance in options.instances:
        print(instance.stem)
        holds &= trajectories_agree(instance, [PROGRAM, *options.other])
        print_speedups(instance, options.iterations, options.repeats)
        holds &= timed_run_replays(instance, 2)
    sys.exit(0 if holds else "the searches differ")


if __name__ == "__main__":
    main()
