"""scikit-build-core, with the toolchain that the scripts find or install."""

import os
import subprocess
from pathlib import Path

from scikit_build_core import build
from scikit_build_core.build import (
    build_sdist,
    get_requires_for_build_sdist,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_wheel",
]

Settings = dict[str, list[str] | str]
TOOLCHAIN = Path(__file__).resolve().parents[2] / "scripts" / "toolchain.sh"
# It prints CMake's arguments line by line, and then the variables, each between zeros.
QUESTION = r"""set -euo pipefail; source "$0"; use_wheel_toolchain
printf '%s\n' "${cmake_args[@]}"; printf '\0'; env -0"""


def with_toolchain(settings: Settings | None) -> Settings:
    """Takes on the toolchain's environment, and adds its arguments for CMake to the settings."""
    # pip's own PYTHONPATH would keep conda from starting.
    outside = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    answer = subprocess.run(
        ["bash", "-c", QUESTION, TOOLCHAIN], env=outside, stdout=subprocess.PIPE, check=False
    )
    if answer.returncode != 0:
        raise SystemExit("salvo: there is no toolchain; docs/building.md says what it needs")
    arguments, *variables, _ = os.fsdecode(answer.stdout).split("\0")
    for name in outside:
        del os.environ[name]
    for variable in variables:
        name, value = variable.split("=", 1)
        os.environ[name] = value
    given = (settings or {}).get("cmake.args", [])
    given = given.split(";") if isinstance(given, str) else given
    return {**(settings or {}), "cmake.args": ["--fresh", *arguments.splitlines(), *given]}


def get_requires_for_build_wheel(config_settings: Settings | None = None) -> list[str]:
    return build.get_requires_for_build_wheel(with_toolchain(config_settings))


def build_wheel(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    return build.build_wheel(wheel_directory, with_toolchain(config_settings), metadata_directory)
