import dataclasses
import json
import math
import pickle
from typing import Literal

import pytest
from pydantic import ValidationError

from plantsim.parameters import quantities as p
from plantsim.parameters.groups import Parameters, as_written, describe, parameter


class Wall(Parameters):
    thickness: p.Length = parameter("4 mm", about="Thickness", assumed=True, gt=0, le=0.5)
    material: Literal["steel", "brick"] = parameter("steel", about="Material")


class Box(Parameters):
    length: p.Length = parameter(about="Length", gt=0)
    wall: Wall = parameter({}, about="The wall")
    limit: p.Temperature | None = parameter(None, about="Limit", ge=273.15)
    tilt: p.Angle = parameter("90 deg", about="Tilt", le=math.pi / 2)
    share: p.Fraction | None = parameter("57 %", about="Share")
    count: p.Count = parameter(1, about="Count", ge=1)
    gaps: tuple[p.Length, ...] = parameter((), about="Gaps", gt=0)
    opens: p.TimeOfDay = parameter("08:00", about="Opening time")
    stops: p.DayTime | None = parameter(None, about="Yearly stop")
    table: p.FilePath | None = parameter(None, about="Table")
    budget: p.Money | None = parameter(None, about="Budget")
    price: p.Price | None = parameter(None, about="Price", ge=0)
    tariff: p.EnergyPrice | None = parameter(None, about="Tariff")


def box(**values):
    return Box(**{"length": "2 m", **values})


@pytest.mark.parametrize(
    ("name", "written", "value"),
    [
        ("length", "2 inch", 0.0508),
        ("limit", "400 °C", 673.15),
        ("share", "57 %", 0.57),
        ("share", 0.57, 0.57),
        ("share", None, None),
        ("count", 1e3, 1000),
        ("gaps", ["1 mm", "2 cm"], (0.001, 0.02)),
        ("opens", "24:00", 86400),
        ("opens", "5:30 pm", 63000),
        ("stops", "06-15 10:00", (6, 15, 36000)),
        ("stops", "15 Jun 10:00", (6, 15, 36000)),
        ("stops", "June 15", (6, 15, 0)),
        ("budget", "12 crore", 1.2e8),
    ],
)
def test_values_are_si_and_the_text_is_kept(name, written, value):
    made = box(**{name: written})
    assert getattr(made, name) == value
    assert as_written(made)[name] == written
    assert Box(**as_written(pickle.loads(pickle.dumps(made)))) == made


@pytest.mark.parametrize(
    ("name", "written", "message"),
    [
        ("length", 2, '2 needs a unit. Write a length, such as "2 m".'),
        ("wall", {"thickness": "600 mm"}, 'must be more than 0 mm and at most 500 mm, but is "600 mm".'),
        ("limit", "20 degF", 'must be at least 32 degF, but is "20 degF".'),
        ("gaps", ["1 m", "0 cm"], 'must be more than 0 cm, but is "0 cm".'),
        ("share", 88, '88 is more than 1. Write "88 %" or 0.88.'),
        ("share", "120 %", 'must be between 0 and 100 %, but is "120 %".'),
        ("count", True, 'expected a whole number, such as "12", but got true.'),
        ("count", 2.5, 'expected a whole number, such as "12", but got "2.5".'),
        ("count", 0, 'must be at least 1, but is "0".'),
        ("count", 10**12, 'must be between 0 and 1000000000, but is "1000000000000".'),
        ("opens", 8, 'expected a time of day, such as "08:00", but got "8".'),
        ("opens", "24:01", 'expected a time of day, such as "08:00", but got "24:01".'),
        ("stops", "29 Feb", '"29 Feb" is not a day of every year. Write "15 Jun 10:00".'),
        ("table", "a\0b", '"a\0b" is not a usable file name.'),
        ("budget", "5 / kW", 'expected a sum of money, such as "2.5 million", but got "5 / kW".'),
        ("price", "-5 / kW", 'must be at least 0, but is "-5 / kW".'),
        ("tariff", 0.11, 'expected a price per unit of energy, such as "0.11 / kWh", but got "0.11".'),
    ],
)
def test_errors(name, written, message):
    with pytest.raises(ValidationError) as error:
        box(**{name: written})
    assert [str(detail["ctx"]["error"]) for detail in error.value.errors()] == [message]


def test_frozen_and_equal_however_spelled():
    assert {box(length="200 cm")} == {box()}
    with pytest.raises(ValidationError):
        box().length = 3.0


def test_files_are_relative_to_the_folder_and_written_absolute(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/a.csv").touch()
    made = Box.model_validate({"length": "1 m", "table": "data\\a.csv"}, context={"folder": tmp_path})
    assert as_written(made)["table"] == str(tmp_path.resolve() / "data/a.csv")
    with pytest.raises(ValidationError, match="there is no file"):
        box(table=tmp_path / "b.csv")
    with pytest.raises(ValidationError, match="is a folder, not a file"):
        box(table=tmp_path)


def test_defaults_are_filled_in():
    assert as_written(box())["wall"] == {"thickness": "4 mm", "material": "steel"}


def test_a_changed_copy_is_written_with_its_new_values():
    other = box(price="$3 / kWh", stops="1 Mar 06:30", gaps=["1 inch"], limit="1 degC", length="1 ft")
    assert Box(**as_written(box().model_copy(update=dict(other)))) == other


def test_describe():
    infos = {info.name: info for info in describe(Box)}
    thickness, material = infos["wall"].group
    assert (thickness.kind, thickness.unit, thickness.default, thickness.assumed) == (
        "a length",
        "m",
        "4 mm",
        True,
    )
    assert thickness.bounds == "more than 0 m and at most 0.5 m"
    assert material.choices == ("steel", "brick")
    assert infos["length"].required
    assert infos["limit"].bounds == "at least 0 degC"
    assert infos["gaps"].kind == "a list, each a length"
    assert infos["stops"].kind == "a day and time of the year"
    json.dumps([dataclasses.asdict(info) for info in infos.values()])
    assert Box.model_json_schema()["required"] == ["length"]
