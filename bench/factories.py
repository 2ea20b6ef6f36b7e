#!/usr/bin/env python3
"""Generates factories, and solves each with salvo and with OR-Tools' CP-SAT.

Needs: pip install ortools

CP-SAT gets a circuit for each machine, and a first schedule as a hint. It runs only its
neighbourhood searches, without linear programs, which on one core measured best. Above 200 jobs a
circuit has only the arcs between jobs that are near each other in that schedule, which keeps the
model small enough to search. salvo costs both plans.
To give both one core, run this under taskset.
"""

import argparse
import csv
import itertools
import random
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

SCALE = 10  # Times have one decimal, and are kept in tenths.
Plan = list[list[int]]


@dataclass
class Job:
    family: int
    release: int
    due: int
    weight: int
    times: dict[int, int]  # By the machines that can run it.


@dataclass
class Factory:
    jobs: list[Job]
    machines: int
    changeovers: list[list[int]]

    def setup(self, before: int, after: int) -> int:
        return self.changeovers[self.jobs[before].family][self.jobs[after].family]


def generated(count: int, seed: int) -> Factory:
    draw = random.Random(seed)
    machines = max(3, min(20, round(count**0.5 / 3)))
    families = min(50, max(5, count // 10))
    horizon = 500 * count // machines
    jobs = []
    for _ in range(count):
        size, release = draw.randint(100, 800), draw.randrange(horizon // 2)
        able = [m for m in range(machines) if draw.random() < 0.7] or [draw.randrange(machines)]
        times = {machine: round(size * draw.uniform(0.7, 1.4)) for machine in able}
        due = release + size + draw.randrange(horizon // 2)
        jobs.append(Job(draw.randrange(families), release, due, draw.randint(1, 5), times))
    changeovers = [
        [0 if a == b else draw.randint(50, 600) for b in range(families)] for a in range(families)
    ]
    return Factory(jobs, machines, changeovers)


def write_rows(path: Path, rows: list[list[Any]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def write_tables(factory: Factory, folder: Path) -> None:
    machines = range(factory.machines)
    rows: list[list[Any]] = [
        ["name", "family", "release", "due", "weight", *(f"M{m}" for m in machines)]
    ]
    for number, job in enumerate(factory.jobs):
        times = [job.times[m] / SCALE if m in job.times else "" for m in machines]
        rows.append(
            [
                f"J{number}",
                f"F{job.family}",
                job.release / SCALE,
                job.due / SCALE,
                job.weight,
                *times,
            ]
        )
    folder.mkdir(parents=True, exist_ok=True)
    write_rows(folder / "jobs.csv", rows)
    rows = [["from", "to", "time"]]
    for a, setups in enumerate(factory.changeovers):
        rows += [[f"F{a}", f"F{b}", time / SCALE] for b, time in enumerate(setups)]
    write_rows(folder / "changeovers.csv", rows)


def first_schedule(factory: Factory, order: list[int]) -> tuple[Plan, dict[int, int]]:
    """Each job in turn goes where it ends first. Returns the plan, and when each job ends."""
    plan: Plan = [[] for _ in range(factory.machines)]
    ends: dict[int, int] = {}
    for number in order:
        job = factory.jobs[number]
        choices = []
        for machine, time in job.times.items():
            ready = sum(ends[last] + factory.setup(last, number) for last in plan[machine][-1:])
            choices.append((max(ready, job.release) + time, machine))
        ends[number], machine = min(choices)
        plan[machine].append(number)
    return plan, ends


def with_cp_sat(factory: Factory, objective: str, seconds: float, seed: int) -> Plan:
    """Returns the first schedule if CP-SAT finds none."""
    from ortools.sat.python import cp_model

    jobs = factory.jobs
    key = [job.due if objective == "tardiness" else job.release for job in jobs]
    plan, first_ends = first_schedule(factory, sorted(range(len(jobs)), key=key.__getitem__))
    horizon = 2 * max(first_ends.values())
    model = cp_model.CpModel()
    ends = [model.new_int_var(job.release + min(job.times.values()), horizon, "") for job in jobs]
    places: list[dict[int, Any]] = [{m: model.new_bool_var("") for m in job.times} for job in jobs]
    for number, end in enumerate(ends):
        model.add_exactly_one(places[number].values())
        model.add_hint(end, first_ends[number])
    for machine, sequence in enumerate(plan):
        able = sorted(
            (j for j in range(len(jobs)) if machine in places[j]), key=first_ends.__getitem__
        )
        reach = len(jobs) if len(jobs) <= 200 else 10
        used = set(itertools.pairwise([-1, *sequence, -1]))
        pairs = {
            (a, b)
            for i, a in enumerate(able)
            for b in able[max(i - reach, 0) : i + reach + 1]
            if a != b
        }
        pairs |= used | {(-1, -1)} | {(-1, j) for j in able} | {(j, -1) for j in able}
        arcs, intervals = [], []
        for j in able:
            here, time = places[j][machine], jobs[j].times[machine]
            arcs.append((j + 1, j + 1, ~here))
            intervals.append(
                model.new_optional_fixed_size_interval_var(ends[j] - time, time, here, "")
            )
            model.add(ends[j] >= jobs[j].release + time).only_enforce_if(here)
            model.add_hint(here, j in sequence)
        for a, b in sorted(pairs):
            follows = model.new_bool_var("")
            arcs.append((a + 1, b + 1, follows))
            model.add_hint(follows, (a, b) in used)
            if min(a, b) >= 0:
                gap = factory.setup(a, b) + jobs[b].times[machine]
                model.add(ends[b] >= ends[a] + gap).only_enforce_if(follows)
        model.add_circuit(arcs)
        model.add_no_overlap(intervals)
    if objective == "makespan":
        makespan = model.new_int_var(0, horizon, "")
        model.add_max_equality(makespan, ends)
        model.add_hint(makespan, max(first_ends.values()))
        model.minimize(makespan)
    else:
        lates = [model.new_int_var(0, horizon, "") for _ in jobs]
        for number, job in enumerate(jobs):
            model.add(lates[number] >= ends[number] - job.due)
            model.add_hint(lates[number], max(first_ends[number] - job.due, 0))
        model.minimize(sum(job.weight * late for job, late in zip(jobs, lates, strict=True)))

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 2
    solver.parameters.use_lns_only = True
    solver.parameters.linearization_level = 0
    solver.parameters.random_seed = seed
    # Its presolve would take all the time on the larger models.
    solver.parameters.cp_model_presolve = len(jobs) < 200
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return plan
    order = sorted(range(len(jobs)), key=lambda j: solver.value(ends[j]))
    return [
        [j for j in order if m in places[j] and solver.value(places[j][m])]
        for m in range(factory.machines)
    ]


def checked(salvo: str, folder: Path, plan: Path, objective: str) -> float:
    command = [salvo, "check", str(folder), str(plan), "--objective", objective]
    verdict = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return float(re.findall(r"feasible: objective ([^,]+),", verdict)[0])


def compare(
    options: argparse.Namespace, count: int, seed: int, objective: str, folder: Path
) -> None:
    factory = generated(count, seed)
    write_tables(factory, folder)
    ours, theirs = folder / "salvo.csv", folder / "cp-sat.csv"
    limits = ["--time-limit", str(options.seconds), "--threads", "1", "--seed", str(seed)]
    command = [options.salvo, "solve", folder, "--objective", objective, "--output", ours, *limits]
    subprocess.run(command, check=True, capture_output=True)
    plan = with_cp_sat(factory, objective, options.peer_seconds, seed)
    rows = [[f"J{job}", f"M{machine}"] for machine, jobs in enumerate(plan) for job in jobs]
    write_rows(theirs, [["job", "machine"], *rows])
    values = [checked(options.salvo, folder, path, objective) for path in (ours, theirs)]
    print(count, seed, objective, *values, sep=",", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--salvo", default="salvo", help="the path of the program")
    parser.add_argument("--jobs", type=int, nargs="+", default=[50, 200, 1000])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--objectives", nargs="+", default=["tardiness", "makespan"])
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--peer-seconds", type=float, default=60)
    parser.add_argument("--write", type=Path, help="only write the factories, into this folder")
    options = parser.parse_args()
    cases = list(itertools.product(options.jobs, options.seeds))
    if options.write:
        for count, seed in cases:
            write_tables(generated(count, seed), options.write / f"factory-{count}-{seed}")
        return
    print("jobs,seed,objective,salvo,cp_sat")
    for (count, seed), objective in itertools.product(cases, options.objectives):
        with tempfile.TemporaryDirectory() as folder:
            compare(options, count, seed, objective, Path(folder))


if __name__ == "__main__":
    main()
