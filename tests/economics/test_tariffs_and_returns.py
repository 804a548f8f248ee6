from datetime import datetime

import numpy as np
import pytest

from plantsim.economics import Accounts, Economics, appraise
from plantsim.economics.returns import returns
from plantsim.economics.time_of_day import PricePeriod, mean_factors
from plantsim.money import money

ACCOUNTS = Accounts({"plant": 1000}, {"plant": 20}, 100)


def test_the_fixed_charge_rate_by_hand():
    assert appraise(ACCOUNTS, Economics(method="fixed_charge_rate", fixed_charge_rate="9 %")).lcoe == pytest.approx(1.1)


def test_the_cerc_table_adds_up_to_its_tariff():
    appraisal = appraise(ACCOUNTS, Economics(method="cerc", currency="INR"))
    table = appraisal.cash_flow
    parts = ["depreciation", "loan_interest", "return_on_equity", "om", "working_capital_interest"]
    assert table[[f"{part}_inr" for part in parts]].sum(axis=1).to_numpy() == pytest.approx(table["cost_inr"])
    assert table["loan_interest_inr"][0] == pytest.approx(0.127 * (700 + 700 * 11 / 12) / 2)
    assert table["depreciation_inr"].sum() == pytest.approx(900)
    assert np.average(table["tariff_inr_kwh"], weights=table["discount_ratio"]) == pytest.approx(appraisal.lcoe)


def test_at_the_lcoe_the_irr_is_the_discount_rate():
    economics = Economics(lifetime="10 year", discount_rate="10 %")
    expected = {"revenue": 182.745, "npv": 0, "irr": 0.1, "payback_years": 1000 / 162.745}
    assert returns(ACCOUNTS, economics, 182.745) == pytest.approx(expected, abs=3e-3)
    assert returns(ACCOUNTS, economics, 10)["payback_years"] is None


def test_a_price_period_may_cross_midnight_and_part_of_an_hour():
    friday, night = datetime(2024, 1, 5, 21), PricePeriod(start="22:30", end="02:00", days="fri", factor=3)
    factors = mean_factors([night], friday, 3600.0 * np.arange(6), np.full(6, 3600.0))
    assert factors.tolist() == [1, 2, 3, 3, 3, 1]


def test_rupees_are_in_lakh_and_crore():
    assert [money(x, "INR") for x in (12e7, 250000, 999)] == ["12.00 crore INR", "2.50 lakh INR", "999 INR"]
