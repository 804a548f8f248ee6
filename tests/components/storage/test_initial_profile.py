"""Expected values are exact: a straight profile has the mean of its ends, and holds the heat of that mean."""

import json

import pytest

import plantsim
from plantsim.parameters.groups import as_written
from plantsim.validation.bench import bench
from tests.helpers import daggett, run_text, write_plant

BED = {"height": "2 m", "diameter": "1 m", "insulation": None}
STORES = {
    "tank": {"volume": "2 m^3", "height": "2 m", "conductance": "0 W/K"},
    "packed_bed": BED,
    "capsule_store": BED | {"material": "concrete"},
    "solid_store": {"length": "1 m", "in_series": 2, "diameter": "1 m", "insulation": None},
}
LINE = [{"height": "200 cm", "temperature": "80 degC"}, {"height": "0 m", "temperature": "40 degC"}]


def load(folder, kind, **changes):
    components = {
        "store": {"type": kind, **STORES[kind], "fluid": "water", **changes},
        "load": {"type": "heat_load", "rating": "2 kW", "temperature": "50 degC"},
        "sun": {"type": "collector", "area": "4 m^2", "optical_efficiency": 0.75, "a1": "3 W/m2K"},
    }
    data = {"components": components, "connections": ["store -> load -> store", "store -> sun -> store"]}
    return plantsim.load_plant(write_plant(folder, json.dumps(data)))


@pytest.mark.parametrize("kind", STORES)
def test_a_store_starts_hot_at_its_top_and_gives_up_the_heat_of_its_profile(kind):
    def drained(**start):
        return bench(
            kind, STORES[kind] | start, {"fluid": ("water", 20, [0] + [-0.1] * 40)}, seconds=[60] + [3600] * 40
        )

    sloped, level = drained(initial_profile=LINE), drained(initial_temperature="60 degC")
    assert 75 < sloped["top_c" if kind == "tank" else "hot_end_c"][0] < 80
    assert sloped["out_kw"][1:].sum() == pytest.approx(level["out_kw"][1:].sum(), rel=0.01)


@pytest.mark.parametrize("kind", STORES)
def test_a_file_gives_what_its_rows_give_and_both_are_recorded(tmp_path, kind):
    (tmp_path / "start.csv").write_text("Height m;Temperature C\n0;40,0\n2;80,0\n")
    results = []
    for profile in (LINE, "start.csv"):
        plant = load(tmp_path, kind, initial_profile=profile)
        given = plant.components["store"].parameters
        assert type(given).model_validate(as_written(given)) == given
        results.append(plantsim.simulate(plant, daggett().part(0, 24)).hourly.to_numpy())
    assert results[0] == pytest.approx(results[1], nan_ok=True)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"initial_profile": LINE, "initial_temperature": "50 degC"}, "either"),
        ({"initial_profile": []}, "needs a row"),
        ({"initial_profile": LINE * 2}, "0 m twice"),
        ({"initial_profile": [{"height": "3 m", "temperature": "50 degC"}]}, "ends at 2 m"),
        ({"initial_profile": [{"height": "1 m", "temperature": "500 degC"}]}, "initial_profile's hottest"),
        ({"initial_profile": [{"height": "1 m", "temperatur": "50 degC"}]}, 'Did you mean "temperature"'),
        ({"initial_profile": [[1, 50]]}, "expected a mapping"),
        ({"initial_profile": {"file": "bad.csv"}}, "a file name"),
        ({"initial_profile": "none.csv"}, "there is no file"),
        ({"initial_profile": "bad.csv"}, "bad.csv:3: temperature_c"),
    ],
)
def test_a_bad_profile_is_refused(tmp_path, changes, message):
    (tmp_path / "bad.csv").write_text("height_m,temperature_c\n0,40\n1,warm\n")
    with pytest.raises(plantsim.InputError, match=message):
        load(tmp_path, "tank", **changes)


def test_a_tank_that_starts_hot_at_the_bottom_turns_over(tmp_path):
    text = """
components:
  tank:
    type: tank
    volume: 1 m^3
    height: 1 m
    conductance: 0 W/K
    initial_profile: [{height: 0 m, temperature: 80 degC}, {height: 1 m, temperature: 20 degC}]
  load: {type: heat_load, rating: 1 kW, temperature: 90 degC, fluid: water}
connections: [tank -> load -> tank]
"""
    assert run_text(tmp_path, text, hours=1).hourly["tank.top_c"].iloc[0] == pytest.approx(50, abs=0.5)
