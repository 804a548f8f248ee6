import ht
import pytest

from plantsim.components.support.insulation import Insulation


@pytest.mark.parametrize(
    ("material", "ashrae"),
    [
        ("mineral_wool", "Mineral wool, felted, 100 kg/m^3"),
        ("glass_wool", "Glass fiber board"),
        ("polyurethane", "Spray-applied Polyurethane foam, 40 kg/m^3"),
    ],
)
def test_room_temperature_conductivity_agrees_with_ashrae(material, ashrae):
    assert Insulation(material=material).conductivity_at(297.0) == pytest.approx(ht.k_material(ashrae), rel=0.06)


def test_a_given_conductivity_holds_at_any_temperature():
    layer = Insulation(conductivity="0.15 W/mK")
    assert (layer.conductivity_at(1000.0), layer.coefficients) == (0.15, (0.15, 0, 0))
