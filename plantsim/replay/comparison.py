"""Simulated against measured: bias, RMSE and monthly sums."""

from typing import Any

import numpy as np
import pandas as pd

from plantsim.errors import InputError
from plantsim.report.comparison_page import Comparison


def errors_of(simulated: pd.Series, measured: pd.Series, hours: pd.Series) -> dict[str, Any]:
    """Each row weighs as its length. A positive bias is a model that gives too much."""
    both = simulated.notna() & measured.notna()
    if not both.any():
        return {"rows": 0}
    apart, weights = (simulated - measured)[both], hours[both]
    return {
        "rows": int(both.sum()),
        "measured_mean": float(np.average(measured[both], weights=weights)),
        "simulated_mean": float(np.average(simulated[both], weights=weights)),
        "bias": float(np.average(apart, weights=weights)),
        "rmse": float(np.sqrt(np.average(apart**2, weights=weights))),
    }


def figures_of(comparison: Comparison) -> dict[str, Any]:
    """By column. A power is summed to kWh, and anything else is averaged."""
    figures = {}
    for name in comparison.measured:
        pair = pd.DataFrame({"measured": comparison.measured[name], "simulated": comparison.simulated[name]})
        if not (own := errors_of(pair["simulated"], pair["measured"], comparison.hours))["rows"]:
            raise InputError(f"measured.{name}: no row has both a measurement and a result.")
        both = pair.notna().all(axis=1)
        hours = comparison.hours[both]
        months = pair[both].mul(hours, axis=0).assign(hours=hours).groupby(hours.index.strftime("%Y-%m")).sum()
        sums = months[list(pair)] if name.endswith("_kw") else months[list(pair)].div(months["hours"], axis=0)
        if name.endswith("_kw"):
            own |= {f"{side}_kwh": float(sums[side].sum()) for side in pair}
        figures[name] = own | {"monthly": sums.to_dict("index")}
    return figures
