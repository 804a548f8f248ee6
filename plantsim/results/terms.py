"""The numbers from which the workbook's formulas rebuild the cash flow."""

from typing import Any

from plantsim.economics.discounted import capital_of
from plantsim.economics.venture import Venture

RATES = ("discount_rate", "om_escalation", "energy_escalation", "price_escalation", "degradation", "salvage")


def terms_of(venture: Venture) -> dict[str, Any]:
    economics, cash, levelised = venture.economics, venture.cash, venture.accounts(venture.bills.for_lcoe)
    return {name: getattr(economics, name) for name in RATES} | {
        "years": economics.years,
        "capital": sum(capital_of(cash, economics).values()),
        "subsidy": sum(cash.subsidy.values()),
        "om": sum(cash.om.values()),
        "purchases": sum(cash.purchases.values()),
        "make_up": sum(cash.make_up.values()),
        "revenue": venture.bills.revenue,
        "fading": cash.fading,
        "product": levelised.product_kwh,
        "product_fading": levelised.fading,
        "netted": sum(cash.purchases.values()) - sum(levelised.purchases.values()),
        "netted_make_up": sum(cash.make_up.values()) - sum(levelised.make_up.values()),
        "replacements": {name: list(each) for name, each in cash.replacements.items()},
        "loan": dict(economics.loan) if economics.loan else None,
        "tax": economics.tax and dict(economics.tax) | dict(economics.tax.depreciation or {}) | {"depreciation": None},
        "baseline": terms_of(venture.baseline) if venture.baseline else None,
    }
