"""The levelised cost of energy from discounted cash flows.

LCOE = (capital + Σ cost_t / (1 + r)^t) / Σ product_t / (1 + r)^t, over the years t = 1 to N.
Sums stand in for the annuity formula, so a zero rate, or an escalation equal to it, is no special case.
"""

import re
from functools import lru_cache

import numpy as np
import pandas as pd

from plantsim.economics.appraisal import Accounts, Appraisal
from plantsim.economics.settings import Economics
from plantsim.physics import FloatArray

INDIRECT = "indirect costs"


def appraise(accounts: Accounts, economics: Economics) -> Appraisal:
    return Appraisal(
        lcoe(accounts, economics),
        lcoe_split(accounts, economics),
        cash_flow(accounts, economics),
        conventions(economics),
    )


def lcoe(accounts: Accounts, economics: Economics) -> float | None:
    """The constant price per kWh at which the net present value is zero; None with no product."""
    product = _present_product(accounts, economics)
    return -net_present_value(accounts, economics, 0.0) / product if product > 0 else None


def lcoe_split(accounts: Accounts, economics: Economics) -> dict[str, dict[str, float]]:
    """The LCOE's parts: "capital" and "om" by component, and "purchases" by name."""
    product = _present_product(accounts, economics)
    if product <= 0:
        return {}
    return {
        kind: {name: value / product for name, value in values.items()}
        for kind, values in _present_costs(accounts, economics).items()
    }


def net_present_value(accounts: Accounts, economics: Economics, price: float) -> float:
    """At year 0, if the product earns a constant `price` per kWh."""
    costs = sum(sum(values.values()) for values in _present_costs(accounts, economics).values())
    return price * _present_product(accounts, economics) - costs


def payments(accounts: Accounts, economics: Economics) -> dict[str, FloatArray]:
    """By name and year, from year 0. What is earned is negative."""
    year, installed = np.arange(economics.years + 1), sum(capital_of(accounts, economics).values())
    money = {"capital": installed * (year == 0.0)}
    if accounts.subsidy:
        money["subsidy"] = 0.0 - sum(accounts.subsidy.values()) * (year == 0)
    if accounts.replacements:
        money["replacement"] = np.sum(list(_replacements(accounts, economics).values()), axis=0)
    if economics.salvage:
        money["salvage"] = 0.0 - economics.salvage * installed * (year == economics.years)
    money["om"] = sum(accounts.om.values()) * growth(economics, economics.om_escalation)
    return money | {
        f"{name}_purchase": yearly + 0.0 for name, yearly in purchases(accounts, economics).items()
    }  # no -0


def _replacements(accounts: Accounts, economics: Economics) -> dict[str, FloatArray]:
    """At the end of the year in which each life ends, except the plant's last, at prices that rise as O&M does."""
    rise, found = growth(economics, economics.om_escalation), {}
    for name, (life, cost) in accounts.replacements.items():
        years = np.ceil(np.arange(life, economics.years, life) - 1e-9).astype(int)
        found[name] = cost * rise * np.bincount(years[years < economics.years], minlength=economics.years + 1)
    return found


def cash_flow(accounts: Accounts, economics: Economics) -> pd.DataFrame:
    """A row a year from year 0. Costs are positive, and their columns end in the currency."""
    return pd.DataFrame(cash_columns(accounts, economics))


def cash_columns(accounts: Accounts, economics: Economics) -> dict[str, np.ndarray]:
    year, money = np.arange(economics.years + 1), payments(accounts, economics)
    cost = np.sum(list(money.values()), axis=0)
    product = accounts.product_kwh * remaining(accounts, economics)
    discount = _discount(economics)
    unit = unit_of(economics)
    return {
        "year": year,
        **{f"{name}_{unit}": values for name, values in money.items()},
        f"cost_{unit}": cost,
        "product_kwh": product,
        "discount_ratio": discount,
        f"discounted_cost_{unit}": cost * discount,
        "discounted_product_kwh": product * discount,
    }


def unit_of(economics: Economics) -> str:
    """The ending of a column of money. A bare $ is none."""
    return re.sub("[^a-z]", "", economics.currency.lower()) or "money"


def conventions(economics: Economics) -> list[str]:
    """What a reader must know to compare this LCOE with another."""

    def percent(share: float) -> str:
        return f"{100 * share:.4g} %"

    return [
        f"The LCOE is discounted cost over discounted product, in {economics.currency} per kWh, "
        f"over {economics.years} years at {percent(economics.discount_rate)} a year.",
        f"Capital, with {percent(economics.indirect)} added for indirect costs, is spent in year 0; "
        "all else falls at the end of each year.",
        f"O&M is {percent(economics.om)} of a component's capital a year, unless it gives its own.",
        f"Year 1 is the simulated year at the stated prices, with product and purchases "
        f"at {percent(economics.availability)} availability.",
        f"From year 2, O&M changes by {percent(economics.om_escalation)} a year and energy prices by "
        f"{percent(economics.energy_escalation)}; the sun's yield falls by {percent(economics.degradation)}, "
        "which a backup makes up where there is one.",
        "It counts any subsidy, replacement and salvage, but no tax or debt. It is real if the rates are.",
    ]


def growth(economics: Economics, rate: float) -> FloatArray:
    """0 in year 0, 1 in year 1, then compounding."""
    return _growth(economics.years, rate).copy()


@lru_cache(maxsize=64)
def _growth(years: int, rate: float) -> FloatArray:
    return np.concatenate([[0.0], (1.0 + rate) ** np.arange(years)])


def _lost(economics: Economics) -> FloatArray:
    """The share of the first year's solar yield that each year lacks."""
    return growth(economics, 0.0) - growth(economics, -economics.degradation)


def remaining(accounts: Accounts, economics: Economics) -> FloatArray:
    """Each year's product over the first year's."""
    return growth(economics, 0.0) - accounts.fading * _lost(economics)


def purchases(accounts: Accounts, economics: Economics) -> dict[str, FloatArray]:
    """By name and year."""
    rise, lost = growth(economics, economics.energy_escalation), _lost(economics)
    return {
        name: (amount + accounts.make_up.get(name, 0.0) * lost) * rise
        for name, amount in accounts.purchases.items()
        if amount or economics.degradation
    }


def _discount(economics: Economics) -> FloatArray:
    return (1.0 + economics.discount_rate) ** -np.arange(economics.years + 1.0)


def _annuity(economics: Economics, rate: float) -> float:
    """The present value of 1 in year 1 that grows at `rate`."""
    return float(growth(economics, rate) @ _discount(economics))


def capital_of(accounts: Accounts, economics: Economics) -> dict[str, float]:
    capital = dict(accounts.capital)
    if economics.indirect:
        capital[INDIRECT] = capital.get(INDIRECT, 0.0) + economics.indirect * sum(capital.values())
    return capital


def _present_product(accounts: Accounts, economics: Economics) -> float:
    return accounts.product_kwh * float(remaining(accounts, economics) @ _discount(economics))


def _present_costs(accounts: Accounts, economics: Economics) -> dict[str, dict[str, float]]:
    om, discount = _annuity(economics, economics.om_escalation), _discount(economics)
    capital = {
        name: amount * (1.0 - economics.salvage * discount[-1])
        for name, amount in capital_of(accounts, economics).items()
    }
    for name, yearly in _replacements(accounts, economics).items():
        capital[name] += float(yearly @ discount)
    return {
        "capital": {name: float(amount) - accounts.subsidy.get(name, 0.0) for name, amount in capital.items()},
        "om": {name: amount * om for name, amount in accounts.om.items()},
        "purchases": {name: float(yearly @ discount) for name, yearly in purchases(accounts, economics).items()},
    }
