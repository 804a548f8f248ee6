"""Name what the plant uses that has no price, and each price or cost that has no effect on it."""

from collections.abc import Iterator, Mapping

from plantsim.economics.bills import Bills
from plantsim.economics.costs import ComponentCost
from plantsim.economics.settings import KWH, Economics
from plantsim.engine.component import Cost
from plantsim.units import Price

DEFAULTS = Economics.model_validate({})


def unpriced(bills: Bills) -> Iterator[str]:
    statement, economics = bills.statement, bills.economics
    bought = statement.kwh(statement.journal["bought"] - statement.netted)
    used = [
        (kwh, "kWh", fuel.replace("_", " "), economics.fuel_prices.get(fuel), f"fuel_prices.{fuel}")
        for fuel, kwh in statement.fuels("fuel_bought").items()
    ]
    used.append((statement.water_m3, "m³", "water", economics.water_price, "water_price"))
    used.append((bought, "kWh", "electricity", economics.electricity_price, "electricity_price"))
    for amount, unit, name, price, key in used:
        if amount > 1e-3 and price is None:
            yield f"The LCOE leaves out {amount:,.0f} {unit} of {name} that the plant buys. Give economics.{key}."
        elif price is None and name.replace(" ", "_") in _bought_later(bills):
            yield f"The LCOE leaves out the {name} that makes up for degradation. Give economics.{key}."
    if (sold := statement.kwh(statement.of(statement.other_sellers, "sold"))) > 1e-3 and not economics.export_price:
        yield f"{sold:,.0f} kWh of electricity are sold beside the output, for nothing. Give economics.export_price."
    curtailed, generated = (statement.journal.total(key) for key in ("curtailed", "generated"))
    if curtailed > 0.1 * max(generated, KWH * sum(statement.products().values())):
        fired = any(statement.total(name, "from_fuel") for name, party in statement.parties.items() if party.generates)
        if fired or economics.degradation:
            harm = "fuel is burnt for nothing" if fired else "the degradation is overstated"
            yield f"{curtailed / generated:.0%} of what is generated is curtailed, so {harm}."


def _bought_later(bills: Bills) -> set[str]:
    degradation, statement = bills.degradation, bills.statement
    if not bills.economics.degradation:
        return set()
    parties = [statement.parties[name] for name, kwh in degradation.extra_input() if kwh > 1e-3]
    later = {party.fuel or "electricity" for party in parties if party.buys_fuel}
    later |= {"electricity" for name in statement.parties if statement.kwh(degradation.rebought(name)) > 1e-3}
    return later - {statement.kind}


def idle_keys(bills: Bills, costs: Mapping[str, Cost], amounts: Mapping[str, ComponentCost]) -> Iterator[str]:
    """A key counts as given where it differs from its default, so that a saved plant says the same as its file."""
    economics = bills.economics
    for key, reason in _reasons(bills, costs, amounts).items():
        if reason and ("." in key or getattr(economics, key) != getattr(DEFAULTS, key)):
            yield f"economics.{key} has no effect{reason}."
    bought = bills.statement.fuels("fuel_bought")
    for fuel in economics.fuel_prices:
        if not bought.get(fuel) and not (economics.degradation and any(b.what == fuel for b in bills.purchases)):
            reason = "none is bought" if fuel in bought else "nothing burns it"
            yield f"economics.fuel_prices.{fuel} has no effect: {reason}."
        elif assumed := economics.fuel_price(fuel)[1]:
            yield assumed
    for fuel in economics.heating_values:
        if not isinstance(price := economics.fuel_prices.get(fuel), Price) or price.is_per("J"):
            yield f"economics.heating_values.{fuel} has no effect: that fuel has no price by mass or volume."
    for name, cost in costs.items():
        if cost.life and cost.life >= economics.lifetime:
            yield f"{name}.cost.life has no effect: it lasts as long as the plant."
        if cost.replacement != 1 and not cost.life:
            yield f"{name}.cost.replacement has no effect: it has no life."
        for key in ("capital", "om"):
            entries = value if isinstance(value := getattr(cost, key), tuple) else (value,)
            if not getattr(amounts[name], key) and any(getattr(entry, "value", entry) for entry in entries):
                yield f"{name}.cost.{key} has no effect: what it is counted on is zero."


def _reasons(bills: Bills, costs: Mapping[str, Cost], amounts: Mapping[str, ComponentCost]) -> dict[str, str | None]:
    statement, economics, journal = bills.statement, bills.economics, bills.statement.journal
    cash_only = None if economics.price else " on the cost of the output: "
    bought, other_sales = journal.total("bought") / KWH, statement.of(statement.other_sellers, "sold")
    buying = selling = None
    if not bought and not (economics.degradation and any(bill.what == "electricity" for bill in bills.purchases)):
        buying = ": no electricity is bought"
    elif bought and statement.kwh(statement.netted) >= bought * (1 - 1e-9) and cash_only:
        buying = f"{cash_only}what is bought is taken off the output"
    if not other_sales.any():
        selling = ": no electricity is sold beside the output"
        selling = f"{cash_only}all that is sold is output" if cash_only and journal.total("sold") else selling
    reasons = {"electricity_price": buying, "export_price": selling}
    for key, power, reason in (
        ("electricity_periods", journal["used" if "electricity" in _bought_later(bills) else "bought"], buying),
        ("export_periods", journal["sold"], selling),
        ("price_periods", bills.earning, None),
    ):
        periods, reasons[key] = getattr(economics, key), reason
        factors, traded = bills.factors(periods), abs(power) > 1e-6
        for place in () if reason else range(len(periods)):
            if not (abs(bills.factors(periods[:place] + periods[place + 1 :]) - factors)[traded] > 1e-6).any():
                reasons[f"{key}.{place}"] = ": it changes the price of nothing that is traded"
    sunny = any(
        statement.total(name, f"from_{sun}") for name in statement.parties for sun in ("sun", "sun_as_electricity")
    )
    for key, idle, reason in (
        ("water_price", not statement.water_m3, "no water is used"),
        ("demand_charge", not bought, "no electricity is bought"),
        ("price_escalation", not economics.price, "there is no price"),
        ("energy_escalation", not bills.for_cash, "nothing is bought or exported at a price"),
        (
            "om",
            not any(cost.om is None and amounts[name].capital for name, cost in costs.items()),
            "no capital bears it",
        ),
        ("om_escalation", not any(amount.om for amount in amounts.values()), "there is no O&M"),
        ("indirect", not any(amount.capital for amount in amounts.values()), "there is no capital"),
        ("degradation", not sunny and not any(bill.make_up for bill in bills.for_cash), "nothing comes from the sun"),
    ):
        reasons[key] = f": {reason}" if idle else None
    if economics.method == "fixed_charge_rate" and not (
        economics.price or economics.baseline or economics.loan or economics.tax
    ):
        later = ("lifetime", "discount_rate", "om_escalation", "energy_escalation", "degradation")
        reasons |= dict.fromkeys(later, ": a fixed charge rate counts the first year alone")
    return reasons
