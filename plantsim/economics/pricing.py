"""The LCOE and the returns of a settled year, or the reason why it has none."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import dropwhile, takewhile
from typing import Any

import numpy as np
import pandas as pd

from plantsim.economics import discounted, products, returns
from plantsim.economics.appraisal import Accounts, Appraisal
from plantsim.economics.bills import Bills
from plantsim.economics.finance import cover, finance
from plantsim.economics.idle_keys import idle_keys, unpriced
from plantsim.economics.methods import appraise
from plantsim.economics.savings import flows, savings, total
from plantsim.economics.settings import Economics
from plantsim.economics.statement import COMMON_YEAR, Statement, check_sum
from plantsim.economics.venture import Venture
from plantsim.engine.component import Cost

NOTHING = 1e-6  # CUF, at or under which the output is only rounding


@dataclass(frozen=True)
class Pricing:
    lcoe: dict[str, Any]
    cash_flow: pd.DataFrame = field(default_factory=lambda: pd.DataFrame({"year": []}))
    warnings: tuple[str, ...] = ()
    returns: dict[str, Any] | None = None
    savings: dict[str, Any] | None = None
    finance: dict[str, Any] | None = None


def price(statement: Statement, venture: Venture | None) -> Pricing:
    """A plant with no economics is no venture."""
    economics, costs = (venture.economics, venture.costs) if venture else (None, {})
    lcoe: dict[str, Any] = {
        "value": None,
        "currency": economics.currency if economics else None,
        "method": economics.method if economics else None,
    }
    reason = _obstacle(statement, economics, costs)
    earns = economics and economics.price and costs and statement.hours >= COMMON_YEAR and statement.energy_kwh < 0
    if reason and not earns:
        asked = economics and (economics.baseline or economics.loan or economics.tax)
        return Pricing(
            lcoe | {"reason": reason}, warnings=(f"There are no savings or returns. {reason}",) * bool(asked)
        )
    assert economics and venture
    bills, years, bare, cash = venture.bills, statement.years, venture.bare, venture.cash
    earnings, remarks = _returns(cash, economics, bills.revenue)
    if reason:
        return Pricing(lcoe | {"reason": reason}, warnings=(*unpriced(bills), *remarks), returns=earnings)
    appraisal = appraise(venture.accounts(bills.for_lcoe), economics)
    if appraisal.lcoe is None or appraisal.cash_flow["product_kwh"].sum() <= 0:
        reason = "With its degradation, the plant buys more over its life than it sells."
        return Pricing(lcoe | {"reason": reason}, warnings=tuple(remarks), returns=earnings)
    _check(appraisal)
    lcoe |= {
        "value": appraisal.lcoe,
        "capital": sum(bare.capital.values()) * (1 + economics.indirect),
        "split": appraisal.split,
        "conventions": appraisal.conventions,
    }
    lcoe |= _by_product(bills, venture.accounts(bills.purchases, "component"))
    warnings = [*unpriced(bills), *_idle(venture), *venture.subsidy[1]]
    if free := [name for name, own in venture.sizes.items() if name not in costs and own]:
        warnings.append(f"The LCOE counts no cost for {', '.join(free)}.")
    if appraisal.lcoe < 0:
        warnings.append(
            "The LCOE is negative: the other sales earn more than the whole plant costs. See lcoe.products."
        )
    if years != int(years):
        warnings.append(f"The weather covers {years:.2f} years, so the mean year weighs some seasons twice.")
    table = appraisal.cash_flow
    if economics.method == "discounted":
        table = _with_cash(table, cash, economics, bills.revenue)
    elif bare.subsidy or bare.replacements or economics.salvage:
        warnings.append(f"The LCOE by {economics.method} counts no subsidy, replacement or salvage. The returns do.")
    return _with_business_case(Pricing(lcoe, table, (*warnings, *remarks), earnings), venture)


def _idle(venture: Venture) -> list[str]:
    """A key that the baseline alone uses is not idle."""
    own, baseline = list(idle_keys(venture.bills, venture.costs, venture.amounts)), venture.baseline
    if not baseline:
        return own
    theirs = list(idle_keys(baseline.bills, baseline.costs, baseline.amounts))
    also = {text.partition(" has no effect")[0] for text in theirs}
    kept = [text for text in own if not text.startswith("economics.") or text.partition(" has no effect")[0] in also]
    return list(dict.fromkeys(kept + [text for text in theirs if " has no effect" not in text]))


def _with_business_case(pricing: Pricing, venture: Venture) -> Pricing:
    economics, warnings, rows = venture.economics, list(pricing.warnings), dict[str, Any]()
    saved = financed = cover_by_year = None
    if baseline := venture.baseline:
        saved, more = savings(venture, baseline)
        warnings += more
        rows |= {"baseline_net_cash": total(flows(baseline)), "savings": total(flows(venture))}
    elif any(party.backup for party in venture.statement.parties.values()) and venture.collectors:
        warnings.append(
            'To see what this plant saves, name its scenario with the backup alone as "economics.baseline".'
        )
    if economics.loan or economics.tax or economics.target_irr is not None:
        financed, own, more = finance(venture)
        rows, warnings, cover_by_year = rows | own, warnings + more, cover(own) if own else None
    table, unit = pricing.cash_flow, discounted.unit_of(economics)
    if rows:
        added = pd.DataFrame({f"{name}_{unit}": values + 0.0 for name, values in rows.items()})
        added = added if cover_by_year is None else added.assign(dscr_ratio=cover_by_year)
        table = table.merge(added.rename_axis("year").reset_index(), "outer", "year").fillna(0.0)
    return replace(pricing, cash_flow=table, warnings=tuple(warnings), savings=saved, finance=financed)


def _returns(cash: Accounts, economics: Economics, revenue: float) -> tuple[dict[str, Any] | None, list[str]]:
    if not economics.price:
        return None, []
    net, earnings = returns.net_cash(cash, economics, revenue), returns.returns(cash, economics, revenue)
    return {**earnings, "irr_roots": returns.roots(net)}, list(returns.remarks(net, earnings["irr"]))


def _obstacle(statement: Statement, economics: Economics | None, costs: Mapping[str, Cost]) -> str | None:
    if statement.energy_kwh <= NOTHING * statement.rated_kw * statement.hours:
        names, netted = ", ".join(statement.outputs), statement.kwh(statement.output + statement.netted) > 0
        return (
            f"The plant buys more than it sells from {names}."
            if netted and statement.energy_kwh < 0
            else f"{names} delivers nothing."
        )
    if statement.hours < COMMON_YEAR:
        return f"The weather covers {statement.hours:g} h, which is less than a year."
    if economics is None:
        return "The plant file has no economics."
    return None if costs else "No component has a cost."


def _check(appraisal: Appraisal) -> None:
    """The LCOE against its parts, and against its table."""
    table, lcoe = appraisal.cash_flow, appraisal.lcoe or 0.0
    check_sum("The LCOE", (value for parts in appraisal.split.values() for value in parts.values()), lcoe)
    if cost := next((column for column in table if column.startswith("cost_")), None):
        paid, product, discount = (table[name].to_numpy() for name in (cost, "product_kwh", "discount_ratio"))
        check_sum("The cash flow", paid * discount / (product @ discount), lcoe)


def _by_product(bills: Bills, accounts: Accounts) -> dict[str, Any]:
    """Indirect costs go with the capital that they are added to. Each product is levelised with its own fading."""
    statement, economics = bills.statement, bills.economics.model_copy(update={"indirect": 0.0})
    if len(statement.products()) < 2:
        return {}
    capital = {name: value * (1 + bills.economics.indirect) for name, value in accounts.capital.items()}
    split = appraise(replace(accounts, capital=capital, fading=0.0), economics).split
    names = dict.fromkeys(name for parts in split.values() for name in parts)
    costs = {name: sum(parts.get(name, 0.0) for parts in split.values()) * statement.energy_kwh for name in names}

    def levelised(kind: str) -> float:
        fading = bills.degradation.fading(
            n for n, party in statement.parties.items() if party.final and party.product == kind
        )
        steady, faded = (appraise(Accounts({"": 1.0}, {}, 1.0, fading=f), economics).lcoe for f in (0.0, fading))
        return steady / faded if steady and faded else 1.0

    each = products.shared_out(statement, costs, levelised if economics.degradation else lambda kind: 1.0)
    return {"products": {**each, "rule": products.RULE}, "shared_cost": sum(costs.values())} if each else {}


def _with_cash(table: pd.DataFrame, cash: Accounts, economics: Economics, revenue: float) -> pd.DataFrame:
    """The plant's real payments, and beside them the part that the LCOE counts in the output instead."""
    unit, real = discounted.unit_of(economics), discounted.cash_columns(cash, economics)
    cost, earned = f"cost_{unit}", returns.revenues(cash, economics, revenue)
    in_output = table[cost].to_numpy() - real[cost]
    columns = {name: real[name] for name in takewhile(lambda name: name != cost, real)}
    if np.abs(in_output).max() > 1e-12 * np.abs(real[cost]).max():
        columns[f"in_output_{unit}"] = in_output
    columns |= {name: table[name].to_numpy() for name in dropwhile(lambda name: name != cost, table)}
    return pd.DataFrame(columns | {f"revenue_{unit}": earned, f"net_cash_{unit}": earned - real[cost]})
