"""What the project earns at a given price, before tax and finance."""

import numpy as np

from plantsim.economics.appraisal import Accounts
from plantsim.economics.discounted import growth, payments, remaining
from plantsim.economics.settings import Economics
from plantsim.physics import FloatArray


def revenues(accounts: Accounts, economics: Economics, revenue: float) -> FloatArray:
    """From year 0, given the first year's."""
    return revenue * remaining(accounts, economics) * growth(economics, economics.price_escalation)


def net_cash(accounts: Accounts, economics: Economics, revenue: float) -> FloatArray:
    return revenues(accounts, economics, revenue) - np.sum(list(payments(accounts, economics).values()), axis=0)


def returns(accounts: Accounts, economics: Economics, revenue: float) -> dict[str, float | None]:
    """NPV, IRR and simple payback, given the first year's revenue. The last two are None where there is none."""
    net = net_cash(accounts, economics, revenue)
    return {
        "revenue": revenue,
        "npv": worth(net, economics.discount_rate),
        "irr": internal_rate(net, economics.discount_rate),
        "payback_years": payback(net),
    }


def payback(net: FloatArray) -> float | None:
    running = np.cumsum(net)
    paid = next((year for year in range(1, len(net)) if running[year] >= 0), None)
    if paid is None:
        return None
    return float(paid - running[paid] / net[paid]) if running[paid - 1] < 0 else 0.0


def worth(net: FloatArray, rate: float) -> float:
    return float(net @ (1.0 + rate) ** -np.arange(float(len(net))))


def roots(net: FloatArray) -> list[float]:
    """Every rate above −100 % at which the NPV changes sign, rising. The NPV is a polynomial in 1 / (1 + rate)."""
    found = np.roots(net[::-1]) if net.any() else ()
    rates = sorted(float(1.0 / x.real - 1.0) for x in found if x.real > 0 and abs(x.imag) < 1e-9 * x.real)
    return [rate for rate in rates if _slope(net, rate)]


def _slope(net: FloatArray, rate: float) -> int:
    with np.errstate(over="ignore", invalid="ignore"):
        below, above = (worth(net, (1.0 + rate) * nudge - 1.0) for nudge in (1 - 1e-6, 1 + 1e-6))
    return int(below < 0 < above) - int(above < 0 < below)


def internal_rate(net: FloatArray, discount_rate: float) -> float | None:
    """A root past which the project stops paying: the nearest to the discount rate on the side that the NPV says."""
    falling = [rate for rate in roots(net) if _slope(net, rate) < 0]
    if worth(net, discount_rate) >= 0:
        return next((rate for rate in falling if rate >= discount_rate - 1e-9), None)
    return max((rate for rate in falling if rate <= discount_rate + 1e-9), default=None)


def remarks(net: FloatArray, irr: float | None) -> list[str]:
    """What a reader of the IRR and the payback must be told."""
    rates, running = roots(net), np.cumsum(net)
    listed = " and ".join(f"{rate:.2%}" for rate in rates)
    notes = []
    if irr is None and rates:
        notes.append(
            f"There is no meaningful IRR. The NPV is zero at {listed}, but no such rate marks a limit of profit."
        )
    elif irr is None:
        notes.append(f"There is no IRR: the NPV is {'above' if net.sum() > 0 else 'below'} zero at every rate.")
    elif len(rates) > 1:
        notes.append(f"There are several IRRs, {listed}. {irr:.2%} is given, as the NPV falls through zero there.")
    if running[-1] < 0 <= running[1:].max():
        notes.append("The project pays back, but later years lose that again.")
    return notes
