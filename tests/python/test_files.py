"""Paths and dicts give what the command line gives."""

import json
import re
import shutil

import pytest
from support import CITY, INSTANCES, assert_same_search, command, solved_by_command

import salvo
from salvo import _core

EXAMPLES = [
    "cvrp-200.vrp",
    "vrptw-100.vrp",
    "bakery.json",
    "delivery-day.json",
    "machines-40x5.txt",
    "paint-shop",
    "buses-120x3.inp",
    "transbras.json",
    "haulier",
]


@pytest.mark.filterwarnings("ignore::salvo.SalvoWarning")
@pytest.mark.parametrize("name", EXAMPLES)
def test_a_path_is_solved_checked_and_replayed_as_by_the_command(name, tmp_path):
    path = INSTANCES / name
    record = solved_by_command(tmp_path, path, "--iterations", 30, "--seed", 2)
    result = salvo.solve(path, iterations=30, seed=2)
    assert_same_search(result, record)
    assert (result.solution, result.bound) == (record["solution"], record["bound"])
    assert result.record.keys() == record.keys()
    assert result.history[-1]["objective"] == pytest.approx(result.objective)
    for claim in (result, result.record, result.solution, tmp_path / "command.json"):
        assert salvo.check(path, claim).objective == result.objective
    assert salvo.replay(result, backend="scalar")
    assert salvo.replay(tmp_path / "command.json")
    assert len(result.table()) > 0
    assert "data:image/svg+xml" in result._repr_html_()


@pytest.mark.parametrize("name", ["bakery.json", "delivery-day.json", "transbras.json"])
def test_a_dict_is_its_file(name):
    path = INSTANCES / name
    result = salvo.solve(json.loads(path.read_text()), iterations=30)
    assert_same_search(result, salvo.solve(path, iterations=30).record)
    assert salvo.replay(result)


@pytest.mark.filterwarnings("ignore:--neighbourhoods has no effect")
def test_keywords_are_the_options_of_their_names(tmp_path):
    words = "--iterations 20 --algorithm sa --width 2 --trials 8 --start grasp --open-routes"
    words += " --rounding ceil --set end_size=0.5 --neighbourhoods relocate,tails"
    result = salvo.solve(
        CITY,
        iterations=20,
        algorithm="sa",
        width=2,
        trials=8,
        start="grasp",
        open_routes=True,
        rounding="ceil",
        parameters={"end_size": 0.5},
        neighbourhoods=["relocate", "tails"],
        target=None,
    )
    assert_same_search(result, solved_by_command(tmp_path, CITY, *words.split()))


def test_every_option_of_the_command_is_a_keyword():
    options = set(re.findall(r"^ +(?:-\w, *)?--([a-z][-\w]+)", command("solve", "--help"), re.M))
    keywords = {name.replace("_", "-") for name in salvo.SolveOptions.__annotations__}
    assert options - keywords == {"help", "quiet", "json", "set", "list-parameters"}
    assert keywords - options == {"parameters"}
    assert set(_core.reading_options) <= keywords


def test_outputs_are_written_then_or_later(tmp_path):
    result = salvo.solve(CITY, iterations=9, output=tmp_path / "a.sol", plot=tmp_path / "a.svg")
    for ending in ("sol", "svg"):
        result.save(tmp_path / f"b.{ending}")
        assert (tmp_path / f"b.{ending}").read_text() == (tmp_path / f"a.{ending}").read_text()
    result.save(tmp_path / "b.json")
    command("check", CITY, tmp_path / "b.json")
    assert salvo.load_result(tmp_path / "b.json").table().equals(result.table())


def test_saving_never_replaces_the_instance(tmp_path):
    path = shutil.copy(INSTANCES / "bakery.json", tmp_path)
    with pytest.raises(salvo.InputError, match="overwrite"):
        salvo.solve(path, iterations=1).save(path)
    assert salvo.solve(path, iterations=1).feasible


def test_a_result_whose_instance_has_changed_is_not_drawn_on_it(tmp_path):
    path = tmp_path / "city.vrp"
    shutil.copy(CITY, path)
    result = salvo.solve(path, iterations=1)
    command("generate", "cvrp", "--customers", 200, "--seed", 9, "--output", path)
    assert "no picture" in result._repr_html_()
    assert result.objective > 0


def test_a_plan_can_be_checked_and_improved():
    result = salvo.solve(CITY, iterations=200)
    assert salvo.check(CITY, result.table()).objective == result.objective
    for initial in (result, result.table(), result.solution):
        assert salvo.solve(CITY, iterations=1, initial=initial).objective <= result.objective


def test_a_wrong_claim_is_false():
    record = salvo.solve(CITY, iterations=5).record
    verdict = salvo.check(CITY, record | {"objective": record["objective"] - 1})
    assert not verdict and verdict.feasible
    verdict = salvo.check(CITY, {"routes": record["solution"]["routes"][1:]})
    assert not verdict and not verdict.feasible and verdict.fault
    assert not salvo.replay(record | {"run": record["run"] | {"seed": 7}})


def test_a_campaign_is_a_table_and_stays_as_it_is(tmp_path):
    study = tmp_path / "study.toml"
    study.write_text(f"instances = [{json.dumps(str(CITY))}]\nseeds = [1, 2]\niterations = 5\n")
    command("bench", study, "--output", tmp_path / "runs")
    before = sorted(tmp_path.rglob("*"))
    with pytest.warns(salvo.SalvoWarning, match="without a best known value"):
        runs = salvo.load_campaign(tmp_path / "runs")
    assert sorted(tmp_path.rglob("*")) == before
    assert dict(zip(runs.seed, runs.objective, strict=True)) == {
        seed: salvo.solve(CITY, iterations=5, seed=seed).objective for seed in (1, 2)
    }
    with pytest.raises(salvo.InputError, match="runs"):
        salvo.load_campaign(tmp_path / "runs", "walks")
