"""The report's first page, for a reader who is not an engineer. Its texts are bounded, so that it fits one sheet."""

from typing import Any

import pandas as pd

from plantsim.money import figure, money
from plantsim.report import run_charts, style, words
from plantsim.report.record import Record
from plantsim.report.words import EnergyScale, Summary

MOST_WARNINGS = 3
MOVED = {"savings.npv": "the net gain", "returns.npv": "the net gain", "lcoe": "the cost of each kWh"}
PLAIN = {"O&M cost": "upkeep cost", "capital cost": "cost to build"}
Card = tuple[str, str, str]  # its head, its figure and a remark


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"


def _delivers(summary: Summary) -> Card:
    scale, output = EnergyScale.of(summary), summary["output"]
    if (amount := output.get("amount")) and amount["value"] > 0:
        value = f"{figure(amount['value'] / scale.years, 3)} {amount['unit']}"
        name = amount["name"].replace("_", " ")  # "steam", or "treated"
        return "Delivers", value, f"{'of ' * (not name.endswith('ed'))}{name} {scale.period}"
    value = f"{figure(scale.number(output['energy_kwh']), 3)} {scale.unit}"
    return "Delivers", value, f"of {output['kind']} {scale.period}"


def _payback(project: Summary) -> str:
    return "never" if project["payback_years"] is None else f"{project['payback_years']:.1f} years"


def _cards(summary: Summary, years: int) -> list[Card]:
    lcoe, savings, returns = summary["lcoe"], summary.get("savings"), summary["returns"]
    currency, cards = lcoe["currency"], [_delivers(summary)]
    if savings:
        more, first = savings["investment"], savings["first_year"]
        apart = f"{'more' if more >= 0 else 'less'} than without the project, after any subsidy"
        burnt = words.saved_energy(savings, currency).replace(" and", ", and", 1) * (first >= 0)
        cards.append(("Costs to build", money(abs(more), currency), apart))
        cards.append(("Saves" if first >= 0 else "Loses", money(abs(first), currency), f"in the first year{burnt}"))
    elif lcoe["value"] is not None:
        cost = words.unit_cost(lcoe) if "per_unit" in lcoe else f"{figure(lcoe['value'], 3)} {currency}/kWh"
        cards.append(("Costs to build", money(lcoe["capital"], currency), "the whole plant, before any subsidy"))
        cards.append(("Its output costs", cost, "to build and run, spread over its life"))
    if project := savings or returns:
        life = f"over {years} years" if years > 0 else "over its life"
        rate = "" if project["irr"] is None else f"a return of {100 * project['irr']:.1f} % a year, "
        gain = "Net gain" if project["npv"] >= 0 else "Net loss"
        cards.append(("Payback", _payback(project), f"{rate}before tax and loan"))
        cards.append((gain, money(abs(project["npv"]), currency), f"{life}, discounted to today (NPV)"))
    else:
        cards.append(("From the sun", f"{100 * summary['solar_fraction']:.0f} %", "of what it delivers"))
    whole = summary["co2"] and summary["co2"]["avoided_t"] / max(summary["years"], 1)
    if (tonnes := savings["co2_t"] if savings else whole) is not None:
        period = "a year" if savings else EnergyScale.of(summary).period
        cards.append((f"CO₂ {'avoided' if tonnes >= 0 else 'added'}", f"{figure(abs(tonnes), 3)} t", period))
    return cards


def _lead(summary: Summary) -> str:
    lcoe, savings, finance = summary["lcoe"], summary.get("savings"), summary.get("finance")
    share = f"{100 * summary['solar_fraction']:.0f} % of the {summary['output']['kind']}"
    texts = [f"The sun gives {share}{words.unmet_note(summary)}."] * (summary["output"]["energy_kwh"] > 0)
    if savings:
        texts.append(f"Savings are against the site without the project (“{_cut(savings['baseline'], 40)}”).")
    elif summary["returns"]:
        texts.append(f"At its price, it earns {money(summary['returns']['revenue'], lcoe['currency'])} in year 1.")
    elif lcoe["value"] is None:
        texts.append(f"No costs are worked out. {_cut(lcoe['reason'], 120)}")
    else:
        texts.append("Savings and payback need a price for the output, or the present supply to compare with.")
    if finance and finance["min_dscr"] is not None:
        debt, equity = (money(finance[key], lcoe["currency"]) for key in ("debt", "equity"))
        texts.append(
            f"The owner puts in {equity} and borrows {debt}. In the tightest year, the project's cash is "
            f"{finance['min_dscr']:.2f} times the loan's payments."
        )
    return " ".join(texts)


def _months(result: Record) -> dict[str, Any]:
    """Several years are shown as their mean."""
    table, scale = result.monthly, EnergyScale.of(result.summary)
    colours = {"From the sun": style.SUN, "From other sources": "#5F6B7A", "Demand not met": style.UNMET}
    parts = [table["plant.solar_kwh"], table["plant.backup_kwh"], run_charts.unmet(result, table, "kwh")]
    bars = pd.concat(parts, axis=1, keys=list(colours)).clip(lower=0.0) / scale.size
    bars = bars.groupby(pd.to_datetime(list(table.index), format="%Y-%m").strftime("%b"), sort=False).mean()
    most = bars.sum(axis=1).max()
    bars = bars.loc[:, bars.max() > 1e-3 * most]
    size, unit = (1e3, {"kWh": "MWh", "MWh": "GWh", "GWh": "TWh"}[scale.unit]) if most >= 1e3 else (1.0, scale.unit)
    return {
        "unit": f"{unit} of {result.summary['output']['kind']}",
        "legend": {name: colours[name] for name in bars},
        "bars": [
            (month, f"{row.sum() / size:.{int(most / size < 99)}f}", [(colours[n], row[n] / most) for n in bars][::-1])
            for month, row in bars.iterrows()
            if most > 0
        ],
    }


def _drivers(summary: Summary) -> dict[str, Any] | None:
    if not (drivers := summary.get("drivers")) or not drivers["inputs"]:
        return None
    currency, levelised = summary["lcoe"]["currency"], drivers["figure"] == "lcoe"

    def shown(value: float) -> str:
        return f"{figure(value, 3)} {currency}" if levelised else money(value, currency)

    rows = [
        (_cut(PLAIN.get(row["input"], row["input"]), 40), row["change"], shown(row["low"]), shown(row["high"]))
        for row in drivers["inputs"][:3]
    ]
    now = summary["lcoe"]["value"] if levelised else (summary["savings"] or summary["returns"])["npv"]
    return {"moved": MOVED[drivers["figure"]], "now": shown(now), "rows": rows}


def _assumed(result: Record) -> list[str]:
    weather, terms = result.summary["weather"], result._details.get("terms")
    made = ", with hours made from monthly means" * weather["synthetic"]
    texts = [f"The weather is that of {_cut(weather['name'], 50)}{made}. Real years differ."]

    def percent(share: float) -> str:
        return f"{100 * share:.3g}\u00a0%"

    if terms:
        texts.append(
            f"It runs for {terms['years']} years, and money is discounted at {percent(terms['discount_rate'])}. Each "
            f"year, bought energy's prices change by {percent(terms['energy_escalation'])} and the sun's yield falls "
            f"by {percent(terms['degradation'])}."
        )
        money_terms = [f"a subsidy of {money(terms['subsidy'], result.summary['lcoe']['currency'])}"]
        money_terms *= bool(terms["subsidy"])
        if loan := terms["loan"]:
            money_terms.append(f"a loan at {percent(loan['interest'])} over {loan['years']} years")
        if tax := terms["tax"]:
            money_terms.append(f"tax at {percent(tax['rate'])}")
        texts += [f"There is {'; '.join(money_terms)}."] * bool(money_terms)
    if count := sum(row[2] == "assumed" for rows in result._details["inputs"].values() for row in rows):
        texts.append(f"Inputs that were not given, and have assumed values: {count}. The report's end lists them.")
    return texts


def overview(result: Record) -> dict[str, Any]:
    summary = result.summary
    return {
        "cards": _cards(summary, len(result.cashflow) - 1),
        "lead": _lead(summary),
        "months": _months(result),
        "drivers": _drivers(summary),
        "assumed": _assumed(result),
        "warnings": [_cut(text, 190) for text in summary["warnings"][:MOST_WARNINGS]],
        "more": len(summary["warnings"][MOST_WARNINGS:]),
    }
