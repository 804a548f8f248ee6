"""Machines and loads far from their examples do no more than their hardware could."""

from dataclasses import replace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from ht import effectiveness_from_NTU

import plantsim
from plantsim.components import catalogue
from plantsim.physics.steam_cycle import saturation_at
from plantsim.validation.bench import bench
from tests.helpers import ROOT, assert_books_close, days, overrides, run_text, write_plant

JULY = 4500
OIL = {"fluid": ("therminol_vp1", 391, None)}


def run(name, weather=None, **changes):
    plant = plantsim.load_plant(ROOT / "tests" / "cases" / "physics" / f"{name}.yaml", None, overrides(changes))
    result = plantsim.simulate(plant, days(72, JULY) if weather is None else weather)
    assert_books_close(result.hourly)
    assert not warned(result, "fault of the model")
    return result


def warned(result, text):
    return any(text in warning for warning in result.summary["warnings"])


def test_every_machine_and_load_has_an_envelope():
    for kind in catalogue().values():
        if kind.__module__.split(".")[2] in ("cooling", "power", "loads", "farm"):
            assert kind.envelope, kind.type_name
            assert kind.overrides("exposure"), kind.type_name


@pytest.mark.parametrize(
    ("given", "share"),
    [({}, 22.5 / 17.5), ({"chiller__preset": "voltas_5tr"}, 1.3), ({"chiller__maximum_load": "110 %"}, 1.1)],
)
def test_a_chiller_keeps_to_its_overload(given, share):
    result = run("chiller_over_rating", **given)
    assert result.hourly["chiller.cold_kw"].max() == pytest.approx(share * 17.584, rel=1e-3)  # 5 TR
    assert warned(result, "its drive reached 140 °C")


@pytest.mark.parametrize(("preset", "gain"), [("yazaki_wfc_sc5", 1.05), ("voltas_5tr", 1.1)])
def test_a_larger_cooler_gives_more_cold(preset, gain):
    small, large = (
        run("cooler_size_no_effect", days(), cooler__rating=f"{kw} kW", chiller__preset=preset) for kw in (45, 450)
    )
    assert large.summary["output"]["energy_kwh"] > gain * small.summary["output"]["energy_kwh"] > 0


@pytest.mark.parametrize("flow", [0.3, 3.0, 30.0])
def test_a_dry_cooler_is_a_crossflow_exchanger_at_any_flow(flow):
    """Against ht. Its air rises by 13/16 of the way to a wall at one temperature.

    At the design, 13 K of air meet 5 K of water, whose film is a fifth of the resistance and follows flow^0.8.
    """
    given = {"rating": "50 kW", "conductance": "5 kW/K", "minimum_temperature": "5 degC"}
    out = bench("condenser", given, {"water": ("water", 45, flow)}, ambient_c=25)
    least, most = sorted([5 / np.log(16 / 3), 4.18 * flow])
    conductance = 5 / (0.8 + 0.2 * (5 / np.log(16 / 3) * 13 / 5 / (4.18 * flow)) ** 0.8)
    expected = effectiveness_from_NTU(conductance / least, least / most, "crossflow approximate") * least * 20
    assert out["rejected_loss_kw"][0] == pytest.approx(expected, rel=0.01)


def test_fans_slow_to_the_duty_and_their_power_falls_with_the_cube():
    """Its minimum is set to what ht gives at half speed, for the design's flow of water."""
    air = 5 / np.log(16 / 3)
    water, conductance = air * 13 / 5, 5 / (0.8 / 0.5**0.6 + 0.2)
    heat = effectiveness_from_NTU(conductance / (air / 2), air / 2 / water, "crossflow approximate") * air / 2 * 20
    given = {"rating": "50 kW", "conductance": "5 kW/K", "minimum_temperature": f"{45 - heat / water} degC"}
    out = bench("condenser", given, {"water": ("water", 45, water / 4.18)}, ambient_c=25)
    assert out["fan_speed_pct"][0] == pytest.approx(50, rel=0.005)
    assert out["fan_kw"][0] == pytest.approx(air / 1.006 / 1.184 * 150 / 0.65 / 8 / 1e3, rel=0.01)


@pytest.mark.parametrize("cooling", ["dry", "wet"])
def test_a_far_oversized_cooler_gives_no_less_for_less_fan_power(cooling):
    water = {"water": ("water", 36, 2.0)}
    sizes = (20, 45, 150, 450, 1500, 4500)
    outs = [bench("condenser", {"cooling": cooling, "rating": f"{kw} kW"}, water, ambient_c=30) for kw in sizes]
    assert (np.diff([out["rejected_loss_kw"][0] for out in outs]) >= 0).all()
    assert outs[-1]["fan_kw"][0] < outs[2]["fan_kw"][0]


def test_a_tower_nears_the_wet_bulb_as_it_grows():
    outlets = [
        bench(
            "condenser",
            {"cooling": "wet", "rating": f"{kw} kW"},
            {"water": ("water", 40, 2.0)},
            ambient_c=30,
            humidity=1.0,
        )["outlet_c"][0]
        for kw in (20, 60, 600)
    ]
    assert 40 > outlets[0] > outlets[1] > outlets[2] == pytest.approx(30, abs=0.1)


def test_thin_air_costs_fan_power_and_takes_less_heat_from_a_coil():
    def at(pressure, **given):
        return bench("condenser", {"rating": "50 kW"} | given, {"water": ("water", 45, 2.0)}, pressure=pressure)

    assert at(70e3)["fan_kw"][0] / at(100e3)["fan_kw"][0] == pytest.approx(1 / 0.7)
    high, low = (at(pressure, coil={"face_area": "1 m^2"})["rejected_loss_kw"][0] for pressure in (70e3, 100e3))
    assert 0.7 < high / low < 0.9


def test_a_cool_supply_gives_what_the_most_flow_carries():
    last = run("block_cool_inlet").hourly.iloc[-1]
    design, cool = (np.diff(PropsSI("H", "T", [566.15, t], "P", 30e5, "INCOMP::TVP1"))[0] for t in (664.15, 600.15))
    assert last["block.in_kw"] == pytest.approx(1.1 * cool / design * 1000 / 0.356, rel=0.02)
    assert 280 < last["block.gross_kw"] < 360


def test_a_block_stays_off_if_its_most_flow_cannot_carry_its_minimum():
    assert not run("block_cool_inlet", block__minimum_load="60 %").hourly["block.in_kw"].any()


def test_a_generator_keeps_to_its_rating_by_taking_less_heat():
    hourly = run("wet_block_over_rating", days(72, 2400)).hourly
    peak = hourly.loc[hourly["block.gross_kw"].idxmax()]
    assert peak["block.gross_kw"] == pytest.approx(1.05 * 55e3)
    assert peak["block.in_kw"] < 0.995 * 55e3 / 0.38


BLOCK = """
components:
  burner: {type: burner, rating: 4 MW, outlet_temperature: 391 degC}
  block: {type: power_block, rating: 1 MW, generator_rating: 2 MW, fluid: therminol_vp1}
  cooler: {type: condenser, rating: 100 MW}
connections: [burner -> block -> burner, block -> cooler]
"""


def cooled(folder, celsius):
    plant = plantsim.load_plant(
        write_plant(folder, BLOCK), None, overrides({"cooler__minimum_temperature": f"{celsius} degC"})
    )
    return plantsim.simulate(plant, replace(days(4), temperature=np.full(4, 253.15)))


def test_a_choked_exhaust_gains_nothing_and_freezing_is_named(tmp_path):
    results = [cooled(tmp_path, celsius) for celsius in (50, 30, -9)]
    warm, cool, frozen = (result.hourly["block.gross_kw"].iloc[-1] for result in results)
    assert warm < cool == pytest.approx(frozen)
    assert results[1].hourly["block.condensing_c"].iloc[-1] == pytest.approx(30, abs=0.01)
    assert [warned(result, "condensing temperature reached -9 °C") for result in results] == [False, False, True]


@pytest.mark.parametrize("ratio", [0.1, 0.4, 2.0])
def test_saturation_agrees_with_coolprop(ratio):
    pressure = ratio * PropsSI("P", "T", 331.15, "Q", 0, "Water")
    assert saturation_at(331.15, ratio) == pytest.approx(PropsSI("T", "P", pressure, "Q", 0, "Water"), abs=0.5)


def test_the_rejected_heat_carries_more_entropy_than_the_oil_gave():
    out = bench("power_block", {"rating": "1 MW"}, OIL)
    entropy, enthalpy = (np.diff(PropsSI(key, "T", [566.15, 664.15], "P", 30e5, "INCOMP::TVP1"))[0] for key in "SH")
    assert 1.1 < out["rejected_loss_kw"][0] / 331.15 / (out["in_kw"][0] * entropy / enthalpy) < 1.3


@pytest.mark.parametrize("humidity", [0.5, 1.0])
def test_damp_air_warms_an_idle_room_no_further_than_outdoors(humidity):
    weather = replace(days(240), temperature=np.full(240, 308.15), humidity=np.full(240, humidity))
    result = run("empty_cold_room_hot", weather)
    assert 34.9 < result.hourly["room.room_c"].max() <= 35 + 1e-6
    assert warned(result, "its temperature reached 35 °C, above 6 °C")


def test_a_starved_reformer_feeds_only_a_hot_catalyst():
    hourly = run("reformer_below_minimum").hourly
    assert not hourly["reformer.fed_kg_s"][hourly["reformer.reacting_c"] < 500].any()
    fed = bench("reformer", {"feed": "10 kg/h"}, {"fluid": ("air", [480, 529, 560], 1.0)})["fed_kg_s"]
    assert fed[0] == fed[1] == 0 < fed[2]


def test_a_heaped_dryer_is_named():
    assert warned(run("dryer_heaped"), "load on the trays reached 1,000 kg/m²")
    assert not warned(run("dryer_heaped", dryer__area=None), "load on the trays")


def test_a_tiny_inverter_clips_at_its_rating(tmp_path):
    result = run_text(tmp_path, "components: {pv: {type: pv, rating: 1 MW, inverter_rating: 1 kW}}", hours=24)
    assert result.hourly["pv.generated_kw"].iloc[12] == pytest.approx(1)


def test_a_trickle_from_a_fixed_pump_starts_no_block():
    out = bench("power_block", {"rating": "1 MW"}, {"fluid": ("therminol_vp1", 391, 0.5)}, seconds=[3600] * 6)
    assert not out["in_kw"].any()


def test_a_tiny_condenser_gets_no_hotter_than_the_steam(tmp_path):
    hourly = run_text(tmp_path, BLOCK, hours=4, cooler__rating="10 kW").hourly
    assert hourly["cooler.hot_side_c"].max() < 391
    assert hourly["block.rejected_loss_kw"].iloc[-1] > 2000
    assert_books_close(hourly)


def test_an_exhaust_colder_than_the_wet_bulb_is_named():
    assert warned(run("block_cool_inlet", block__condensing_temperature="5 degC"), "no cooling reaches")


def test_steam_warms_a_trickle_of_air_no_further_than_boiling(tmp_path):
    plant = write_plant(tmp_path, "components: {tubes: {type: humidifier, water: 1 L, air_flow: 0.01 kg/h}}")
    result = plantsim.simulate(plantsim.load_plant(plant), replace(days(72, JULY), pressure=np.full(72, 60e3)))
    assert 50 < result.hourly["tubes.supply_c"].max() < 86  # where water boils at 0.6 bar


def test_a_chiller_that_a_hot_hour_stopped_starts_again(tmp_path):
    text = """
components:
  heater: {type: electric_heater, rating: 100 kW, outlet_temperature: 90 degC}
  chiller: {type: absorption_chiller}
  cooler: {type: condenser, cooling: dry, rating: 60 kW}
  load: {type: cooling_load, rating: 100 kW}
connections:
  - heater -> chiller.drive -> heater
  - chiller.cooling -> cooler -> chiller.cooling
  - chiller.chilled -> load -> chiller.chilled
output: load
"""
    cold = run_text(tmp_path, text, hours=30, first_hour=4800).hourly["load.delivered_kw"]
    assert cold.iloc[14] < 0.5 * cold.iloc[4]
    assert cold.iloc[28] > 0.7 * cold.iloc[4]


def test_a_load_counts_no_heat_from_a_store_whose_supply_is_too_cold(tmp_path):
    """It needs 200 °C and returns 180 °C, so its valve is shut 2 K below that, and all is lost 2 K lower."""
    text = """
components:
  store: {type: solid_store, diameter: 0.6 m, length: 5 m, modules: 10, initial_temperature: 300 degC}
  load: {type: heat_load, rating: 100 kW, temperature: 200 degC, return_temperature: 180 degC, fluid: therminol_vp1}
connections: [store -> load -> store]
"""
    hourly = run_text(tmp_path, text, hours=48).hourly
    assert hourly["load.inlet_c"][hourly["load.delivered_kw"] > 0].min() > 196


def test_a_dryer_mixes_down_air_that_is_hotter_than_planned(tmp_path):
    text = """
components:
  heater: {type: air_heater, height: 5 m, width: 20 m, tilt: 30 deg}
  dryer: {type: dryer, batch: 500 kg, produce: slices, air_temperature: 45 degC}
connections: [ambient -> heater -> dryer -> ambient]
"""
    hourly = run_text(tmp_path, text, hours=48, first_hour=4104).hourly
    assert hourly["dryer.inlet_c"].max() > 55
    assert hourly["dryer.chamber_c"].max() <= 45.1


def test_salt_raises_steam_that_boils_below_its_freezing_point(tmp_path):
    text = """
components:
  heater: {type: electric_heater, rating: 1 MW, outlet_temperature: 400 degC}
  boiler: {type: steam_generator, steam: 500 kg/h, pressure: 5 bar, fluid: solar_salt}
connections: [heater -> boiler -> heater]
"""
    hourly = run_text(tmp_path, text, hours=3).hourly
    assert hourly["boiler.steam_t"].to_numpy() == pytest.approx(0.5, rel=1e-3)
    assert hourly["boiler.outlet_c"].min() > 240
