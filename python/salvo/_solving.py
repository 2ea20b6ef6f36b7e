"""Solves an instance."""

from __future__ import annotations

import os
import threading
from typing import TYPE_CHECKING

from salvo import _core
from salvo._errors import Interrupted
from salvo._instances import InstanceLike, instance_of
from salvo._keywords import SolveOptions
from salvo._options import Settings
from salvo._progress import Callback, follower
from salvo._results import AS_RECORDED, Origin, Result
from salvo._tasks import Watch

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    instance: InstanceLike,
    *,
    progress: bool | Callback = False,
    stop: threading.Event | None = None,
    raise_on_interrupt: bool = False,
    **options: Unpack[SolveOptions],
) -> Result:
    """Solves an instance of any of the four problems.

    Other threads run meanwhile, and may solve too. Ctrl-C stops the search, which returns its best
    solution with `stopped_by` "signal". If it finds none, the result's `feasible` is False.

    Args:
        instance: A path; a dict in a JSON format, which may hold arrays and tables; a pandas table
            of stops; or what `routing`, `machines`, `buses`, `freight` or `tables` returns.
        progress: True for a bar. A function gets a `Progress` up to 20 times a second, on the
            calling thread, and may return True to stop the search.
        stop: Stops the search once it is set, as from another thread.
        raise_on_interrupt: Has Ctrl-C raise `Interrupted`, so that it ends a loop of searches too.
        options: Those of the command `salvo solve`, with underscores, such as time_limit,
            iterations, seed, algorithm, backend and threads. `SolveOptions` lists them all.

    Raises:
        InputError: The instance or an option is wrong.
        BackendError: The backend that was asked for cannot run.
    """
    watch = Watch(stop=stop, survives_interrupt=True)
    settings = Settings("solve", options, SolveOptions.__annotations__)
    given = instance_of(instance)
    origin = Origin(
        os.path.abspath("result"), given if given.content else AS_RECORDED, settings.files
    )
    task = _core.solve(given._input(settings.files), settings.options, settings.outputs())
    with follower(progress, settings.options.time_limit, settings.options.iterations) as callback:
        watch.callback = callback
        outcome = watch.run(task, given)
    result = Result(outcome.json, origin, outcome.csv, watch.log)
    if watch.was_interrupted and raise_on_interrupt:
        raise Interrupted(result)
    return result
