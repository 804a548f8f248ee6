"""What stands in for a slow import gives what that library would."""

import subprocess
import sys
from fractions import Fraction
from math import cos, exp

import numpy as np
import pandas as pd
import pint
import pytest
from pvlib import solarposition
from scipy import ndimage, optimize

from plantsim import components, units
from plantsim.physics.numerics import root, running_extreme, running_mean
from plantsim.results.digits import lines
from plantsim.results.folder import csv_text
from plantsim.weather import quality
from tests.helpers import ROOT


def test_a_run_imports_only_what_its_plant_needs():
    code = (
        "import sys, plantsim, plantsim.report.run_page; plantsim.simulate; "
        "plantsim.load_plant('plants/solar_furnace.yaml'); plantsim.read_weather('weather/daggett_tmy.csv').sun; "
        "print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split())
    slow = {"pint", "pvlib", "plotly", "plantsim.components.storage.tank"}
    assert "plantsim.components.solar.ovar" in loaded
    assert not loaded & (slow | {f"scipy.{name}" for name in ("signal", "optimize", "ndimage", "interpolate", "stats")})


def test_the_index_has_every_built_in_type():
    homes = {name: kind.__module__ for name, kind in components._all().items()}
    assert components._homes() == {name: home for name, home in homes.items() if home.startswith("plantsim.")}


def test_units_are_those_that_pint_makes_of_the_table():
    registry = pint.UnitRegistry(None, non_int_type=Fraction)
    for name, definition in units._DEFINITIONS.items():
        registry.define(f"{name} = {definition}")
    for name in units._DEFINITIONS:
        size, base = registry.get_root_units(name)
        assert units._defined(name) == units.Unit(size, tuple(sorted(base.dimensionality.items()))), name


def test_numbers_are_written_as_python_writes_them():
    random = np.random.default_rng(1)
    tens = 10.0 ** np.arange(-110, 110)
    short = random.integers(1, 10 ** random.integers(1, 14, 30_000)) / 10.0 ** random.integers(-3, 18, 30_000)
    edges = [tens * factor for factor in (1, 1 - 1e-16, 1 - 4e-13, 1 - 6e-13, 1 + 5e-12, -1.5)]
    special = [0.0, -0.0, np.nan, np.inf, -np.inf, 5e-324, 1.7e308, 0.5, 100.0, 1e4]
    values = np.concatenate(
        [short, random.normal(size=30_000) * 10.0 ** random.integers(-20, 20, 30_000), *edges, special]
    )
    table = random.permutation(values).reshape(-1, 10)
    assert lines(table) == ["".join(f",{x + 0.0:.12g}".replace("nan", "") for x in row) for row in table.tolist()]
    assert lines(np.zeros((2, 1))) == [",0", ",0"] and lines(np.zeros((2, 0))) == ["", ""]


@pytest.mark.parametrize("function", [lambda x: cos(x) - x, lambda x: exp(9 * x) - 5, lambda x: (x > 0.3) - 0.5, abs])
def test_roots_are_scipys(function):
    assert root(function, 0.0, 2.0, 1e-12) == pytest.approx(optimize.brentq(function, 0, 2, xtol=1e-13), abs=2e-12)
    with pytest.raises(ValueError, match="sign"):
        root(function, 3.0, 4.0, 1e-12)


@pytest.mark.parametrize("width", [1, 2, 7, 24, 49, 200])
def test_running_windows_are_scipys(width):
    values = np.random.default_rng(width).normal(290, 9, 60)
    assert (running_extreme(values, width, np.minimum) == ndimage.minimum_filter1d(values, width, mode="wrap")).all()
    assert running_mean(values, width) == pytest.approx(ndimage.uniform_filter1d(values, width, mode="wrap"), rel=1e-13)


def test_spencers_series_are_pvlibs():
    day = np.linspace(1, 366, 99)
    assert quality._over_the_year(quality.DECLINATION, day) == pytest.approx(solarposition.declination_spencer71(day))
    minutes = quality._over_the_year(quality.EQUATION_OF_TIME, day) / quality.MINUTE
    assert minutes == pytest.approx(solarposition.equation_of_time_spencer71(day))


@pytest.mark.parametrize("zone", [None, "UTC", "+05:30", "-08:00", "Europe/Berlin"])
@pytest.mark.parametrize(("step", "count"), [("h", 0), ("h", 60), ("1500ms", 3)])
def test_stamps_are_written_as_python_writes_them(zone, step, count):
    times = pd.date_range("2021-03-27", periods=count, freq=step, tz=zone, name="time")
    written = csv_text(pd.DataFrame({"x": 0.0}, times)).splitlines()[1:]
    assert written == [f"{time.isoformat()},0" for time in times.to_pydatetime()]
