#!/usr/bin/env bash
# Builds the wheel, installs it in a fresh environment, and tests that: run.sh SALVO [PYTEST ARGUMENT]...
set -euo pipefail
# shellcheck source=scripts/toolchain.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/toolchain.sh"
program=$(realpath "$1")
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

use_toolchain
tools=$(python_environment)
"$tools" -m pip wheel --quiet --no-deps --no-build-isolation --wheel-dir . "$root"
"$tools" -m venv --without-pip fresh
python=$work/fresh/bin/python
"$tools" -m pip --python "$python" install --quiet --no-deps --no-index salvo_solver-*.whl

# So far it has neither NumPy nor pandas.
env -i "$python" -c 'import salvo, sys; assert salvo.solve(sys.argv[1], iterations=5).feasible' \
  "$root/instances/cvrp-200.vrp"

packages='import sysconfig; print(sysconfig.get_path("purelib"))'
"$tools" -c "$packages" >"$("$python" -c "$packages")/tools.pth"
env -i HOME="$work" PATH=/usr/bin:/bin PYTHONDONTWRITEBYTECODE=1 SALVO_PROGRAM="$program" \
  "$python" -m pytest --quiet -p no:cacheprovider --basetemp "$work/tests" "$root/tests/python" "$@"
