"""The compiled module. include/salvo describes its types."""

from collections.abc import Mapping, Sequence
from typing import Any, Generic, TypeVar

from numpy.typing import NDArray

_Outcome = TypeVar("_Outcome")

version: str
commit: str
compiler: str
solver: str
backends: list[str]
algorithms: dict[str, list[str]]
reading_options: dict[str, str]

class Input:
    def __init__(
        self,
        path: str,
        content: bytes | None,
        matrices: Mapping[str, NDArray[Any]],
        files: Mapping[str, bytes],
    ) -> None: ...

class Options:
    problem: str
    algorithm: str
    improvement: str
    backend: str
    isa: str
    rounding: str
    initial: str
    checkpoint: str
    tuning: str
    start: str
    acceptance: str
    neighbourhoods: str
    trace: str
    time_limit: float | None
    target: float | None
    iterations: int | None
    width: int | None
    threads: int | None
    trials: int | None
    seed: int
    device: int
    parameters: dict[str, float]
    reading: dict[str, str]
    aim: bool

class Outputs:
    def __init__(
        self, files: Sequence[str], plot: str, feed: str, interval: float | None
    ) -> None: ...

class Progress:
    seconds: float
    iteration: int
    objective: float | None

class Result:
    json: str
    csv: str

class Check:
    holds: bool
    objective: float | None
    fault: str
    report: str

class Replay:
    agrees: bool
    is_of_other_release: bool
    trajectory: str
    report: str

class Task(Generic[_Outcome]):
    def start(self, spent: float, /) -> None: ...
    def fileno(self) -> int: ...
    def has_started(self) -> bool: ...
    def stop(self) -> None: ...
    def take_messages(self) -> list[str]: ...
    def take_progress(self) -> Progress | None: ...
    def finish(self) -> _Outcome: ...

def solve(instance: Input, options: Options, outputs: Outputs, /) -> Task[Result]: ...
def check(instance: Input, solution: Input, options: Options, /) -> Task[Check]: ...
def replay(instance: Input, result: Input, options: Options, /) -> Task[Replay]: ...
def render(instance: Input, result: Input, options: Options, ending: str, /) -> Task[str]: ...
def save(instance: Input, result: Input, options: Options, outputs: Outputs, /) -> Task[str]: ...
def read_result(path: str, /) -> str: ...
def write_file(path: str, content: str, /) -> None: ...
def read_config(path: str, /) -> dict[str, float]: ...
def report_tables(folder: str, /) -> tuple[dict[str, str], list[str]]: ...
