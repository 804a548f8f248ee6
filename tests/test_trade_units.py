"""Units as plant engineers write them. Expected values are the units' definitions (NIST SP 811)."""

import pytest

from plantsim import scales, units
from plantsim.errors import suggestion
from plantsim.yamlfiles import read_value
from tests.helpers import example, problems


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("10 mWC", "Pa", 98066.5),
        ("2 MWc", "W", 2e6),
        ("0.215 lakh kcal/h", "W", 21500 * 1.163),
        ("3.6 TPH", "kg/s", 1),
        ("86400 LPD", "m^3/s", 1e-3),
        ("86.4 KLD", "m^3/s", 1e-3),
        ("1 MMBTU", "J", 1.05505585e9),
        ("5 SCM", "m^3", 5),
        ("3600 Nm³/h", "m^3/s", 288.15 / 273.15),
    ],
)
def test_trade_units(text, unit, value):
    assert units.to_si(text, unit, "a value", "1 m") == pytest.approx(value)


@pytest.mark.parametrize(
    ("unit", "size", "zero"),
    [
        *((unit, 1e5, 101325) for unit in ("barg", "bar(g)", "bar (g)", "bar g", "BARG")),
        *((unit, 98066.5, 101325) for unit in ("kg/cm2g", "kg/cm²(g)", "kgf/cm2 g")),
        *((unit, 98066.5, 0) for unit in ("kg/cm2", "Kg/sq.cm", "kg/cm2(a)")),
        ("psig", 6894.757, 101325),
        ("bara", 1e5, 0),
    ],
)
def test_only_an_absolute_pressure_gains_the_atmosphere(unit, size, zero):
    assert units.to_si(f"2 {unit}", "Pa", "a pressure", "1 bar") == pytest.approx(2 * size)
    assert units.to_si(f"2 {unit}", "Pa", "a pressure", "1 bar", absolute=True) == pytest.approx(2 * size + zero)


def test_a_plant_takes_gauge_pressure():
    plant = example("solar_reformer", reformer__pressure="4 barg", reformer__pressure_drop="0.01 barg")
    given = plant.components["reformer"].parameters
    assert (given.pressure, given.pressure_drop) == (501325, 1000)


@pytest.mark.parametrize(
    ("text", "value", "per"),
    [
        ("Rs. 1,25,000/-", 125000, ""),
        ("Rs.7,000/- per m2", 7000, "m^2"),
        ("Rs. 7,000/- per m2", 7000, "m^2"),
        ("₹7,000/m2", 7000, "m^2"),
        ("Rs. 45/SCM", 45, "m^3"),
        ("Rs. 45 / Nm3", 45 * 273.15 / 288.15, "m^3"),
        ("Rs 9 / unit", 9 / 3.6e6, "J"),
    ],
)
def test_rupees(text, value, per):
    price = units.to_price(text)
    assert (price.value, price.currency, price.is_per(per)) == (pytest.approx(value), "INR", True)


def test_one_comma_stays_ambiguous_in_other_currencies():
    assert "two ways" in problems(units.to_price, "7,000 EUR")


def test_rupees_can_be_swept():
    number, scale = scales.split("Rs. 7,000/- per m2")
    assert units.to_price(scale.write(number)) == units.to_price("INR 7000 / m2")


@pytest.mark.parametrize("text", ["{capital: Rs. 1,25,000/-, om: 5}", "[Rs. 1,25,000/-, 30 / kW]"])
def test_a_comma_in_braces_is_named_once_with_its_whole_value(text):
    message = problems(read_value, text, "--set")
    assert message.count('the comma splits "Rs. 1,25,000/-"') == 1
    assert "quote" in message


def test_every_choice_is_listed():
    choices = [f"choice{number}" for number in range(200)]
    assert suggestion("zzz", choices) == f" Choose from: {', '.join(choices)}."
