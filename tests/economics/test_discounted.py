import pytest
from pydantic import ValidationError

from plantsim.economics import Accounts, Economics, appraise, discounted
from plantsim.validation.economics import cases

PLANT = Accounts({"field": 700, "store": 300}, {"field": 20}, 100, {"fuel": 50, "export": -10})


def test_the_worked_cases():
    assert [case for case in cases() if not case.passed] == []


def test_everything_at_once_against_two_years_written_out():
    economics = Economics(
        lifetime="2 year",
        discount_rate="10 %",
        om_escalation="5 %",
        energy_escalation="10 %",
        degradation="1 %",
        indirect="20 %",
        currency="INR",
    )
    cost = 1200 + (20 + 40) / 1.1 + (21 + 44) / 1.21
    product = 100 / 1.1 + 99 / 1.21
    result = appraise(PLANT, economics)
    table = result.cash_flow
    assert result.lcoe == pytest.approx(cost / product)
    assert sum(sum(part.values()) for part in result.split.values()) == pytest.approx(result.lcoe)
    assert result.split["capital"]["store"] == pytest.approx(300 / product)
    assert table["cost_inr"].tolist() == pytest.approx([1200, 60, 65])
    assert table["discounted_cost_inr"].sum() / table["discounted_product_kwh"].sum() == pytest.approx(result.lcoe)
    assert discounted.net_present_value(PLANT, economics, 9) == pytest.approx(9 * product - cost)
    assert "2 years at 10 %" in result.conventions[0]


def test_no_product_has_no_lcoe():
    result = appraise(Accounts({"field": 1}, {}, 0), Economics())
    assert (result.lcoe, result.split, len(result.cash_flow)) == (None, {}, 26)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"lifetime": "12.5 year"}, "whole number of years"),
        ({"discount_rate": 8}, "less than"),
        ({"electricity_price": "8 INR / kWh"}, "is in INR"),
        ({"currency": "beads"}, "currency's code"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(ValidationError, match=message):
        Economics(**settings)
