"""What a plant saves against its baseline: the difference of their yearly cash flows."""

from typing import Any

import numpy as np

from plantsim.economics import returns
from plantsim.economics.bills import summed
from plantsim.economics.discounted import growth, payments, purchases
from plantsim.economics.idle_keys import unpriced
from plantsim.economics.settings import KWH
from plantsim.economics.statement import ELECTRICITY
from plantsim.economics.venture import Venture
from plantsim.physics import FloatArray

PRICES = ("price", "electricity_price", "export_price", "water_price", "energy_escalation", "availability")
SAME_DEMAND = 0.01
NOTHING = 1e-9  # of the larger cash flow: a smaller difference is rounding


def flows(venture: Venture) -> dict[str, FloatArray]:
    """What the owner receives, by name and year; against the baseline, where there is one."""
    own = {name: -yearly for name, yearly in payments(venture.cash, venture.economics).items()}
    own["revenue"] = returns.revenues(venture.cash, venture.economics, venture.bills.revenue)
    if not venture.baseline:
        return own
    other = flows(venture.baseline)
    size = max(float(np.abs(yearly).max()) for yearly in (*own.values(), *other.values()))
    apart = {name: own.get(name, 0.0) - other.get(name, 0.0) for name in own | other}
    return {name: np.where(np.abs(yearly) > NOTHING * size, yearly, 0.0) for name, yearly in apart.items()}


def total(by_name: dict[str, FloatArray]) -> FloatArray:
    return np.asarray(np.sum(list(by_name.values()), axis=0))


def _yearly(venture: Venture, kwh: float) -> float:
    return kwh * venture.statement.availability / venture.statement.years


def _saved(venture: Venture, baseline: Venture, *entries: str) -> float:
    """kWh a year by which these entries of the journal fall."""
    before, after = (
        _yearly(each, sum(map(each.statement.journal.total, entries)) / KWH) for each in (baseline, venture)
    )
    return before - after if abs(before - after) > NOTHING * before else 0.0


def saved_heat(venture: Venture, baseline: Venture) -> tuple[FloatArray, FloatArray]:
    """By year: the kWh that the baseline's backups no longer give, and the money for their energy that this saves."""
    economics = venture.economics
    backups = [name for name, party in baseline.statement.parties.items() if party.backup]
    kept = [name for name, other in venture.counterparts.items() if other in backups]

    def given(each: Venture, names: list[str]) -> tuple[float, FloatArray]:
        bought = purchases(each.accounts([b for b in each.bills.purchases if b.component in names]), each.economics)
        heat = sum(each.statement.total(name, "heat_given") for name in names)
        return _yearly(each, heat), sum(bought.values(), np.zeros(economics.years + 1))

    (before, paid), (after, pays) = given(baseline, backups), given(venture, kept)
    heat = before - after if abs(before - after) > NOTHING * before else 0.0
    sunny = any(summed([b for b in venture.bills.purchases if b.component in kept], "what")[1].values())
    return heat * growth(economics, -economics.degradation * sunny), paid - pays


def savings(venture: Venture, baseline: Venture) -> tuple[dict[str, Any], list[str]]:
    """Energies and CO2 are those of the first year."""
    economics, by_name = venture.economics, flows(venture)
    net, rate = total(by_name), economics.discount_rate
    heat, bills = saved_heat(venture, baseline)
    npv, irr = returns.worth(net, rate), returns.internal_rate(net, rate)
    names = venture.statement.parties | baseline.statement.parties
    tonnes = None
    if venture.avoided_t is not None and baseline.avoided_t is not None:
        tonnes = (venture.avoided_t - baseline.avoided_t) / venture.statement.years
    lifelong = (tonnes or 0.0) * (heat / heat[1] if heat[1] else growth(economics, 0.0))
    figures = {
        "baseline": economics.baseline,
        "investment": 0.0 - float(net[0]),
        "fuel_kwh": _saved(venture, baseline, *(f"{name}.fuel_bought" for name in names)),
        "electricity_kwh": _saved(venture, baseline, "bought"),
        "heat_kwh": float(heat[1]),
        "co2_t": tonnes,
        "first_year": float(net[1]),
        "npv": npv,
        "irr": irr,
        "payback_years": returns.payback(net) if net.any() else None,
        "heat_cost": returns.worth(bills - net, rate) / returns.worth(heat, rate) if heat[1] > 0 else None,
        "co2_cost": -npv / returns.worth(lifelong, rate) if lifelong[1] > 1e-9 else None,
    }
    warnings = [text.replace("The LCOE leaves", "The baseline leaves") for text in unpriced(baseline.bills)]
    if free := [name for name, own in baseline.sizes.items() if own and name not in (*baseline.costs, *venture.sizes)]:
        warnings.append(f"The baseline counts no cost for {', '.join(free)}.")
    warnings += [
        f"The baseline's {name} has no size, but still costs its lump sums. To leave those out, set it to null there."
        for name, cost in baseline.amounts.items()
        if cost.capital and baseline.sizes[name] and not any(baseline.sizes[name].values())
    ]
    remarks = (
        [f"Of the savings: {text[0].lower()}{text[1:]}" for text in returns.remarks(net, irr)] if net.any() else []
    )
    return figures, [*_other_demand(venture, baseline), *_other_prices(venture, baseline), *warnings, *remarks]


def _other_prices(venture: Venture, baseline: Venture) -> list[str]:
    own, other = (
        {key: getattr(each, key) for key in PRICES}
        | {f"fuel_prices.{fuel}": each.fuel_price(fuel)[0] for fuel in each.fuel_prices}
        for each in (venture.economics, baseline.economics)
    )
    return [
        f"The baseline has another economics.{key} than the plant, and the savings include what that is worth."
        for key in own
        if own[key] is not None and other.get(key) not in (None, own[key])
    ]


def _other_demand(venture: Venture, baseline: Venture) -> list[str]:
    """Electricity that is sold has a price, so more of it is no unfairness."""
    own, other = ({k: _yearly(v, kwh) for k, kwh in v.statement.products().items()} for v in (venture, baseline))
    pairs = {kind: (own.get(kind, 0.0), other.get(kind, 0.0)) for kind in own | other if kind != ELECTRICITY}
    counted = "count the difference at the price" if venture.economics.price else "put no value on the difference"
    return [
        f"The plant and its baseline do not serve the same demand: they deliver {mine:,.0f} and {theirs:,.0f} kWh of "
        f"{kind} a year. The savings {counted}."
        for kind, (mine, theirs) in pairs.items()
        if abs(mine - theirs) > SAME_DEMAND * max(mine, theirs)
    ]
