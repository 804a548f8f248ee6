from math import pi

import numpy as np
import pytest

from plantsim.materials.fluids import fluid
from plantsim.physics import STEFAN_BOLTZMANN
from plantsim.validation.bench import bench

RECEIVER = {"aperture_diameter": "0.7 m", "outlet_temperature": "700 degC"}
AREA = pi / 4 * 0.7**2


def run(light, inlet=100, flow=None, seconds=None, **changes):
    return bench("ovar", RECEIVER | changes, {"air": ("air", inlet, flow)}, powers_kw={"light": light}, seconds=seconds)


def test_the_flow_holds_the_outlet_and_no_light_is_wasted():
    out = run([80, 150, 300])
    assert out["outlet_c"] == pytest.approx(700, abs=0.1)
    assert out["in_kw"] == pytest.approx([80, 150, 300], rel=1e-4)


def test_each_loss_follows_its_own_equation():
    out = {key: values[0] for key, values in run(200, inlet=400, casing_effectiveness=0).items()}
    air = fluid("air")
    spilt = 0.54 * out["flow_kg_s"] * (air.enthalpy(673.15) - air.enthalpy(298.15))
    assert out["return_air_loss_kw"] == pytest.approx(spilt / 1e3)
    radiation = 0.9 * STEFAN_BOLTZMANN * AREA * ((out["front_c"] + 273.15) ** 4 - 298.15**4)
    assert out["radiation_loss_kw"] == pytest.approx(radiation / 1e3)
    assert out["front_c"] > out["outlet_c"]


@pytest.mark.parametrize("model", ["two_temperature", "correlation"])
def test_too_little_flow_defocuses(model):
    out = run(200, flow=0.05, model=model)
    assert out["outlet_c"][0] == pytest.approx(700)
    assert out["in_kw"][0] < 100


def test_weak_light_and_too_much_flux_are_not_taken():
    assert run(10)["flow_kg_s"][0] == 0
    assert run(1000)["in_kw"][0] == pytest.approx(1000 * AREA, rel=1e-4)


def test_at_constant_flow_the_outlet_follows_the_light():
    out = bench("ovar", RECEIVER | {"flow": "0.3 kg/s"}, {"air": ("air", 50, None)}, powers_kw={"light": [80, 160]})
    assert out["flow_kg_s"] == pytest.approx(0.3)
    assert 200 < out["outlet_c"][0] < out["outlet_c"][1] < 700


def test_a_cold_absorber_warms_up_before_the_air_flows():
    out = run(100, seconds=np.full(60, 10), mass="50 kg")
    # 50 kg of silicon carbide at 979 J/(kg K) take 32 MJ to 675 °C: over 330 s at 95 kW
    assert 330 < 10 * np.argmax(out["flow_kg_s"] > 0) < 400


def test_thin_air_raises_both_its_pressure_drop_and_the_volume_to_move():
    """At one mass flow each goes with 1 / density, so the fan's power goes with its square."""
    high, low = (
        bench("ovar", RECEIVER, {"air": ("air", 100, 0.2)}, powers_kw={"light": 200}, pressure=pressure)
        for pressure in (70e3, 100e3)
    )
    assert high["pumping_kw"][0] / low["pumping_kw"][0] == pytest.approx(1 / 0.7**2)
