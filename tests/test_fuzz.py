"""Damaged plant and weather files: each must give a result or a clear error."""

import contextlib
import re

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import plantsim
from tests.helpers import ROOT, days, write_plant
from tests.weather.samples import SITE, logger
from tests.weather.test_formats import FORMATS

JUNK = [
    "",
    "0",
    "-1",
    "1e999",
    "1e-300",
    "9" * 30,
    "nan",
    "null",
    "[]",
    "{}",
    "[[1]]",
    "{a: 1}",
    "x",
    "é",
    '"',
    ":",
    ",",
    "\n",
]
JUNK += ["*a", "2 m", "0 m", "1e9 m", "99 %", "24:00", "->", "\t", "true", "1,5", "31", "13", "#"]
EDITS = st.lists(st.tuples(st.floats(0, 1, exclude_max=True), st.sampled_from(JUNK)), min_size=1, max_size=3)
FUZZ = settings(
    max_examples=40, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck), database=None
)
WEATHER = {name: make()[:6000].rpartition("\n")[0] or make() for name, make in FORMATS.items()}
WEATHER |= {"logger": logger(), "monthly": (ROOT / "weather" / "jodhpur_imd.yaml").read_text()}


def damaged(text, edits, pattern=r"[\w.%^/+-]+|\W"):
    pieces = re.findall(pattern, text)
    places = [place for place, piece in enumerate(pieces) if piece.strip()]
    for share, junk in edits:
        pieces[places[int(share * len(places))]] = junk
    return "".join(pieces)


@pytest.mark.parametrize("name", ["solar_furnace", "cold_store", "trough_100mw"])
@FUZZ
@given(edits=EDITS)
def test_a_damaged_plant_file(tmp_path, name, edits):
    whole = (ROOT / "plants" / f"{name}.yaml").read_text()
    text = re.sub(r"#.*|weather: \.\..*|baseline: .*", "", whole.partition("scenarios:")[0])
    with contextlib.suppress(plantsim.InputError):
        plant = plantsim.load_plant(write_plant(tmp_path, damaged(text, edits, r"(?<=: )[^,{}\[\]\n]+|\w+|\W")))
        assert np.isfinite(plantsim.simulate(plant, days(12)).hourly.to_numpy()).all()


@pytest.mark.parametrize("name", WEATHER)
@FUZZ
@given(edits=EDITS, in_header=st.booleans())
def test_a_damaged_weather_file(tmp_path, name, edits, in_header):
    cut = 600 if in_header else len(WEATHER[name])
    (tmp_path / "site").write_text(damaged(WEATHER[name][:cut], edits) + WEATHER[name][cut:], encoding="utf-8")
    with contextlib.suppress(plantsim.InputError):
        weather = plantsim.read_weather(tmp_path / "site", **(SITE if name == "logger" else {}))
        assert 0 <= weather.dni.min() <= weather.dni.max() < 1420
