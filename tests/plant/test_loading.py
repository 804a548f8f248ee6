"""The loader. Two small component types of its own keep these texts apart from the built-in ones."""

import contextlib
import pickle
from typing import Literal

import networkx as nx
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pydantic import model_validator

from plantsim import components
from plantsim.components.power.grid import Grid
from plantsim.engine.component import Component, ComponentParameters
from plantsim.engine.ports import FluidPort, Role
from plantsim.errors import InputError
from plantsim.parameters.groups import Parameters, parameter
from plantsim.parameters.quantities import FilePath, Length, Money, Power
from plantsim.plant.loading import load_plant


class Wall(Parameters):
    thickness: Length = parameter("4 mm", about="Thickness", gt=0)
    material: Literal["steel", "brick"] = parameter("steel", about="Material")


class BedParameters(ComponentParameters):
    height: Length = parameter(about="Height", gt=0)
    wall: Wall = parameter({}, about="The wall")
    buried: bool = parameter(False, about="Underground")
    refill: Money | None = parameter(None, about="Cost of new rock")

    @model_validator(mode="after")
    def _thin_wall(self):
        if self.wall.thickness > self.height:
            raise ValueError("the wall is thicker than the bed is high")
        return self


class LoadParameters(ComponentParameters):
    rating: Power = parameter("1 kW", about="Rating")
    profile: FilePath | None = parameter(None, about="Demand")


class Bed(Component):
    type_name, Parameters, size_units = "bed", BedParameters, ("m^3",)
    ports = (FluidPort("fluid", Role.HUB, ("air",), optional=True),)


class Load(Component):
    type_name, Parameters, product = "load", LoadParameters, "heat"
    ports = (FluidPort("fluid", Role.LOAD, optional=True),)


PLANT = """\
version: 1
weather: site.csv
components:
  store: &store
    type: bed
    height: 3 m
    wall: {thickness: 1 inch, material: brick}
    cost: {capital: 40 / m3}
  no: *store
  oven: {type: load, profile: site.csv}
connections:
  - store -> oven -> store
economics: {currency: INR}
scenarios:
  tall: {components.store.height: 5 m}
  wrong: {components.store.height: 5}
"""


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.setattr(components, "catalogue", lambda: {"bed": Bed, "grid": Grid, "load": Load})
    (tmp_path / "site.csv").touch()

    def load(text=PLANT, **options):
        (tmp_path / "plant.yaml").write_text(text, encoding="utf-8")
        return load_plant(tmp_path / "plant.yaml", **options)

    return load


def problems(load, text=PLANT, **options):
    with pytest.raises(InputError) as error:
        load(text, **options)
    return list(error.value.problems)


def test_a_plant(load, tmp_path):
    plant = pickle.loads(pickle.dumps(load()))
    assert (plant.name, plant.output, plant.scenario_names) == ("plant", "oven", ("tall", "wrong"))
    assert plant.weather == tmp_path.resolve() / "site.csv"
    assert list(plant.components) == ["store", "no", "oven", "grid"]
    assert plant.components["store"].parameters.wall.thickness == 0.0254
    assert plant.economics.currency == "INR"
    assert isinstance(plant.graph, nx.MultiDiGraph)


def test_the_plant_as_run_loads_from_another_folder(load, tmp_path):
    plant = load(scenario="tall", overrides={"name": "1.10"})
    text = plant.to_yaml()
    assert "thickness: 1 inch" in text
    assert "rating: 1 kW" in text
    (tmp_path / "out").mkdir()
    (tmp_path / "out/plant.yaml").write_text(text, encoding="utf-8")
    again = load_plant(tmp_path / "out/plant.yaml")
    assert (again.name, again.components, again.economics) == ("1.10", plant.components, plant.economics)
    assert again.to_yaml() == text


def test_a_scenario_leaves_aliases_alone_and_overrides_come_last(load):
    parts = load(scenario="tall").components
    assert (parts["store"].parameters.height, parts["no"].parameters.height) == (5, 3)
    plant = load(scenario="tall", overrides={"components.store.height": "6m"})
    assert plant.components["store"].parameters.height == 6


@pytest.mark.parametrize("wall", [{"thickness": "2 mm"}, "{thickness: 2 mm}"])
def test_a_mapping_replaces_a_mapping(load, wall):
    plant = load(overrides={"components.store.wall": wall})
    assert plant.components["store"].parameters.wall == Wall(thickness="2 mm", material="steel")


@pytest.mark.parametrize("null", [None, "null"])
def test_null_removes(load, null):
    plant = load(overrides={"components.no": null, "components.store.wall": null, "economics": null})
    assert "no" not in plant.components
    assert plant.components["store"].parameters.wall == Wall()
    assert plant.economics is None


def test_overrides_add_keys_and_reach_into_lists(load):
    changes = {"components.oven.cost.capital": np.float64(9), "connections.0": "no -> oven -> no"}
    plant = load(overrides=changes | {"components.b.height": "1 m", "components.b.type": "bed"})
    assert "capital: 9.0" in plant.to_yaml()
    assert plant.connections == ("no -> oven -> no",)
    assert plant.components["b"].type is Bed


SMALL = PLANT.replace("  no: *store", "")

# Each case is the text to replace, its replacement, and the one problem that follows.
FILE_ERRORS = """\
height: 3 m | hieght: 3 m | 6: store.hieght: unknown parameter of bed. Did you mean "height"?
height: 3 m | buried: no | 4: store.height: missing. Give a length, such as "2.5 m".
height: 3 m | height: 3 | 6: store.height: 3 needs a unit. Write a length, such as "3 m".
height: 3 m | height: 3 mm | 4: store: the wall is thicker than the bed is high.
material: | x: | 7: store.wall.x: unknown parameter of bed.wall. Choose from: thickness, material.
brick | brik | 7: store.wall.material: "brik" is not a choice. Did you mean "brick"?
{thickness: 1 inch, material: brick} | 4 | 7: store.wall: expected a mapping, such as {thickness: ...}, but got "4".
cost: {capital: 40 / m3} | buried: maybe | 8: store.buried: expected true or false, but got "maybe".
cost: {capital: 40 / m3} | outages: 3 | 8: store.outages: expected a list, such as [a, b], but got "3".
cost: {capital: 40 / m3} | height: 1 m | 8: "height" is given twice, first on line 6. Keep one.
cost: {capital: 40 / m3} | refill: €5 | 8: store.refill: is in EUR, but the plant's currency is INR. Convert it, or set economics.currency.
40 / m3 | $40 / m3 | 8: store.cost.capital: is in $, but the plant's currency is INR. Convert it, or set economics.currency.
40 / m3 | 40 / kW | 8: store.cost.capital: this component has no size in "kW". Write a lump sum, or a price per m^3.
40 / m3 | [1, 4 / kWw] | 8: store.cost.capital.1: unknown unit "kWw". Did you mean "kW"?
type: bed | type: bedd | 5: store.type: unknown type "bedd". Did you mean "bed"?
type: bed | buried: no | 4: store.type: missing. Choose from: bed, grid, load.
{type: load, profile: site.csv} | load | 10: oven: expected {type: ..., and its parameters}, but got "load".
oven: | mains: {type: load}\\n  oven: | 10: "mains": this name is reserved. Rename this component.
oven: | a.b: {type: load}\\n  oven: | 10: "a.b": a name cannot hold "." or "->". Rename this component.
oven: | '': {type: load}\\n  oven: | 10: "": a name is 1 to 60 printable characters, with no space at either end. Rename this component.
version: 1 | version: 2 | 1: version: only version 1 is known, not "2".
version: 1 | wether: a | 1: wether: unknown key. Did you mean "weather"?
version: 1 | kiln: {type: load} | 1: kiln: unknown key. Indent it under "components".
version: 1 | name: [a] | 1: name: expected text, but got a list.
version: 1 | output: ovn | 1: output: there is no component "ovn". Did you mean "oven"?
version: 1 | output: store | 1: output: "store" has no product. Choose from: oven.
type: load, profile: site.csv}\\nconnections:\\n  - store -> oven -> store | type: bed, height: 1 m} |  output: no component has a product. Add a load or a power block.
oven: | kiln: {type: load}\\n  oven: |  output: missing. Name the one whose product counts: kiln, oven.
weather: site.csv | weather: [a] | 2: weather: expected a file name, such as "data/file.csv", but got a list.
- store -> oven -> store | store -> oven | 11: connections: expected a list, with lines such as "- field -> receiver".
store -> oven -> store | store: oven | 12: connections: expected "field -> receiver", but got a mapping.
store -> oven -> store | store | 12: "store" is no connection. Write names joined by arrows: "a -> b -> c".
currency: INR | discount_rate: 8 | 13: economics.discount_rate: must be at least -0.5 and less than 1, but is "8". Did you mean "8 %"?
{components.store.height: 5 m} | 5 m | 15: scenarios.tall: expected paths and values, such as {components.store.height: 5 m}.
"""  # noqa: E501


@pytest.mark.parametrize(("old", "new", "problem"), [case.split(" | ") for case in FILE_ERRORS.splitlines()])
def test_file_errors(load, old, new, problem):
    old, new = (text.replace("\\n", "\n") for text in (old, new))
    assert problems(load, SMALL.replace(old, new)) == [f"plant.yaml:{problem}"]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("", ':1: expected a plant, with the keys "components" and "connections", but got nothing.'),
        ("name: a", ': components: missing. Name each component, as in "store: {type: packed_bed}".'),
        ("components: [a]", ":1: components: expected each component by name"),
        ("scenarios: [a]", ":1: scenarios: expected named changes"),
        pytest.param(
            "components:\n" + "".join(f" c{i}:\n" for i in range(1001)),
            ":1: components: more than the limit of 1000.",
            id="too many",
        ),
    ],
)
def test_files_that_are_no_plant(load, text, problem):
    assert problems(load, text)[0].startswith(f"plant.yaml{problem}")


def test_all_problems_come_at_once(load):
    text = SMALL.replace("3 m", "3").replace("brick", "mud").replace("site.csv\n", "x.csv\n")
    found = problems(load, text.replace("INR", "7"))
    assert [problem.split(":")[1] for problem in found] == ["2", "6", "7", "13"]


def test_a_flood_of_problems_is_cut_short(load):
    assert problems(load, PLANT + "".join(f"k{i}: 1\n" for i in range(60)))[-1] == "... and 10 more."


def test_scenario_errors_name_the_scenario(load):
    assert problems(load, scenario="tal") == ['plant.yaml: there is no scenario "tal". Did you mean "tall"?']
    assert problems(load, scenario="wrong") == [
        'plant.yaml:16 (scenario wrong): store.height: 5 needs a unit. Write a length, such as "5 m".'
    ]


@pytest.mark.parametrize(
    ("path", "value", "problem"),
    [
        ("components.stor.height", "1 m", 'there is no component "stor". Did you mean "store"?'),
        (
            "store.height",
            "1 m",
            'a path starts at the top of the file. Did you mean "components.store.height"?',
        ),
        ("components.store.wal", None, 'there is no "wal" to remove. Did you mean "wall"?'),
        ("name.x", "", 'the value is missing. To remove the key, write "null".'),
        ("version.x", 1, 'version is "1", which has no keys. Replace it as a whole.'),
        ("connections.4", "a", 'connections is a list of 1, counted from 0, and has no "4".'),
        ("components..a", 1, 'expected a dotted path, such as "components.store.height".'),
        ("scenarios.a", 1, "scenarios cannot be changed from here."),
        ("name", {1}, "expected text, a number, a list or a mapping, but got a set."),
        ("name", "{a: 1, a: 2}", '"a" is given twice. Keep one.'),
    ],
)
def test_override_errors(load, path, value, problem):
    assert problems(load, overrides={path: value}) == [f"--set: {path}: {problem}"]


def test_errors_in_overridden_values_name_the_override(load):
    assert problems(load, overrides={"components.store.height": "-1 ft"}) == [
        '--set: store.height: must be more than 0 ft, but is "-1 ft".'
    ]
    assert problems(load, overrides={"components.store.height": "1 mm"}) == [
        "plant.yaml:4 (with --set): store: the wall is thicker than the bed is high."
    ]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], deadline=None)
@given(st.integers(0, len(PLANT)), st.integers(0, 30), st.text("a1 ,.:{}[]*&-\n\t'%/", max_size=5))
def test_any_edit_gives_a_plant_or_an_input_error(load, start, length, inserted):
    with contextlib.suppress(InputError):
        load(PLANT[:start] + inserted + PLANT[start + length :], scenario="tall").to_yaml()
