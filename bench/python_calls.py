"""Times what the Python package costs besides the search. Run it where salvo is installed."""

import os
import signal
import statistics
import threading
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import salvo


def report(label: str, repeats: int, measure: Callable[[], float]) -> None:
    times = [1000 * measure() for _ in range(repeats)]
    print(f"{label}: median {statistics.median(times):.2f} ms, at most {max(times):.2f} ms")


def roads(stops: int) -> NDArray[np.float64]:
    """Whole lengths between a depot and the stops, which differ by direction."""
    random = np.random.default_rng(1)
    x, y = random.uniform(0, 10_000, (2, stops + 1))
    lengths: NDArray[np.float64] = np.hypot(x[:, None] - x, y[:, None] - y)
    return (lengths * random.uniform(1, 1.2, lengths.shape)).round()


def deliveries(matrix: NDArray[np.generic]) -> salvo.Instance:
    demands = np.arange(len(matrix) - 1) % 9 + 1
    return salvo.routing({"demand": demands}, [{"capacity": 100}], distances=matrix)


def handing_over(matrix: NDArray[np.generic]) -> float:
    """From the arrays until the solver has read, checked and hashed the instance."""
    began = time.perf_counter()
    instance = deliveries(matrix)
    built = time.perf_counter() - began
    return built + float(salvo.solve(instance, iterations=0).record["run"]["reading_seconds"])


def besides_search(matrix: NDArray[np.generic]) -> float:
    began = time.perf_counter()
    result = salvo.solve(deliveries(matrix), iterations=1)
    return time.perf_counter() - began - float(result.record["run"]["search_seconds"])


def after_ctrl_c(matrix: NDArray[np.generic]) -> float:
    delay = 5  # By then the search has begun.
    threading.Timer(delay, os.kill, [os.getpid(), signal.SIGINT]).start()
    began = time.perf_counter()
    salvo.solve(deliveries(matrix), time_limit=600)
    return time.perf_counter() - began - delay


def main() -> None:
    # A job in the background would ignore it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    large = roads(5000)
    for kind in ("float64", "int32"):
        report(f"Handing over 5,000 stops, {kind}", 7, partial(handing_over, large.astype(kind)))
    report("A whole call on those, besides its search", 3, partial(besides_search, large))
    report("A whole call on 5 stops, besides its search", 200, partial(besides_search, roads(5)))
    report("From Ctrl-C to the result, 5,000 stops", 3, partial(after_ctrl_c, large))


if __name__ == "__main__":
    main()
