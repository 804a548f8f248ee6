"""What the studies print."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from plantsim.cli.screens import table
from plantsim.money import figure, money

MOST_ROWS = 40
NAMES = {"annual_kwh": "output, kWh a year", "cuf": "CUF", "solar_fraction": "solar fraction", "lcoe": "LCOE"}
NAMES |= {"npv": "NPV", "savings_npv": "savings' NPV", "savings_payback_years": "payback, years"}
NAMES |= {"equity_irr": "equity IRR", "min_dscr": "least DSCR"}
BUSINESS = ("savings_npv", "savings_payback_years", "equity_irr", "min_dscr")


def _share(value: float, form: str = ".1%") -> str:
    return "" if math.isnan(value) else format(value, form)


def _headline(row: Mapping[str, Any]) -> list[str]:
    lcoe = "" if math.isnan(row["lcoe"]) else f"{figure(row['lcoe'])} {row['currency']}/kWh"
    solar = _share(row["solar_fraction"]) + f" ({row['unmet_fraction']:.1%} unmet)" * (row["unmet_fraction"] >= 5e-4)
    return [figure(row["energy_kwh"] / 1e3), _share(row["cuf"]), solar, lcoe]


def _with_business(rows: list[list[str]], cases: pd.DataFrame, align: str) -> str:
    """The business case's columns, where it has them, before the last one."""
    names = [name for name in BUSINESS if cases[name].notna().any()]
    added = [[NAMES[name] for name in names]]
    added += [
        [_share(row[n]) if n.endswith("irr") else figure(row[n], 3) for n in names] for row in cases.to_dict("records")
    ]
    return table(
        [[*row[:-1], *more, row[-1]] for row, more in zip(rows, added, strict=False)],
        align[:-1] + ">" * len(names) + "<",
    )


def compare_screen(cases: pd.DataFrame) -> str:
    rows = [["case", "output, MWh", "CUF", "solar fraction", "LCOE", "output change", "LCOE change", ""]]
    for row in cases.to_dict("records"):
        changes = [_share(row[name], "+.1%") for name in ("energy_change", "lcoe_change")]
        rows.append([row["case"], *_headline(row), *changes, "failed" if row["error"] else ""])
    return _with_business(rows, cases, "<>>>>>><")


def sweep_screen(cases: pd.DataFrame, most: int = MOST_ROWS) -> str:
    paths = [name for name in cases.columns[: list(cases.columns).index("energy_kwh")] if name != "feasible"]
    rows = [[*(path.removeprefix("components.") for path in paths), "output, MWh", "CUF", "solar fraction", "LCOE", ""]]
    for row in cases.head(most).to_dict("records"):
        verdict = "failed" if row["error"] else "" if row.get("feasible", True) else "breaks a constraint"
        rows.append([*(str(row[path]) for path in paths), *_headline(row), verdict])
    more = f"\n... and {len(cases) - most} more in cases.csv" if len(cases) > most else ""
    return _with_business(rows, cases, "<" * len(paths) + ">>>><") + more


def optimize_screen(cases: pd.DataFrame) -> str:
    best, text = cases.iloc[0], sweep_screen(cases, 5)
    if cases.attrs["overrides"] is None:
        return text
    lines = [f"  {path}: {value}" for path, value in cases.attrs["overrides"].items()]
    npv = [] if math.isnan(best["npv"]) else [f"Its NPV is {money(best['npv'], best['currency'])}."]
    return "\n".join([text, "", f"The best of {len(cases)} designs, written to plant.yaml:", *lines, *npv])


def risk_screen(levels: pd.DataFrame) -> str:
    rows = [["", "P50", "P75", "P90", ""]]
    for row in levels.to_dict("records"):
        cells = [f"{figure(row[level])} ± {figure(row[f'{level}_error'], 2)}" for level in ("p50", "p75", "p90")]
        rows.append([NAMES[row["figure"]], *cells, row["direction"]])
    currency = next((case["currency"] for case in levels.attrs["cases"] if case["currency"]), "")
    money_note = f" Money is in {currency}, and LCOE per kWh." if currency else ""
    parts = [f"{table(rows, '<>>><')}\n± is one standard error from {len(levels.attrs['cases'])} cases.{money_note}"]
    indices = {(row["figure"], row["input"]): row for row in levels.attrs.get("sobol", ())}
    rows = [["figure", "input", "low", "high", *(["Sobol first", "Sobol total"] if indices else ["", ""])]]
    for row in levels.attrs["tornado"]:
        own = indices.get((row["figure"], row["input"]))
        sobol = [f"{own[key]:z.2f} ± {own[f'{key}_error']:.2f}" if own else "" for key in ("first", "total")]
        rows.append([NAMES[row["figure"]], row["input"], figure(row["low"]), figure(row["high"]), *sobol])
    return "\n\n".join([*parts, table(rows, "<<>>>>")])
