"""Runs the salvo program for the benchmarks."""

import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

PROGRAM = Path(__file__).resolve().parent.parent / "build" / "salvo"


@dataclass
class Run:
    record: dict[str, Any]
    wall_seconds: float
    peak_megabytes: float


def solve(instance: Path, *arguments: object, program: Path = PROGRAM) -> Run:
    """Raises unless the search finds a feasible solution."""
    command = [str(word) for word in (program, "solve", instance, "--json", "--quiet", *arguments)]
    started = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    return Run(json.loads(output), time.monotonic() - started, usage.ru_maxrss / 1024)
