"""Vehicle routing, machine scheduling, bus scheduling and freight allocation, on GPU or CPU.

>>> result = salvo.solve("city.vrp", time_limit=5)
>>> result.objective, result.bound, result.solution

`solve` also takes a dict in a JSON format, a pandas table of stops, or what `routing`, `machines`,
`buses`, `freight` and `tables` build from arrays and tables.
"""

from salvo._build import BuildInfo, build_info
from salvo._campaigns import load_campaign
from salvo._core import version as __version__
from salvo._errors import BackendError, Error, InputError, Interrupted, SalvoWarning
from salvo._instances import Instance
from salvo._keywords import ReadingOptions, ReplayOptions, SolveOptions
from salvo._problems import buses, freight, machines, routing, tables
from salvo._progress import Progress
from salvo._results import Result, load_result
from salvo._solving import solve
from salvo._verifying import Check, Replay, check, replay

__all__ = [
    "BackendError",
    "BuildInfo",
    "Check",
    "Error",
    "InputError",
    "Instance",
    "Interrupted",
    "Progress",
    "ReadingOptions",
    "Replay",
    "ReplayOptions",
    "Result",
    "SalvoWarning",
    "SolveOptions",
    "__version__",
    "build_info",
    "buses",
    "check",
    "freight",
    "load_campaign",
    "load_result",
    "machines",
    "replay",
    "routing",
    "solve",
    "tables",
]
