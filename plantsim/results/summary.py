"""A run's headline figures, read from its accounts and its prices."""

from dataclasses import replace
from typing import Any

import pandas as pd

from plantsim.economics.carbon import carbon
from plantsim.economics.pricing import price
from plantsim.economics.settings import KWH
from plantsim.economics.statement import Statement
from plantsim.economics.venture import Venture
from plantsim.engine.terms import AMOUNTS, UNITS, Kind, Term
from plantsim.plant.plant import Plant
from plantsim.plant.series import descriptions, series_warnings
from plantsim.results.outcome import Outcome
from plantsim.runs.journal import SUPPLIES, USES, Journal
from plantsim.runs.run import SETTLED
from plantsim.version import __version__

FORMAT = 1  # of the result folder
MARKED = 0.02  # the first year's drift from which the settled year is worth a warning


def statement_of(plant: Plant, outcome: Outcome, journal: Journal) -> Statement:
    availability = plant.economics.availability if plant.economics else 1.0
    return Statement(journal, outcome.parties, plant.outputs, availability, outcome.start, outcome.hours)


def venture_of(plant: Plant, outcome: Outcome) -> Venture | None:
    """Its settled year, with its prices."""
    if plant.economics is None:
        return None
    statement, baseline = statement_of(plant, outcome, outcome.settled or outcome.journal), None
    if plant.baseline and plant.baseline.economics and outcome.baseline:
        unaided = plant.baseline.economics.model_copy(update={"subsidy": None})
        baseline = venture_of(replace(plant.baseline, economics=unaided, baseline=None), outcome.baseline)
    return Venture(
        statement,
        plant.economics,
        costs={name: part.parameters.cost for name, part in plant.components.items() if part.parameters.cost},
        sizes=outcome.sizes,
        collectors=[name for name, part in plant.components.items() if part.type.reports(Kind.SUN)],
        avoided_t=carbon(statement, plant.emissions)[0]["avoided_t"] if plant.emissions else None,
        baseline=baseline,
        types={name: part.type.type_name for name, part in plant.components.items()},
    )


def summary_of(plant: Plant, outcome: Outcome, venture: Venture | None = None) -> tuple[dict[str, Any], pd.DataFrame]:
    """The summary but for the components' totals, and the cash flow. Money is from the settled year.

    A caller that has the `venture_of` them gives it, so that its bills are worked out once.
    """
    first = lifelong = statement_of(plant, outcome, outcome.journal)
    (figures, warnings), settled = _figures(plant, first), None
    if outcome.settled is not None:
        lifelong = statement_of(plant, outcome, outcome.settled)
        settled = {"repeats": outcome.settling["repeats"], **_figures(plant, lifelong)[0]}
    pricing = price(lifelong, venture := venture or venture_of(plant, outcome))
    if venture and venture.baseline and plant.baseline and plant.baseline.emissions:
        theirs = carbon(venture.baseline.statement, plant.baseline.emissions)[1]
        warnings = [text for text in warnings if "no effect" not in text or text in theirs]
        warnings += [text for text in theirs if "no effect" not in text and text not in warnings]
    lcoe, output = pricing.lcoe, (settled or figures)["output"]
    if lcoe["value"] is not None and output["amount"] and output["amount"]["value"] > 0:
        cost = lcoe["value"] * output["energy_kwh"] / output["amount"]["value"]
        lcoe["per_unit"] = {"value": cost, "unit": output["amount"]["unit"]}
    if lcoe["value"] is not None and settled:
        lcoe["conventions"].append(f"The simulated year is a settled one: the weather was {_repeated(outcome)}.")
    summary: dict[str, Any] = {
        "version": FORMAT,
        "plantsim": __version__,
        "name": plant.name,
        "scenario": plant.scenario,
        "hours": outcome.hours,
        "years": first.years,
        "weather": dict(outcome.weather),
        **figures,
        "solar_heat_kwh": outcome.solar_heat_kwh,
        "exergy_destroyed_kwh": dict(outcome.exergy_kwh),
        "settled": settled,
        "lcoe": lcoe,
        "returns": pricing.returns,
        "savings": pricing.savings,
        "finance": pricing.finance,
        "dispatch": outcome.dispatch,
        "fault_current": outcome.fault_current,
        "balance": dict(outcome.numerics),
        "idle": outcome.idle,
        "series": descriptions(plant),
        "warnings": [
            *outcome.warnings,
            *series_warnings(plant, outcome.start, outcome.hours),
            *_unmet(first, outcome.short),
            *(f"{each['component']}: it {each['what']}, because {each['cause']}." for each in outcome.idle),
            *_drift(outcome, first, lifelong),
            *pricing.warnings,
            *warnings,
        ],
    }
    if first.cuf > 1.001:
        summary["warnings"].append(f"The CUF is over 100 %: on average {plant.output} gives more than its rating.")
    return summary, pricing.cash_flow


def _figures(plant: Plant, statement: Statement) -> tuple[dict[str, Any], list[str]]:
    energy, years, term = statement.energy_kwh, statement.years, _amount_term(plant)
    co2, warnings = carbon(statement, plant.emissions) if plant.emissions else (None, [])
    bus = {f"{key}_kwh": statement.journal.total(key) / KWH for key in (*SUPPLIES, *USES, "unmet")}
    amount = term and {"name": term.name, "value": statement.amount * UNITS[term.unit][0], "unit": AMOUNTS[term.unit]}
    return {
        "output": {
            "component": plant.output,
            "components": list(plant.outputs),
            "kind": statement.kind,
            "rated_kw": statement.rated_kw,
            "energy_kwh": energy,
            "mean_annual_kwh": energy / years if years >= 1 else None,
            "unmet_kwh": statement.unmet_kwh,
            "availability": statement.availability,
            "amount": amount,
        },
        "cuf": statement.cuf,
        "solar_fraction": min(max(statement.origin["sun"], 0.0), 1.0),
        "origin": statement.origin,
        "electricity": {key: bus[key] for key in ("bought_kwh", "sold_kwh", "unmet_kwh")},
        "bus": bus,
        "fuel_kwh": statement.fuels("fuel_burnt"),
        "water_m3": statement.water_m3,
        "co2": co2,
    }, warnings


def _amount_term(plant: Plant) -> Term | None:
    """Only amounts of the same thing add up."""
    kinds = [plant.components[name].type for name in plant.outputs]
    terms = {next((term for term in kind.terms + kind.derived if term.name == kind.amount), None) for kind in kinds}
    return terms.pop() if len(terms) == 1 else None


def _repeated(outcome: Outcome) -> str:
    repeats = outcome.settling["repeats"]
    return "repeated once" if repeats == 1 else f"repeated {repeats} times"


def _drift(outcome: Outcome, first: Statement, lifelong: Statement) -> list[str]:
    if outcome.settled is None or outcome.settling["first_drift"] < MARKED:
        return []
    store, drift = outcome.settling["store"], outcome.settling["drift"]
    before, after = (
        (each.energy_kwh, each.journal.total("bought") / KWH + sum(each.fuels("fuel_burnt").values()))
        for each in (first, lifelong)
    )
    text = (
        f"{store}: it ends the first year far from where it began, so the weather was {_repeated(outcome)}. Costs are "
        f"from that settled year: {after[0]:,.0f} kWh of output and {after[1]:,.0f} of fuel and bought electricity, "
        f"against {before[0]:,.0f} and {before[1]:,.0f} in the first."
    )
    return [
        text,
        *[f"{store}: it has not settled even then, and still drifts by {drift:.1%} a year."] * (drift > SETTLED),
    ]


def _unmet(statement: Statement, causes: dict[str, str]) -> list[str]:
    warnings = []
    for name in statement.parties:
        unmet = statement.total(name, "unmet")
        demand = max(statement.total(name, "product"), 0.0) + unmet
        if unmet > 0.01 * demand:
            cause = f" Mostly, {causes[name]}." if name in causes else ""
            amount = f"{unmet:,.0f}" if unmet >= 1.0 else f"{unmet:.2g}"
            warnings.append(f"{name}: {amount} kWh of its demand ({unmet / demand:.0%}) is unmet.{cause}")
    return warnings
