"""Share a plant's costs among several kinds of product."""

from collections.abc import Callable, Mapping

from plantsim.economics.statement import ELECTRICITY, Statement, check_sum

RULE = (
    "Each component's capital, O&M and purchases go to the products that it works for, in proportion to the heat that "
    "each takes. PV's go to electricity as far as that is sold. No sale is credited."
)


def shared_out(
    statement: Statement, costs: Mapping[str, float], levelised: Callable[[str], float]
) -> dict[str, dict[str, float]]:
    """Each kind's kWh and cost per kWh, given each component's cost over the same hours. Empty for a single kind."""
    every = statement.products()
    amounts = {kind: kwh * statement.availability for kind, kwh in every.items() if kwh > 1e-6 * sum(every.values())}
    if len(amounts) < 2:
        return {}
    shares = dict.fromkeys(amounts, 0.0)
    for name, cost in costs.items():
        for kind, share in _keys(statement, name, amounts).items():
            shares[kind] += cost * share
    check_sum("The cost that the products share", shares.values(), sum(costs.values()))
    amounts = {kind: kwh * levelised(kind) for kind, kwh in amounts.items()}
    return {kind: {"energy_kwh": kwh, "value": shares[kind] / kwh} for kind, kwh in amounts.items()}


def _keys(statement: Statement, name: str, amounts: dict[str, float]) -> dict[str, float]:
    """Each kind's share of one component's cost."""
    makers = {key: party for key, party in statement.parties.items() if party.product in amounts}
    made, sold = statement.total(name, "generated"), statement.total(name, "sold")
    if name in makers and made and not statement.total(name, "heat_drawn") and ELECTRICITY in amounts:
        share = min(sold / (made - statement.total(name, "curtailed") or made), 1.0)
        rest = _by_heat(statement, [key for key in makers if makers[key].product != ELECTRICITY], amounts)
        return {kind: part * (1.0 - share) for kind, part in rest.items()} | {ELECTRICITY: share}
    served = [key for key, party in makers.items() if name in party.served_by]
    return _by_heat(statement, [name] if name in makers else served or list(makers), amounts)


def _by_heat(statement: Statement, names: list[str], amounts: dict[str, float]) -> dict[str, float]:
    """By their kWh where they take no heat."""
    heat: dict[str, float] = {}
    for name in names:
        kind = statement.parties[name].product or ""
        heat[kind] = heat.get(kind, 0.0) + statement.total(name, "heat_drawn")
    weights = heat if sum(heat.values()) > 0 else {kind: amounts[kind] for kind in heat}
    return {kind: weight / sum(weights.values()) for kind, weight in weights.items()}
