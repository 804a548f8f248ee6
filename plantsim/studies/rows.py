"""A case's row: the figures of its summary."""

from collections.abc import Mapping
from math import nan
from typing import Any

HEADLINE = ("energy_kwh", "cuf", "solar_fraction", "lcoe")
TEXTS = ("error", "unit", "kind", "currency", "warnings")
# Each column of the business case, and its place in the summary
BUSINESS = {
    **{f"savings_{key}": ("savings", key) for key in ("fuel_kwh", "first_year", "npv", "irr", "payback_years")},
    **{f"savings_{key}": ("savings", key) for key in ("investment", "heat_cost", "co2_cost")},
    **{key: ("finance", key) for key in ("equity_irr", "equity_npv", "min_dscr", "target_price")},
}
COLUMNS = (
    *HEADLINE,
    *("error", "annual_kwh", "unmet_kwh", "unmet_fraction", "solar_heat_kwh", "dni_kwh_m2", "hours"),
    *("electricity_bought_kwh", "fuel_kwh", "water_m3", "co2_avoided_t", "capital", "npv", "irr", "payback_years"),
    *("amount", "cost_per_unit", "unit", "kind", "currency", "warnings"),
    *BUSINESS,
)
# What can be optimised or ranked, and whether more of it is better
GOALS = dict.fromkeys(("npv", "irr", "savings_fuel_kwh", "savings_first_year", "savings_npv", "savings_irr"), True)
GOALS |= dict.fromkeys(("equity_irr", "equity_npv", "min_dscr"), True)
GOALS |= dict.fromkeys(("lcoe", "payback_years", "savings_payback_years", "savings_heat_cost"), False)
GOALS |= dict.fromkeys(("savings_co2_cost", "target_price"), False)
FIGURES = tuple(name for name in COLUMNS if name not in TEXTS)


def column_of(name: str) -> str:
    """A figure may also be named as in the summary: "savings.npv", "finance.min_dscr"."""
    return name.removeprefix("finance.").removeprefix("returns.").replace(".", "_")


def failed_row(error: object) -> dict[str, Any]:
    return {name: "" if name in TEXTS else nan for name in COLUMNS} | {"error": " ".join(str(error).splitlines())}


def row_of(summary: Mapping[str, Any]) -> dict[str, Any]:
    output, lcoe = summary["output"], summary["lcoe"]
    demand = max(output["energy_kwh"], 0.0) / output["availability"] + output["unmet_kwh"]
    reasons = [f"No LCOE: {lcoe['reason']}"] if "reason" in lcoe else []
    row = {
        "energy_kwh": output["energy_kwh"],
        "lcoe": lcoe["value"],
        "annual_kwh": (summary["settled"] or summary)["output"]["mean_annual_kwh"],
        "unmet_kwh": output["unmet_kwh"],
        "unmet_fraction": output["unmet_kwh"] / demand if demand else 0.0,
        "dni_kwh_m2": summary["weather"]["dni_kwh_m2"],
        "electricity_bought_kwh": summary["electricity"]["bought_kwh"],
        "fuel_kwh": float(sum(summary["fuel_kwh"].values())),
        "co2_avoided_t": (summary["co2"] or {}).get("avoided_t"),
        "capital": lcoe.get("capital"),
        "amount": (output["amount"] or {}).get("value"),
        "unit": (output["amount"] or {}).get("unit"),
        "cost_per_unit": lcoe.get("per_unit", {}).get("value"),
        "kind": output["kind"],
        "currency": lcoe["currency"],
        "warnings": " | ".join([*reasons, *summary["warnings"]]),
        **{name: summary[name] for name in ("cuf", "solar_fraction", "solar_heat_kwh", "hours", "water_m3")},
        **{name: (summary["returns"] or {}).get(name) for name in ("npv", "irr", "payback_years")},
        **{name: (summary[section] or {}).get(key) for name, (section, key) in BUSINESS.items()},
    }
    return failed_row("") | {name: value for name, value in row.items() if value is not None}
