"""What the tests share."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
INSTANCES = ROOT / "instances"
CITY = INSTANCES / "cvrp-200.vrp"


def command(*arguments):
    """Runs the program of the checkout's build, and returns what it prints."""
    words = [os.environ["SALVO_PROGRAM"], *map(str, arguments)]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def solved_by_command(folder, *arguments):
    command("solve", *arguments, "--quiet", "--output", folder / "command.json")
    return json.loads((folder / "command.json").read_text())


def assert_same_search(result, record):
    assert result.feasible
    assert result.trajectory == record["run"]["trajectory"]
    assert result.objective == record["objective"]


def in_new_process(code, *arguments):
    """Runs Python code, and returns what it prints."""
    words = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True, timeout=120).stdout


def roads(places, seed=1):
    """Whole lengths that differ by direction."""
    random = np.random.default_rng(seed)
    points = random.uniform(0, 100, (places, 2))
    lengths = np.linalg.norm(points[:, None] - points, axis=2).round()
    return (lengths + random.integers(0, 5, lengths.shape)) * (1 - np.eye(places))
