"""A search shares its process: threads, signals, errors, and other libraries."""

import multiprocessing
import os
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
from support import CITY, INSTANCES, assert_same_search, command, in_new_process

import salvo

FOREVER = 3600
PACKAGE = Path(salvo.__file__).parent


def test_two_searches_run_at_once():
    both_under_way = threading.Barrier(2, timeout=60)

    def meet(_progress):
        both_under_way.wait()
        return True

    with ThreadPoolExecutor(2) as pool:
        search = partial(salvo.solve, time_limit=FOREVER, progress=meet, threads=1, backend="cpu")
        results = list(pool.map(search, [CITY, INSTANCES / "vrptw-100.vrp"]))
    assert [result.stopped_by for result in results] == ["signal"] * 2


def test_threads_do_not_change_a_search():
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda _: salvo.solve(CITY, iterations=300), range(4)))
    assert {result.trajectory for result in results} == {
        salvo.solve(CITY, iterations=300).trajectory
    }


def test_another_thread_can_stop_a_search():
    stop = threading.Event()
    threading.Timer(0.3, stop.set).start()
    assert salvo.solve(CITY, time_limit=FOREVER, stop=stop).stopped_by == "signal"


def press_ctrl_c(seen, progress):
    # A job in the background would ignore it.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if progress.objective is not None and not seen:
        seen.append(progress.objective)
        os.kill(os.getpid(), signal.SIGINT)


def test_ctrl_c_keeps_the_best_solution():
    seen = []
    result = salvo.solve(CITY, time_limit=FOREVER, progress=partial(press_ctrl_c, seen))
    assert result.stopped_by == "signal"
    assert salvo.check(CITY, result).objective <= seen[0]


def test_ctrl_c_can_raise():
    with pytest.raises(salvo.Interrupted) as caught:
        press = partial(press_ctrl_c, [])
        salvo.solve(CITY, time_limit=FOREVER, progress=press, raise_on_interrupt=True)
    assert salvo.check(CITY, caught.value.result)


def test_what_a_callback_raises_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        salvo.solve(CITY, time_limit=FOREVER, progress=lambda _: 1 / 0)


def test_the_bar_shows_the_best_objective(capsys):
    result = salvo.solve(CITY, iterations=2000, progress=True)
    last = capsys.readouterr().err.split("\r")[-1]
    assert "100%" in last and f"best {result.objective:.0f}" in last


def test_the_interpreter_can_end_during_a_search():
    code = """import salvo, sys, threading
began = threading.Event()
options = {"time_limit": 3600, "progress": lambda _: began.set()}
threading.Thread(target=salvo.solve, args=sys.argv[1:], kwargs=options, daemon=True).start()
print(began.wait())"""
    assert in_new_process(code, CITY) == "True\n"


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.parametrize("name", ["cvrp-200.vrp", "buses-120x3.inp", "transbras.json"])
def test_child_processes_solve_after_their_parent(method, name):
    search = partial(salvo.solve, iterations=20)
    record = search(INSTANCES / name).record
    with multiprocessing.get_context(method).Pool(2) as pool:
        for result in pool.map_async(search, [INSTANCES / name] * 2).get(60):
            assert_same_search(result, record)
        with pytest.raises(salvo.InputError, match="nowhere"):
            pool.apply_async(search, ["nowhere.vrp"]).get(60)


@pytest.mark.parametrize("imports", ["highspy, salvo", "salvo, highspy"])
@pytest.mark.parametrize("scope", ["RTLD_LOCAL", "RTLD_GLOBAL"])
def test_it_works_beside_another_highs(imports, scope):
    code = f"""import os, sys
sys.setdlopenflags(os.RTLD_NOW | os.{scope})
import {imports}
for _ in range(2):
    model = highspy.Highs()
    model.silent()
    model.maximize(model.addIntegral(ub=2.5))
    print(model.getObjectiveValue(), salvo.solve(sys.argv[1], iterations=5).objective)"""
    assert in_new_process(code, INSTANCES / "transbras.json") == "2.0 4.4\n" * 2


def test_errors_have_the_words_of_the_library(tmp_path):
    path = tmp_path / "broken.vrp"
    path.write_text(CITY.read_text().replace("CAPACITY : ", "CAPACITY : x"))
    with pytest.raises(salvo.InputError, match=r"broken.vrp:\d+: ") as caught:
        salvo.solve(path)
    words = [os.environ["SALVO_PROGRAM"], "solve", path]
    assert str(caught.value) in subprocess.run(words, capture_output=True, text=True).stderr
    with pytest.raises(salvo.BackendError):
        salvo.solve(CITY, backend="cuda", device=99)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"timelimit": 1}, TypeError, "did you mean time_limit"),
        ({"seed": 1.5}, TypeError, "whole number"),
        ({"seed": -1}, salvo.InputError, "seed"),
        ({"time_limit": float("nan")}, salvo.InputError, "time"),
        ({"open_routes": "no"}, TypeError, "True or False"),
        ({"algorithm": "magic"}, salvo.InputError, "magic"),
        ({"backend": "abacus"}, salvo.InputError, "abacus"),
        ({"width": 0}, salvo.InputError, "width"),
        ({"parameters": {"luck": 1}}, salvo.InputError, "luck"),
    ],
)
def test_a_wrong_option_is_refused(options, kind, words):
    with pytest.raises(kind, match=words):
        salvo.solve(CITY, iterations=1, **options)


def test_a_warning_points_at_the_caller():
    instance = {"depots": [{"x": 0, "y": 0}], "stops": [{"x": 3, "y": 4}], "vehicles": [{}]}
    with pytest.warns(salvo.SalvoWarning, match="improvement") as caught:
        salvo.solve(
            instance, iterations=1, algorithm="sa", improvement="best", parameters={"move_share": 0}
        )
    assert caught[0].filename == __file__


def test_the_package_has_the_command():
    words = [Path(sys.executable).with_name("salvo"), "devices"]
    printed = subprocess.run(words, env={}, check=True, stdout=subprocess.PIPE, text=True).stdout
    assert printed == command("devices")
    assert ("HiGHS 1" in printed) == (salvo.build_info().solver is not None)


def test_a_wheel_with_libraries_loads_no_others():
    if not list(PACKAGE.glob("lib/salvo/*-salvo.so*")):
        pytest.skip("the system's toolchain makes a wheel that uses the system's libraries")
    for file in [PACKAGE / "bin/salvo", *PACKAGE.glob("*.so")]:
        loaded = subprocess.run(["ldd", file], check=True, capture_output=True, text=True).stdout
        others = {line.split()[0] for line in loaded.splitlines() if str(PACKAGE) not in line}
        stems = {name.split(".")[0] for name in others if name.startswith("lib")}
        assert stems <= {"libc", "libm", "libdl", "librt", "libpthread", "libgcc_s"}
    # Systems with glibc 2.28 have the libgcc of GCC 8.
    for file in PACKAGE.glob("lib/salvo/*"):
        assert not re.search(rb"\0GCC_(9|\d\d)\.", file.read_bytes()), file
