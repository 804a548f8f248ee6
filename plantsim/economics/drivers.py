"""Which inputs move the headline figure most, each changed alone. Nothing is simulated again."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from plantsim.economics import discounted, returns
from plantsim.economics.appraisal import Accounts
from plantsim.economics.methods import appraise
from plantsim.economics.settings import Economics
from plantsim.economics.venture import Venture

SWING, RATE_SWING = 0.1, 0.02
Priced = tuple[Accounts, Economics, float]  # with the first year's revenue
Change = Callable[[Priced, float], Priced]


def _scaled(by_name: Any, sign: float, only: str | None = None) -> dict[str, float]:
    return {name: value * (1.0 + sign * SWING * (only in (None, name))) for name, value in by_name.items()}


def _capital(priced: Priced, sign: float) -> Priced:
    accounts = priced[0]
    share = priced[1].subsidy and isinstance(priced[1].subsidy.amount, float) and not priced[1].subsidy.cap
    renewed = {name: (life, cost * (1.0 + sign * SWING)) for name, (life, cost) in accounts.replacements.items()}
    changed = replace(accounts, capital=_scaled(accounts.capital, sign), replacements=renewed)
    return replace(changed, subsidy=_scaled(accounts.subsidy, sign * bool(share))), *priced[1:]


def _yield(priced: Priced, sign: float) -> Priced:
    accounts, economics, revenue = priced
    bought = {name: paid - sign * SWING * accounts.make_up.get(name, 0.0) for name, paid in accounts.purchases.items()}
    bought = {name: max(paid, 0.0) if accounts.purchases[name] >= 0 else paid for name, paid in bought.items()}
    more = 1.0 + sign * SWING * accounts.fading
    return replace(accounts, purchases=bought, product_kwh=accounts.product_kwh * more), economics, revenue * more


def _price_of(name: str) -> Change:
    def change(priced: Priced, sign: float) -> Priced:
        own = {key: _scaled(getattr(priced[0], key), sign, name) for key in ("purchases", "make_up")}
        return replace(priced[0], **own), *priced[1:]  # type: ignore[arg-type]

    return change


def drivers(venture: Venture) -> dict[str, Any]:
    """The figure is the savings' NPV, or else the NPV at the price, or else the LCOE."""
    economics, baseline = venture.economics, venture.baseline
    figure = "savings.npv" if baseline else "returns.npv" if economics.price else "lcoe"
    accounts = venture.accounts(venture.bills.for_lcoe) if figure == "lcoe" else venture.cash
    plants = [(accounts, economics, venture.bills.revenue)]
    plants += [(baseline.cash, baseline.economics, baseline.bills.revenue)] if baseline else []

    def value(change: Change, sign: float) -> float:
        (accounts, own, revenue), *others = (change(priced, sign) for priced in plants)
        if figure == "lcoe":
            return (
                discounted.lcoe(accounts, own) if own.method == "discounted" else appraise(accounts, own).lcoe
            ) or 0.0
        net = returns.net_cash(accounts, own, revenue) - sum(returns.net_cash(*other) for other in others)
        return returns.worth(net, own.discount_rate)

    def rate(priced: Priced, sign: float) -> Priced:
        return (
            priced[0],
            priced[1].model_copy(update={"discount_rate": economics.discount_rate + sign * RATE_SWING}),
            priced[2],
        )

    changes: dict[str, Change] = {
        "capital cost": _capital,
        "O&M cost": lambda priced, sign: (replace(priced[0], om=_scaled(priced[0].om, sign)), *priced[1:]),
        "the sun's yield": _yield,
        "price of the output": lambda priced, sign: (*priced[:2], priced[2] * (1.0 + sign * SWING)),
        "discount rate": rate,
    }
    bought = dict.fromkeys(name for priced in plants for name in priced[0].purchases)
    changes |= {f"{name.replace('_', ' ')} price".replace("charge price", "charge"): _price_of(name) for name in bought}
    rows: list[dict[str, Any]] = [
        {
            "input": name,
            "change": "2 points" if change is rate else "10 %",
            "low": value(change, -1),
            "high": value(change, 1),
        }
        for name, change in changes.items()
    ]
    rows = [row for row in rows if abs(row["high"] - row["low"]) > 1e-9 * abs(row["high"])]
    return {"figure": figure, "inputs": sorted(rows, key=lambda row: -abs(row["high"] - row["low"]))}
