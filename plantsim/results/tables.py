"""A run's hours and months as tables."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from plantsim.economics.bills import Bills
from plantsim.economics.discounted import unit_of
from plantsim.economics.statement import ORIGINS, Statement
from plantsim.engine.terms import AMOUNTS
from plantsim.parameters.series import PriceSeries
from plantsim.physics import FloatArray
from plantsim.plant.plant import Plant
from plantsim.runs.journal import SUPPLIES, USES


def by_hour(plant: Plant, statement: Statement, hours: pd.Index) -> pd.DataFrame:
    """The plant's own columns, from the accounts."""
    journal, lead = statement.journal, statement.start.minute * 60 + statement.start.second
    hour = (journal["time"].astype(np.intp) + lead) // 3600

    def kw(power: FloatArray) -> FloatArray:
        if not np.count_nonzero(power != 0.0):
            return np.zeros(len(hours))
        return np.bincount(hour, power * journal["duration"], len(hours)) / 3.6e6

    output = kw(statement.output) * statement.availability
    by_origin = {key: kw(statement.output_from(key)) * statement.availability for key in ORIGINS}
    own = {"output_kw": output, "solar_kw": by_origin["sun"], "backup_kw": output - by_origin.pop("sun")}
    own |= {f"from_{key}_kw": values for key, values in by_origin.items()}
    own |= {f"{key}_kw": kw(journal[key]) for key in (*SUPPLIES, *USES)}
    other_sales = statement.of(statement.other_sellers, "sold")
    own |= {"netted_kw": kw(statement.netted), "other_sold_kw": kw(other_sales)}
    if economics := plant.economics:
        bills = Bills(statement, economics)
        traded = {"price": bills.earning, "electricity": journal["bought"], "export": journal["sold"]}
        for key, power in traded.items():
            if periods := getattr(economics, f"{key}_periods"):
                factors, weights = bills.factors(periods), kw(power)
                plain = kw(factors) / kw(factors * 0.0 + 1.0)
                own[f"{key}_factor_ratio"] = np.divide(kw(power * factors), weights, out=plain, where=weights != 0)
            if isinstance(price := getattr(economics, key if key == "price" else f"{key}_price"), PriceSeries):
                prices, weights = bills.per_kwh(price), kw(power)
                plain = kw(prices) / kw(prices * 0.0 + 1.0)
                label = key if key == "price" else f"{key}_price"
                own[f"{label}_{unit_of(economics)}_mwh"] = 1e3 * np.divide(
                    kw(power * prices), weights, out=plain, where=weights != 0
                )
    names = [f"plant.{name}" for name in own]
    return pd.DataFrame(np.array(list(own.values())).T, hours, names, copy=False)


def by_month(*hourly: pd.DataFrame) -> pd.DataFrame:
    """Energies and amounts by calendar month, of tables side by side. Stored energy is that at the month's end."""
    months = hourly[0].index.tz_localize(None).to_numpy().astype("datetime64[M]")
    first = np.flatnonzero(np.append(True, months[1:] != months[:-1]))
    last, table = np.append(first[1:], len(months)) - 1, {}
    for column, values in (each for part in hourly for each in _columns(part)):
        if column.endswith("_kw"):
            table[f"{column}h"] = np.add.reduceat(values, first)
        elif column.endswith("_w_m2") and column.startswith("plant."):
            table[column.replace("_w_m2", "_kwh_m2")] = np.add.reduceat(values, first) / 1e3
        elif column.endswith(("_kwh", ".water_held_kg")):
            table[column] = values[last]
        elif column.rpartition("_")[2] in AMOUNTS and not column.endswith("_kj_kg"):
            table[column] = np.add.reduceat(values, first)
    index = pd.Index(months[first].astype(str).tolist(), name="month")
    return pd.DataFrame(np.array(list(table.values())).T, index, list(table), copy=False)


def totals_of(types: Mapping[str, str], monthly: pd.DataFrame) -> dict[str, dict[str, Any]]:
    """By component, given the type of each."""
    totals: dict[str, dict[str, Any]] = {name: {"type": type_name} for name, type_name in types.items()}
    for column, values in _columns(monthly):
        owner, _, key = column.partition(".")
        if owner in totals:
            totals[owner][key] = float(values[-1] if key in ("stored_kwh", "water_held_kg") else values.sum())
    return totals


def _columns(table: pd.DataFrame) -> Iterator[tuple[str, FloatArray]]:
    """Without a Series for each, which takes longer than its sums."""
    return zip(table.columns.tolist(), table.to_numpy().T, strict=True)
