import pytest

from plantsim.materials.solids import SOLIDS
from tests.helpers import run_text

PLANT = """
components:
  heater: {type: electric_heater, rating: 200 kW, outlet_temperature: 800 degC}
  furnace:
    type: furnace
    rating: 60 kW
    batch: {mass: 1 t, temperature: 500 degC, soak: 2 h}
    schedule: {start: 08:00, end: 09:00, days: [mon, tue, wed, thu, fri]}
connections: [heater -> furnace -> heater]
"""


def test_a_batch_a_shift_takes_the_metals_enthalpy(tmp_path):
    result = run_text(tmp_path, PLANT)
    hourly, metal = result.hourly, SOLIDS["aluminium"]
    assert hourly["furnace.treated_t"].sum() == 5
    assert hourly.index[hourly["furnace.treated_t"] > 0].day_of_week.max() == 4
    loaded = hourly["plant.ambient_c"][(hourly.index.hour == 8) & (hourly.index.day_of_week < 5)]
    expected = sum(metal.enthalpy(773.15) - metal.enthalpy(t + 273.15) for t in loaded) * 1000 / 3.6e6
    assert result.summary["output"]["energy_kwh"] == pytest.approx(expected, rel=0.02)
    assert hourly["plant.output_kw"].max() <= 60 + 1e-9
    assert result.summary["output"]["unmet_kwh"] == 0


def test_a_longer_soak_keeps_the_batch_in_for_longer(tmp_path):
    short, long = (run_text(tmp_path, PLANT, hours=24, furnace__batch__soak=soak).hourly for soak in ("2 h", "5 h"))
    assert long["furnace.fan_kw"].sum() - short["furnace.fan_kw"].sum() == pytest.approx(3 * 0.02 * 60, rel=1e-3)


def test_it_returns_air_that_is_hotter_than_its_batch(tmp_path):
    hourly = run_text(tmp_path, PLANT, hours=24).hourly
    heating = (hourly["furnace.out_kw"] > 5) & (hourly["furnace.flow_kg_s"] > 0)
    assert (hourly["furnace.outlet_c"] > hourly["furnace.batch_c"].shift())[heating].all()


def test_a_cold_supply_never_finishes_a_batch(tmp_path):
    result = run_text(tmp_path, PLANT, heater__outlet_temperature="450 degC")
    assert result.hourly["furnace.treated_t"].sum() == 0
    assert 400 < result.hourly["furnace.batch_c"].max() <= 450
    assert result.summary["output"]["unmet_kwh"] > 0
    assert any("stalled" in warning for warning in result.summary["warnings"])


def test_a_run_without_a_shift_says_so(tmp_path):
    summary = run_text(tmp_path, PLANT, hours=24, furnace__schedule__months=1).summary
    assert summary["output"]["energy_kwh"] == 0
    assert any("none of its shifts" in warning for warning in summary["warnings"])


def test_its_fan_stands_in_an_outage(tmp_path):
    outage = [{"start": "11 Apr 09:00", "duration": "2 h"}]
    fan = run_text(tmp_path, PLANT, hours=24, furnace__outages=outage).hourly["furnace.fan_kw"]
    assert fan.iloc[9:12].tolist() == pytest.approx([0, 0, 0.02 * 60])


def test_a_thick_batch_warns_of_its_biot_number(tmp_path):
    thick = {"furnace__batch__material": "steel", "furnace__batch__thickness": "800 mm"}
    biot = 80 * 0.4 / SOLIDS["steel"].conductivity
    warnings = run_text(tmp_path, PLANT, hours=24, **thick).summary["warnings"]
    assert any(f"Biot number reached {biot:.3g}, above 0.5" in warning for warning in warnings)
    assert not any("Biot" in warning for warning in run_text(tmp_path, PLANT, hours=24).summary["warnings"])


@pytest.mark.parametrize(("soak", "said"), [("2 h", False), ("16 h", True)])
def test_a_run_that_finishes_no_batch_says_so(tmp_path, soak, said):
    """Loaded at 08:15, a batch cannot soak for 16 hours by midnight."""
    warnings = run_text(tmp_path, PLANT, hours=24, furnace__batch__soak=soak).summary["warnings"]
    assert any("finished no batch" in warning for warning in warnings) == said
