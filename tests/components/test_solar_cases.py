"""Solar plants far from their examples, which once did what no hardware could."""

from math import pi, radians

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from ht import Nu_horizontal_cylinder_Churchill_Chu

import plantsim
from plantsim.components import catalogue
from plantsim.components.solar.trough_parts import Mirror, Receiver
from plantsim.physics.flat_plate import gap_nusselt
from plantsim.physics.trough import to_surroundings
from plantsim.replay.bench import Bench, Reading
from plantsim.validation.bench import bench
from tests.helpers import ROOT, case, days, overrides, problems

CASES = ROOT / "tests" / "cases" / "physics"


def load(name, **changes):
    return plantsim.load_plant(CASES / f"{name}.yaml", overrides=overrides(changes))


def run(name, hours=72, first_hour=2400, **changes):
    return plantsim.simulate(load(name, **changes), days(hours, first_hour))


def total(result, column):
    return result.hourly[column].sum()


def warned(result, words):
    return [text for text in result.summary["warnings"] if words in text]


def test_light_that_an_open_face_would_radiate_away_heats_no_air():
    """12.6 m² at 250 °C radiate 43 kW, and the two mirrors send under 4."""
    assert total(run("ovar_correlation_dim"), "load.delivered_kw") == 0


def test_a_forced_flow_leaves_the_correlated_receiver_no_hotter_than_its_face_could_be():
    """4 kW on 12.6 m² that lose over 10 W/(m² K) hold under 32 K."""
    given = {"aperture_diameter": "4 m", "model": "correlation"}
    assert 25 < bench("ovar", given, {"air": ("air", 25, 0.02)}, powers_kw={"light": 4})["outlet_c"][0] < 57


def test_a_trough_module_has_the_film_of_its_real_flow():
    """By hand: 73.4 % of 36.4 kW, less about 0.3 kW, heat 0.65 kg/s at 1.81 kJ/(kg K) by 22.5 K."""
    table = Bench(load("trough_module"), "field", CASES / "trough_module.csv", True, Reading()).table
    assert table.filter(like="outlet_c").iloc[-1].item() == pytest.approx(124.7, abs=0.5)


def test_a_laminar_trough_loses_less_than_it_absorbs():
    hourly = run("trough_module").hourly
    assert hourly["field.out_kw"].sum() > 0
    assert hourly["field.receiver_loss_kw"].max() < 0.75 * hourly["field.sunlight_kw"].max()
    assert hourly["field.mean_c"].min() > 0


def test_a_wider_trough_gathers_more():
    wide, plain = run("trough_wider_gives_less"), run("trough_wider_gives_less", field__collector="skytrough")
    assert total(wide, "field.sunlight_kw") == pytest.approx(8 / 6 * total(plain, "field.sunlight_kw"))
    assert total(wide, "load.delivered_kw") > 1.1 * total(plain, "load.delivered_kw")


@pytest.mark.parametrize(
    ("changes", "area", "path"),
    [
        ({"width": "3 m"}, 328, 1.075),
        ({"length": "230 m"}, 1312, 2.15),
        ({"width": "3 m", "area": "300 m^2", "focal_path": "1 m"}, 300, 1),
        ({"rim_angle": "90 deg"}, 656, 2),  # f = W / 4, and the mean path is 4 f / 3
    ],
)
def test_a_named_trough_follows_what_is_changed(changes, area, path):
    mirror = Mirror.model_validate({"name": "skytrough", **changes})
    assert (mirror.aperture, mirror.path) == pytest.approx((area, path))
    assert mirror.model_fields_set == changes.keys()


def test_a_trough_cannot_reflect_from_more_than_its_outline():
    assert "width times length" in problems(load, "trough_wider_gives_less", field__collector__area="1000 m^2")
    assert "collector.width" in problems(load, "trough_wider_gives_less", field__collector__width="8 kg")


def test_a_coating_replaces_a_named_receivers_surface():
    assert Receiver.model_validate({"name": "schott_ptr80", "coating": "black_paint"}).absorptance == 0.95


def test_the_presets_are_those_of_sams_library():
    euro, solargenix = Mirror.model_validate("eurotrough_et150"), Mirror.model_validate("solargenix_sgx1")
    assert (euro.width, euro.length, euro.aperture, euro.path) == pytest.approx((5.75, 150, 817.5, 2.11))
    assert euro.intercept_factor == pytest.approx(0.99 * 0.98 * 0.99)
    assert (solargenix.width, solargenix.length, solargenix.aperture) == pytest.approx((5, 100, 470.3))


def test_a_named_pump_drives_a_trough_at_its_own_efficiency():
    poor, good = (run("trough_pump_efficiency", pump__efficiency=share) for share in ("30 %", "85 %"))
    assert total(poor, "field.pumping_kw") == pytest.approx(85 / 30 * total(good, "field.pumping_kw"))


def test_without_a_pump_a_trough_has_its_own_efficiency():
    poor, good = (run("trough_lone_shaded", field__pump_efficiency=share) for share in ("30 %", "85 %"))
    assert total(poor, "field.pumping_kw") == pytest.approx(85 / 30 * total(good, "field.pumping_kw"))


def test_a_maximum_flow_that_is_never_reached_does_not_change_the_pumping():
    near, far = (run("trough_lone_shaded", field__maximum_flow=flow) for flow in ("3 kg/s", "300 kg/s"))
    assert total(near, "field.pumping_kw") == pytest.approx(total(far, "field.pumping_kw"))


def test_a_long_loop_warns_of_its_pressure():
    assert warned(run("trough_pressure"), "field: its pressure drop reached")


def test_all_rows_but_one_are_shaded():
    """The share goes as (n − 1) / n."""
    results = [run("trough_lone_shaded", field__loops=rows) for rows in (1, 2, 4)]
    one, two, four = (total(each, "field.shading_loss_kw") / total(each, "field.sunlight_kw") for each in results)
    assert one == 0
    assert four == pytest.approx(1.5 * two)


def test_an_upright_gap_convects():
    """ElSherbiny et al. (1982) give 0.0605 Ra^⅓ for a tall gap at a high Ra."""
    assert gap_nusselt(1e6, pi / 2) == pytest.approx(6.05, rel=0.12)
    assert gap_nusselt(4e4, radians(60.001)) == pytest.approx(gap_nusselt(4e4, radians(59.999)), rel=1e-3)
    assert case("physics/flat_plate_upright").summary["solar_heat_kwh"] == pytest.approx(1940, rel=0.05)


def test_a_forced_flow_takes_a_receiver_no_further_than_its_maximum():
    result = run("receiver_over_maximum")
    assert result.hourly["rec.out_kw"].max() == pytest.approx(600, rel=1e-3)
    assert not warned(result, "past a rating")


def test_a_scheffler_set_in_january_misses_in_june():
    result = run("scheffler_never_reset", hours=181 * 24, first_hour=0)
    heat = result.hourly["load.delivered_kw"].to_numpy()
    assert heat[: 5 * 24].sum() > 0
    assert heat[151 * 24 :].sum() == 0
    assert warned(result, "seasonal error")


def test_a_receiver_shades_its_paraboloid():
    result = run("scheffler_never_reset", dish__kind="paraboloid", rec__aperture_diameter="3 m")
    tracked = total(result, "dish.sunlight_kw") - total(result, "dish.stow_loss_kw")
    assert total(result, "dish.shading_loss_kw") == pytest.approx(tracked * pi / 4 * 9 / 16)


def test_thin_air_takes_less_from_a_receiver():
    """Nu goes as Gr^⅓, and so as the pressure^⅔."""
    given, stream = {"aperture_diameter": "0.6 m", "outlet_temperature": "300 degC"}, ("therminol_vp1", 200, None)
    out = bench("cavity_receiver", given, {"fluid": stream}, powers_kw={"light": 60}, pressure=[100e3, 60e3])
    assert np.divide(*out["convection_loss_kw"][::-1]) == pytest.approx(0.6 ** (2 / 3), rel=0.01)


def test_a_flow_forced_through_a_collector_costs_its_cube():
    given = catalogue()["collector"].example
    assert np.divide(*bench("collector", given, {"fluid": ("water", 25, [3.2, 1.6])})["pumping_kw"]) == pytest.approx(8)


def test_modifiers_that_make_light_give_a_warning():
    wall = {**catalogue()["collector"].example, "type": "collector", "incidence_modifier": [3] * 8}
    assert warned(run("flat_plate_upright", wall=wall), "optical efficiency reached")


def test_a_coating_past_its_limit_gives_the_worst_value_and_the_hours():
    result = run("receiver_over_maximum", rec__coating="black_paint")
    [text] = warned(result, "black_paint reached")
    assert "above 200 °C" in text
    assert text.endswith(" h).")


def test_every_solar_type_has_an_envelope():
    for kind in catalogue().values():
        if ".components.solar." in kind.__module__:
            assert kind.envelope
            assert kind.overrides("exposure")


def test_thin_air_takes_less_from_a_trough_by_natural_convection():
    """Against ht's Churchill and Chu, with CoolProp's air, on a bare 70 mm tube that does not radiate."""
    for pressure in (101325.0, 60e3):
        density, viscosity, conductivity, prandtl = (
            PropsSI(name, "T", 400.0, "P", pressure, "Air") for name in ("D", "V", "L", "Prandtl")
        )
        grashof = 9.81 * 200 / 400 * 0.07**3 * (density / viscosity) ** 2
        expected = np.pi * Nu_horizontal_cylinder_Churchill_Chu(prandtl, grashof) * conductivity * 200
        assert to_surroundings(0.07, 0.0, 500.0, 300.0, 0.0, pressure) == pytest.approx(expected, rel=0.04)


def test_a_trough_in_still_air_loses_less_at_altitude():
    given, oil = {"loops": 1, "assemblies": 2}, {"fluid": ("therminol_vp1", 293, 5.0)}
    high, low = (bench("trough_field", given, oil, pressure=p)["receiver_loss_kw"][0] for p in (60e3, 101325.0))
    assert high < low
