"""Short ways to make and run a plant in a test."""

import shutil
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

import plantsim
from plantsim.runs.entropy import SecondLaw

SecondLaw.strict = True
ROOT = Path(__file__).parent.parent


@cache
def daggett():
    return plantsim.read_weather(ROOT / "weather" / "daggett_tmy.csv")


@cache
def days(hours=168, first_hour=2400):
    return daggett().part(first_hour, hours)


@cache
def _released():
    """The released plants, beside the weather that they name. The folder lasts as long as this object."""
    folder = TemporaryDirectory()
    shutil.copytree(ROOT / "tests" / "released" / "plants", Path(folder.name) / "plants")
    shutil.copytree(ROOT / "weather", Path(folder.name) / "weather")
    return folder


def example_path(name):
    """Many tests' figures hang on the furnace's sizes, so it is the released one. `shipped/NAME` is always today's."""
    folder = Path(_released().name) if name == "solar_furnace" else ROOT
    return folder / "plants" / f"{name.removeprefix('shipped/')}.yaml"


def example(name, scenario=None, **changes):
    """`store__height="5 m"` changes a component; `connections` and the other top keys go by their own names."""
    return plantsim.load_plant(example_path(name), scenario, overrides(changes))


def overrides(changes):
    top = ("connections", "controls", "economics", "output", "weather", "name", "emissions", "uncertainty")
    paths = {key.replace("__", "."): value for key, value in changes.items()}
    return {path if path.split(".")[0] in top else f"components.{path}": value for path, value in paths.items()}


@cache
def year(name, scenario=None, step=None):
    """An example's year on its own weather, shared among the tests. Do not change it."""
    return plantsim.simulate(example(name, scenario), step=step)


def case(name, scenario=None, **changes):
    """A year of a plant in tests/cases."""
    plant = plantsim.load_plant(ROOT / "tests" / "cases" / f"{name}.yaml", scenario, overrides(changes))
    return plantsim.simulate(plant, daggett())


def write_plant(folder, text):
    path = folder / "plant.yaml"
    path.write_text(text, encoding="utf-8")
    return path


def run_text(folder, text, hours=168, first_hour=2400, step=None, **changes):
    plant = plantsim.load_plant(write_plant(folder, text), overrides=overrides(changes))
    return plantsim.simulate(plant, days(hours, first_hour), step=step)


def problems(load, *args, **changes):
    with pytest.raises(plantsim.InputError) as caught:
        load(*args, **changes)
    return str(caught.value)


def assert_books_close(hourly):
    """As a user would check them, from the hourly table alone."""
    assert np.isfinite(hourly.to_numpy()).all()
    for name in [column.removesuffix(".in_kw") for column in hourly if column.endswith(".in_kw")]:
        flows = hourly[[f"{name}.in_kw", f"{name}.out_kw", f"{name}.loss_kw"]].to_numpy()
        change = np.diff(hourly[f"{name}.stored_kwh"], prepend=0.0)
        assert flows @ [1, -1, -1] == pytest.approx(change, abs=1e-5 * np.abs(flows).max() + 1e-6), name


def assert_accounts_close(result):
    """Electricity and origin, from the components' own columns."""
    hourly, types = result.hourly, {name: totals["type"] for name, totals in result.summary["components"].items()}

    def total(column, *kinds):
        return hourly.filter(items=[f"{n}.{column}" for n in types if types[n] in kinds or not kinds]).sum(axis=1)

    generated = total("generated_kw") + total("gross_kw") + total("thermoelectric_kw")
    supplied = generated + total("import_kw", "grid") + total("discharge_kw", "battery")
    taken = total("electricity_kw") + total("export_kw", "grid") + total("charge_kw") + total("curtailed_loss_kw")
    assert supplied.to_numpy() == pytest.approx(taken.to_numpy(), abs=1e-6 * supplied.max() + 1e-9)
    parts, output = hourly.filter(regex=r"^plant\.(solar|from)_").sum(axis=1), hourly["plant.output_kw"]
    if output.sum() > 1e-6:
        assert parts.to_numpy() == pytest.approx(output.to_numpy(), abs=1e-6 * output.abs().max())
        assert sum(result.summary["origin"].values()) == pytest.approx(1)


def assert_step_free(coarse, fine):
    assert coarse.summary["output"]["energy_kwh"] == pytest.approx(fine.summary["output"]["energy_kwh"], rel=0.01)
    assert coarse.summary["solar_heat_kwh"] == pytest.approx(fine.summary["solar_heat_kwh"], rel=0.01)
