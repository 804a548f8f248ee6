"""The cost-plus tariff of India's Central Electricity Regulatory Commission (CERC), and the fixed charge rate."""

import numpy as np
import pandas as pd

from plantsim.economics.appraisal import Accounts, Appraisal
from plantsim.economics.discounted import capital_of, growth, purchases, remaining, unit_of
from plantsim.economics.settings import Economics
from plantsim.physics import FloatArray


def _levelised(
    accounts: Accounts,
    economics: Economics,
    charge: FloatArray,
    om: FloatArray,
    bought: dict[str, FloatArray],
    product: FloatArray,
    discount: FloatArray,
) -> dict[str, dict[str, float]]:
    """The LCOE's parts, given each year's cost per unit of capital and of first-year O&M, and its purchases."""
    groups = {
        "capital": {name: amount * charge for name, amount in capital_of(accounts, economics).items()},
        "om": {name: amount * om for name, amount in accounts.om.items()},
        "purchases": bought,
    }
    return {
        group: {name: float(yearly @ discount / (product @ discount)) for name, yearly in parts.items()}
        for group, parts in groups.items()
    }


def _total(split: dict[str, dict[str, float]]) -> float:
    return sum(sum(parts.values()) for parts in split.values())


def cerc(accounts: Accounts, economics: Economics) -> Appraisal:
    """Depreciation, interest, return on equity, O&M and interest on working capital, levelised from year 1."""
    terms, year = economics.cerc, np.arange(1, economics.years + 1)
    capital = sum(capital_of(accounts, economics).values())
    loan_years, later = terms.loan_years, max(economics.years - terms.loan_years, 1)
    repaid = min(terms.depreciation * loan_years, 1 - terms.salvage)
    per_capital = {
        "depreciation": np.where(year <= loan_years, repaid / loan_years, (1 - terms.salvage - repaid) / later),
        "loan_interest": terms.debt * terms.interest * np.maximum(1 - (year - 0.5) / loan_years, 0.0),
        "return_on_equity": (1 - terms.debt)
        * np.where(year <= 10, terms.return_on_equity, terms.later_return_on_equity),
    }
    om = growth(economics, economics.om_escalation)[1:]
    bought = {name: yearly[1:] for name, yearly in purchases(accounts, economics).items()}
    product, discount = (
        accounts.product_kwh * remaining(accounts, economics)[1:],
        (1 + economics.discount_rate) ** (1.0 - year),
    )
    # Receivables are a share of the whole tariff, the interest on themselves included
    carried = 1 / (1 - terms.working_capital_interest * terms.receivables)
    stocked = 1 + terms.working_capital_interest * (terms.om_held + terms.spares)
    split = _levelised(
        accounts,
        economics,
        carried * np.sum(list(per_capital.values()), axis=0),
        carried * stocked * om,
        {name: carried * yearly for name, yearly in bought.items()},
        product,
        discount,
    )  # type: ignore[arg-type]
    money = {name: capital * share for name, share in per_capital.items()}
    money |= {"om": sum(accounts.om.values()) * om, "purchases": sum(bought.values(), 0.0 * om)}
    cost = carried * (sum(money.values()) + (stocked - 1) * money["om"])
    working_capital = (terms.om_held + terms.spares) * money["om"] + terms.receivables * cost
    money |= {"working_capital_interest": terms.working_capital_interest * working_capital, "cost": cost}
    unit = unit_of(economics)
    table = pd.DataFrame({"year": year, **{f"{name}_{unit}": values for name, values in money.items()}})
    table["product_kwh"], table[f"tariff_{unit}_kwh"], table["discount_ratio"] = product, cost / product, discount
    conventions = [
        f"This is CERC's levelised cost-plus tariff, in {economics.currency} per kWh, over {economics.years} years at "
        f"{economics.discount_rate:.2%}, with year 1 undiscounted.",
        f"Debt is {terms.debt:.0%} of capital, repaid evenly over {loan_years} years, with "
        f"{terms.interest:.2%} on each year's "
        f"mean loan. Equity earns {terms.return_on_equity:.0%} before tax, and "
        f"{terms.later_return_on_equity:.0%} from year 11.",
        f"O&M rises by {economics.om_escalation:.2%} a year, and the sun's yield falls by {economics.degradation:.2%}. "
        f"Availability is {economics.availability:.0%}.",
    ]
    return Appraisal(_total(split), split, table, conventions)


def fixed_charge(accounts: Accounts, economics: Economics) -> Appraisal:
    """(rate × capital + O&M + purchases) / product, all of the first year."""
    rate, one = economics.fixed_charge_rate or 0.0, np.ones(1)
    bought = {name: amount * one for name, amount in accounts.purchases.items() if amount}
    split = _levelised(accounts, economics, rate * one, one, bought, accounts.product_kwh * one, one)
    money = {
        f"{group}_{unit_of(economics)}": sum(parts.values()) * accounts.product_kwh for group, parts in split.items()
    }
    conventions = [
        f"The LCOE is {rate:.2%} of capital, plus a year's O&M and purchases, over a year's product, in "
        f"{economics.currency} per kWh. Availability is {economics.availability:.0%}."
    ]
    return Appraisal(
        _total(split), split, pd.DataFrame([{"year": 1, **money, "product_kwh": accounts.product_kwh}]), conventions
    )
