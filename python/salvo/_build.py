"""What this build can do."""

from dataclasses import dataclass

from salvo import _core


@dataclass(frozen=True, repr=False)
class BuildInfo:
    """The backends and algorithms that were built. `salvo devices` lists the usable GPUs."""

    version: str
    commit: str
    compiler: str
    backends: list[str]
    solver: str | None
    """The build of HiGHS, or None without it."""
    algorithms: dict[str, list[str]]
    """By problem."""

    def __repr__(self) -> str:
        no_gpu = "" if "cuda" in self.backends else "; built without CUDA, so it cannot use a GPU"
        no_solver = "none; columns, exact, hybrid and the pool of routes need HiGHS"
        lines = [
            f"salvo {self.version} ({self.commit}), built with {self.compiler}",
            f"backends  {', '.join(self.backends)}{no_gpu}",
            f"solver    {self.solver or no_solver}",
            *(f"{problem:<10}{', '.join(names)}" for problem, names in self.algorithms.items()),
        ]
        return "\n".join(lines)


def build_info() -> BuildInfo:
    """Says which backends and algorithms this build has."""
    algorithms = {problem: list(names) for problem, names in _core.algorithms.items()}
    return BuildInfo(
        _core.version,
        _core.commit,
        _core.compiler,
        list(_core.backends),
        _core.solver or None,
        algorithms,
    )
