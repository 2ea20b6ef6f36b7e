"""Arrays and tables give what their files give."""

import json
import pickle
import zipfile

import numpy as np
import pandas as pd
import pytest
from support import INSTANCES, ROOT, assert_same_search, roads, solved_by_command

import salvo

STOPS = pd.DataFrame({"name": [f"shop {i}" for i in range(1, 30)], "demand": np.arange(29) % 5 + 1})
VANS = [{"capacity": 20}]


def routed(distances, stops=STOPS, **keys):
    return salvo.solve(salvo.routing(stops, VANS, distances=distances, **keys), iterations=50)


def test_a_matrix_is_its_saved_file(tmp_path):
    instance = salvo.routing(STOPS, VANS, distances=roads(30))
    instance.save(tmp_path / "shops.json")
    record = solved_by_command(tmp_path, tmp_path / "shops.json", "--iterations", 50)
    assert_same_search(salvo.solve(instance, iterations=50), record)


def test_a_matrix_is_neither_copied_nor_text():
    matrix = roads(30)
    instance = salvo.routing(STOPS, VANS, distances=matrix)
    assert [np.shares_memory(held, matrix) for held in instance.matrices.values()] == [True]
    assert isinstance(json.loads(instance.content)["distances"], str)


@pytest.mark.parametrize(
    "form",
    [
        *(lambda m, kind=kind: m.astype(kind) for kind in ("f4", "i4", "i8", "u1", ">f8", "O")),
        np.asfortranarray,
        lambda m: m.repeat(2, axis=1)[:, ::2],
        np.ndarray.tolist,
        pd.DataFrame,
    ],
)
def test_the_form_of_a_matrix_does_not_matter(form):
    assert_same_search(routed(form(roads(30))), routed(roads(30)).record)


def test_labels_outrank_positions():
    names = ["yard", *STOPS.name]
    frame = pd.DataFrame(roads(30), names, names)
    shuffled = frame.sample(frac=1, random_state=1).sample(frac=1, axis=1, random_state=2)
    assert_same_search(routed(shuffled, depots=[{"name": "yard"}]), routed(roads(30)).record)
    with pytest.raises(salvo.InputError, match="lack 'shop 3'"):
        routed(frame.drop(index="shop 3"))


def test_a_missing_road_is_not_driven():
    matrix = roads(30)
    first = routed(matrix).solution["routes"][0]["customers"][0]
    matrix[0, first] = np.inf
    assert first not in [route["customers"][0] for route in routed(matrix).solution["routes"]]


@pytest.mark.parametrize("cell", [np.nan, -2])
def test_a_wrong_cell_is_named(cell):
    matrix = roads(30)
    matrix[4, 7] = cell
    with pytest.raises(salvo.InputError, match="/distances/4/7"):
        routed(matrix)


def test_a_wrong_shape_is_named():
    with pytest.raises(salvo.InputError, match=r"/distances.*30"):
        routed(roads(29))


def test_a_changed_matrix_does_not_replay():
    matrix = roads(30)
    result = routed(matrix)
    assert salvo.replay(pickle.loads(pickle.dumps(result)))
    matrix[3, 4] += 1
    with pytest.raises(salvo.InputError):
        salvo.replay(result)


def test_tables_of_stops_and_vehicles_are_their_files(tmp_path):
    stops, fleet = INSTANCES / "parcels.csv", INSTANCES / "parcels-fleet.csv"
    record = solved_by_command(tmp_path, stops, "--fleet", fleet, "--iterations", 30)
    table, vans = pd.read_csv(stops), pd.read_csv(fleet)
    assert_same_search(salvo.solve(table, fleet=vans, iterations=30), record)
    table["ready"] = pd.to_timedelta(table.ready + ":00")
    assert_same_search(salvo.solve(table.set_index("name"), fleet=vans, iterations=30), record)
    places = dict(iter(table.drop(columns="kind").groupby(table.kind)))
    instance = salvo.routing(places["stop"], vans, depots=places["depot"])
    assert_same_search(salvo.solve(instance, iterations=30), record)


def test_a_number_with_three_decimals_is_not_thousands():
    table = pd.DataFrame({"kind": ["depot", "stop"], "x": [0, 1.125], "y": 0})
    assert salvo.solve(table, iterations=1).objective == 2.25


def test_names_stay_text():
    names = ["007", "=1+1", "<b>Café</b>", "1.10"]
    result = routed(roads(5), {"name": names, "demand": 1}, name="<script>")
    assert set(names) <= set(result.table()["name"])
    assert "<script>" not in result._repr_html_()


def test_machines_are_their_file(tmp_path):
    random = np.random.default_rng(1)
    processing, setups = random.integers(1, 99, (12, 3)), random.integers(1, 49, (3, 12, 12))
    setups *= 1 - np.eye(12, dtype=int)
    lines = ["12 3 1", "3"]
    lines += [" ".join(f"{i} {time}" for i, time in enumerate(row)) for row in processing]
    lines += ["SSD"]
    for machine, matrix in enumerate(setups):
        lines += [f"M{machine}", *(" ".join(map(str, row)) for row in matrix)]
    (tmp_path / "jobs.txt").write_text("\n".join(lines) + "\n")
    record = solved_by_command(tmp_path, tmp_path / "jobs.txt", "--iterations", 50)
    assert_same_search(salvo.solve(salvo.machines(processing, setups), iterations=50), record)
    assert_same_search(
        salvo.solve(salvo.machines(processing, setups[0]), iterations=50),
        salvo.solve(salvo.machines(processing, [setups[0]] * 3), iterations=50).record,
    )


def test_buses_are_their_file(tmp_path):
    path = INSTANCES / "buses-120x3.inp"
    numbers = np.array(path.read_text().split(), dtype=int)
    costs = numbers[5:].reshape(123, 123)
    record = solved_by_command(tmp_path, path, "--iterations", 20)
    for matrix in (costs, np.where(costs < 0, np.inf, costs)):
        instance = salvo.buses(numbers[2:5], costs=matrix)
        assert_same_search(salvo.solve(instance, iterations=20), record)


def test_a_timetable_needs_a_bus_for_each_trip_under_way():
    trips = pd.DataFrame({"from": [1, 2, 1], "to": [2, 1, 2], "start": [0, 40, 10]})
    trips["end"] = trips.start + 30
    instance = salvo.buses([5], trips=trips, travel_minutes=15 * (1 - np.eye(3)))
    assert len(salvo.solve(instance, iterations=5).solution["vehicles"]) == 2


def test_freight_is_its_file():
    path = INSTANCES / "transbras.json"
    stated = json.loads(path.read_text())
    kind = stated["vehicle_types"][0]
    instance = salvo.freight(
        terminals=stated["terminals"],
        periods=stated["periods"],
        travel_time=np.array(stated["travel_time"]),
        vehicle_types=[
            {
                "profit": np.array(kind["profit"]),
                "empty_cost": np.array(kind["empty_cost"]),
                "supply": pd.DataFrame(kind["supply"]),
            }
        ],
        loads=pd.DataFrame(stated["loads"]),
    )
    assert_same_search(salvo.solve(instance, iterations=5), salvo.solve(path, iterations=5).record)


@pytest.mark.filterwarnings("ignore::salvo.SalvoWarning")
@pytest.mark.parametrize("name", ["paint-shop", "haulier"])
def test_tables_are_their_folder(name):
    frames = {path.stem: pd.read_csv(path) for path in (INSTANCES / name).glob("*.csv")}
    result = salvo.solve(salvo.tables(**frames), iterations=30)
    assert_same_search(result, salvo.solve(INSTANCES / name, iterations=30).record)


@pytest.mark.filterwarnings("ignore::salvo.SalvoWarning")
def test_tables_are_their_feed():
    path = ROOT / "tests/faults/gtfs-dwell.zip"
    with zipfile.ZipFile(path) as feed:
        frames = {name[:-4]: pd.read_csv(feed.open(name)) for name in feed.namelist()}
    options = {"date": pd.Timestamp("2024-07-17"), "iterations": 5}
    result = salvo.solve(salvo.tables(**frames), **options)
    assert_same_search(result, salvo.solve(path, **options).record)
