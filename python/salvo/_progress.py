"""How far a search has got, and the bar that shows it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Progress:
    """What a progress callback gets."""

    seconds: float
    iteration: int
    objective: float | None
    """Of the best feasible solution so far."""


Callback: TypeAlias = Callable[[Progress], object]


@contextmanager
def follower(
    progress: bool | Callback, time_limit: float | None = None, iterations: int | None = None
) -> Iterator[Callback | None]:
    """Gives the callback that `progress` asks for: none, the caller's own, or that of a bar."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return
    from tqdm import tqdm

    has_end = bool(time_limit or iterations)
    shape = "{percentage:3.0f}%|{bar}| " * has_end + "{elapsed}{postfix}"
    with tqdm(total=1 if has_end else None, bar_format=shape) as bar:

        def show(reached: Progress) -> None:
            limits = ((reached.seconds, time_limit), (reached.iteration, iterations))
            bar.n = min(1, max((done / limit for done, limit in limits if limit), default=0))
            best = (
                "not feasible yet"
                if reached.objective is None
                else f"best {reached.objective:.12g}"
            )
            bar.set_postfix_str(f"iteration {reached.iteration:,}, {best}")

        yield show
