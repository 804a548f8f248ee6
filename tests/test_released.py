"""Plant files, plugins and result folders of the last release still work, and nothing that it offered has gone."""

import json
import shutil

import pytest

import plantsim
from tests.helpers import ROOT, days

RELEASED = ROOT / "tests" / "released"
OFFERED = json.loads((RELEASED / "offered.json").read_text())
CORRECTED = {  # CHANGELOG.md says why
    "cold_store": {"solar_heat_kwh": 31_370},
    "salt_tower": {"energy_kwh": 580_200_000, "lcoe": 0.10536},
    "trough_100mw": {"energy_kwh": 376_860_000, "solar_heat_kwh": 1_180_900_000, "lcoe": 0.1299},
    "trough_1mw": {"energy_kwh": 2_573_500, "solar_heat_kwh": 7_580_500, "lcoe": 8.497},  # it names the ET150
    "solar_reformer": {"energy_kwh": 3_379_000, "solar_heat_kwh": 1_194_700, "lcoe": 0.0427},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    copy = shutil.copytree(RELEASED, tmp_path_factory.mktemp("released") / "files")
    shutil.copy(ROOT / "weather" / "daggett_tmy.csv", copy / "weather")
    return copy


def keys(data, path=""):
    for key, value in data.items():
        yield path + key
        if isinstance(value, dict):
            yield from keys(value, f"{path}{key}.")


@pytest.mark.parametrize("name", OFFERED)
def test_an_example_gives_what_it_gave(folder, name):
    path, offered = folder / "plants" / f"{name}.yaml", OFFERED[name]
    plant = plantsim.load_plant(path)
    for scenario in plant.scenario_names:
        plantsim.load_plant(path, scenario)
    result = plantsim.simulate(plant)
    summary = result.summary
    assert not set(offered["summary"].split()) - set(" ".join(keys(summary)).split())
    assert not set(offered["hourly"].split()) - set(result.hourly)
    assert not set(offered["cashflow"].split()) - set(result.cashflow)
    found = summary["output"]["energy_kwh"], summary["solar_heat_kwh"], summary["lcoe"]["value"]
    then = offered | CORRECTED.get(name, {})
    assert found == pytest.approx((then["energy_kwh"], then["solar_heat_kwh"], then["lcoe"]), rel=0.01)


def test_the_plugin_still_takes_its_heat(folder):
    plant = plantsim.load_plant(folder / "examples" / "buried_coil.yaml", allow_plugins=True)
    assert plantsim.simulate(plant, days(48)).hourly["line.ground_loss_kw"].sum() > 1


def test_the_result_folder_opens_whole(folder, tmp_path):
    result = plantsim.load_result(folder / "result")
    assert result.summary == json.loads((folder / "result" / "summary.json").read_text(encoding="utf-8"))
    assert plantsim.simulate(result.plant, days(24)).summary["cuf"] == pytest.approx(result.summary["cuf"], rel=0.01)
    assert [trace.name for trace in result.plot.monthly().data][:2] == ["Sun", "Backup"]
    result.save(tmp_path, xlsx=True)
    assert (tmp_path / "hourly.csv").read_text() == (folder / "result" / "hourly.csv").read_text()
