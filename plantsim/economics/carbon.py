"""CO2 from the accounts: emitted by fuel burnt and electricity bought, and displaced by each product once."""

from typing import Any

from plantsim.economics.emissions import Emissions
from plantsim.economics.settings import KWH
from plantsim.economics.statement import ELECTRICITY, Statement, check_sum


def carbon(statement: Statement, factors: Emissions) -> tuple[dict[str, Any], list[str]]:
    """Tonnes, net of availability like the output, and a warning for each factor that is lacking or idle."""
    given = {"grid": factors.grid} | {f"fuels.{fuel}": factor for fuel, factor in factors.fuels.items()}
    given |= {f"displaced.{kind}": factor for kind, factor in factors.displaced.items()}
    known = {key: factor for key, factor in given.items() if factor is not None}
    # Either factor of electricity stands in for the other
    bought = "displaced.electricity" if "grid" not in known and "displaced.electricity" in known else "grid"
    sold = "displaced.electricity" if "displaced.electricity" in known else "grid"
    tonnes = {key: factor * KWH * statement.availability / 1e3 for key, factor in known.items()}

    used = {f"fuels.{fuel}": kwh for fuel, kwh in statement.fuels("fuel_burnt").items()}
    used[bought] = statement.journal.total("bought") / KWH
    products = statement.products()
    references = {kind: sold if kind == ELECTRICITY else f"displaced.{kind}" for kind in products}
    emitted = sum(kwh * tonnes.get(key, 0.0) for key, kwh in used.items())
    by_component = {
        name: statement.total(name, "bought") * tonnes.get(bought, 0.0)
        + statement.total(name, "fuel_burnt") * tonnes.get(f"fuels.{party.fuel}", 0.0)
        for name, party in statement.parties.items()
    }
    check_sum("The CO2 emitted", by_component.values(), emitted)
    reference = {
        kind: {"energy_kwh": products[kind] * statement.availability, "kg_per_kwh": known[key] * KWH}
        for kind, key in references.items()
        if key in known
    }
    displaced = sum(each["energy_kwh"] * each["kg_per_kwh"] for each in reference.values()) / 1e3
    active = dict.fromkeys([key for key in used if used[key]] + [references[k] for k in products if products[k]])
    warnings = [
        f"The CO2 figures count nothing for emissions.{key}, which is not given." for key in active if key not in known
    ]
    warnings += [f"emissions.{key} has no effect: the plant has none of it." for key in known if key not in active]
    figures = {"emitted_t": emitted, "displaced_t": displaced, "avoided_t": displaced - emitted}
    emitters = {name: value for name, value in by_component.items() if value}
    return figures | {"emitted_by_t": emitters, "reference": reference}, warnings
