"""Share a plant's costs among several kinds of product."""

from collections.abc import Callable, Mapping

from plantsim.economics.statement import ELECTRICITY, Statement, check_sum

RULE = (
    "Each component's capital, O&M and purchases go to the products that it works for, in proportion to the heat that "
    "each takes. A product that uses the plant's own electricity bears that share of its cost. No sale is credited."
)


def shared_out(
    statement: Statement, costs: Mapping[str, float], levelised: Callable[[str], float]
) -> dict[str, dict[str, float]]:
    """Each kind's kWh and cost per kWh, given each component's cost over the same hours. Empty for a single kind."""
    every = statement.products()
    amounts = {kind: kwh * statement.availability for kind, kwh in every.items() if kwh > 1e-6 * sum(every.values())}
    if len(amounts) < 2:
        return {}
    kinds = amounts | {ELECTRICITY: amounts.get(ELECTRICITY, 0.0)} if ELECTRICITY in every else amounts
    keys = {name: _keys(statement, name, kinds) for name in statement.parties}
    shares = {kind: sum(cost * keys[name].get(kind, 0.0) for name, cost in costs.items()) for kind in kinds}
    # Electricity that works for other products alone takes its cost along
    users = [name for name in keys if ELECTRICITY not in keys[name]]
    taken = {kind: sum(statement.self_supplied(name) * keys[name].get(kind, 0.0) for name in users) for kind in amounts}
    taken |= {ELECTRICITY: every[ELECTRICITY]} if ELECTRICITY in amounts else {}
    taken, cost = taken if sum(taken.values()) > 0 else amounts, shares.pop(ELECTRICITY, 0.0)
    shares = {kind: shares.get(kind, 0.0) + cost * kwh / sum(taken.values()) for kind, kwh in taken.items()}
    check_sum("The cost that the products share", shares.values(), sum(costs.values()))
    amounts = {kind: kwh * levelised(kind) for kind, kwh in amounts.items()}
    return {kind: {"energy_kwh": kwh, "value": shares[kind] / kwh} for kind, kwh in amounts.items()}


def _keys(statement: Statement, name: str, amounts: dict[str, float]) -> dict[str, float]:
    """Each kind's share of one component's cost."""
    makers = {key: party for key, party in statement.parties.items() if party.product in amounts}
    served = [key for key, party in makers.items() if name in party.served_by]
    if not served and statement.parties[name].stores_electricity and ELECTRICITY in amounts:
        return {ELECTRICITY: 1.0}
    return _by_heat(statement, [name] if name in makers else served or list(makers), amounts)


def _by_heat(statement: Statement, names: list[str], amounts: dict[str, float]) -> dict[str, float]:
    """By their kWh where they take no heat."""
    heat: dict[str, float] = {}
    for name in names:
        kind = statement.parties[name].product or ""
        heat[kind] = heat.get(kind, 0.0) + statement.total(name, "heat_drawn")
    weights = heat if sum(heat.values()) > 0 else {kind: amounts[kind] or 1e-9 for kind in heat}
    return {kind: weight / sum(weights.values()) for kind, weight in weights.items()}
